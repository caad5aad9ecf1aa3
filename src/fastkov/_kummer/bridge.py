"""Equations that a change of variable, with a factor on y, makes rational. Kovacic's algorithm decides those.

With t = t(x), the normal form in t has I = (J - {t, x}/2)/t'**2, where {t, x} is the Schwarzian derivative.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import sympy
from flint import fmpq

from fastkov._closed.carrier import times
from fastkov._closed.solutions import closed_basis
from fastkov._closed.tidy import with_common_factors
from fastkov._kovacic.equation import Equation
from fastkov._kummer.operator import Operator
from fastkov._kummer.quadrature import exp_integral
from fastkov._kummer.reduction import Found
from fastkov._kummer.tower import SPARE, Element
from fastkov._kummer.variables import Variable, variables_of
from fastkov._kummer.writing import without_constants, write
from fastkov._limits import GaveUp, checkpoint
from fastkov._numeric.check import is_zero
from fastkov._result import KovacicResult
from fastkov._solve import decide
from fastkov._symbolic.exact import exact
from fastkov._symbolic.numbers import Expr
from fastkov._symbolic.printing import text
from fastkov.errors import NoSolutionError


def decide_rational(coefficients: tuple[Expr, ...], x: Expr, unknown: str) -> KovacicResult:
    """Gives up where a `none` would rest on constants such as log(2) being independent."""
    writer, (A, B, C) = exact(coefficients, x)
    equation = Equation(writer.field, (A, B, C), x.name, unknown)
    terms = (f"({text(c)})*{unknown}{primes}" for c, primes in zip(coefficients, ("''", "'", ""), strict=True))
    verdict = decide(" + ".join(terms) + " = 0", dict(writer.symbols), lambda: equation)
    if verdict.status == "none" and (hidden := [e for e in writer.symbols.values() if not e.is_Symbol]):
        raise GaveUp(f"there is no Liouvillian solution unless {hidden[0]} is special, which is not decided")
    return verdict


@dataclass(frozen=True)
class Bridge:
    operator: Operator
    variable: Variable
    invariant: Element
    """I, in the spare slot."""

    def solve(self) -> Found:
        operator, x, inner = self.operator, self.operator.x, self.variable.expression
        t = sympy.Symbol(_free_name(operator))
        damping, gauge = self._damping()
        stiffness = self.invariant + damping * damping / 4 + damping.partial(SPARE) / 2
        verdict = decide_rational((sympy.S.One, write(damping, t), write(stiffness, t)), t, "z")
        change = "the normal form" if inner == x else f"the equation in {t} = {text(inner)}"
        if verdict.status == "unknown":
            checkpoint()
            raise GaveUp(f"for {change}, {verdict.message}")
        if verdict.status == "none":
            raise self._no_solution(verdict, change)
        state = verdict._state
        assert state.equation is not None
        basis = closed_basis(state.equation, state.least, state.symbols, self._reference())
        factor = exp_integral(write(gauge), x, operator.reference)
        first, second = (times(factor, with_common_factors(self.variable.substituted(z, t, x))) for z in basis)
        method = f"Kovacic's algorithm (case {verdict.case}) on {change}"
        return Found((without_constants(first, x), without_constants(second, x)), method)

    def _damping(self) -> tuple[Element, Element]:
        """A rational coefficient of z' that leaves little to the factor y/z, and that one's logarithmic derivative."""
        a1, slope = self.operator.a1, self.variable.value.derivative()
        bend = slope.log_derivative()
        for part in (bend + a1, bend):
            if (damping := self.variable.rational(part / slope)) is not None:
                return damping, (part - bend - a1) / 2
        return a1 * 0, -(bend + a1) / 2

    def _reference(self) -> fmpq | None:
        x, inner, near = self.operator.x, self.variable.expression, self.operator.reference
        if near is not None:
            value = inner.xreplace({x: sympy.Rational(int(near.p), int(near.q))}).evalf(15)
            if value.is_Float:
                return fmpq(int(value * 2**30), 2**30)
        return fmpq(1, 2) if isinstance(inner, sympy.sin | sympy.cos) else None

    def _no_solution(self, verdict: KovacicResult, change: str) -> Exception:
        """A Liouvillian y would make z Liouvillian if the way back, from x to t and from y to z, keeps that."""
        operator, x = self.operator, self.operator.x
        generators = [g for g in operator.tower.generators if g.rank >= 0]
        fact = f"{change} has no Liouvillian solution"
        if not self.variable.invertible or is_zero(x, self.variable.expression.diff(x)) is not False:
            return GaveUp(f"{fact}, but the change of variable is not known to have a Liouvillian inverse")
        if other := next((g for g in generators if g.kind == "other"), None):
            return GaveUp(f"{fact}, but {text(other.expression)} is not known to be Liouvillian")
        whole = sympy.Tuple(*operator.coefficients)
        names = sorted(s.name for s in whole.free_symbols - {x})
        functions = sorted({str(f.func) for f in whole.atoms(sympy.core.function.AppliedUndef)})
        generic = [f"generic values of {', '.join(names)}"] * bool(names)
        generic += [f"generic functions {', '.join(functions)}"] * bool(functions)
        if verdict.generic and not set(verdict.parameters) <= {s.name for s in whole.free_symbols}:
            return GaveUp(f"{fact} unless its constants are related, which is not decided")
        scope = f" for {' and '.join(generic)}" if generic else ""
        return NoSolutionError(f"there is no Liouvillian solution{scope}: {change} has the Galois group SL2", verdict)


def _free_name(operator: Operator) -> str:
    taken = {s.name for g in operator.tower.generators for s in g.expression.free_symbols}
    name = "t"
    while name in taken:
        name += "_"
    return name


def bridges(operator: Operator) -> Iterator[Bridge]:
    J = operator.J
    for variable in variables_of(J):
        if slope := variable.value.derivative():
            bend = slope.log_derivative()
            invariant = variable.rational((J - bend.derivative() / 2 + bend * bend / 4) / slope**2)
            if invariant is not None:
                yield Bridge(operator, variable, invariant)
