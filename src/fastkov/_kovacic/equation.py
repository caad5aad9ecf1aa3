"""A homogeneous equation of second order with exact rational coefficients."""

from dataclasses import dataclass
from functools import cached_property

from fastkov._algebra.field import Field
from fastkov._algebra.rational_function import RationalFunction


@dataclass(frozen=True)
class Equation:
    """A y'' + B y' + C y = 0, where A is not zero."""

    field: Field
    coefficients: tuple[RationalFunction, RationalFunction, RationalFunction]
    variable: str = "x"
    unknown: str = "y"

    @cached_property
    def damping(self) -> RationalFunction:
        """B/A."""
        return self.coefficients[1] / self.coefficients[0]

    def potential(self) -> RationalFunction:
        """The r of the normal form z'' = r z, with y = z exp(-integral(B/A)/2)."""
        r = -self.coefficients[2] / self.coefficients[0]
        if self.coefficients[1]:
            top, bottom = self.damping.numerator, self.damping.denominator
            slope = top.derivative() * bottom - top * bottom.derivative()
            r += RationalFunction.of(2 * slope + top * top, 4 * bottom * bottom)
        return r
