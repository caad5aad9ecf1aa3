"""Candidates for alpha in a right factor D - alpha, which is the logarithmic derivative of a solution."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import sympy

from fastkov._kummer.kernels import distinct, terms
from fastkov._kummer.operator import Operator
from fastkov._kummer.parts import at_infinity, centred_slope, poles, value_at
from fastkov._kummer.polynomials import degree
from fastkov._kummer.tower import Element
from fastkov._kummer.writing import square_root

_MAX_CHOICES = 32


def balancing(operator: Operator) -> Iterator[Element]:
    """An alpha that is free of some generator, a constant for instance, cancels its part of a1*alpha + a0."""
    yield operator.tower.number(0)
    a1, a0 = operator.a1, operator.a0
    for i in a1.varying():
        yield -a0.partial(i) / a1.partial(i)


def _root(operator: Operator, e: Element) -> Element | None:
    """A square root that needs no more than a new constant."""
    tower = operator.tower
    split = [(tower.fraction(p), k) for p, k in e.factors() if tower.varying(p)]
    if any(k % 2 for _, k in split):
        return None
    shape = math.prod((p ** (k // 2) for p, k in split), start=tower.number(1))
    constant = e / shape**2
    if not (constant and constant.is_constant()):
        return None if constant else constant
    root, negative = square_root(constant)
    return shape * tower.read(root * sympy.I if negative else root)


def from_terms(operator: Operator) -> Iterator[Element]:
    """In the normal form, J = -s' - s**2, so a term of -J may be s**2."""
    for term in distinct([operator.J, *terms(operator.J)]):
        if s := _root(operator, -term):
            yield from (s - operator.a1 / 2, -s - operator.a1 / 2)


def double_poles(operator: Operator) -> list[tuple[Element, Element]]:
    """For each, p'/p and the difference of the exponents of the normal form, where that is constant."""
    tower, J, values = operator.tower, operator.J, []
    for p, order in poles(J):
        if order <= 2 and (slope := centred_slope(tower, p)):
            values.append((slope, value_at(J / slope**2, p)))
    for i in J.varying():
        if tower.generators[i].kind == "tan" and degree(J.top, i) == degree(J.bottom, i) + 2:
            # The zero of the cosine.
            slope = -(tower.generator(i) ** 2 + 1).log_derivative() / 2
            values.append((slope, at_infinity(J / slope**2, i)))
    constant = [(slope, value) for slope, value in values if value is not None and value.is_constant()]
    roots = [(slope, _root(operator, -value * 4 + 1)) for slope, value in constant]
    return [(slope, root) for slope, root in roots if root is not None]


def shifted(operator: Operator, s: Element) -> Element:
    """s plus the constant, if there is one, that makes s' + s**2 + J constant."""
    if not (slope := s.derivative()):
        return s
    shift = -(slope + s * s + operator.J).derivative() / (slope * 2)
    return s + shift if shift.is_constant() else s


def from_poles(operator: Operator) -> Iterator[Element]:
    """Products of powers of the poles of J, each with one of its two exponents, and of exp(c*x)."""
    options = [[slope * (d + 1) / 2, slope * (-d + 1) / 2] for slope, d in double_poles(operator)]
    for choice in itertools.islice(itertools.product(*options), _MAX_CHOICES):
        yield shifted(operator, sum(choice, operator.tower.number(0))) - operator.a1 / 2
