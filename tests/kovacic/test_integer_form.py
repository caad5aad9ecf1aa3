"""The kernels' checks against the plain recursion."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import families
from fastkov._algebra.polynomials import to_integers
from fastkov._algebra.primes import first_transform_primes
from fastkov._kovacic import integer_form
from fastkov._kovacic.certificate import Recursion
from tests.support import fields, polys, solved


@given(fields, st.sampled_from([1, 2, 4, 6, 12]), st.data())
def test_the_bound_holds(field, N, data):
    S, T, R, P = (data.draw(polys(field, 0, 5)) * data.draw(st.sampled_from([1, 10**9])) for _ in range(4))
    recursion, P = Recursion(field, N, S, T, R), P * field.denominator(P)
    form, remainder = recursion.integers, recursion.remainder(P)
    assert [to_integers(field, poly)[0] for poly in recursion.integral] == [form.S, form.T, form.R]
    last = form._last_length(P.degree() + 1)
    before, after = (max(map(int.bit_length, to_integers(field, poly)[0]), default=0) for poly in (P, remainder))
    assert remainder.degree() < last
    assert after <= before + form._growth(last)


def test_the_primes_are_large_and_distinct():
    primes = first_transform_primes(700)
    assert len(set(primes)) == 700
    assert min(primes) > 2**61


@pytest.mark.parametrize("costs", [(1, 2, 3), (2, 1, 3), (1e9, 2e9, 3e9), (2e9, 1e9, 3e9)])
@pytest.mark.parametrize(
    "problem",
    [families.shifted("A5", 4), families.pullback("A4", 4, 4), families.over_field("S4", "2**(1/3)", 2, 2)],
    ids=lambda problem: problem.name,
)
def test_an_error_that_a_smaller_modulus_would_miss_is_found(problem, costs, monkeypatch):
    """By each kernel, without threads and with them."""
    monkeypatch.setattr(integer_form, "_SHORT", 0)
    monkeypatch.setattr(integer_form, "_PIECE", 1)
    monkeypatch.setattr(integer_form.IntegerForm, "_costs", lambda *_: costs)
    certificate = solved(problem.text)._state.certificate
    form, P = certificate.recursion.integers, certificate.P
    assert form.annihilates(P) is True
    for error in (1, 2**640, *(math.prod(first_transform_primes(count)) for count in (1, 5, 12))):
        for degree in (0, P.degree() // 2, P.degree() + 1):
            assert form.annihilates(P + (P**0 * error).left_shift(degree)) is False


@pytest.mark.parametrize("count", [1, 3, 20, 100])
def test_an_equation_that_many_primes_mistake_for_a_solvable_one(count):
    certificate = solved("y'' = (x**2 - 5)*y")._state.certificate
    recursion = certificate.recursion
    lookalike = replace(recursion, R=recursion.R + math.prod(first_transform_primes(count)))
    assert recursion.certify(certificate.P)
    assert lookalike.certify(certificate.P) is None
