"""The expressions in the parameters that a general solution needs to be nonzero."""

from collections.abc import Sequence

import sympy

from fastkov._closed.terms import collected
from fastkov._symbolic.numbers import Expr
from fastkov._symbolic.polynomial_ring import irreducible_factors


def needed_nonzero(x: Expr, coefficients: Sequence[Expr], basis: Sequence[Expr], *others: Expr) -> list[Expr]:
    """From the leading coefficient, from denominators and radicands, and from the Wronskian."""
    whole, divisors = sympy.Tuple(*coefficients, *basis, *others), [coefficients[0]]
    divisors += [p.base for p in whole.atoms(sympy.Pow) if not (p.exp.is_Integer and p.exp > 0)]
    divisors += [f.args[0] for f in whole.atoms(sympy.log, sympy.Ei, sympy.Ci)]
    divisors += [c for f in whole.atoms(sympy.hyper) for c in f.bq] + [f.args[0] for f in whole.atoms(sympy.lowergamma)]
    found = [factor for divisor in divisors for factor in _constant_factors([divisor], x)]
    if len(basis) == 2:
        wronskian = collected(basis[0] * basis[1].diff(x) - basis[0].diff(x) * basis[1], x)
        found += _constant_factors(list(wronskian.values()), x)
    return sorted(set(found), key=sympy.default_sort_key)


def _constant_factors(expressions: Sequence[Expr], x: Expr) -> list[Expr]:
    """The irreducible factors, free of x, that all their numerators share."""
    shared: set[Expr] | None = None
    for e in expressions:
        factors = irreducible_factors([e]) if e.free_symbols - {x} else []
        constant = {-f if f.could_extract_minus_sign() else f for f in factors if not (f.has(x) or f.func is sympy.exp)}
        shared = constant if shared is None else shared & constant
    return list(shared or ())
