"""Functions t(x) in which an element of a tower may be rational."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import sympy

from fastkov._kummer.polynomials import RING, Poly, coefficients, degree, factors, modulo
from fastkov._kummer.tower import SPARE, Element, Tower
from fastkov._kummer.writing import write
from fastkov._symbolic.numbers import Expr


@dataclass(frozen=True)
class Variable:
    value: Element
    expression: Expr
    invertible: bool
    """See `Generator.invertible`."""

    def rational(self, e: Element) -> Element | None:
        """The element as a rational function of the spare slot, which stands for this variable."""
        value, e = self.value.current(), e.current()
        if e.is_constant():
            return e
        free = [i for i in value.varying() if i not in e.tower.relations] or value.varying()
        modulus = value.top - RING.gen(SPARE) * value.bottom
        found = e.tower.fraction(*modulo(e.top, e.bottom, modulus, min(free, key=value.degree))).collapsed()
        return None if found.varying() else found

    def substituted(self, e: Expr, t: Expr, x: Expr) -> Expr:
        """A formula in t as one in x. Each root or logarithm may change its branch, but does so throughout."""
        inner, (base, exponent) = self.expression, self.expression.as_base_exp()
        rules = {t: inner}
        if exponent != 1:
            rules |= {p: base ** (exponent * p.exp) for p in e.atoms(sympy.Pow) if p.base == t}
            rules[sympy.log(t)] = exponent * sympy.log(base)
        elif isinstance(inner, sympy.tan):
            rules[sympy.atan(t)] = inner.args[0]
        others = {
            sympy.cos: (1 - t**2, sympy.sin, 2),
            sympy.sin: (1 - t**2, sympy.cos, 2),
            sympy.tan: (1 + t**2, sympy.cos, -2),
            sympy.cosh: (t**2 - 1, sympy.sinh, 2),
            sympy.sinh: (t**2 + 1, sympy.cosh, 2),
        }
        if inner.func in others:
            square, other, n = others[inner.func]
            root = other(inner.args[0])
            rules |= {square: root**n, -square: -(root**n), sympy.log(square): n * sympy.log(root)}
            rules |= {p: root ** (n * p.exp) for p in e.atoms(sympy.Pow) if p.base == square}
        # These hold a branch of their own, which must agree with that of the roots beside them.
        if any(f.has(t) for f in e.atoms(sympy.asin, sympy.acos, sympy.asinh, sympy.acosh, sympy.lowergamma)):
            rules = {t: inner}

        def convert(part: Expr) -> Expr:
            inside = {i: integral(i) for i in part.atoms(sympy.Integral) if t in i.variables}
            return part.xreplace(rules | inside)

        def integral(part: Expr) -> Expr:
            return sympy.Integral(convert(part.diff(t)) * inner.diff(x), x)

        return convert(e)


def variables_of(e: Element) -> Iterator[Variable]:
    """Those that promise the shortest formulas come first."""
    tower, e = e.tower, e.current()
    seen = set()
    used = e.varying()
    # A generator that is not in the element may still be the integral of a part of it.
    idle = [i for i, g in enumerate(tower.generators) if g.rank >= 0 and i not in used and _in_use(tower, i)]
    for i in used + idle:
        for variable in _from_generator(e, i):
            if (key := variable.value.key()) not in seen and variable.value.varying():
                seen.add(key)
                yield variable


def _in_use(tower: Tower, i: int) -> bool:
    return i not in tower.relations or tower.relations[i][0] > 1


def _from_generator(e: Element, i: int) -> Iterator[Variable]:
    tower = e.tower
    generator, g = tower.generators[i], tower.generator(i)
    invertible, (base, exponent) = generator.invertible, generator.expression.as_base_exp()
    if generator.kind == "tan":
        angle = generator.expression.args[0]
        cos, sin = (-g * g + 1) / (g * g + 1), g * 2 / (g * g + 1)
        yield Variable(cos, sympy.cos(2 * angle), invertible)
        yield Variable(sin, sympy.sin(2 * angle), invertible)
        yield Variable(sin / cos, sympy.tan(2 * angle), invertible)
        yield Variable(g, sympy.tan(angle), invertible)
        return
    if generator.hyperbolic and base is sympy.E:
        yield Variable((g + g**-1) / 2, sympy.cosh(exponent), invertible)
        yield Variable((g - g**-1) / 2, sympy.sinh(exponent), invertible)
    if generator.kind == "exp" and e.degree(i) > 0:
        step = math.gcd(*(k for p in (e.top, e.bottom) for k, c in enumerate(coefficients(p, i)) if not c.is_zero()))
        yield Variable(g**step, base ** (exponent * step), invertible)
    yield Variable(g, generator.expression, invertible)
    if e.degree(i) <= 0 or generator.kind == "variable":
        return
    # A variable such as x**(2*n + 1) or x + log(x) is spread over several generators.
    moving = e.partial(i)
    polys = [p for p, _ in factors(e.bottom) + factors(moving.top) if degree(p, i) > 0]
    if generator.kind != "exp":
        for p in polys:
            *_, below, lead = coefficients(p, i)
            shift = tower.fraction(below, lead * degree(p, i))
            if shift.varying():
                yield Variable(g + shift, write(g + shift), False)
        return
    rate = g.log_derivative()
    values = [ratio for p in polys if (ratio := _term_ratio(tower, p, i))]
    for value in values or [(moving * g / rate**2).shape()]:
        if value.varying():
            yield Variable(value, write(value), invertible and (value.log_derivative() / rate).is_constant())


def _term_ratio(tower: Tower, p: Poly, i: int) -> Element | None:
    terms = [c * RING.gen(i) ** k for k, c in enumerate(coefficients(p, i)) if not c.is_zero()]
    return tower.fraction(terms[1], terms[0]).shape() if len(terms) > 1 else None
