class NarrowRecursion:
    """The P_i recursion over a number field of degree k, for a long P and short S, T and R.

    Each coefficient of these three is given as k*k integers: the coordinates of its products with 1, t, t**2, ...
    Raises OverflowError unless the factors of the recursion fit a word for all degrees up to `greatest` in size.
    """

    def __init__(self, N: int, S: list[int], T: list[int], R: list[int], k: int, greatest: int) -> None: ...
    @property
    def reach(self) -> int:
        """A bound on what one step adds to the degree."""

    def vanishes(self, values: list[int], first: int, bits: int) -> bool:
        """Whether P_(-1) is zero modulo a power of 2 above 2**bits, in the terms that a piece of P determines.

        The values are the coordinates of the piece, from degree `first` on, and have at most `bits` bits. Of its
        degrees, the lowest (N + 1)*reach and the highest N + 1 are not determined. Runs without the GIL.
        """
