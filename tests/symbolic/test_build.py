"""The fast constructors against SymPy's own."""

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import fastkov
from benchmarks import families
from fastkov._symbolic import build, length, structure

x, a = sympy.symbols("x a")
p, n = sympy.Symbol("p", positive=True), sympy.Symbol("n", integer=True)
FUNCTIONS = [sympy.exp, sympy.log, sympy.Ei, sympy.cos, sympy.sin, sympy.asin, sympy.atan, sympy.erf, sympy.erfi]

rationals = st.builds(sympy.Rational, st.integers(-6, 6), st.integers(1, 4))
surds = st.sampled_from([2, 3, 6, 10, 12]).map(sympy.sqrt)
others = st.sampled_from([a, p, n, sympy.I, sympy.pi, sympy.E, sympy.cbrt(2), sympy.Float(1.5), sympy.Function("f")(x)])
common = st.sampled_from([x, x + 1, 1 - x, x**2, 1 / x, sympy.sqrt(x), sympy.sqrt(x + 1), sympy.exp(x), sympy.log(x)])
leaves = st.one_of(common, common, rationals, surds, others)
exponents = st.one_of(rationals, rationals, surds, st.sampled_from([a, n, -a, a + 1, 1 - sympy.sqrt(2), x]))


def grown(parts):
    return st.one_of(
        st.builds(sympy.Add, parts, parts),
        st.builds(sympy.Mul, parts, parts),
        st.builds(sympy.Pow, parts, exponents),
        st.builds(lambda f, e: f(e), st.sampled_from(FUNCTIONS), parts),
    )


def is_canonical(e):
    """SymPy sometimes leaves a product that it would change on a second look."""
    return not e.args or (all(map(is_canonical, e.args)) and e.func(*e.args) == e)


def is_finite(e):
    return not e.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.AccumBounds)


expressions = st.recursive(leaves, grown, max_leaves=5).filter(lambda e: is_finite(e) and is_canonical(e))
lists = st.lists(expressions, max_size=4)


def assert_same(ours, theirs):
    assert ours == theirs
    assert hash(ours) == hash(theirs)
    assert ours.is_commutative == theirs.is_commutative
    assert getattr(ours, "nargs", None) == getattr(theirs, "nargs", None)


@given(lists, rationals)
def test_add(terms, scale):
    terms += [scale * term for term in terms[:2]]
    assert_same(build.add(*terms), sympy.Add(*terms))


@given(lists, exponents)
def test_mul(factors, exponent):
    assert_same(build.mul(*factors), sympy.Mul(*factors))
    factors += [factor**exponent for factor in factors[:2]]
    assume(all(is_finite(factor) and is_canonical(factor) for factor in factors))
    assert_same(build.mul(*factors), sympy.Mul(*factors))


@given(expressions, st.one_of(exponents, expressions))
def test_power(base, exponent):
    assume(not (base.is_number and exponent.is_number) or (exponent.is_Rational and abs(exponent) < 50))
    assert_same(build.power(base, exponent), base**exponent)


@given(st.integers(-100, 2**31))
def test_square_root_of_an_integer(value):
    assert_same(build.sqrt(sympy.Integer(value)), sympy.sqrt(value))


@given(st.sampled_from(FUNCTIONS), expressions)
def test_call(function, argument):
    assert_same(build.call(function, argument), function(argument))


@given(st.lists(st.integers(-4, 4), max_size=7), st.integers(1, 4))
def test_polynomial(numerators, denominator):
    expected = sympy.Add(*(sympy.Rational(c, denominator) * x**i for i, c in enumerate(numerators)))
    assert_same(build.polynomial(x, numerators, denominator), expected)


@given(expressions, expressions)
def test_expand(left, right):
    assert_same(build.expand(left * right), sympy.expand_mul(left * right))


@given(expressions)
def test_questions(e):
    assert structure.contains(e, x) == e.has(x)
    assert structure.is_constant(e) == e.is_number
    assert set(structure.powers_in(e)) == e.atoms(sympy.Pow)
    assert build.has_minus_sign(e) == e.could_extract_minus_sign()


@given(st.lists(rationals, max_size=2), st.lists(st.one_of(rationals, surds), max_size=1), expressions)
def test_hyper(upper, lower, argument):
    assume(argument.has(x))
    assert_same(build.hyper(upper, lower, argument), sympy.hyper(upper, lower, argument))


@given(expressions, expressions, rationals)
def test_operations(left, right, scale):
    for e in (left, scale * left * right, left + scale * right, sympy.factor_terms(2 * left - 4 * right)):
        assert length.operations(e) == sympy.count_ops(e)


@given(st.lists(st.tuples(rationals, surds), max_size=2), rationals, st.sampled_from([1, x, x**2, 1 / x, a * x, x + 1]))
def test_factored(terms, constant, common):
    total = sympy.expand_mul((constant + sum(c * surd for c, surd in terms)) * common)
    assert_same(length.factored(total), sympy.factor_terms(total))


@pytest.mark.parametrize(
    "odd",
    [
        sympy.zoo,
        sympy.oo,
        sympy.nan,
        sympy.sqrt(2 * 32771 * 32779),
        sympy.Symbol("A", commutative=False),
        sympy.Symbol("z", zero=True),
        sympy.factor_terms(2 * x + 2),
        x ** sympy.factor_terms(2 * a + 2),
    ],
    ids=str,
)
@pytest.mark.parametrize("other", [sympy.Integer(3), sympy.sqrt(6), x, x + 1], ids=str)
def test_unusual_arguments(odd, other):
    assert_same(build.add(odd, other), odd + other)
    assert_same(build.mul(odd, other), odd * other)
    assert_same(build.power(odd, other), odd**other)
    assert_same(build.call(sympy.exp, odd * other), sympy.exp(odd * other))


@pytest.mark.parametrize("problem", families.handbook()[::2] + families.schwarz("A4"), ids=lambda p: p.name)
def test_sympys_own_constructors_give_the_same_answers(problem, monkeypatch):
    direct = fastkov.kovacic(problem.text).general_solution
    monkeypatch.setattr(build, "_KNOWN_RELEASE", False)
    assert sympy.srepr(fastkov.kovacic(problem.text).general_solution) == sympy.srepr(direct)
