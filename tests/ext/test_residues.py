import itertools
import random
from array import array

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastkov._algebra.primes import transform_primes
from fastkov._ext.residues import ResidueRing
from tests.ext import twin

PRIMES = [*itertools.islice(transform_primes(), 2), 18 * 2**32 + 1]
# Either side of the switch from the schoolbook product, and of a power of two.
lengths = st.sampled_from([0, 1, 2, 3, 17, 95, 96, 128, 129, 150])


class Pair:
    """A kernel and its twin, with random operands that favour the extreme residues."""

    def __init__(self, prime, degree, seed):
        self.prime, self.degree, self.rng = prime, degree, random.Random(seed)
        modulus = [*self.series(1), 1]
        self.kernel, self.twin = ResidueRing(prime, modulus), twin.ResidueRing(prime, modulus)

    def series(self, length):
        choices = (
            self.rng.choice([0, self.prime - 1, *[self.rng.randrange(self.prime)] * 3]) for _ in itertools.count()
        )
        return array("Q", itertools.islice(choices, length * self.degree))

    def agree(self, name, *arguments):
        return getattr(self.kernel, name)(*arguments) == getattr(self.twin, name)(*arguments)


pairs = st.builds(Pair, st.sampled_from(PRIMES), st.integers(1, 4), st.integers(0, 2**32))


@given(pairs, lengths, lengths, lengths, st.integers(0, 20))
def test_product_terms(pair, a, b, start, count):
    assert pair.agree("product_terms", pair.series(a), pair.series(b), start, start + count)


@given(pairs, lengths, lengths, lengths)
def test_products(pair, a, b, length):
    assert pair.agree("products", [pair.series(a), pair.series(b)], [(0, 1), (1, 1)], length)


@given(pairs, st.lists(lengths, max_size=4))
def test_combination(pair, sizes):
    assert pair.agree("combination", [pair.series(size) for size in sizes], pair.series(len(sizes)))


@given(pairs, lengths)
def test_taylor_shift(pair, length):
    assert pair.agree("taylor_shift", pair.series(length), pair.rng.randrange(pair.prime))


@given(pairs, st.lists(st.integers(0, 12), min_size=1, max_size=5), st.integers(0, 3), st.integers(0, 40))
def test_recurrence(pair, widths, given_terms, more):
    band = [array("Q", [pair.rng.randrange(1, pair.prime)] + [0] * (pair.degree - 1)) + pair.series(w) for w in widths]
    assert pair.agree("recurrence", band, pair.series(given_terms), given_terms + more)


def test_long_sums_of_the_largest_residues_do_not_overflow():
    prime, length = PRIMES[0], 5000
    ring, series = ResidueRing(prime, [0, 1]), array("Q", [prime - 1] * length)
    assert list(ring.product_terms(series, series, length - 1, length)) == [length]
    assert list(ring.products([series], [(0, 0)], length)[0]) == list(range(1, length + 1))


def test_an_undetermined_term_is_reported():
    band = [array("Q", [PRIMES[0] - 3]), array("Q", [1, 5])]
    for ring in (ResidueRing, twin.ResidueRing):
        with pytest.raises(ZeroDivisionError):
            ring(PRIMES[0], [0, 1]).recurrence(band, array("Q", [1]), 5)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda ring: ResidueRing(101, [0, 1]),
        lambda ring: ResidueRing(PRIMES[0], [1, 2]),
        lambda ring: ring.product_terms(array("Q", [1]), array("Q", [1, 2]), 0, 1),
        lambda ring: ring.product_terms(array("B", [1, 2]), array("Q", [1, 2]), 0, 1),
        lambda ring: ring.product_terms(array("Q", [1, 2]), array("Q", [1, 2]), -1, 1),
        lambda ring: ring.products([array("Q", [1, 2])], [(0, 1)], 1),
        lambda ring: ring.combination([array("Q", [1, 2])], array("Q")),
        lambda ring: ring.recurrence([array("Q", [1, 2])], array("Q"), 3),
        lambda ring: ring.recurrence([array("Q", [1, 0])], array("Q", [1, 0]), 0),
    ],
)
def test_misuse_is_refused(misuse):
    with pytest.raises((ValueError, IndexError)):
        misuse(ResidueRing(PRIMES[0], [1, 0, 1]))
