"""The local data of an equation whose parameters are about to take special values."""

from __future__ import annotations

import itertools
from dataclasses import replace

from flint import fmpq

from fastkov._algebra.field import Field, Poly, Scalar
from fastkov._algebra.polynomials import quotient_modulo
from fastkov._algebra.surds import Surd
from fastkov._kovacic.normal_form import NormalForm, Place
from fastkov._symbolic.numbers import Expr
from fastkov._symbolic.writer import Writer


def resultant(field: Field, a: Poly, b: Poly) -> Scalar:
    """Up to its sign."""
    value = field.scalar(1)
    while b.degree() > 0:
        remainder = a % b
        value *= b.leading_coefficient() ** (a.degree() - max(remainder.degree(), 0))
        a, b = b, remainder
    return value * b[0] ** a.degree()


def leading_value(form: NormalForm, place: Place) -> Scalar:
    """It vanishes where the order of the pole drops, at any of its points."""
    top = form.r.numerator
    return top.leading_coefficient() if place.factor is None else resultant(form.field, place.factor, top)


def degeneracies(writer: Writer, form: NormalForm) -> list[Expr]:
    """They vanish where poles merge, also with infinity, or where an irregular one drops in order.

    A pole of order 1 or 2 that drops is no degeneracy: it is then a place with exponent difference 1.
    """
    field, factors = form.field, form.factors
    values = [field.denominator(poly) for poly in (*factors, form.R)]
    values += [resultant(field, f, f.derivative()) for f in factors]
    values += [resultant(field, f, g) for f, g in itertools.combinations(factors, 2)]
    values += [leading_value(form, place) for place in form.places if place.is_irregular]
    return [writer.scalar(field.scalar(value)) for value in values]


def relaxed(writer: Writer, form: NormalForm) -> NormalForm:
    """A simple pole that may vanish forces no logarithm."""

    def relax(place: Place) -> Place:
        may_vanish = place.order == 1 and writer.scalar(leading_value(form, place)).free_symbols
        return Place(place.factor, 2, form.field.scalar(1), fmpq(1)) if may_vanish else place

    return replace(form, finite=tuple(map(relax, form.finite)), infinity=relax(form.infinity))


def squared_difference(form: NormalForm, place: Place) -> Poly:
    """At a regular place, as a polynomial in its point."""
    if place.difference_squared is not None or place.factor is None:
        return form.field.poly([place.difference_squared or 0])
    return 1 + 4 * quotient_modulo(form.field, form.R, form.S.derivative() ** 2, place.factor)


def moves(writer: Writer, form: NormalForm, place: Place) -> bool:
    """Whether the parameters can change the exponent difference at a regular place."""
    if place.is_irregular or place.difference is not None:
        return False
    polys = [squared_difference(form, place)]
    polys += [place.factor] if place.factor is not None and polys[0].degree() > 0 else []
    return any(writer.poly(poly).free_symbols - {writer.variable} for poly in polys)


def accessory_count(form: NormalForm) -> int:
    """At most 0 for the hypergeometric equation and its confluent forms."""
    return sum(place.size * place.multiplicity for place in form.places) - 3


def written(writer: Writer, value: Surd, roots: list[Expr]) -> Expr:
    """A constant, with these symbols for the square roots."""
    total = writer.scalar(writer.field.scalar(0))
    for mask, poly in value.parts.items():
        term = writer.scalar(poly[0])
        for index, root in enumerate(roots):
            term *= root if mask & (1 << index) else 1
        total += term
    return total
