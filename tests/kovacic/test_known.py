"""Classical equations, degenerate shapes and limits."""

import pytest

import fastkov
from benchmarks import families
from tests.support import least_degree, solved, with_solution, x

VARIATIONAL = "(-2*x**6 + 35*x**4/2 - 259*x**2/8 + 225/32)*y'' + (-6*x**5 + 35*x**3 - 259*x/8)*y' + x*y = 0"


@pytest.mark.parametrize(
    ("equation", "degree"),
    [
        ("y'' = 0", 1),
        ("y'' + 2*y' + y = 0", 1),
        ("y'' = 2*y", 1),
        ("y'' = (sqrt(2) + I)*y", 1),
        ("y'' = (x**2 + 1)*y", 1),
        ("y'' = -(x**2 + I)*y", 1),
        ("y'' = -(x**2 + 1)*y", None),
        ("y'' = x**3*y", None),
        ("x*y'' + y' = 0", 1),
        ("x*y'' + (3 - x)*y' - 5*y = 0", 1),
        ("x**4*y'' + y = 0", 1),
        ("x**3*y'' + y = 0", None),
        ("(x**2 + 1)**4*y'' + 2*x*(x**2 + 1)**3*y' + 3*y = 0", None),
        ("(x**2 + 1)**4*y'' + 4*x*(x**2 + 1)**3*y' + 3*y = 0", 1),
        ("y'' + (sqrt(8) - x**6 + 7*x**2)*y = 0", 1),
        ("y'' + (sqrt(7) - x**6 + 7*x**2)*y = 0", None),
        (VARIATIONAL, None),
    ],
)
def test_least_degree(equation, degree):
    assert least_degree(equation) == degree


@pytest.mark.parametrize("twice", range(12))
@pytest.mark.parametrize("scale", ["1", "-1", "sqrt(3)"])
def test_bessel_is_solvable_for_half_odd_orders(twice, scale):
    assert least_degree(f"x**2*y'' + x*y' + ({scale}*x**2 - {twice**2}/4)*y") == (1 if twice % 2 else None)


@pytest.mark.parametrize("energy", range(-6, 9))
def test_weber_is_solvable_for_odd_energies(energy):
    assert least_degree(f"y'' + ({energy} - x**2)*y") == (1 if energy % 2 else None)


def test_a_huge_degree_is_unknown_and_never_none():
    result = fastkov.kovacic("(1 - x**2)*y'' - 2*x*y' + 10**9*(10**9 + 1)*y")
    assert (result.status, result.degree, result.group, result.theta) == ("unknown", None, None, None)
    assert "degree 1000000000" in result.message
    assert not result.verify()


def test_huge_exponents_alone_are_no_obstacle():
    assert least_degree("(1 - x**2)*y'' - 2*x*y' + 10**18*y") is None
    euler = solved("x**2*y'' = 10**9*(10**9 + 1)*y")
    assert euler.theta in (-(10**9) / x, (10**9 + 1) / x)
    assert euler.group.name == "C1"


def test_a_second_solution_past_the_limit_leaves_the_group_open():
    group = solved(with_solution("-10**9/x + 1")).group
    assert (group.name, group.identity_component_abelian) == ("reducible", None)


def test_the_time_limit_gives_unknown():
    result = fastkov.kovacic(families.shifted("A5", 2000).text, timeout=0.05)
    assert (result.status, result.message) == ("unknown", "the time limit of 0.05 s was reached")
