from collections.abc import Mapping, Sequence

class Extactic:
    """Taylor series of monomials along the solutions of y^(n) = top/bottom, modulo a small prime.

    The variables are x, y, y', ..., y^(n-1). `top` and `bottom` map exponents to coefficients, and `columns` lists
    the exponents of the monomials. Needs length < prime and max(length, len(columns)) * prime**2 < 2**31.
    The loops run without the GIL.
    """

    def __init__(
        self,
        prime: int,
        top: Mapping[tuple[int, ...], int],
        bottom: Mapping[tuple[int, ...], int],
        columns: Sequence[tuple[int, ...]],
        length: int,
    ) -> None: ...
    def series(self, point: Sequence[int]) -> list[list[int]] | None:
        """For each monomial, its first `length` terms on the solution through the point. None if bottom is 0 there."""

    def nullities(self, base: Sequence[int], direction: Sequence[int], start: int, stop: int) -> list[int]:
        """The number of linear relations among the series at base + k*direction, for start <= k < stop.

        It is -1 where bottom is 0.
        """
