import sympy

import fastkov
from benchmarks import families
from fastkov._cli.main import main
from tests.support import solved, with_solution, x

HALF = sympy.S.Half


def test_the_facts_are_attributes():
    result = solved("x*y'' + (3 - x)*y' - 5*y = 0")
    assert sympy.cancel(result.r - (x**2 + 14 * x + 3) / (4 * x**2)) == 0
    assert result.poles == (fastkov.Pole(x, 2, 0, (-HALF, 3 * HALF)),)
    assert (result.order_at_infinity, result.allowed_cases) == (0, (1, 2))
    assert [(a.degree, a.succeeded) for a in result.attempts] == [(1, True)]


def test_exponents_at_irregular_and_conjugate_poles():
    (pole,) = solved(with_solution("1/(x - 2)**2 + 5/(x - 2)")).poles
    assert (pole.order, pole.point, set(pole.exponents)) == (4, 2, {5, -3})
    (pole,) = solved(with_solution("1/(x**2 + 1)**2 + 6*x/(x**2 + 1)")).poles
    # The residue of omega at I is 3 - I/4.
    assert {sympy.expand(e.subs(x, sympy.I)) for e in pole.exponents} == {3 - sympy.I / 4, -1 + sympy.I / 4}


def test_explain_gives_a_reason_for_every_degree():
    text = fastkov.kovacic(families.near_miss(2).text).explain()
    assert all(f"N = {degree} (case" in text for degree in (1, 2, 4, 6, 12))
    assert all(words in text for words in ("at the roots x of", "no invariant of degree 12", "Verdict: none", "SL2"))
    assert "case 1 is excluded" in fastkov.kovacic("y'' = x*y").explain()
    assert "r is zero" in solved("y'' = 0").explain()


def test_notebooks_get_latex():
    assert r"C_{1} \cos" in solved("y'' + y")._repr_latex_()
    assert "algebraic" in solved(families.schwarz("A5")[0].text)._repr_latex_()
    assert "SL2" in fastkov.kovacic("y'' = x*y")._repr_latex_()


def test_the_command_shows_the_solution(capsys):
    for options, words in [
        (["x*y'' + (3 - x)*y' - 5*y = 0"], "(x**2 + 8*x + 12)*exp(x)"),
        (["y'' + y = x", "--latex"], r"C_{1} \cos"),
        (["y'' = x*y", "--explain"], "At infinity r has order -1"),
        ([families.schwarz("A4")[0].text], "algebraic functions"),
        ([families.schwarz("A4")[0].text, "--radicals"], "sqrt("),
        (["y'' + a*y' + b*y"], "a**2 - 4*b != 0"),
        (["y' = y**2 + x"], "none"),
    ]:
        assert main(["solve", *options]) == 0
        assert words in capsys.readouterr().out
