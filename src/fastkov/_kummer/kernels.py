"""Candidates for the square w of a kernel. A term of a0 is one, since a0 and a0 - b0*u**2 share the kernel u."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

from fastkov._kummer.operator import Operator
from fastkov._kummer.parts import free_parts, layers, monomials, partial_fractions
from fastkov._kummer.polynomials import factors, variables
from fastkov._kummer.screen import Screen
from fastkov._kummer.tower import Element

Candidates = Iterator[tuple[Element, str]]
"""Each passed the screen, and comes with the name of its origin."""

_MAX_MONOMIALS = 40
_MAX_SUMMED = 12
_MAX_PRODUCTS = 1500


def terms(e: Element) -> Iterator[Element]:
    """Parts that a sum may have been built from, however it is written now."""
    tower = e.tower
    for i in e.varying():
        for part in free_parts(e, i):
            yield from (e - part, part)
    yield from layers(e)
    for i in sorted(variables(e.top) - variables(e.bottom)):
        if tower.generators[i].rank < 0:
            yield e.partial(i)
    if len(e.top) <= _MAX_MONOMIALS:
        yield from monomials(e)


def distinct(elements: Iterable[Element]) -> Iterator[Element]:
    seen = set()
    for e in elements:
        if e and (key := e.key()) not in seen:
            seen.add(key)
            yield e


def plain_kernels(operator: Operator, screen: Screen, hints: Sequence[Element]) -> Candidates:
    a0, J = operator.a0, operator.J
    sources: list[tuple[Iterable[Element], str]] = [
        ([operator.tower.number(1)], "a constant semi-invariant"),
        (hints, "a term of the given semi-invariant"),
        ([a0], "a change of variable alone"),
        ([J], "the semi-invariant as the squared kernel"),
        (itertools.chain(terms(J), terms(a0) if operator.a1 else ()), "a term as the squared kernel"),
    ]
    for elements, name in sources:
        yield from ((w, name) for w in distinct(elements) if screen.kernel([(w, 1)]))


def composite_kernels(operator: Operator, screen: Screen) -> Candidates:
    tower, J = operator.tower, operator.J
    polys = [p for e in (J, operator.a1, operator.a0) for p, _ in factors(e.bottom) if tower.varying(p)]
    bases = list(distinct([tower.fraction(p) for p in polys]))
    for w in itertools.islice(_products(bases), _MAX_PRODUCTS):
        if screen.kernel(w):
            yield math.prod((base**k for base, k in w), start=tower.number(1)), "factors of the denominators"
    fractions = [part for layer in layers(J) for part in partial_fractions(layer)]
    for parts in (fractions, layers(J), monomials(J) if len(J.top) <= _MAX_MONOMIALS else []):
        for size in (1, 2, 3):
            for chosen in itertools.combinations(parts if size == 1 else parts[:_MAX_SUMMED], size):
                if screen.kernel([], chosen) and (total := sum(chosen, tower.number(0))):
                    yield total, "a sum of terms as the squared kernel"


def _products(bases: list[Element]) -> Iterator[list[tuple[Element, int]]]:
    """Of few factors first."""
    for size in range(1, len(bases) + 1):
        for chosen in itertools.combinations(bases, size):
            for exponents in itertools.product((-2, -4, -1), repeat=size):
                yield list(zip(chosen, exponents, strict=True))
