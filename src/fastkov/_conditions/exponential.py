"""Where case 1 holds: a choice of exponents leaves an integer degree d, and the system for P drops rank."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from functools import partial

import sympy
from flint import fmpq

from fastkov._algebra.polynomials import as_integer, inverse_series, reverse
from fastkov._algebra.square_roots import sqrt_modulo
from fastkov._algebra.surds import Surd, Surds
from fastkov._conditions.local import accessory_count, relaxed, written
from fastkov._conditions.rank import Operator, dependence
from fastkov._conditions.search import Search
from fastkov._conditions.system import System
from fastkov._kovacic.classical import splitting_form
from fastkov._kovacic.necessary import case_obstruction
from fastkov._kovacic.normal_form import NormalForm, Place
from fastkov._limits import checkpoint
from fastkov._symbolic.writer import Writer

Part = tuple[Surd, Surd]
"""A share of T, and an exponent."""


def exponential_systems(search: Search, writer: Writer, form: NormalForm) -> Iterator[System]:
    if case_obstruction(form, 1) or not _has_integer_degree(form):
        return
    form = splitting_form(form)
    writer = writer.over(form.field)
    form, surds = relaxed(writer, form), Surds(form.field)
    options = [_parts(surds, form, place) for place in form.places]
    search.limit_choices(math.prod(map(len, options)))
    symbols = [sympy.Dummy(f"s{i}") for i in range(len(surds.radicands))]
    roots = {s: writer.scalar(radicand) for s, radicand in zip(symbols, surds.radicands, strict=True)}
    show = partial(written, writer, roots=symbols)
    for choice in itertools.product(*options):
        checkpoint()
        T, exponents = (sum(column[1:], column[0]) for column in zip(*choice, strict=True))
        left, k = surds.of(1) - exponents, search.integers[0]
        if not show(left).xreplace(roots).free_symbols:
            value = left.scalar()
            fixed = None if value is None else as_integer(form.field, value)
            degrees = [] if fixed is None or fixed < 0 else [search.limit_degree(fixed)]
        elif accessory_count(form) <= 0:
            # The system for P is then square and triangular, and its last pivot vanishes.
            yield System(1, (show(left) - k,), integers={k: 0}, roots=roots)
            continue
        else:
            degrees = search.bounded_degrees()
        twisted = T.derivative() * form.S - T * form.S.derivative() + T * T - form.R
        operator = Operator([twisted.map(lambda poly: poly // form.S), T * 2, surds.of(form.S)])
        for d in degrees:
            for equations, nonzero in _rank_drops(operator, left, d):
                yield System(1, tuple(map(show, [left - d, *equations])), tuple(map(show, nonzero)), roots=roots)


def _rank_drops(operator: Operator, left: Surd, d: int) -> Iterator[tuple[list[Surd], list[Surd]]]:
    """Equations and inequations for a P of degree d, given that `left` is d."""
    pivots = [operator.indicial(left + (n - d)) for n in range(d + 1)]
    equations = dependence(operator.residuals(d, pivots.__getitem__))
    # Only at a regular infinity can a second pivot vanish. Under one condition, a determinant, that does no harm.
    regular = operator.factors[2].degree() == operator.top + 2
    doubtful = [n for n in range(d) if regular and len(equations) + sum(p.scalar() is not None for p in pivots) > 1]
    doubtful = [
        n for n in doubtful if (value := pivots[n].scalar()) is None or left.surds.field.rational(value) is None
    ]
    yield equations, [pivots[n] for n in doubtful]
    for other in doubtful:
        yield [pivots[other], *dependence(operator.residuals(d, lambda n: left.surds.of((n - d) * (n - other))))], []  # noqa: B023


def _has_integer_degree(form: NormalForm) -> bool:
    """False spares the splitting field. It is only ever False if all exponent differences are rational."""
    sums = {fmpq()}
    for place in form.places:
        if place.difference is None:
            return True
        spread = place.difference
        sums = {s + (place.size + j * spread) / 2 for s in sums for j in range(-place.size, place.size + 1, 2)}
        checkpoint()
    return any(s.q == 1 and s <= 1 for s in sums)


def _parts(surds: Surds, form: NormalForm, place: Place) -> list[Part]:
    """The two polar parts at a point, as in `polar_parts`, but with formal square roots."""
    field, v, factor = form.field, place.multiplicity, place.factor
    if not place.is_irregular:
        assert place.difference_squared is not None
        spread = surds.sqrt(place.difference_squared)
        signs = [1] if place.forces_logarithm else [-1] if place.has_integer_difference else [1, -1]
        exponents = [(spread * sign + 1) * fmpq(1, 2) for sign in signs]
        return [(e * (0 if factor is None else form.S // factor), e) for e in exponents]
    if factor is None:
        top, bottom = (reverse(field, poly, poly.degree()) for poly in (form.r.numerator, form.r.denominator))
        radicand, line = (top * inverse_series(field, bottom, v)).truncate(v), field.poly([0, 1])
    else:
        radicand, line = form.R * field.inverse_modulo((form.S // factor**v) ** 2, factor**v), factor
    lead = (radicand % line)[0]
    unit = sqrt_modulo(field, radicand / lead, line, v)
    assert unit is not None
    if factor is None:
        common, share = field.poly([]), -reverse(field, unit, v - 2) * form.S
    else:
        common, share = form.S // factor * fmpq(v, 2), unit * (form.S // factor**v)
    roots = [surds.sqrt(lead) * sign for sign in (1, -1)]
    return [(root * share + common, root * unit[v - 1] + fmpq(v, 2)) for root in roots]
