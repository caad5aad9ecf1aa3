from flint import fmpz

class Descent:
    """The vectors c_n of k rational numbers, from n = top down to 0, with c_n = 0 above the top and

        leading(n) c_n[r] = sum(weights[r][j*k + s](n) c_(n+1+j)[s]).

    A polynomial is its coefficients, lowest first. Each c_n is given as integers over `scale`, the least common
    denominator so far.
    """

    def __init__(self, leading: list[fmpz], weights: list[list[list[fmpz]]], top: int) -> None: ...
    @property
    def n(self) -> int:
        """The next index."""

    @property
    def scale(self) -> int: ...
    @property
    def bits(self) -> int:
        """A bound on the size of the last numerators."""

    def advance(self, count: int, record: list[tuple[list[int], int]] | None = None) -> None:
        """Take `count` steps. Raises ZeroDivisionError where the leading term vanishes.

        Each step adds its numerators and the factor by which `scale` grew to the record. Without one, the GIL is
        released.
        """

    def impose(self, values: list[int]) -> list[int]:
        """Take one step to these numerators, and return the right-hand side times `scale`."""
