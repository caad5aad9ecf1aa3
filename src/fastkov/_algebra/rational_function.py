"""Rational functions over a field of constants."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from fastkov._algebra.field import Field, Poly


@dataclass(frozen=True)
class RationalFunction:
    """A quotient in lowest terms with a monic denominator. Build one with `of`."""

    numerator: Poly
    denominator: Poly

    @classmethod
    def of(cls, numerator: Poly, denominator: Poly | None = None) -> RationalFunction:
        if denominator is None:
            return cls(numerator, numerator**0)
        if not denominator:
            raise ZeroDivisionError("the denominator is zero")
        if denominator.degree() > 0 and (common := numerator.gcd(denominator)).degree() > 0:
            numerator, denominator = numerator // common, denominator // common
        lead = denominator.leading_coefficient()
        return cls(numerator, denominator) if lead == 1 else cls(numerator / lead, denominator / lead)

    def embedded(self, field: Field) -> RationalFunction:
        return RationalFunction(field.embed(self.numerator), field.embed(self.denominator))

    def _coerce(self, other: Any) -> RationalFunction:
        return other if isinstance(other, RationalFunction) else RationalFunction.of(self.denominator**0 * other)

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def is_constant(self) -> bool:
        return self.numerator.degree() < 1 and self.denominator.degree() < 1

    def __neg__(self) -> RationalFunction:
        return RationalFunction(-self.numerator, self.denominator)

    def __add__(self, other: Any) -> RationalFunction:
        other = self._coerce(other)
        if self.denominator == other.denominator:
            return RationalFunction.of(self.numerator + other.numerator, self.denominator)
        common = self.denominator.gcd(other.denominator)
        left, right = other.denominator // common, self.denominator // common
        numerator, denominator = self.numerator * left + other.numerator * right, self.denominator * left
        if common.degree() == 0:
            return RationalFunction(numerator, denominator)
        return RationalFunction.of(numerator, denominator)

    def __sub__(self, other: Any) -> RationalFunction:
        return self + -self._coerce(other)

    def __rsub__(self, other: Any) -> RationalFunction:
        return self._coerce(other) - self

    def __mul__(self, other: Any) -> RationalFunction:
        other = self._coerce(other)
        if self.denominator.degree() == other.denominator.degree() == 0:
            return RationalFunction(self.numerator * other.numerator, self.denominator)
        return RationalFunction.of(self.numerator * other.numerator, self.denominator * other.denominator)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> RationalFunction:
        other = self._coerce(other)
        return RationalFunction.of(self.numerator * other.denominator, self.denominator * other.numerator)

    def __rtruediv__(self, other: Any) -> RationalFunction:
        return self._coerce(other) / self

    def __pow__(self, exponent: int) -> RationalFunction:
        if exponent >= 0:
            return RationalFunction(self.numerator**exponent, self.denominator**exponent)
        if not self:
            raise ZeroDivisionError("the denominator is zero")
        lead = self.numerator.leading_coefficient()
        return RationalFunction(self.denominator / lead, self.numerator / lead) ** -exponent

    def derivative(self) -> RationalFunction:
        top, bottom = self.numerator, self.denominator
        return RationalFunction.of(top.derivative() * bottom - top * bottom.derivative(), bottom * bottom)
