import itertools
import math
import random
from array import array

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastkov._algebra.primes import transform_primes
from fastkov._ext.residues import IntegerRecursion, Integers, series_solution
from tests.ext import twin

PRIMES = [*itertools.islice(transform_primes(), 2), 18 * 2**32 + 1]
seeds = st.integers(0, 2**32)
degrees = st.integers(1, 4)
orders = st.sampled_from([1, 2, 3, 4, 6, 8, 12])


class Planted:
    """A recursion with known solutions, built backwards: z = exp(integral(U/S)) F solves z'' = r z.

    Then F**N solves the recursion with T = N U, for S = V F and r = (omega' + omega**2) with omega = U/S + F'/F.
    """

    def __init__(self, N, degree, seed, size, length, bits):
        self.degree, self.rng = degree, random.Random(seed)
        minpoly = [*self.numbers(degree, 3), 1]
        V, W, F = (self.poly(n, bits) for n in (size, size, length))
        S, top = V * F, W * F + V * F.derivative(1)
        R = top.derivative(1) * S - top * S.derivative(1) + top * top
        modulus = twin.IntegerRecursion(N, [], [], [], minpoly).minpoly
        S, T, R, self.P = (twin.flat(poly % modulus, degree) for poly in (S, N * W * F, R, F**N))
        self.kernel, self.twin = IntegerRecursion(N, S, T, R, minpoly), twin.IntegerRecursion(N, S, T, R, minpoly)

    def numbers(self, count, bits):
        extremes = [2**bits - 1, -(2**bits)]
        return [self.rng.choice([*extremes, *[self.rng.randint(-(2**bits), 2**bits)] * 6]) for _ in range(count)]

    def poly(self, length, bits):
        return twin.polynomial([*self.numbers((length - 1) * self.degree, bits), 1], self.degree)


# The sizes lie on both sides of the switches to transforms.
@given(orders, degrees, seeds, st.sampled_from([1, 2, 9]), st.sampled_from([1, 2, 6]), st.sampled_from([2, 63, 64]))
def test_the_check(N, degree, seed, size, length, bits):
    planted, primes = Planted(N, degree, seed, size, length, bits), array("Q", PRIMES)
    assert planted.kernel.annihilates(Integers(planted.P), primes)
    for change in (1, PRIMES[0], math.prod(PRIMES[:2]), math.prod(PRIMES)):
        P = planted.P + [0] * degree
        P[planted.rng.randrange(len(P))] += change
        assert planted.kernel.annihilates(Integers(P), primes) == planted.twin.annihilates(P, primes)


@given(orders, degrees, seeds, st.integers(1, 3), st.integers(1, 3), st.integers(-1, 2), st.sampled_from(PRIMES))
def test_solutions(N, degree, seed, size, length, spare, prime):
    planted = Planted(N, degree, seed, size, length, 4)
    bound, point = max(N * (length - 1) + spare, 0), planted.rng.randrange(2**20, prime)
    found = [list(vector) for vector in planted.kernel.solutions(prime, bound, point)]
    assert found == planted.twin.solutions(prime, bound, point)
    assert found or spare < 0


@pytest.mark.parametrize("degree", [1, 2])
@pytest.mark.parametrize(("N", "length"), [(1, 95), (1, 96), (1, 130), (2, 63), (6, 22), (12, 12)])
def test_long_solutions(N, length, degree):
    planted, prime = Planted(N, degree, length, 2, length, 3), PRIMES[0]
    (found,) = planted.kernel.solutions(prime, N * (length - 1) + 3, 123456789)
    assert list(found) == [c % prime for c in planted.P]


def test_an_equation_that_is_longer_than_its_series():
    planted, prime = Planted(1, 1, 0, 300, 100, 3), PRIMES[0]
    assert [list(found) for found in planted.kernel.solutions(prime, 99, 5)] == [[c % prime for c in planted.P]]


def test_all_solutions_come_in_echelon_form():
    found = IntegerRecursion(3, [1], [], [], [0, 1]).solutions(PRIMES[0], 200, 5)
    assert [list(vector) for vector in found] == [[0, 0, 0, 1], [0, 0, 1], [0, 1], [1]]


def test_a_singular_point_and_a_zero_divisor_are_reported():
    assert IntegerRecursion(2, [-5, 1], [1], [1], [0, 1]).solutions(PRIMES[0], 3, 5) is None
    assert IntegerRecursion(2, [-1, 1], [1, 0], [1, 0], [-1, 0, 1]).solutions(PRIMES[0], 3, 5) is None


@given(st.sampled_from(PRIMES), seeds, st.lists(st.integers(0, 12), min_size=1, max_size=5), st.integers(1, 40))
def test_series_solution(prime, seed, widths, length):
    rng = random.Random(seed)
    band = [[rng.choice([0, prime - 1, *[rng.randrange(prime)] * 3]) for _ in range(width)] for width in widths]
    found = series_solution(prime, band, length)
    assert (found and list(found)) == twin.series_solution(prime, band, length)


def test_long_sums_of_the_largest_words_do_not_overflow():
    huge, kernel = 2 ** (64 * 5000) - 1, IntegerRecursion(1, [1], [], [], [0, 1])
    for prime, sign in itertools.product(PRIMES, (1, -1)):
        primes = array("Q", [prime])
        assert kernel.annihilates(Integers([0, 0, sign * (huge - huge % prime)]), primes)
        assert not kernel.annihilates(Integers([0, 0, sign * huge]), primes)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda kernel: IntegerRecursion(0, [1], [], [], [0, 1]),
        lambda kernel: IntegerRecursion(1, [], [], [], [0, 1]),
        lambda kernel: IntegerRecursion(1, [1], [], [], [1, 2]),
        lambda kernel: IntegerRecursion(1, [1], [], [], [1, 0, 1]),
        lambda kernel: kernel.annihilates(Integers([1]), array("Q", PRIMES)),
        lambda kernel: kernel.annihilates(Integers([]), array("Q", PRIMES)),
        lambda kernel: kernel.annihilates(Integers([1, 0]), array("B", [1])),
        lambda kernel: kernel.annihilates(Integers([1, 0]), array("Q", [101])),
        lambda kernel: kernel.solutions(101, 1, 1),
        lambda kernel: kernel.solutions(PRIMES[0], -1, 1),
        lambda kernel: kernel.solutions(PRIMES[0], 1, 0),
        lambda kernel: series_solution(PRIMES[0], [], 3),
        lambda kernel: series_solution(PRIMES[0], [[1]], 0),
    ],
)
def test_misuse_is_refused(misuse):
    with pytest.raises(ValueError):
        misuse(IntegerRecursion(1, [1, 0], [], [], [1, 0, 1]))
