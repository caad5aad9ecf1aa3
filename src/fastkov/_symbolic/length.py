"""The length of a formula, and shorter forms of a sum, as SymPy finds them but faster in the common cases."""

import math

import sympy

from fastkov._symbolic.build import MINUS_ONE, add, has_minus_sign, joined, mul, neg, power, split
from fastkov._symbolic.numbers import Expr, number
from fastkov._symbolic.structure import canonical_order


def operations(e: Expr) -> int:
    """`count_ops`."""
    if e.is_Rational:
        return int(e.p < 0) + int(e.q != 1)
    if e.is_Symbol:
        return 0
    if e.is_Add:
        signs = [has_minus_sign(term) for term in e.args]
        unsigned = [neg(term) if sign else term for term, sign in zip(e.args, signs, strict=True)]
        return len(signs) - 1 + all(signs) + sum(map(operations, unsigned))
    if e.is_Pow and e.exp.is_Rational:
        return 1 + operations(e.base) + (0 if e.exp is MINUS_ONE else operations(e.exp))
    c, factors = split(e)
    plain = e.is_Mul and all(f.is_Symbol or f.is_Add or (f.is_Pow and f.exp.is_Rational) for f in factors)
    # SymPy has a count of its own for a negated sum.
    if not plain or (c is MINUS_ONE and len(factors) == 1 and factors[0].is_Add):
        return int(sympy.count_ops(e))
    below = [power(f.base, number(-f.exp.p, f.exp.q)) for f in factors if f.is_Pow and f.exp.p < 0]
    if not below and c.q == 1:
        return int(c.p < 0) + len(factors) - int(abs(c.p) == 1) + sum(map(operations, factors))
    above = [f for f in factors if not (f.is_Pow and f.exp.p < 0)]
    return int(c.p < 0) + 1 + operations(mul(number(abs(c.p)), *above)) + operations(mul(number(c.q), *below))


def factored(total: Expr) -> Expr:
    """`factor_terms`. It is fast for one power of a symbol times a sum of square roots of integers."""
    terms = [split(term) for term in sympy.Add.make_args(total)]
    shared = {tuple(f for f in factors if not _is_surd(f)) for _, factors in terms}
    common = shared.pop()
    if (
        len(terms) < 2
        or shared
        or not all(f.is_Symbol or (f.is_Pow and f.base.is_Symbol and f.exp.is_Integer) for f in common)
    ):
        return sympy.factor_terms(total)
    # SymPy clears no denominator if a term has none.
    q = 1 if any(c.q == 1 for c, _ in terms) else math.lcm(*(c.q for c, _ in terms))
    p = math.gcd(*(c.p for c, _ in terms)) * (-1 if all(c.p < 0 for c, _ in terms) else 1)
    inverse = power(number(p, q), MINUS_ONE)
    rest = add(*(mul(c, inverse, *filter(_is_surd, factors)) for c, factors in terms))
    return joined(number(p, q), canonical_order([*common, rest]))


def _is_surd(factor: Expr) -> bool:
    return bool(factor.is_Pow and factor.base.is_Integer and factor.exp is sympy.S.Half)
