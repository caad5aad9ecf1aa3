"""Shorter ways to write a solution of a homogeneous equation, which may be scaled and may change its branch."""

import itertools

import sympy

from fastkov._symbolic.build import add, call, expand, has_minus_sign, mul, neg, power, rebuilt
from fastkov._symbolic.numbers import Expr, number
from fastkov._symbolic.structure import contains, powers_in


def tidy_solution(y: Expr, x: Expr) -> Expr:
    y = _under_one_root(y)
    if y.is_Add:
        terms = [_with_expanded_number(term, x) for term in y.args]
        y = with_common_factors(y if tuple(terms) == y.args else add(*terms))
    factors = []
    for factor in sympy.Mul.make_args(y):
        if type(factor) is sympy.exp and factor.exp.is_Add:
            factors.append(call(sympy.exp, add(*(term for term in factor.exp.args if contains(term, x)))))
        elif contains(factor, x):
            factors.append(neg(factor) if factor.is_Add and all(map(has_minus_sign, factor.args)) else factor)
    factors = _with_merged_powers(factors)
    return y if tuple(factors) == sympy.Mul.make_args(y) else mul(*factors)


def _with_expanded_number(term: Expr, x: Expr) -> Expr:
    factors = sympy.Mul.make_args(term)
    if all(f.is_Atom or (f.is_Pow and f.base.is_Atom) or contains(f, x) for f in factors):
        return term
    c = mul(*(f for f in factors if not contains(f, x)))
    return mul(expand(c), mul(*(f for f in factors if contains(f, x)))) if c.is_number else term


def with_common_factors(y: Expr) -> Expr:
    if not y.is_Add:
        return y
    terms = [sympy.Mul.make_args(term) for term in y.args]
    common = [factor for factor in terms[0] if all(factor in term for term in terms[1:])]
    if not common:
        return y
    return mul(*common, add(*(mul(*(f for f in term if f not in common)) for term in terms)))


def _is_power_of_polynomial(e: Expr) -> bool:
    return bool(e.is_Pow and not e.exp.is_Integer and not e.base.is_number and e.base.is_polynomial())


def _short_product(a: Expr, b: Expr) -> Expr | None:
    if not (a.is_Add and b.is_Add and len(a.args) + len(b.args) <= 5):
        return None
    product = expand(mul(a, b))
    return product if len(product.args) <= 2 else None


def _with_merged_powers(factors: list[Expr]) -> list[Expr]:
    """(x - 1)**e*(x + 1)**e as (x**2 - 1)**e."""
    for a, b in itertools.combinations([f for f in factors if f.is_Pow and f.base.is_Add], 2):
        alike = a.exp == b.exp and _is_power_of_polynomial(a) and _is_power_of_polynomial(b)
        if alike and (product := _short_product(a.base, b.base)) is not None:
            return _with_merged_powers([power(product, a.exp), *(f for f in factors if f != a and f != b)])
    return factors


def _under_one_root(y: Expr) -> Expr:
    """The same for square roots throughout a formula, if two of them occur only together."""
    roots = {e for e in powers_in(y) if e.base.is_Add and e.exp.is_Rational and e.exp.q == 2}
    if len(roots) < 2:
        return y
    bases = {root.base for root in roots if _is_power_of_polynomial(root)}
    if len(bases) != 2 or (product := _short_product(*bases)) is None:
        return y
    roots, failed = {root for root in roots if root.base in bases}, False

    def visit(e: Expr) -> Expr:
        nonlocal failed
        found = [f for f in sympy.Mul.make_args(e) if f in roots]
        if not found:
            return e if roots.isdisjoint(powers_in(e)) else rebuilt(e, [visit(arg) for arg in e.args])
        failed |= len(found) != 2
        least = min(root.exp.p for root in found)
        rest = [power(f.base, number(f.exp.p - least, 2)) if f in found else visit(f) for f in sympy.Mul.make_args(e)]
        return mul(power(product, number(least, 2)), *rest)

    result = visit(y)
    return y if failed else result
