"""Cases 2 and 3 without accessory parameters, where the exponent differences alone decide.

Kimura's theorem covers three regular singular points. Of the confluent forms, only Bessel's equation in the
square root of the variable can be dihedral.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

import sympy

from fastkov._algebra.linear import combination
from fastkov._algebra.rational_function import RationalFunction
from fastkov._conditions.local import squared_difference
from fastkov._conditions.search import Search
from fastkov._conditions.system import System
from fastkov._kovacic.normal_form import NormalForm, Place
from fastkov._symbolic.numbers import Expr
from fastkov._symbolic.writer import Writer

# Schwarz's list, up to signs and integer shifts. Without a difference 1/2, the shifts must have an even sum.
_SCHWARZ = [
    *("1/2 1/3 1/3", "2/3 1/3 1/3", "1/2 1/3 1/4", "2/3 1/4 1/4", "1/2 1/3 1/5", "2/5 1/3 1/3", "2/3 1/5 1/5"),
    *("1/2 2/5 1/5", "3/5 1/3 1/5", "2/5 2/5 2/5", "2/3 1/3 1/5", "4/5 1/5 1/5", "1/2 2/5 1/3", "3/5 2/5 1/3"),
]
_HALF = sympy.S.Half


def rigid_systems(search: Search, writer: Writer, form: NormalForm) -> Iterator[System]:
    k, j, i = search.integers
    regular = [place for place in form.places if place.order in (1, 2)]
    groups = [group for place in regular for group in _squares(writer, form, place)]
    points = sum(len(group) for group in groups)
    if points == 1 and any(place.order == 3 for place in form.places):
        yield _system(2, groups, [_HALF + k])
    if points < 3:
        return
    for free in range(3):
        values: list[Expr | None] = [_HALF + k, _HALF + j]
        yield _system(2, groups, [*values[:free], None, *values[free:]])
    for row in _SCHWARZ:
        fractions = [sympy.Rational(text) for text in row.split()]
        shifts = (k, j, i if _HALF in fractions else 2 * i - j - k)
        for order in dict.fromkeys(itertools.permutations(fractions)):
            yield _system(3, groups, [fraction + shift for fraction, shift in zip(order, shifts, strict=True)])


def _squares(writer: Writer, form: NormalForm, place: Place) -> list[list[Expr]]:
    """The squared differences at a place, in groups: the lower coefficients of a monic polynomial with those roots."""
    square = squared_difference(form, place)
    if place.factor is None or square.degree() < 1:
        return [[-writer.scalar(square[0])]] * place.size
    powers = [RationalFunction.of(square**n % place.factor) for n in range(place.size + 1)]
    coefficients = combination(form.field, -powers[-1], powers[:-1])
    assert coefficients is not None
    return [[writer.scalar(c) for c in coefficients]]


def _system(case: int, groups: list[list[Expr]], differences: Sequence[Expr | None]) -> System:
    """The points have these differences, in order. None leaves one free."""
    equations, rest = [], list(differences)
    for group in groups:
        coefficients, own, rest = [sympy.S.One, *reversed(group)], rest[: len(group)], rest[len(group) :]
        for difference in (d for d in own if d is not None):
            # Divide by each root in turn, so that every equation brings in one new integer.
            *coefficients, remainder = itertools.accumulate(coefficients, lambda a, c, d=difference: a * d**2 + c)  # type: ignore[misc]
            equations.append(remainder)
    integers = sorted({k for d in differences if d is not None for k in d.free_symbols}, key=str, reverse=True)
    return System(case, tuple(equations), integers=dict.fromkeys(integers))
