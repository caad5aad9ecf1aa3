"""Polynomials in x and some formal square roots. Unlike a field extension, they cost nothing to adjoin."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from fastkov._algebra.field import Field, Poly, Scalar


class Surds:
    """The square roots adjoined so far. No two radicands differ by a square factor."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.radicands: list[Scalar] = []

    def of(self, value: Poly | Scalar | int) -> Surd:
        return Surd(self, {0: self.field.poly([1]) * value})

    def sqrt(self, value: Scalar) -> Surd:
        field = self.field
        if (root := field.sqrt(value)) is not None:
            return self.of(root)
        for index, radicand in enumerate(self.radicands):
            if (ratio := field.sqrt(value / radicand)) is not None:
                return Surd(self, {1 << index: field.poly([ratio])})
        self.radicands.append(value)
        return Surd(self, {1 << (len(self.radicands) - 1): field.poly([1])})


class Surd:
    """A polynomial for each product of the roots; a product is the set bits of its key."""

    def __init__(self, surds: Surds, parts: dict[int, Poly]) -> None:
        self.surds = surds
        self.parts = {mask: poly for mask, poly in parts.items() if poly}

    def map(self, operation: Callable[[Poly], Poly]) -> Surd:
        return Surd(self.surds, {mask: operation(poly) for mask, poly in self.parts.items()})

    def _coerce(self, other: Any) -> Surd:
        return other if isinstance(other, Surd) else self.surds.of(other)

    def __bool__(self) -> bool:
        return bool(self.parts)

    def degree(self) -> int:
        return max((poly.degree() for poly in self.parts.values()), default=-1)

    def __getitem__(self, index: int) -> Surd:
        return self.map(lambda poly: self.surds.field.poly([poly[index]]))

    def scalar(self) -> Scalar | None:
        """The value of a constant that has no root in it."""
        if self.parts.keys() - {0}:
            return None
        return self.parts[0][0] if self else self.surds.field.scalar(0)

    def derivative(self) -> Surd:
        return self.map(lambda poly: poly.derivative())

    def left_shift(self, count: int) -> Surd:
        return self.map(lambda poly: poly.left_shift(count))

    def __add__(self, other: Any) -> Surd:
        parts = dict(self.parts)
        for mask, poly in self._coerce(other).parts.items():
            parts[mask] = parts[mask] + poly if mask in parts else poly
        return Surd(self.surds, parts)

    def __sub__(self, other: Any) -> Surd:
        return self + self._coerce(other) * -1

    def __mul__(self, other: Any) -> Surd:
        total = Surd(self.surds, {})
        for left, a in self.parts.items():
            for right, b in self._coerce(other).parts.items():
                term = a * b
                for index, radicand in enumerate(self.surds.radicands):
                    if left & right & (1 << index):
                        term *= radicand
                total += Surd(self.surds, {left ^ right: term})
        return total
