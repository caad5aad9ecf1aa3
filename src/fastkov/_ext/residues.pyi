"""The P_i recursion over F_p[t]/(minpoly), which need not be a field.

A polynomial is a flat sequence: for each power of x, lowest first, its coordinates in the powers of t. Primes are
1 modulo 2**32 and below 2**62. The loops run without the GIL.
"""

from array import array
from collections.abc import Iterable, Sequence
from typing import SupportsInt

class Integers:
    """Integers of any size, laid out for reduction modulo many primes."""

    def __init__(self, values: Iterable[SupportsInt]) -> None: ...

class IntegerRecursion:
    def __init__(
        self,
        N: int,
        S: Iterable[SupportsInt],
        T: Iterable[SupportsInt],
        R: Iterable[SupportsInt],
        minpoly: Sequence[SupportsInt],
    ) -> None: ...
    @property
    def reach(self) -> int:
        """A bound on what one step adds to the degree."""

    def annihilates(self, P: Integers, primes: array[int]) -> bool:
        """Whether P_(-1) vanishes modulo each of the primes."""

    def solutions(self, prime: int, bound: int, point: int) -> list[array[int]] | None:
        """A basis of the polynomials of degree at most `bound` that solve the recursion to high order at the point.

        It is in reduced echelon form: monic, by falling degree, and with no term at another's degree. None if S
        vanishes at the point, or a pivot is a zero divisor.
        """

def series_solution(prime: int, band: list[list[int]], length: int) -> array[int] | None:
    """Over F_p, the w = 1 + ... with sum(band[j] * x**j * (d/dx)**j w) = 0. None if a term is undetermined."""
