"""From text to a checked verdict, beside the check time and other systems."""

import shutil

import pytest

import fastkov
from benchmarks import check_time, families, peers

GROUPS = list(families.DEGREE)
SCHWARZ = [problem for group in GROUPS for problem in families.schwarz(group)]
SHIFTS = [families.shifted(group, shift) for group in GROUPS for shift in (2, 4, 20, 100, 300)]
SIZES = [(2, 0), (4, 0), (8, 0), (16, 0), (32, 0), (4, 4), (8, 10)]
PULLBACKS = [families.pullback(group, *size) for group in GROUPS for size in SIZES]
CASE_3 = SCHWARZ + SHIFTS + PULLBACKS
OTHERS = [families.near_miss(degree) for degree in (2, 8, 32)]
OTHERS += [families.many_poles(count, reducible) for reducible in (False, True) for count in (4, 8, 16, 32)]
FIELDS = [
    families.over_field(group, constant, *size)
    for group, irrational in [("A5", "I"), ("A5", "sqrt(5)"), ("S4", "2**(1/3)"), ("A4", "sqrt(2)+sqrt(3)")]
    for constant in (irrational,)
    for size in ((2, 2), (3, 20))
]


def each(problems):
    return pytest.mark.parametrize("problem", problems, ids=lambda problem: problem.name)


@each(CASE_3 + OTHERS + FIELDS)
def test_fastkov(measure, problem):
    result = measure(problem.name, "fastkov", fastkov.kovacic, problem.text)
    assert (result.status, result.degree) == ("solved" if problem.degree else "none", problem.degree)


@each(CASE_3)
def test_check_time(measure, problem):
    assert measure(problem.name, "check", check_time.check, *check_time.invariant(problem))


@each(SCHWARZ + [p for p in SHIFTS + PULLBACKS if p.name.count("-") == 2 and p.name.endswith(("-2", "-4"))])
@pytest.mark.skipif(not shutil.which("giac"), reason="Giac is not installed (Debian package xcas)")
def test_giac(times, problem):
    run = times[problem.name]["Giac"] = peers.giac(problem)
    assert run.note or run.seconds > 0
