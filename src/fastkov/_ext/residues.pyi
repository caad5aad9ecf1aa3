from array import array
from collections.abc import Sequence

class ResidueRing:
    """Power series in x over F_p[t]/(modulus), which need not be a field.

    A series is an array("Q") of reduced residues: for each power of x, lowest first, `degree` coordinates.
    The prime is 1 modulo 2**32 and below 2**62. The loops run without the GIL.
    """

    def __init__(self, prime: int, modulus: Sequence[int]) -> None: ...
    @property
    def prime(self) -> int: ...
    @property
    def degree(self) -> int: ...
    def product_terms(self, a: array[int], b: array[int], start: int, stop: int) -> array[int]:
        """The terms of a*b from x**start up to, but not including, x**stop."""

    def products(self, factors: list[array[int]], pairs: list[tuple[int, int]], length: int) -> list[array[int]]:
        """The first `length` terms of factors[i]*factors[j], for each pair (i, j)."""

    def combination(self, vectors: list[array[int]], scalars: array[int]) -> array[int]:
        """The sum of scalars[i]*vectors[i]."""

    def taylor_shift(self, poly: array[int], point: int) -> array[int]:
        """poly(x + point), for a point of F_p."""

    def recurrence(self, band: list[array[int]], initial: array[int], length: int) -> array[int]:
        """Continue `initial` to `length` terms of a w with sum(band[j] * x**j * (d/dx)**j w) = 0.

        The band's constant terms must lie in F_p. Raises ZeroDivisionError if a term is not determined.
        """
