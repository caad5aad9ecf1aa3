"""Hyperexponential functions, those with a rational logarithmic derivative: a rational function times a carrier.

All exact work is on the rational factor and the logarithmic derivative. The carrier's expression only multiplies
the results, so they hold on whichever branch it is taken.
"""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from fastkov._algebra.field import Field, Poly
from fastkov._algebra.hermite import Antiderivative
from fastkov._algebra.rational_function import RationalFunction
from fastkov._closed.logarithms import conjugate_logarithms
from fastkov._symbolic.numbers import Expr
from fastkov._symbolic.writer import Writer


@dataclass(frozen=True)
class Carrier:
    expression: Expr
    k: RationalFunction
    """The logarithmic derivative."""
    square: Poly | None = None
    """The square, if the carrier is the square root of a squarefree polynomial."""

    def embedded(self, field: Field) -> Carrier:
        return Carrier(self.expression, self.k.embedded(field), self.square and field.embed(self.square))


def log_derivative(function: RationalFunction) -> RationalFunction:
    return function.derivative() / function


def exp_integral(writer: Writer, k: RationalFunction) -> tuple[RationalFunction, Carrier]:
    """exp(integral(k)), up to a constant. Each rational exponent in the carrier lies between 0 and 1."""
    field = writer.field
    integral, rational, square = Antiderivative.of(field, k), k**0, field.poly([1])
    factors = [sympy.exp(exponent_form(writer, integral.rational))]
    plain_root = not (integral.rational or integral.rest)
    for factor, residue in integral.logarithms:
        number = field.rational(residue)
        if number is not None and (whole := int(number.floor())):
            rational *= RationalFunction.of(factor) ** whole
            k, residue = k - RationalFunction.of(factor.derivative() * whole, factor), residue - whole
        if residue:
            factors.append(writer.atom(factor) ** writer.scalar(residue))
            square, plain_root = square * writer.primitive(factor), plain_root and 2 * residue == 1
    factors += [exponential(conjugate_logarithms(writer, *fraction)) for fraction in integral.rest]
    return rational, Carrier(times(*factors), k, square if plain_root and square.degree() > 0 else None)


def exponent_form(writer: Writer, function: RationalFunction) -> Expr:
    """The polynomial part expanded, and the rest factored."""
    whole, top = divmod(function.numerator, function.denominator)
    return writer.poly(whole) + writer.fraction(RationalFunction(top, function.denominator))


def exponential(argument: Expr, scale: Expr = sympy.S.One) -> Expr:
    """exp(scale*argument), with each term c*log(u) as a power of u."""
    factors = []
    for term in sympy.Add.make_args(argument):
        logs = [f for f in sympy.Mul.make_args(term) if isinstance(f, sympy.log)]
        factors.append(logs[0].args[0] ** (scale * term / logs[0]) if len(logs) == 1 else sympy.exp(scale * term))
    return times(*factors)


def times(*factors: Expr) -> Expr:
    """The product, with one exponential and one power of each base."""
    exponents: dict[Expr, list[Expr]] = {}
    whole = sympy.Mul(*factors)
    parts = sympy.Mul.make_args(whole)
    for factor in parts:
        base, exponent = factor.as_base_exp() if not factor.is_Rational else (factor, sympy.S.One)
        exponents.setdefault(base, []).append(exponent)
    if len(exponents) == len(parts):
        return whole
    return sympy.Mul(*(base ** _collected(terms) for base, terms in exponents.items()))


def _collected(terms: list[Expr]) -> Expr:
    """The sum, with terms that differ by an irrational or symbolic factor joined where that is shorter."""
    total = sympy.Add(*terms)
    if len(terms) == 1 or not total.is_Add or all(term.as_coeff_Mul()[1].is_Atom for term in total.args):
        return total
    expanded = sympy.expand_mul(total)
    plain = len(expanded.free_symbols) < 2 and not any(e.is_number for e in expanded.atoms(sympy.Pow))
    forms = [total, expanded] if plain else [sympy.factor_terms(expanded), total, expanded]
    return total if plain and total == expanded else min(forms, key=sympy.count_ops)
