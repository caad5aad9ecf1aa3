import pytest
from hypothesis import assume, given, settings

from fastkov._darboux.extactic import ExtacticSearch
from fastkov._darboux.hensel import Reduction
from fastkov._darboux.interpolation import lifted
from fastkov._darboux.resultants import ResultantSearch
from fastkov._darboux.ring import Ring
from tests.darboux.support import field_of, field_with, polynomials
from tests.ext import extactic_twin

RING = Ring(3, 1)


def search(field, degree, *kernel):
    found, extactic = [], ExtacticSearch(field, *kernel)
    for d in range(1, degree + 1):
        found += extactic.polynomials(d, found)
    return found


def with_logarithm(ring, P, R):
    """The equation with the first integral R + log(P)."""
    return field_with(ring, [P * r + p for r, p in zip(ring.gradient(R), ring.gradient(P), strict=True)])


@settings(max_examples=25)
@given(polynomials(RING, 3), polynomials(RING, 2))
def test_finds_a_planted_polynomial(P, R):
    factors = RING.factors(P)
    assume(len(factors) == 1 and RING.degrees(P)[2] and not RING.is_scalar(R))
    P, field = factors[0][0], with_logarithm(RING, P, R)
    # If R is a function of P, the equation forgets both.
    assume(field.cofactor(P) is not None and field(R))
    assert P in search(field, 4)


@settings(max_examples=15)
@given(polynomials(RING, 2), polynomials(RING, 2))
def test_finds_what_the_resultants_find(P, R):
    assume(RING.degrees(P)[2] and not RING.is_scalar(R))
    field = with_logarithm(RING, P, R)
    found = search(field, 3)
    # Where x is constant there is no series in x. Those polynomials divide B.
    assert all(poly in found for poly in ResultantSearch(field, 300) if field.B % poly and RING.degree(poly) <= 2)


def test_the_twin_kernel_finds_the_same():
    field = field_of("y' = -(x + y**2 + 1)/(x + y**2 + 2*y)")
    x, y = field.ring.variables
    assert search(field, 2) == search(field, 2, extactic_twin.Extactic) == [x + y**2]


@pytest.mark.parametrize("power", [1, 2, 3])
def test_lifts_a_multiple_solution(power):
    # With the integral x + U/P**power, P + e*U solves X(P) = K*P to first order, and has the same monomials as P.
    ring = Ring(2, 0)
    x, y = ring.variables
    P, U = 7 * x**2 + 1234567 * y + 3 * x - 5, y + 2 * x
    form = [P * u - power * U * p for u, p in zip(ring.gradient(U), ring.gradient(P), strict=True)]
    field = field_with(ring, [form[0] + P ** (power + 1), form[1]])
    assert P in search(field, 2)


def test_interpolates_rational_functions_of_several_parameters():
    ring = Ring(2, 3)
    (x, y), (a, b, c) = ring.variables, ring.parameters
    P = (a + b) * x * y + (a * b - 2) * y + 10**30 * c
    assert P in search(with_logarithm(ring, P, x - c * y), 2)


def test_one_conjugate_gives_the_norm():
    # The Galois group of this quintic is S5, so only one prime in 120 splits it.
    ring = Ring(2, 0)
    x, y = ring.variables
    P = x**5 - x * y**4 + y**5
    assert P in search(with_logarithm(ring, P, x + y**2), 1)


def test_a_rational_integral_gives_two_members_of_its_pencil():
    ring = Ring(2, 0)
    x, y = ring.variables
    F, G = x**2 + y + 1, y**2 - 3 * x
    field = field_with(ring, [G * f - F * g for f, g in zip(ring.gradient(F), ring.gradient(G), strict=True)])
    cofactors = [field.cofactor(poly) for poly in search(field, 2)]
    assert cofactors.count(field.cofactor(F)) >= 2


def test_a_polynomial_that_is_darboux_only_modulo_the_prime_does_not_lift():
    field = field_of("y' = y + 211*x**2")
    reduction = Reduction(field, 211, [])
    image = reduction.image(field.ring.variables[1])
    assert reduction.along(image) == image
    assert lifted(reduction, image) is None
