import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastkov._ext.narrow import NarrowRecursion
from tests.ext import twin
from tests.ext.test_residues import Planted, degrees, orders, seeds


def narrow(plain, greatest):
    k, matrices = plain.degree, []
    for poly in (plain.S, plain.T, plain.R):
        multiples = [twin.flat(poly * twin.T**c % plain.minpoly, k) for c in range(k)]
        length = max(map(len, multiples))
        rows = [row + [0] * (length - len(row)) for row in multiples]
        matrices.append([c for n in range(0, length, k) for row in rows for c in row[n : n + k]])
    return NarrowRecursion(plain.N, *matrices, k, greatest)


# Long numbers are combined in rows, and short ones in columns.
scales = st.sampled_from([1, -1, 2**127, 1 - 2**700, 3**1000, 1 - 2**2000])


@given(orders, degrees, seeds, st.integers(1, 3), st.integers(1, 3), scales)
def test_each_term_of_the_remainder(N, degree, seed, size, length, multiple):
    planted, rng = Planted(N, degree, seed, size, length, 2), random.Random(seed)
    kernel, P = narrow(planted.twin, 1000), [c * multiple for c in planted.P] + [0] * 9 * degree
    P[rng.randrange(len(P))] += rng.choice([0, 1, -(2**64), 2**800])
    remainder, below = planted.twin.remainder(P), (N + 1) * kernel.reach
    padded = [0] * below * degree + P + [0] * (below + N + 1) * degree
    bits = max(map(int.bit_length, remainder + P))
    for n in range(len(P) // degree + below):
        piece = padded[n * degree : (n + below + N + 2) * degree]
        assert kernel.vanishes(piece, n - below, bits) == (not any(remainder[n * degree : (n + 1) * degree]))


@pytest.mark.parametrize("bits", [640, 896, 1280, 1408])
def test_the_largest_factors_and_words(bits):
    """P'' = c**2 P, in the one term of degree 0."""
    c = 2**28
    kernel = NarrowRecursion(1, [1], [], [c * c], 1, 5)
    for value in (2**bits - 1, -(2**bits)):
        assert kernel.vanishes([2 * value, 0, value * c * c], 0, bits + 120)
        assert not kernel.vanishes([2 * value, 0, value * c * c + 2 ** (bits + 60)], 0, bits + 120)


def test_misuse_is_refused():
    with pytest.raises(OverflowError):
        NarrowRecursion(1, [2**50], [], [], 1, 2**12)
    with pytest.raises(OverflowError):
        NarrowRecursion(1, [1], [], [], 1, 5).vanishes([2**200], 0, 10)
    with pytest.raises(ValueError):
        NarrowRecursion(1, [1], [], [], 2, 5)
    with pytest.raises(ValueError):
        NarrowRecursion(1, [1], [], [], 1, 5).vanishes([1, 2], 4, 10)
