"""From text to a checked verdict, beside the check time and other systems."""

import subprocess
import sys

import pytest

import fastkov
from benchmarks import check_time, families, peers

GROUPS = list(families.DEGREE)
SCHWARZ = [problem for group in GROUPS for problem in families.schwarz(group)]
SHIFTS = [families.shifted(group, shift) for group in GROUPS for shift in (2, 4, 20, 100, 300)]
SIZES = [(2, 0), (4, 0), (8, 0), (16, 0), (32, 0), (4, 4), (8, 10)]
PULLBACKS = [families.pullback(group, *size) for group in GROUPS for size in SIZES]
CASE_3 = SCHWARZ + SHIFTS + PULLBACKS
LARGE = [families.shifted("A5", 1000), families.pullback("A5", 13), families.pullback("A5", 128)]
OTHERS = [families.near_miss(32), families.many_poles(32, False), families.many_poles(32, True)]
FIELDS = [("A5", "I", 2), ("A5", "sqrt(5)", 2), ("S4", "2**(1/3)", 3), ("A4", "sqrt(2)+sqrt(3)", 4)]
INVARIANTS = {}


def each(problems):
    return pytest.mark.parametrize("problem", problems, ids=lambda problem: problem.name)


@each(CASE_3 + LARGE + OTHERS)
def test_fastkov(measure, sizes, problem):
    result = measure(problem.name, "fastkov", fastkov.kovacic, problem.text, once=problem is LARGE[0])
    assert (result.status, result.degree) == ("solved" if problem.degree else "none", problem.degree)
    if problem not in OTHERS:
        certificate = result._state.certificate
        sizes[problem.name] = certificate.P.degree() + certificate.degree * certificate.recursion.S.degree()
        INVARIANTS[problem.name] = check_time.invariant(problem, certificate)


@each(SCHWARZ)
def test_record(measure, problem):
    """The short route makes theta's polynomials only when they are asked for, as they are here."""
    assert measure(problem.name, "with the record", lambda: fastkov.kovacic(problem.text).to_dict())["theta"]


@each(CASE_3 + LARGE)
def test_check_time(measure, problem):
    data = INVARIANTS.pop(problem.name, None) or check_time.invariant(problem)
    assert measure(problem.name, "check", check_time.check, *data, once=problem is LARGE[0])


@each(SCHWARZ + [problem for problem in SHIFTS if problem.name.endswith(("-2", "-4"))])
def test_classical(measure, problem):
    assert measure(problem.name, "classical", fastkov.kovacic, problem.text, "classical").degree == problem.degree


@each(CASE_3)
@pytest.mark.parametrize("peer", peers.PEERS)
def test_peer(ask, peer, problem):
    kind, group = problem.name.split("-")[:2]
    run = ask(peer, problem, kind if kind == "pullback" else (kind, group))
    assert run.note or run.seconds > 0
    assert peer != "pure" or not run.note.startswith("wrong")


@pytest.mark.parametrize("column", ["over the field", "over Q"])
@pytest.mark.parametrize("size", [(2, 2), (3, 20)], ids=str)
@pytest.mark.parametrize(("group", "constant", "k"), FIELDS)
def test_fields(measure, times, group, constant, k, size, column):
    problem = families.over_field(group, constant, *size)
    text = problem.text if column != "over Q" else families.over_field(group, "3", *size).text
    times[problem.name]["k"] = str(k)
    assert measure(problem.name, column, fastkov.kovacic, text).degree == problem.degree


MEMORY = """
import re, sys, fastkov
certificate = fastkov.kovacic(sys.stdin.read())._state.certificate
# getrusage would give the parent's peak, which a child inherits.
peak = int(re.search("VmHWM:(.*)kB", open("/proc/self/status").read())[1]) * 1024
# The P_i, which are G's coefficients but for powers of S.
terms = certificate.recursion.terms(certificate.P)
print(peak, sum(c.bit_length() for term in terms for c in term.numer().coeffs()) // 8)
"""


@each(LARGE[::2])
def test_memory(times, problem):
    done = subprocess.run(
        [sys.executable, "-c", MEMORY], input=problem.text, capture_output=True, text=True, check=True
    )
    peak, size = (int(number) / 1e6 for number in done.stdout.split())
    outcome = "met" if peak <= 4 * size + 200 else "missed"
    times[f"memory of {problem.name}"] = {"peak, MB": f"{peak:,.0f}", "G, MB": f"{size:,.0f}", "4 G + 200 MB": outcome}
    assert size > 0
