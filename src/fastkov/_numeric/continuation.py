"""Values of a solution of a linear equation along a path, by Taylor steps.

A formula jumps at its branch cuts; the equation does not. So the formula gives only the first value, and the
equation carries it on. The error is estimated, by doubling the precision until two runs agree.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import mul

import sympy
from flint import acb, acb_poly, arb

from fastkov._limits import GaveUp, checkpoint
from fastkov._numeric.taylor import Expansion, series_precision
from fastkov._symbolic.exact import is_rational
from fastkov._symbolic.numbers import Expr

Jet = list[acb]
"""The value and, for an equation of order 2, the derivative."""

_MAX_STEPS = 100_000
_MAX_DOUBLINGS = 7


class Flow:
    """y^(n) + coefficients . (y^(n-1), ..., y) = rhs, for n = 1 or 2."""

    def __init__(self, x: Expr, coefficients: Sequence[Expr], rhs: Expr) -> None:
        self.x = x
        self.coefficients = coefficients
        self.rhs = rhs

    def _series(self, point: acb, length: int) -> list[list[acb]]:
        expansion = Expansion(self.x, point)
        return [[s[i] for i in range(length)] for s in map(expansion.series, (*self.coefficients, self.rhs))]

    def is_regular(self, point: acb) -> bool:
        return all(c.is_finite() for series in self._series(point, 2) for c in series)

    def poles(self) -> list[acb]:
        """Those that show as zeros of polynomial factors."""
        x, expansion, roots = self.x, Expansion(self.x, acb(0)), []
        powers = {p for e in (*self.coefficients, self.rhs) for p in e.atoms(sympy.Pow)}
        for base in {p.base for p in powers if p.base.has(x) and is_rational(p.base, x) and not p.exp.is_nonnegative}:
            poly = sympy.Poly(sympy.numer(sympy.together(base)), x).sqf_part()
            roots += acb_poly([expansion.value(c) for c in reversed(poly.all_coeffs())]).roots(tol=1e-15, maxprec=4096)
        return [root.mid() for root in roots]

    def _taylor(self, point: acb, jet: Jet, length: int) -> list[acb]:
        *coefficients, rhs = self._series(point, length)
        order, terms = len(jet), list(jet)
        for n in range(length - order):
            total = rhs[n] - sum(map(mul, coefficients[-1], terms[n::-1]), acb(0))
            if order == 2:
                total -= sum(
                    (c * terms[n + 1 - i] * (n + 1 - i) for i, c in enumerate(coefficients[0][: n + 1])), acb(0)
                )
            terms.append((total / ((n + 1) * (n + 2) if order == 2 else n + 1)).mid())
        return terms

    def walk(self, start: acb, jet: Jet, targets: Sequence[acb], bits: int, length: int) -> list[Jet]:
        """The jets at the targets, along the straight lines from each to the next."""
        here, jets, steps = start, [], 0
        poly, reach = acb_poly(), arb(0)
        for target in targets:
            while not (poly.length() and abs(target - here) <= reach):
                checkpoint()
                if poly.length():
                    offset = ((target - here) / abs(target - here) * reach).mid()
                    here, jet = (here + offset).mid(), _jet(poly, offset, len(jet))
                terms, steps = self._taylor(here, jet, length), steps + 1
                if steps > _MAX_STEPS or not all(term.is_finite() for term in terms):
                    raise GaveUp(f"the path meets a singular point near {self.x} = {here.str(8, radius=False)}")
                poly, reach = (
                    acb_poly([*terms, 0] if any(t != 0 for t in terms) else [arb(0, 2.0**-1000)]),
                    _reach(terms, bits),
                )
            jets.append(_jet(poly, target - here, len(jet)))
        return jets


def _jet(poly: acb_poly, offset: acb, order: int) -> Jet:
    return [p(offset).mid() for p in (poly, poly.derivative())[:order]]


def _reach(terms: list[acb], bits: int) -> arb:
    """A step at which the last third of the terms is negligible beside the first ones."""
    size = max(max(abs(term).upper() for term in terms[:4]), arb(2) ** (-4 * bits))
    tail = [(n, abs(terms[n]).upper()) for n in range(2 * len(terms) // 3, len(terms))]
    return min([arb(1), *((size * arb(2) ** -bits / c).root(n).mid() for n, c in tail if c != 0)])


def around(start: acb, end: acb, poles: Sequence[acb]) -> list[acb]:
    """The corners of a path to `end` that passes above each pole on the straight line."""
    if start == end:
        return [end]
    direction = (end - start) / abs(end - start)
    corners: list[acb] = []
    for pole in sorted(poles, key=lambda pole: abs(pole - start).mid()):
        local = (pole - start) / direction
        if abs(local.imag) < 1e-12 and 0 < local.real < abs(end - start):
            others = [abs(pole - p).mid() for p in (*poles, start, end) if abs(pole - p) > 1e-12]
            step = direction * min(others) / 2
            up = acb(0, 1 if direction.real >= 0 else -1)
            if not corners or abs(corners[-2] - (pole + up * step)) > 1e-12:
                corners += [(pole - step).mid(), (pole + up * step).mid(), (pole + step).mid()]
    return [*corners, end]


def continued(
    flow: Flow, start: Expr, first: Callable[[Expansion], Jet], points: Sequence[Expr], digits: int
) -> list[Jet | None]:
    """The jets at the points, each reached from `start`; None at a singular point. `first` gives that at `start`."""
    bits, previous = 4 * digits + 20, None
    for _ in range(_MAX_DOUBLINGS):
        current = _run(flow, start, first, points, bits)
        with series_precision(2 * bits, 2):
            if previous is not None and all(_agree(a, b, digits) for a, b in zip(previous, current, strict=True)):
                return current
        previous, bits = current, bits + max(bits // 2, 40)
    raise GaveUp(f"{digits} digits were not reached")


def _run(
    flow: Flow, start: Expr, first: Callable[[Expansion], Jet], points: Sequence[Expr], bits: int
) -> list[Jet | None]:
    length = bits // 2 + 12
    results: list[Jet | None] = [None] * len(points)
    with series_precision(2 * bits, 2):
        origin, *targets = (Expansion(flow.x, acb(0)).value(point) for point in (start, *points))
        jet, poles = first(Expansion(flow.x, origin)), flow.poles()
        regular = [i for i, target in enumerate(targets) if flow.is_regular(target)]
    with series_precision(2 * bits, length):
        origin, targets = origin.mid(), [target.mid() for target in targets]
        regular.sort(key=lambda i: abs(targets[i] - origin).mid())
        level = [i for i in regular if targets[i].imag == origin.imag]
        rays = [[i for i in level if (targets[i].real >= origin.real) == side] for side in (True, False)]
        for ray in rays + [[i] for i in regular if i not in level]:
            path, ends = [origin], []
            for i in ray:
                path += around(path[-1], targets[i], poles)
                ends.append(len(path) - 1)
            jets = flow.walk(origin, [value.mid() for value in jet], path, bits, length) if ray else []
            for i, end in zip(ray, ends, strict=True):
                results[i] = jets[end]
    return results


def _agree(a: Jet | None, b: Jet | None, digits: int) -> bool:
    """Relative to the value, or to the slope at a zero."""
    if a is None or b is None:
        return a is b
    tolerance = arb(10) ** (-digits - 1)
    scale = sum((abs(value) for value in b), arb(0)) * tolerance
    return all(abs(u - v).upper() <= (tolerance * (abs(v) + scale)).upper() for u, v in zip(a, b, strict=True))
