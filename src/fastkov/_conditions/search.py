"""The bounds of one search for conditions, and what they cut off."""

import itertools
from collections.abc import Collection

import sympy

from fastkov._limits import GaveUp

MAX_FIXED_DEGREE = 400
MAX_CHOICES = 5000


class Search:
    def __init__(self, max_degree: int, taken: Collection[str]) -> None:
        self.max_degree = max_degree
        self.bounded = False
        self.gaps: list[str] = []
        self._choices = 0
        names = itertools.chain("kjimn", (f"k{i}" for i in itertools.count(1)))
        self.integers = [
            sympy.Symbol(n, integer=True) for n in itertools.islice((n for n in names if n not in taken), 3)
        ]

    def gap(self, reason: str) -> None:
        """Note why the list may be incomplete."""
        if reason not in self.gaps:
            self.gaps.append(reason)

    def bounded_degrees(self) -> list[int]:
        self.bounded = True
        self.gap(
            f"where the parameters move the exponents, the polynomial P is searched up to degree {self.max_degree}"
        )
        return list(range(self.max_degree + 1))

    def limit_degree(self, degree: int) -> int:
        if degree > max(MAX_FIXED_DEGREE, self.max_degree):
            raise GaveUp(f"a polynomial P of degree {degree} passes the limit of {MAX_FIXED_DEGREE}")
        return degree

    def limit_choices(self, count: int) -> None:
        self._choices += count
        if self._choices > MAX_CHOICES:
            raise GaveUp(f"the choices of exponents pass the limit of {MAX_CHOICES}")
