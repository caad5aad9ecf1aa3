import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from fastkov._darboux.ring import Ring
from fastkov._darboux.splitting import split
from tests.darboux.support import polynomials

RING = Ring(2, 1)
t, (x, y), (a,) = RING.t, RING.variables, RING.parameters
MINPOLYS = [t**2 + 1, t**2 - 2, t**2 - a * t + 1, t**3 - 2, t**3 + t + 1]


@settings(max_examples=40)
@given(st.sampled_from(MINPOLYS), polynomials(RING, 2, 3), polynomials(RING, 1, 2))
def test_a_norm_splits_again(minpoly, G, H):
    factors = RING.factors(minpoly.resultant(G + t * H, 0))
    assume(len(factors) == 1 and factors[0][1] == 1)
    P = factors[0][0]
    splitting = split(RING, P)
    assert splitting.count % minpoly.degrees()[0] == 0
    assert RING.factors(splitting.minpoly.resultant(splitting.factor, 0)) == [(P, 1)]


@pytest.mark.parametrize("P", [x**2 + y**2 - 1, x**2 * y**2 + x + y + a, y**2 - x**3, x**3 + y**3 + 1, x + a * y])
def test_an_absolutely_irreducible_polynomial_does_not_split(P):
    assert split(RING, P) is None


def test_a_square_root_is_of_a_number_without_squares():
    assert split(RING, 9 * x**2 - 8 * a**2 * y**2).minpoly == t**2 - 2


def test_traces_are_the_power_sums_of_the_roots():
    splitting = split(RING, y**3 - a * y - 1)
    assert [splitting.trace(t**k) for k in range(4)] == [3, 0, 2 * a, 3]
