"""Exact numbers and polynomials as SymPy expressions."""

from collections.abc import Iterable
from typing import Any

import sympy
from flint import acb, arb, ctx, fmpq

from fastkov._algebra.embedding import approximate, minimal_polynomial, precisions, working_precision
from fastkov._algebra.extension import Extension
from fastkov._algebra.field import Field, Poly, Scalar
from fastkov._algebra.polynomials import common_denominator
from fastkov._algebra.rationals import as_fmpq, as_fmpq_poly

Expr = Any


def rational(value: fmpq) -> Expr:
    return sympy.Rational.from_coprime_ints(int(value.p), int(value.q))


class Writer:
    """Writes the numbers of one field, in radicals where it was built from them."""

    def __init__(self, field: Field, variable: Expr) -> None:
        self.field = field
        self.variable = variable
        self._powers = [sympy.S.One]
        if isinstance(field, Extension):
            generator = self._generator(field)
            for _ in range(field.degree - 1):
                self._powers.append(sympy.expand(self._powers[-1] * generator))

    def _generator(self, field: Extension) -> Expr:
        origin = field.origin
        base = Writer(origin.base, self.variable)
        poly, degree = origin.poly, origin.poly.degree()
        middle = poly[degree - 1] / degree
        centred = poly(origin.base.poly([-middle, 1]))
        if centred.truncate(degree).degree() < 1:
            radicand = -centred[0]
            units = (sympy.S.NegativeOne ** sympy.Rational(2 * k, degree) for k in range(degree))
            principal = _radical(base.scalar(radicand), degree)
            candidates = [principal * unit - base.scalar(middle) for unit in units]
        else:
            coefficients = [int(c) for c in reversed(minimal_polynomial(field.root).numer().coeffs())]
            candidates = sympy.Poly(coefficients, sympy.Symbol("x")).all_roots(radicals=False)
        offset = origin.shift * base._powers[1] if origin.shift else 0
        return rational(as_fmpq(origin.scale)) * (_nearest(candidates, field.root) + offset)

    def scalar(self, value: Scalar) -> Expr:
        return self.poly(self.field.poly([value]))

    def poly(self, poly: Poly) -> Expr:
        parts = [as_fmpq_poly(part).coeffs() for part in self.field.coordinates(poly)]
        terms = []
        for i in range(poly.degree() + 1):
            pairs = zip(parts, self._powers, strict=True)
            coefficient = sympy.Add(*(rational(part[i]) * power for part, power in pairs if i < len(part)))
            terms.append(coefficient * self.variable**i)
        return sympy.Add(*terms)

    def fraction(self, numerator: Poly, denominator: Poly) -> Expr:
        scale = common_denominator(self.field, (numerator, denominator))
        return self.poly(numerator * scale) / self.poly(denominator * scale)


def _radical(radicand: Expr, index: int) -> Expr:
    if index % 2 and radicand.is_negative:
        return -sympy.root(-radicand, index)
    return sympy.root(radicand, index)


def _nearest(candidates: Iterable[Expr], value: Scalar) -> Expr:
    """The one of some distinct numbers that equals the value."""
    remaining = list(candidates)
    for bits in precisions():
        with working_precision(bits):
            target = approximate(value)
            remaining = [c for c in remaining if enclosure(c).overlaps(target)]
        if len(remaining) <= 1:
            break
    return remaining[0]


def enclosure(number: Expr) -> acb:
    """A ball around a SymPy number, for the working precision."""
    digits = ctx.prec // 3 + 10
    # Newton's method, where evalf would bisect.
    roots = {root: root.eval_approx(digits + 20) for root in number.atoms(sympy.CRootOf)}
    parts = number.xreplace(roots).evalf(digits).as_real_imag()
    real, imag = (fmpq(part.p, part.q) for part in map(sympy.Rational, parts))
    radius = (abs(real) + abs(imag)) / fmpq(10) ** (digits - 5)
    return acb(arb(real, radius), arb(imag, radius))
