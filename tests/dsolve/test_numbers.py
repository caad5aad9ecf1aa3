import mpmath
import pytest
import sympy

import fastkov
from benchmarks import families
from fastkov._cli.main import main
from tests.support import solved, x


def test_many_digits():
    (value,) = fastkov.evaluate("y'' + y", [20], {"y(0)": 0, "y'(0)": 1}, digits=60)
    assert abs(value - sympy.sin(20).n(70)) < 1e-59


@pytest.mark.parametrize("group", ["A4", "S4", "A5"])
def test_case_3_follows_one_branch_where_its_formula_jumps(group):
    problem = families.shifted(group, 1)
    r, points = sympy.lambdify(x, solved(problem.text).r, "mpmath"), [sympy.Rational(n, 4) for n in range(6, 30)]
    expected = mpmath.odefun(lambda t, u: [u[1], r(t) * u[0]], 1.5, [1, 2])
    values = fastkov.evaluate(problem.text, points, {"y(3/2)": 1, "y'(3/2)": 2}, digits=12)
    assert all(
        value.is_real and abs(value / expected(float(p))[0] - 1) < 1e-10
        for p, value in zip(points, values, strict=True)
    )


def test_the_path_passes_above_singular_points():
    result = solved("4*x**2*y'' + y")
    assert [complex(v) for v in result.evaluate([4, -4, "2*I"])] == pytest.approx([2, 2j, 1 + 1j])
    assert [float(v) for v in solved("x*y'' + 2*y' + x*y").evaluate([1, 0, -1], (0, 1))] == pytest.approx(
        [0.8414709848, 1, 0.8414709848]
    )


def test_riccati_values_go_on_past_a_pole():
    values = fastkov.evaluate("y' = 1 + y**2", [1, 2], {"y(0)": 0})
    assert [float(v) for v in values] == pytest.approx([1.5574077246549, -2.1850398632615])


def test_an_unevaluated_integral_has_values():
    (value,) = fastkov.evaluate("y'' = (3*x**2 + 1)*y' + 0*y", [1], {"y(0)": 0, "y'(0)": 1})
    assert float(value) == pytest.approx(float(mpmath.quad(lambda t: mpmath.exp(t**3 + t), [0, 1])))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fastkov.evaluate("y'' + y", [1]), "2 free constants"),
        (lambda: fastkov.evaluate("y'' + a*y", [1], constants=(1, 0)), "a value for a"),
        (lambda: fastkov.evaluate("y'' + y", 1, constants=(1, 0)), "list of numbers"),
        (lambda: fastkov.evaluate("y'' + y", [1], constants=(1, 0), digits=0), "digits"),
    ],
)
def test_bad_requests(call, words):
    with pytest.raises(fastkov.InputError, match=words):
        call()


@pytest.mark.parametrize(
    "arguments",
    [
        ["x*y'' + 2*y' + x*y"],
        ["y' = 1 + y**2", "--ics", "y(0) = 0", "--range", "-2", "2"],
        [families.schwarz("A5")[0].text],
    ],
)
def test_plots(arguments, tmp_path):
    assert main(["solve", *arguments, "--plot", str(tmp_path / "y.svg")]) == 0
    assert (tmp_path / "y.svg").read_text().count("\nL ") > 50
