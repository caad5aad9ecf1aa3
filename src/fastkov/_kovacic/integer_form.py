"""A recursion over a number field as lists of integers, and its exact check modulo primes.

The coefficients of P_(-1) are integers with a known bound. If they vanish modulo primes whose product is above that
bound, they are zero.
"""

import math
from contextlib import closing

from fastkov._algebra.field import Field, Poly
from fastkov._algebra.polynomials import to_integers
from fastkov._algebra.primes import first_transform_primes
from fastkov._algebra.rationals import QQ
from fastkov._ext.residues import IntegerRecursion, Integers
from fastkov._threads import THREADS, in_order

# Each transform prime is above 2**61.
_PRIME_BITS = 61
# In nanoseconds: the work between two looks at the clock, which is also the least that pays for a thread.
_BATCH = 4_000_000
# Up to this many terms and primes, the kernel wins without an estimate.
_SHORT = 64
# From this many integers in a factor on, the kernel uses transforms.
_WIDE = 24


class IntegerForm:
    """S, T and R, scaled as in `Recursion.integral`."""

    __slots__ = ("N", "R", "S", "T", "expansion", "k", "kernel")

    def __init__(self, field: Field, N: int, S: Poly, T: Poly, R: Poly) -> None:
        (s, below_s), (t, below_t), (r, below_r) = to_integers(field, S), to_integers(field, T), to_integers(field, R)
        scale = math.lcm(below_s, below_t)
        if (rest := below_r // math.gcd(below_r, scale * scale)) > 1:
            scale *= root if (root := math.isqrt(rest)) ** 2 == rest else rest
        self.N, self.k = N, field.degree
        self.S, self.T = _times(s, scale // below_s), _times(t, scale // below_t)
        self.R = _times(r, scale * scale // below_r)
        self.expansion = 1 if field is QQ else _expansion(field)
        minpoly = [0, 1] if field is QQ else to_integers(QQ, field.minpoly)[0]
        self.kernel = IntegerRecursion(N, self.S, self.T, self.R, minpoly)

    def _last_length(self, length: int) -> int:
        """A bound on the terms of P_(-1)."""
        k = self.k
        return length + (self.N + 1) * max(len(self.S) // k - 2, len(self.T) // k - 1, len(self.R) // k // 2, 0)

    def _growth(self, last: int) -> int:
        """The bits that the recursion can add to the largest coordinate of P, if no P_i has more terms than this.

        With |.| the greatest sum of a coefficient's absolute coordinates, and g the larger of the two numbers
        below, |P_(i-1)| <= (g |P_i| + g**2 |P_(i+1)|)/2. So each step adds at most a factor g.
        """
        N, expansion = self.N, self.expansion
        first = 2 * expansion * ((last + N * len(self.S)) * sum(map(abs, self.S)) + sum(map(abs, self.T)))
        second = math.isqrt(expansion * (N + 1) ** 2 * sum(map(abs, self.R)) // 2) + 1
        return int(self.k * max(first, second) ** (N + 1)).bit_length()

    def annihilates(self, P: Poly, field: Field) -> bool | None:
        """Whether P_(-1) = 0, for a P that is not zero. None if the recursion on FLINT's integers is faster."""
        length = P.degree() + 1
        growth, each = self._growth(last := self._last_length(length)), 0.0
        if last > _SHORT:
            height = max(map(QQ.height, field.coordinates(P)))
            each, plain = self._costs(length, last, height, growth)
            if each * (height + growth) / _PRIME_BITS > plain * (1 + 0.7 * (THREADS - 1)):
                return None
        values = to_integers(field, P)[0]
        count = (max(map(int.bit_length, values)) + growth) // _PRIME_BITS + 1
        if last <= _SHORT < count:
            return None
        primes, packed = first_transform_primes(count), Integers(values)
        if each * count < _BATCH:
            return self.kernel.annihilates(packed, primes)
        size = int(_BATCH // each) + 1
        batches = [primes[start : start + size] for start in range(0, count, size)]
        with closing(in_order(lambda batch: self.kernel.annihilates(packed, batch), batches, True)) as results:
            return all(passed for _, passed in results)

    def _costs(self, length: int, last: int, height: int, growth: int) -> tuple[float, float]:
        """Measured nanoseconds, for one prime and for the whole recursion on FLINT."""
        k, steps, width = self.k, self.N + 1, max(len(self.S), len(self.T), len(self.R))
        if width < _WIDE:
            step = (length + last) / 2 * k * (3.5 * width + 12)
        else:
            step = (1 << last.bit_length()) * k * (3.3 * last.bit_length() + 8 * k)
        inputs = length * k * height + 3 * width * growth / steps
        words = ((height + growth / 2) * (length + last) / 2 + growth * (last - length) / 12) / 64
        return steps * step + inputs / 64, steps * k * k * (9000 + words * min(220, 8 * width / k))


def _times(values: list[int], factor: int) -> list[int]:
    return values if factor == 1 else [value * factor for value in values]


def _expansion(field: Field) -> int:
    """A c with |a b| <= c |a| |b| for all algebraic integers: the largest |t**i| that a product can meet."""
    powers = (field.ground.poly([1]).left_shift(i) % field.minpoly for i in range(field.degree, 2 * field.degree - 1))
    return max((sum(map(abs, to_integers(QQ, power)[0])) for power in powers), default=1)
