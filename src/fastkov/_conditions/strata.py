"""The search itself: the generic shape of the poles first, then each way in which that shape degenerates."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy
from flint import fmpq

from fastkov._algebra.field import Poly
from fastkov._algebra.rational_function import RationalFunction
from fastkov._conditions.algebraic import algebraic_systems
from fastkov._conditions.exponential import exponential_systems
from fastkov._conditions.kimura import rigid_systems
from fastkov._conditions.local import accessory_count, degeneracies, relaxed
from fastkov._conditions.members import Values, is_triangular, roots_of, specialized
from fastkov._conditions.search import Search
from fastkov._conditions.system import System, simplified
from fastkov._kovacic.decide import CASES, findings
from fastkov._kovacic.equation import Equation
from fastkov._kovacic.normal_form import NormalForm
from fastkov._limits import GaveUp, OutOfTime
from fastkov._symbolic.numbers import Expr
from fastkov._symbolic.polynomial_ring import irreducible_factors
from fastkov._symbolic.writer import Writer

_MAX_STRATA = 300


def all_systems(search: Search, x: Expr, coefficients: Sequence[Expr]) -> Iterator[System]:
    queue: list[tuple[Values, tuple[Expr, ...]]] = [({}, ())]
    seen = set()
    for values, nonzero in queue:
        key = frozenset(values.items())
        if key in seen or (found := specialized(x, coefficients, values)) is None:
            continue
        seen.add(key)
        if len(seen) > _MAX_STRATA:
            raise GaveUp(f"the poles degenerate in more than {_MAX_STRATA} ways")
        writer, equation = found
        degenerate: list[Expr] = []
        try:
            for system in _stratum(search, writer, equation, degenerate):
                fixed = (parameter - value for parameter, value in values.items())
                whole = replace(system, equations=(*fixed, *system.equations), nonzero=(*nonzero, *system.nonzero))
                yield from _shortest(whole)
        except OutOfTime:
            raise
        except GaveUp as reason:
            search.gap(str(reason))
        for factor in degenerate:
            if factor not in nonzero:
                queue += _substrata(search, values, nonzero, factor)


def _shortest(system: System) -> list[System]:
    """Kimura's equations are squares. Splitting them into signs helps only where few are left."""
    if len(system.integers) < 2:
        return simplified(system)
    pieces = simplified(system, most=4)
    if len(pieces) <= 2 and pieces != [system] and all(map(is_triangular, pieces)):
        return pieces
    equations = tuple(e for e in system.equations if e.free_symbols)
    return [replace(system, equations=equations, nonzero=tuple(irreducible_factors(system.nonzero)))]


def _substrata(
    search: Search, values: Values, nonzero: tuple[Expr, ...], factor: Expr
) -> Iterator[tuple[Values, tuple[Expr, ...]]]:
    solved = roots_of(factor)
    if solved is None:
        search.gap(f"the values with {factor} = 0, where the poles degenerate, are not searched")
        return
    parameter, lead, roots = solved
    for root in roots:
        step = {parameter: root}
        conditions = [sympy.cancel(e.xreplace(step)) for e in (*nonzero, lead)]
        changed = {p: sympy.cancel(value.xreplace(step)) for p, value in values.items()}
        if 0 not in conditions and not sympy.Tuple(*changed.values()).has(sympy.zoo, sympy.nan):
            yield changed | step, tuple(irreducible_factors(conditions))
    # Where the formula for the parameter fails, the factor may vanish all the same.
    for other in irreducible_factors([lead]):
        if other not in nonzero:
            yield from _substrata(search, values, nonzero, other)


def _stratum(search: Search, writer: Writer, equation: Equation, degenerate: list[Expr]) -> Iterator[System]:
    """The systems for the generic shape. What must not vanish for that shape is added to `degenerate`."""
    form = NormalForm.of(equation)
    *_, last = findings(form)
    if last.certificates:
        # Solvability survives any specialization at which the equation is still defined.
        yield System(CASES[last.degree])
        return
    if hidden := [e for e in writer.symbols.values() if not e.is_Symbol]:
        search.gap(f"relations between {hidden[0]} and the parameters are not taken into account")
    if not any(e.free_symbols for e in writer.symbols.values() if e != writer.variable):
        return
    form, even = _deflated(form)
    degenerate += irreducible_factors(degeneracies(writer, form))
    form = relaxed(writer, form)
    higher = rigid_systems if accessory_count(form) <= 0 else algebraic_systems
    ramified = even and any(place.order == 3 for place in form.places)
    for method in (exponential_systems, higher):
        try:
            for system in method(search, writer, form):
                yield replace(system, case=1 if ramified else system.case, nonzero=(*degenerate, *system.nonzero))
        except OutOfTime:
            raise
        except GaveUp as reason:
            search.gap(str(reason))


def _deflated(form: NormalForm) -> tuple[NormalForm, bool]:
    """The equation in t = (x - c)**m, if that has no accessory parameter; and whether m is even."""
    field = form.field
    if accessory_count(form) <= 0:
        return form, False
    means = [poly for poly in (*form.factors, form.S, form.r.numerator) if poly.degree() > 0]
    for centre in dict.fromkeys(-p[p.degree() - 1] / (p.leading_coefficient() * p.degree()) for p in means):
        top, bottom = (poly(field.poly([centre, 1])) for poly in (form.r.numerator, form.r.denominator))
        scaled = RationalFunction.of(top.left_shift(2), bottom) + fmpq(1, 4)
        polys = (scaled.numerator, scaled.denominator)
        m = math.gcd(*(i for poly in polys for i, c in enumerate(poly.coeffs()) if c))
        if m > 1:
            parts: list[Poly] = [field.poly(poly.coeffs()[::m]) for poly in polys]
            r = (RationalFunction.of(parts[0], parts[1]) / m**2 - fmpq(1, 4)) / field.poly([0, 0, 1])
            smaller = NormalForm.of(Equation(field, (r**0, r * 0, -r)))
            if accessory_count(smaller) <= 0:
                return smaller, m % 2 == 0
    return form, False
