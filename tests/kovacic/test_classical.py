"""Kovacic's own search against the fast method."""

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import fastkov
from benchmarks import families, pure
from tests.kovacic.test_backwards import rational_omegas
from tests.kovacic.test_invariance import POTENTIALS
from tests.kovacic.test_kimura import GRID
from tests.support import least_degree, poly_texts, solved, with_product, with_solution, x

DENOMINATORS = ["1", "x", "4*x**2", "16*x**2", "x**3", "x**4", "4*x**2*(x - 1)", "(x**2 + 1)**2", "16*(x**2 - x)**2"]
equations = st.one_of(
    st.builds("y'' = {}/({})*y".format, poly_texts(0, 3), st.sampled_from(DENOMINATORS)),
    st.tuples(*[st.sampled_from(GRID)] * 3).map(lambda triple: families.hypergeometric("", triple, None).text),
    st.builds(with_product, poly_texts(1, 3), st.integers(1, 3)),
    rational_omegas().filter(lambda omega: "**3" not in omega and "(1/3)" not in omega).map(with_solution),
)


@given(equations)
def test_the_methods_agree(equation):
    classical = fastkov.kovacic(equation, method="classical")
    assume(classical.status != "unknown" or "limit" not in classical.message)
    assert classical.degree == least_degree(equation)
    assert classical.verify() == (classical.status == "solved")


@pytest.mark.parametrize(("r", "degree"), POTENTIALS)
def test_every_degree(r, degree):
    classical, fast = (fastkov.kovacic(f"y'' = ({r})*y", method) for method in ("classical", "auto"))
    assert (classical.status, classical.degree, classical.group) == (fast.status, degree, fast.group)
    assert classical.basis == fast.basis


@pytest.mark.parametrize("r", [r for r, _ in POTENTIALS if "x**3 - 2" not in r])
def test_the_pure_implementation_agrees(r):
    top, bottom = sympy.fraction(sympy.together(sympy.parse_expr(r)))
    assert pure.least_degree(bottom, sympy.S.Zero, -top) == least_degree(f"y'' = ({r})*y")


@pytest.mark.parametrize("method", ["auto", "classical"])
def test_a_forced_degree(method):
    tetrahedral = families.schwarz("A4")[0].text
    for degree in (4, 6, 12):
        result = solved(tetrahedral, method=method, degree=degree)
        assert (result.degree, result.group.name) == (degree, "2.A4")
    for equation, degree in ((tetrahedral, 1), (tetrahedral, 2), ("y'' = x*y", 12)):
        result = fastkov.kovacic(equation, method, degree)
        assert (result.status, result.group) == ("unknown", None)
        assert f"forced degree {degree}" in result.message


def test_candidates():
    assert fastkov.candidates("y'' = (x**2 - 5)*y") == [(1, 2, -x)]
    found = fastkov.candidates(families.schwarz("A4")[0].text, degree=4)
    assert (4, 0, sympy.factor(1 / x + sympy.Rational(4, 3) / (x - 1))) in [
        (N, d, sympy.factor(t)) for N, d, t in found
    ]


@pytest.mark.parametrize(
    ("problem", "words"), [(families.pullback("A4", 4), "field of degree"), (families.many_poles(24, False), "choices")]
)
def test_its_limits_are_stated(problem, words):
    result = fastkov.kovacic(problem.text, method="classical")
    assert result.status == "unknown"
    assert words in result.message


@pytest.mark.parametrize("options", [{"method": "fast"}, {"degree": 3}, {"degree": True}])
def test_bad_options(options):
    with pytest.raises(fastkov.InputError, match=next(iter(options))):
        fastkov.kovacic("y'' = y", **options)
