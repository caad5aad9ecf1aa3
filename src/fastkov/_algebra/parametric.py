"""Numbers and polynomials over Q(parameters), each one quotient of FLINT's multivariate polynomials.

The ring's first variable is x and its order is lexicographic, so terms come by falling degree in x.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz

from fastkov._limits import checkpoint

if TYPE_CHECKING:
    from fastkov._algebra.parameters import Parameters

Q = TypeVar("Q", bound="Quotient")


class Quotient:
    """In lowest terms. The denominator is monic and free of x."""

    __slots__ = ("bottom", "field", "top")

    def __init__(self, field: Parameters, top: fmpq_mpoly, bottom: fmpq_mpoly) -> None:
        self.field = field
        self.top = top
        self.bottom = bottom

    @classmethod
    def reduced(cls: type[Q], field: Parameters, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Q:
        if not bottom.is_constant():
            checkpoint()
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        lead = bottom.coefficient(0)
        return cls(field, top, bottom) if lead == 1 else cls(field, top / lead, bottom / lead)

    def _operand(self, other: Any) -> Quotient | None:
        if isinstance(other, Quotient):
            return other
        if isinstance(other, int | fmpz | fmpq):
            return self.field.scalar(other)
        return self.field.embed(other) if isinstance(other, fmpq_poly) else None

    def _result(self, other: Quotient, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Any:
        return (type(other) if isinstance(other, ParametricPoly) else type(self)).reduced(self.field, top, bottom)

    def __repr__(self) -> str:
        return f"({self.top})/({self.bottom})"

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: object) -> bool:
        operand = self._operand(other)
        return operand is not None and self.top == operand.top and self.bottom == operand.bottom

    def __hash__(self) -> int:
        return hash((tuple(self.top.monoms()), tuple(self.top.coeffs()), len(self.bottom)))

    def __neg__(self: Q) -> Q:
        return type(self)(self.field, -self.top, self.bottom)

    def __add__(self, other: Any) -> Any:
        if (other := self._operand(other)) is None:
            return NotImplemented
        if self.bottom == other.bottom:
            return self._result(other, self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        left, right = other.bottom / common, self.bottom / common
        return self._result(other, self.top * left + other.top * right, self.bottom * left)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        if (other := self._operand(other)) is None:
            return NotImplemented
        return self._result(other, self.top * other.top, self.bottom * other.bottom)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        if not isinstance(other := self._operand(other), ParametricNumber):
            return NotImplemented
        return self * other**-1


class ParametricNumber(Quotient):
    __slots__ = ()

    def __rtruediv__(self, other: Any) -> Any:
        return self**-1 * other

    def __pow__(self, exponent: int) -> ParametricNumber:
        if exponent >= 0:
            return ParametricNumber(self.field, self.top**exponent, self.bottom**exponent)
        if not self:
            raise ZeroDivisionError("division by zero")
        lead = self.top.coefficient(0)
        return ParametricNumber(self.field, self.bottom / lead, self.top / lead) ** -exponent


class ParametricPoly(Quotient):
    __slots__ = ()

    def _with_top(self, top: fmpq_mpoly) -> ParametricPoly:
        return ParametricPoly.reduced(self.field, top, self.bottom)

    def degree(self) -> int:
        return int(self.top.monomial(0)[0]) if self else -1

    def __getitem__(self, index: int) -> ParametricNumber:
        if not 0 <= index <= self.degree():
            return self.field.scalar(0)
        top = self.top // self.field.x**index % self.field.x
        return ParametricNumber.reduced(self.field, top, self.bottom)

    def coeffs(self) -> list[ParametricNumber]:
        return [self[i] for i in range(self.degree() + 1)]

    def leading_coefficient(self) -> ParametricNumber:
        return self[self.degree()]

    def __call__(self, point: Any) -> Any:
        if isinstance(point, int | fmpz | fmpq):
            return ParametricNumber.reduced(self.field, self.top.subs({0: point}), self.bottom)
        point = self._operand(point) if isinstance(point, fmpq_poly) else point
        value = point * 0
        for coefficient in reversed(self.coeffs()):
            value = value * point + coefficient
        return value

    def derivative(self) -> ParametricPoly:
        return self._with_top(self.top.derivative(0))

    def truncate(self, length: int) -> ParametricPoly:
        return self._with_top(self.top % self.field.x ** max(length, 0))

    def left_shift(self, count: int) -> ParametricPoly:
        return ParametricPoly(self.field, self.top * self.field.x**count, self.bottom)

    def right_shift(self, count: int) -> ParametricPoly:
        return self._with_top(self.top // self.field.x**count)

    def __pow__(self, exponent: int) -> ParametricPoly:
        return ParametricPoly(self.field, self.top**exponent, self.bottom**exponent)

    def __divmod__(self, other: Any) -> tuple[ParametricPoly, ParametricPoly]:
        divisor = self.field.embed(other)
        if not divisor:
            raise ZeroDivisionError("division by zero")
        if self.degree() < divisor.degree():
            return self.field.poly([]), self
        top, bottom, lead = self.top, self.bottom, divisor.top // self.field.x ** divisor.degree()
        quotient, remainder = divmod(top, divisor.top)
        if not (remainder.is_zero() or lead.is_constant()):
            # Pseudo-division: with this factor, every leading coefficient on the way is a multiple of `lead`.
            scale = lead ** (self.degree() - divisor.degree() + 1)
            (quotient, remainder), bottom = divmod(top * scale, divisor.top), bottom * scale
        reduced = ParametricPoly.reduced
        return reduced(self.field, quotient * divisor.bottom, bottom), reduced(self.field, remainder, bottom)

    def __floordiv__(self, other: Any) -> ParametricPoly:
        return self.__divmod__(other)[0]

    def __mod__(self, other: Any) -> ParametricPoly:
        return self.__divmod__(other)[1]

    def gcd(self, other: Any) -> ParametricPoly:
        checkpoint()
        common = ParametricPoly(self.field, self.top.gcd(self.field.embed(other).top), self.field.one)
        return common * common.leading_coefficient() ** -1 if common else common
