"""Numerical values of a solution, on one continuous branch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import sympy
from flint import acb, arb

from fastkov._dsolve.conditions import Condition, at
from fastkov._dsolve.solution import Solution
from fastkov._limits import GaveUp
from fastkov._numeric.continuation import Flow, Jet, continued
from fastkov._numeric.taylor import Expansion, as_float, series_precision
from fastkov._symbolic.numbers import Expr
from fastkov.errors import InputError


def values(solution: Solution, points: Sequence[Expr], digits: int) -> list[Expr]:
    """Continued from the first condition, or else from the first point. Integrals start there too."""
    x, riccati = solution.linear.x, solution.riccati
    names = (solution.linear_solution + sympy.Add(*points)).free_symbols - {x}
    if names:
        raise InputError(f"numbers need a value for {', '.join(sorted(map(str, names)))}")
    jets = _jets(solution, points, digits)
    results = []
    for point, jet in zip(points, jets, strict=True):
        if jet is None:
            results.append(_at_singular_point(solution, point, digits))
            continue
        with series_precision(4 * digits + 64, 1):
            value = jet[0]
            if riccati is not None:
                expansion = Expansion(x, Expansion(x, acb(0)).value(point))
                value = -jet[1] / (value * expansion.series(riccati.c)[0])
            noise = abs(value) * arb(10) ** -digits
            rounded = acb(*(part if abs(part) > noise else 0 for part in (value.real, value.imag)))
            results.append(as_float(rounded, digits) if value.is_finite() else sympy.zoo)
    return results


def _jets(solution: Solution, points: Sequence[Expr], digits: int) -> list[Jet | None]:
    linear, y = solution.linear.monic(), solution.linear_solution
    flow = Flow(linear.x, linear.coefficients[1:], linear.rhs)

    def first(expansion: Expansion) -> Jet:
        series = expansion.series(y)
        return [series[i] for i in range(len(flow.coefficients))]

    def serves(start: Expr) -> bool:
        for bits in (128, 4096):
            with series_precision(bits, 2):
                point = Expansion(linear.x, acb(0)).value(start)
                if flow.is_regular(point) and all(value.is_finite() for value in first(Expansion(linear.x, point))):
                    return True
        return False

    starts = [*([] if solution.start is None else [solution.start]), *points]
    start = next(filter(serves, starts), None)
    return [None] * len(points) if start is None else continued(flow, start, first, points, digits)


def _at_singular_point(solution: Solution, point: Expr, digits: int) -> Expr:
    """The equation says nothing there, so the formula has to."""
    try:
        return at(replace(solution, start=None).expression, solution.linear.x, point).evalf(digits)
    except GaveUp:
        return sympy.nan


def check_boundary_values(solution: Solution, conditions: Sequence[Condition]) -> None:
    """Conditions at two points only make sense if the formula stays one solution between them."""
    later = [c for c in conditions if c.point != solution.start and c.order < len(solution.basis)]
    x, y = solution.linear.x, solution.linear_solution
    if (
        not later
        or (y + sympy.Add(*(c.point for c in conditions))).free_symbols - {x}
        or y.atoms(sympy.core.function.AppliedUndef)
    ):
        return
    for condition, jet in zip(later, _jets(solution, [c.point for c in later], 12), strict=True):
        with series_precision(128, 1):
            wanted = Expansion(x, acb(0)).value(condition.value)
            if jet is not None and abs(jet[condition.order] - wanted) > sum(map(abs, jet), arb(0)) * 1e-8:
                raise GaveUp("the closed form has a branch cut or a singular point between the conditions")
