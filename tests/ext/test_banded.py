import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fastkov._ext.banded import Descent
from tests.ext import twin


def number(rng, bits):
    """Carries, borrows and powers of two are where words go wrong."""
    size = rng.choice([0, 1, 2**bits, 2**bits - 1, 3 * 2**bits, *[rng.getrandbits(bits)] * 4])
    return rng.choice([-1, 1]) * size


@settings(max_examples=300)
@given(
    st.integers(0, 2**32), st.integers(1, 3), st.integers(1, 4), st.sampled_from([2, 62, 63, 64, 128, 200, 330, 512])
)
def test_against_fractions(seed, k, width, bits):
    rng, top = random.Random(seed), 14
    # A shared factor makes some divisions exact.
    shared, sign = abs(number(rng, bits)) or 1, rng.choice([-1, 1])
    leading = [sign * rng.choice([1, shared]) * (abs(number(rng, rng.choice([1, bits]))) + (not i)) for i in range(2)]
    weights = [
        [[shared * number(rng, bits) for _ in range(rng.randint(0, 3))] for _ in range(k * width)] for _ in range(k)
    ]
    outcomes = []
    seeds = [[number(rng, 3 * bits) for _ in range(k)] for _ in range(3)]
    for descent in (Descent(leading, weights, top), twin.Descent(leading, weights, top)):
        record, totals = [], [descent.impose(seeds[0])]
        descent.advance(5, record)
        totals.append(descent.impose(seeds[1]))
        descent.advance(4)
        descent.advance(3, record)
        totals.append(descent.impose(seeds[2]))
        outcomes.append((record, totals, descent.scale, descent.n))
    assert outcomes[0] == outcomes[1]


def test_factorials():
    descent, record = Descent([-1], [[[-1, -1]]], 30), []
    descent.impose([1])
    descent.advance(30, record)
    assert record[-1] == ([265252859812191058636308480000000], 1)
    assert descent.bits == 128


def test_a_vanishing_leading_term_is_reported():
    descent = Descent([-3, 1], [[[1]]], 5)
    with pytest.raises(ZeroDivisionError):
        descent.advance(4)
    assert descent.n == 3


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: Descent([], [[[1]]], 5),
        lambda: Descent([1], [], 5),
        lambda: Descent([1], [[[1]], [[1]]], 5),
        lambda: Descent([1], [[[1]]], -1),
        lambda: Descent([1], [[[1]]], 5).advance(7),
        lambda: Descent([1], [[[1]]], 5).impose([1, 2]),
    ],
)
def test_misuse_is_refused(misuse):
    with pytest.raises(ValueError):
        misuse()
