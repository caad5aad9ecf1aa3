"""Rational functions of several variables."""

from __future__ import annotations

from dataclasses import dataclass

from fastkov._darboux.ring import Poly, product


@dataclass(frozen=True)
class Fraction:
    """In lowest terms, with a monic denominator. `of` puts it so."""

    top: Poly
    bottom: Poly

    @staticmethod
    def of(top: Poly, bottom: Poly = None) -> Fraction:
        if bottom is None or bottom.is_one():
            return Fraction(top, top.context().constant(1))
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return Fraction(top / common, bottom / common)

    def __bool__(self) -> bool:
        return bool(self.top)

    def __neg__(self) -> Fraction:
        return Fraction(-self.top, self.bottom)

    def __add__(self, other: Fraction) -> Fraction:
        if self.bottom == other.bottom:
            return Fraction.of(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return Fraction.of(product(self.top, theirs) + product(other.top, mine), product(self.bottom, theirs))

    def __sub__(self, other: Fraction) -> Fraction:
        return self + -other

    def __mul__(self, other: Fraction) -> Fraction:
        return Fraction.of(product(self.top, other.top), product(self.bottom, other.bottom))

    def __truediv__(self, other: Fraction) -> Fraction:
        return Fraction.of(product(self.top, other.bottom), product(self.bottom, other.top))

    def derivative(self, generator: int) -> Fraction:
        top, bottom = self.top, self.bottom
        upper = product(top.derivative(generator), bottom) - product(top, bottom.derivative(generator))
        return Fraction.of(upper, product(bottom, bottom))
