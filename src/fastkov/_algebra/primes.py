"""Fixed sequences of primes, so that the same input always takes the same path."""

import itertools
from array import array
from collections.abc import Iterator
from functools import cache, lru_cache

from flint import fmpz


def transform_primes() -> Iterator[int]:
    """Primes below 2**62 that are 1 modulo 2**32, which the kernels need for their roots of unity."""
    return _descending(2**62 + 1, 2**32)


def first_transform_primes(count: int) -> "array[int]":
    return _table(1 << count.bit_length() if count < 64 else (count | 63) + 1)[:count]


@lru_cache(maxsize=16)
def _table(count: int) -> "array[int]":
    return array("Q", itertools.islice(transform_primes(), count))


def ordinary_primes() -> Iterator[int]:
    """Consecutive primes below 2**31. Unlike transform primes, they see that -1 and 2 are not squares."""
    return _descending(2**31 + 1, 2)


def _descending(start: int, step: int) -> Iterator[int]:
    while True:
        start = _previous_prime(start, step)
        yield start


@cache
def _previous_prime(start: int, step: int) -> int:
    return next(n for n in itertools.count(start - step, -step) if fmpz(n).is_prime())
