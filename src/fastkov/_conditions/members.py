"""Points of a family: testing given values, and finding some."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

import sympy

from fastkov._algebra.polynomials import as_integer
from fastkov._conditions.system import System, is_exactly_zero
from fastkov._kovacic.equation import Equation
from fastkov._limits import GaveUp, checkpoint
from fastkov._symbolic.exact import exact
from fastkov._symbolic.numbers import Expr
from fastkov._symbolic.polynomial_ring import irreducible_factors
from fastkov._symbolic.writer import Writer
from fastkov.errors import InputError, LimitError

Values = dict[Expr, Expr]


def specialized(x: Expr, coefficients: Sequence[Expr], values: Values) -> tuple[Writer, Equation] | None:
    """None if the values leave no equation of order 2."""
    expressions = [c.xreplace(values) for c in coefficients]
    if sympy.Tuple(*expressions).has(sympy.zoo, sympy.nan):
        return None
    try:
        writer, (A, B, C) = exact(expressions, x)
    except LimitError:
        raise
    except InputError:
        # A denominator that is zero in disguise.
        return None
    return (writer, Equation(writer.field, (A, B, C), x.name)) if A else None


def contains(system: System, values: Values) -> bool:
    equations, nonzero = ([e.xreplace(values) for e in es] for es in (system.equations, system.nonzero))
    return _has_integers(equations, nonzero, system.integers)


def is_triangular(system: System) -> bool:
    """Whether the equations fix the integers one after another, whatever the parameters are."""
    left = set(system.integers)
    for _ in system.integers:
        for equation in system.equations:
            if len(new := equation.free_symbols & left) == 1 and sympy.Poly(equation, *new).LC().is_number:
                left -= new
    return not left


def _has_integers(equations: list[Expr], nonzero: list[Expr], integers: dict[Expr, int | None]) -> bool:
    """The families are triangular: with values for the parameters, some equation always has one integer left."""
    checkpoint()
    if sympy.Tuple(*equations, *nonzero).has(sympy.zoo, sympy.nan):
        return False
    counts = [len(e.free_symbols & integers.keys()) for e in equations]
    if not all(is_exactly_zero(e) for e, count in zip(equations, counts, strict=True) if count == 0):
        return False
    if not integers:
        return not any(map(is_exactly_zero, nonzero))
    k, candidates = next(iter(integers)), [0, 1, 2, 3]
    for equation in (e for e, count in zip(equations, counts, strict=True) if count == 1):
        (unknown,) = equation.free_symbols & integers.keys()
        if (roots := _integer_roots(equation, unknown)) is not None:
            k, candidates = unknown, roots
            break
    else:
        if any(count > 1 for count in counts):
            raise GaveUp("the free integers of a family could not be found one by one")
    least, rest = integers[k], {other: bound for other, bound in integers.items() if other != k}
    for value in ({k: sympy.Integer(n)} for n in candidates if least is None or n >= least):
        if _has_integers([e.xreplace(value) for e in equations], [e.xreplace(value) for e in nonzero], rest):
            return True
    return False


def _integer_roots(equation: Expr, k: Expr) -> list[int] | None:
    """None if every integer is one."""
    writer, (value,) = exact([equation], k)
    if not value:
        return None
    roots = (as_integer(writer.field, -f[0]) for f, _ in writer.field.factor(value.numerator) if f.degree() == 1)
    return [root for root in roots if root is not None]


def roots_of(factor: Expr) -> tuple[Expr, Expr, list[Expr]] | None:
    """A parameter, its leading coefficient and its values where an irreducible polynomial vanishes, if there is
    a formula for them."""
    polys = [sympy.Poly(factor, p) for p in sorted(factor.free_symbols, key=str) if factor.is_polynomial(p)]
    if not polys:
        return None
    poly = min(polys, key=lambda p: (p.degree(), len(p.LC().free_symbols)))
    if poly.degree() == 1:
        return poly.gen, poly.LC(), [-poly.nth(0) / poly.LC()]
    if poly.degree() == 2:
        a, b, c = poly.all_coeffs()
        root = sympy.sqrt(sympy.factor(b * b - 4 * a * c))
        return poly.gen, a, [(-b + root) / (2 * a), (-b - root) / (2 * a)]
    return (poly.gen, sympy.S.One, poly.all_roots()) if poly.domain.is_ZZ or poly.domain.is_QQ else None


def members(system: System, given: Values, plain: bool = False) -> Iterator[Values]:
    """`given`, with values for as many more parameters as the equations fix. It must have all the integers.

    With `plain`, roots that have no formula are left out.
    """
    checkpoint()
    equations, nonzero = ([e.xreplace(given) for e in es] for es in (system.equations, system.nonzero))
    if sympy.Tuple(*equations, *nonzero).has(sympy.zoo, sympy.nan) or any(map(is_exactly_zero, nonzero)):
        return
    left = sorted((e for e in equations if not is_exactly_zero(e)), key=lambda e: len(e.free_symbols))
    if not left:
        yield given
        return
    for solved in filter(None, map(roots_of, irreducible_factors(left[:1]))):
        for root in (root for root in solved[2] if not (plain and root.has(sympy.CRootOf))):
            step = {solved[0]: root}
            yield from members(system, {p: value.xreplace(step) for p, value in given.items()} | step, plain)


def samples(system: System, parameters: Sequence[Expr]) -> Iterator[Values]:
    """Points with plain numbers, for a spot check."""
    free = max(len(parameters) - len(system.equations), 0)
    integers = {k: sympy.Integer(n % 2) for n, k in enumerate(system.integers, 1)}
    for chosen in itertools.islice(itertools.combinations(reversed(parameters), free), 3):
        start = {p: sympy.Rational(2 * n + 3, 7) for n, p in enumerate(chosen)}
        yield from (
            point
            for point in itertools.islice(members(system, integers | start, plain=True), 1)
            if len(point) == len(parameters) + len(integers)
        )
