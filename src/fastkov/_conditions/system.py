"""Systems of polynomial equations in the parameters, split into simple ones.

This is no primary decomposition. It factors, substitutes what is linear, and reduces by what has one variable.
Each step keeps the set of solutions, so a system that it cannot simplify is still right.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import sympy
from flint import fmpq, fmpq_mpoly

from fastkov._symbolic.exact import exact
from fastkov._symbolic.numbers import Expr
from fastkov._symbolic.polynomial_ring import PolynomialRing, factors_of

Polys = list[fmpq_mpoly]


@dataclass(frozen=True)
class System:
    """The expressions in `equations` are zero and those in `nonzero` are not, for some value of each integer."""

    case: int
    equations: tuple[Expr, ...] = ()
    nonzero: tuple[Expr, ...] = ()
    integers: dict[Expr, int | None] = field(default_factory=dict)
    """With their least values."""
    roots: dict[Expr, Expr] = field(default_factory=dict)
    """Symbols that stand for either square root of an expression."""


def is_exactly_zero(constant: Expr) -> bool:
    return bool(constant == 0) if constant.is_Rational else not exact([constant], sympy.Dummy())[1][0]


def simplified(system: System, most: int | None = None) -> list[System]:
    """The system itself, alone, if it would fall into more than `most` pieces or grow."""
    roots = {s: e for s, e in system.roots.items() if sympy.Tuple(*system.equations, *system.nonzero).has(s)}
    system, relations = replace(system, roots=roots), [root**2 - radicand for root, radicand in roots.items()]
    ring = PolynomialRing([*system.equations, *system.nonzero, *relations], last=system.integers)
    pending, defining = ([ring.numerator(e) for e in es] for es in (system.equations, relations))
    holders = [i for i, e in enumerate(system.equations) if roots and e.has(*roots)]
    if len(holders) == 1 and len(roots) <= 2 and not sympy.Tuple(*system.nonzero).has(*roots):
        # One equation holds for some choice of signs exactly where its norm vanishes.
        for root in roots:
            pending[holders[0]] = pending[holders[0]].resultant(defining.pop(0), ring.atoms.index(root))
    nonzero = [f for e in system.nonzero for f in factors_of(ring.numerator(e))]
    pieces = list(itertools.islice(_Splitter(ring, system).split([], pending + defining, nonzero), most and most + 1))
    if most and (len(pieces) > most or any(sum(map(len, solved)) > sum(map(len, pending)) for solved, _ in pieces)):
        return [system]
    found = []
    for solved, unequal in pieces:
        for k, least in system.integers.items():
            if least is None and k in ring.atoms:
                solved, unequal = _recentred(solved, unequal, ring.atoms.index(k))
        equations, kept = (tuple(map(ring.expression, sorted(polys, key=_size))) for polys in (solved, unequal))
        used = [k for k in system.integers if sympy.Tuple(*equations, *kept).has(k)]
        names = dict(zip(used, system.integers, strict=False))
        equations, kept = (tuple(e.xreplace(names) for e in es) for es in (equations, kept))
        integers = {names[k]: system.integers[k] for k in used}
        found += _with_radicals(replace(system, equations=equations, nonzero=kept, integers=integers))
    return [system for i, system in enumerate(found) if system not in found[:i]]


def _size(poly: fmpq_mpoly) -> tuple[int, fmpq, list[fmpq], str]:
    return len(poly), sum(map(abs, poly.coeffs()), fmpq()), poly.coeffs(), str(poly)


def _with_radicals(system: System) -> list[System]:
    """A root that could not be eliminated is written out, with each sign."""
    for root, radicand in system.roots.items():
        if sympy.Tuple(*system.equations, *system.nonzero).has(root):
            rest, found = {r: e for r, e in system.roots.items() if r != root}, []
            for sign in (1, -1):
                value = {root: sign * sympy.sqrt(radicand)}
                equations, nonzero = ([e.xreplace(value) for e in es] for es in (system.equations, system.nonzero))
                kept = tuple(e for e in equations if sympy.expand(e) != 0)
                found += _with_radicals(replace(system, equations=kept, nonzero=tuple(nonzero), roots=rest))
            return found
    return [replace(system, roots={})]


def _recentred(equations: Polys, nonzero: Polys, index: int) -> tuple[Polys, Polys]:
    """With an unbounded integer k replaced by the c + k or c - k that is simplest, which gives a normal form."""
    if not equations:
        return equations, nonzero
    gens = list(equations[0].context().gens())

    def moved(polys: Polys, sign: int, shift: int) -> Polys:
        images = (p.compose(*gens[:index], gens[index] * sign + shift, *gens[index + 1 :]) for p in polys)
        return [-p if p.coefficient(0) < 0 else p for p in images]

    moves = itertools.product((1, -1), range(-3, 4))
    best = min(moves, key=lambda move: sorted(map(_size, moved(equations, *move))))
    return moved(equations, *best), moved(nonzero, *best)


class _Splitter:
    def __init__(self, ring: PolynomialRing, system: System) -> None:
        self.ring = ring
        self.system = system

    def _is_constant(self, poly: fmpq_mpoly) -> bool:
        return not any(self.ring.atoms[i].free_symbols for i in self.ring.variables(poly))

    def _vanishes(self, poly: fmpq_mpoly) -> bool:
        if poly.is_constant():
            return poly.is_zero()
        return self._is_constant(poly) and is_exactly_zero(self.ring.expression(poly))

    def split(self, solved: Polys, pending: Polys, nonzero: Polys) -> Iterator[tuple[Polys, Polys]]:
        pending = sorted((p for p in pending if not self._vanishes(p)), key=lambda p: (p.total_degree(), len(p)))
        if any(map(self._vanishes, nonzero)) or any(map(self._is_constant, pending)):
            return
        factors = (f for poly in nonzero for f in factors_of(poly) if not self._is_constant(f))
        nonzero = list({str(f): f for f in factors}.values())
        if not pending:
            yield solved, nonzero
            return
        for factor in factors_of(pending[0]):
            if factor not in nonzero and not self._is_constant(factor):
                yield from self._impose(factor, solved, pending[1:], nonzero)

    def _impose(self, f: fmpq_mpoly, solved: Polys, pending: Polys, nonzero: Polys) -> Iterator[tuple[Polys, Polys]]:
        atoms, integers, variables = self.ring.atoms, self.system.integers, self.ring.variables(f)
        if all(atoms[i] in integers for i in variables):
            yield from self._among_integers(f, solved, pending, nonzero)
            return
        linear = [i for i in variables if f.degrees()[i] == 1 and self._is_unit(f.derivative(i), nonzero)]
        if root := [i for i in linear if atoms[i] in self.system.roots]:
            # The root goes for good, so the equations that were solved before need another look.
            others, nonzero = (self._eliminate(polys, f, root[0]) for polys in (solved + pending, nonzero))
            yield from self.split([], others, nonzero)
            return
        symbols = [i for i in variables if atoms[i].is_Symbol and atoms[i] not in integers]
        if (free := [i for i in linear if i in symbols]) and not any(atoms[i] in self.system.roots for i in variables):
            index = min(free, key=lambda i: not f.derivative(i).is_constant())
            pending, nonzero = (self._eliminate(polys, f, index) for polys in (pending, nonzero))
            nonzero.append(f.derivative(index))
            changed = [p for p in solved if p.degrees()[index] > 0]
            solved, pending = [p for p in solved if p not in changed], pending + self._eliminate(changed, f, index)
        elif len(variables) == 1 and symbols:
            pending, nonzero = (
                [p % f for p in pending],
                [p if p % f and len(self.ring.variables(p)) > 1 else p % f for p in nonzero],
            )
            if any(not p.is_zero() and self.ring.variables(p) == variables for p in pending):
                return
            nonzero = [p for p in nonzero if p.is_zero() or self.ring.variables(p) != variables]
        else:
            pending = [p for p in pending if p % f]
        yield from self.split([*solved, f], pending, nonzero)

    def _is_unit(self, poly: fmpq_mpoly, nonzero: Polys) -> bool:
        return all(f in nonzero or (self._is_constant(f) and not self._vanishes(f)) for f in factors_of(poly))

    def _eliminate(self, polys: Polys, linear: fmpq_mpoly, index: int) -> Polys:
        return [p.resultant(linear, index) if p.degrees()[index] > 0 else p for p in polys]

    def _among_integers(
        self, f: fmpq_mpoly, solved: Polys, pending: Polys, nonzero: Polys
    ) -> Iterator[tuple[Polys, Polys]]:
        """f is irreducible and primitive."""
        variables = self.ring.variables(f)
        if f.total_degree() > 1:
            if len(variables) > 1:
                yield from self.split([*solved, f], pending, nonzero)
            return
        slopes = {i: f.derivative(i).coefficient(0) for i in variables}
        if math.gcd(*(int(slope.p) for slope in slopes.values())) > 1:
            return
        for index, slope in slopes.items():
            least = self.system.integers[self.ring.atoms[index]]
            if (
                len(variables) == 1
                and least is not None
                and f.subs({index: least})(*[fmpq()] * f.context().nvars()) * slope > 0
            ):
                return
            if abs(slope) == 1 and (least is None or len(variables) == 1):
                others, nonzero = (self._eliminate(polys, f, index) for polys in (solved + pending, nonzero))
                yield from self.split([], others, nonzero)
                return
        yield from self.split([*solved, f], pending, nonzero)
