import random

from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from fastkov._algebra.lifting import Lifter
from fastkov._algebra.primes import transform_primes


def primes_needed(vector):
    lifter = Lifter()
    for count, prime in zip(range(1, 400), transform_primes(), strict=False):
        suggestion = lifter.add(prime, [int(c.p) * pow(int(c.q), -1, prime) % prime for c in vector])
        if suggestion and [fmpq(n, suggestion[1]) for n in suggestion[0]] == vector:
            return count
    return None


@given(st.integers(0, 2**32), st.integers(1, 80), st.integers(1, 900))
def test_any_vector_comes_back(seed, length, bits):
    rng = random.Random(seed)
    denominator = rng.getrandbits(bits) + 1
    vector = [fmpq(rng.getrandbits(rng.randint(1, bits)) * rng.choice([-1, 0, 1]), denominator) for _ in range(length)]
    vector[rng.randrange(length)] = fmpq(rng.getrandbits(2 * bits), 1 + rng.getrandbits(bits // 4))
    assert primes_needed(vector)


def test_a_denominator_that_grows_slowly_needs_few_primes():
    vector = [fmpq(5, 7) ** (1000 - i) for i in range(1001)]
    assert primes_needed(vector) * 62 < 1.4 * (7**1000).bit_length()
