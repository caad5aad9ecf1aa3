"""Shorter ways to write a solution of a homogeneous equation, which may be scaled and may change its branch."""

import itertools

import sympy

from fastkov._symbolic.numbers import Expr


def tidy_solution(y: Expr, x: Expr) -> Expr:
    y = _under_one_root(y)
    if y.is_Add:
        parts = [term.as_independent(x, as_Add=False) for term in y.args]
        y = sympy.Add(*((sympy.expand_mul(c) if c.is_number else c) * rest for c, rest in parts))
    y = with_common_factors(y)
    factors = []
    for factor in sympy.Mul.make_args(y):
        if isinstance(factor, sympy.exp):
            factors.append(sympy.exp(factor.exp.as_independent(x, as_Add=True)[1]))
        elif factor.has(x):
            negative = factor.is_Add and all(term.as_coeff_Mul()[0] < 0 for term in factor.args)
            factors.append(-factor if negative else factor)
    return _with_merged_powers(factors)


def with_common_factors(y: Expr) -> Expr:
    if not y.is_Add:
        return y
    terms = [sympy.Mul.make_args(term) for term in y.args]
    common = [factor for factor in terms[0] if all(factor in term for term in terms[1:])]
    if not common:
        return y
    return sympy.Mul(*common, sympy.Add(*(sympy.Mul(*(f for f in term if f not in common)) for term in terms)))


def _is_power_of_polynomial(e: Expr) -> bool:
    return bool(e.is_Pow and not e.exp.is_Integer and not e.base.is_number and e.base.is_polynomial())


def _short_product(a: Expr, b: Expr) -> Expr | None:
    if not (a.is_Add and b.is_Add and len(a.args) + len(b.args) <= 5):
        return None
    product = sympy.expand_mul(a * b)
    return product if len(product.args) <= 2 else None


def _with_merged_powers(factors: list[Expr]) -> Expr:
    """(x - 1)**e*(x + 1)**e as (x**2 - 1)**e."""
    for a, b in itertools.combinations(filter(_is_power_of_polynomial, factors), 2):
        if a.exp == b.exp and (product := _short_product(a.base, b.base)) is not None:
            return _with_merged_powers([product**a.exp, *(f for f in factors if f != a and f != b)])
    return sympy.Mul(*factors)


def _under_one_root(y: Expr) -> Expr:
    """The same for square roots throughout a formula, if two of them occur only together."""
    roots = [e for e in y.atoms(sympy.Pow) if e.exp.is_Rational and e.exp.q == 2 and _is_power_of_polynomial(e)]
    bases = {root.base for root in roots if root.base.is_Add}
    if len(bases) != 2 or (product := _short_product(*bases)) is None:
        return y
    roots, failed = [root for root in roots if root.base in bases], False

    def visit(e: Expr) -> Expr:
        nonlocal failed
        found = [f for f in sympy.Mul.make_args(e) if f in roots]
        if not found:
            return e.func(*map(visit, e.args)) if e.has(*roots) else e
        failed |= len(found) != 2
        power = min(root.exp for root in found)
        rest = [f.base ** (f.exp - power) if f in found else visit(f) for f in sympy.Mul.make_args(e)]
        return sympy.Mul(product**power, *rest)

    result = visit(y)
    return y if failed else result
