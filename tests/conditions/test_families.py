import json
import pickle
from fractions import Fraction

import pytest
import sympy

import fastkov
from fastkov._cli.main import main
from tests.conditions.test_against_kovacic import BOUNDED, COMPLETE, LAME
from tests.support import x, y

WEBER = "y'' + (E - x**2)*y = 0"


@pytest.mark.parametrize(
    ("equation", "families"),
    [
        (COMPLETE["Bessel"][0], [(1, "n = k + 1/2; k any integer")]),
        (WEBER, [(1, "E = 2*k + 1; k any integer")]),
        ("y'' + (E - x**6 + 7*x**2)*y = 0", [(1, "E**2 = 8")]),
        (LAME, [(3, "B = 3/100")]),
        (BOUNDED["Regge-Wheeler"][0], [(1, "w = -4"), (1, "w = 0"), (1, "w = 4")]),
        ("y'' + a*y' + b*y", [(1, "all values")]),
        ("y'' = (x**2 + 1)*y", [(1, "all values")]),
        ("y'' = (a*x + 1)*y", [(1, "a = 0")]),
        ("y'' + (k - x**2)*y", [(1, "k = 2*j + 1; j any integer")]),
    ],
)
def test_known_lists(equation, families):
    assert sorted((family.case, str(family)) for family in fastkov.conditions(equation).families) == families


def test_status_keeps_none_and_unknown_apart():
    assert fastkov.conditions("y'' = (x + a)*y").status == "none"
    cut_short = fastkov.conditions("y'' + (1 - x**6 + a*x**2)*y", max_degree=1)
    assert (cut_short.status, cut_short.complete, cut_short.max_degree) == ("unknown", False, 1)
    assert "up to degree 1" in cut_short.message


def test_a_time_limit_keeps_what_was_found():
    result = fastkov.conditions(BOUNDED["five points"][0], max_degree=30, timeout=2)
    assert result.families
    assert not result.complete
    assert "time limit" in result.message


def test_admits_has_no_bound_on_the_integers():
    weber = fastkov.conditions(WEBER)
    assert weber.admits({"E": 10**30 + 1})
    assert not weber.admits({sympy.Symbol("E"): Fraction(10**30)})


def test_values_that_leave_no_equation_are_not_admitted():
    result = fastkov.conditions("a*y'' + y' + y")
    assert result.admits({"a": 1})
    assert not result.admits({"a": 0})
    with pytest.raises(fastkov.InputError, match="leading coefficient"):
        result.solve({"a": 0})


def test_a_family_gives_its_solutions():
    (family,) = fastkov.conditions(WEBER).families
    assert family.members({"k": 2}) == [{sympy.Symbol("E"): 5}]
    assert (2 * x**2 - 1) * sympy.exp(-(x**2) / 2) in family.solve({"k": 2}).basis
    (sextic,) = fastkov.conditions("y'' + (E - x**6 + 7*x**2)*y").families
    assert len(sextic.members()) == 2
    assert sextic.solve().verify()
    laguerre = fastkov.conditions("x*y'' + (b - x)*y' - a*y").families[0].solve({"k": 2})
    assert (laguerre.status, laguerre.parameters) == ("solved", ("b",))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda r: r.admits({}), "a value for E is missing"),
        (lambda r: r.admits({"E": 1, "n": 2}), "n is not among the parameters"),
        (lambda r: r.admits({"E": "x"}), "not a finite constant"),
        (lambda r: r.families[0].solve(), "a value for k is missing"),
        (lambda r: r.families[0].solve({"k": "1/2"}), "k must be an integer"),
        (lambda r: fastkov.conditions(WEBER, max_degree=-1), "max_degree"),
    ],
)
def test_bad_values(call, words):
    with pytest.raises(fastkov.InputError, match=words):
        call(fastkov.conditions(WEBER))


def test_the_callers_symbols_come_back():
    n = sympy.Symbol("n", positive=True)
    (family,) = fastkov.conditions(y(x).diff(x, 2) + (n - x**2) * y(x)).families
    assert family.equations[0].has(n)


def test_record_pickle_and_command(capsys):
    result = fastkov.conditions(WEBER)
    assert pickle.loads(pickle.dumps(result)).admits({"E": 3})
    assert r"\mathbb{Z}" in result._repr_latex_()
    assert main(["conditions", WEBER, "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    integers = [{"name": "k", "min": None}]
    assert record["families"] == [{"case": 1, "equations": ["E - 2*k - 1"], "nonzero": [], "integers": integers}]
    assert (record["status"], record["complete"], record["parameters"]) == ("solved", True, ["E"])
    assert main(["conditions", WEBER]) == 0
    assert "E = 2*k + 1" in capsys.readouterr().out
