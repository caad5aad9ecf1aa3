"""What SymPy's constructors return, at a fraction of their cost.

They spend their time asking about assumptions and looking for infinities and identities. Where a glance at the
arguments shows that none of that applies, the result is put together directly. All else is left to SymPy.
"""

import itertools
import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache

import sympy
from flint import fmpz
from sympy import Add, Basic, Mul, Pow
from sympy.functions.special.hyper import TupleArg

from fastkov._symbolic.numbers import Expr, number
from fastkov._symbolic.structure import canonical_order, is_constant

ZERO, ONE, MINUS_ONE, HALF = sympy.S.Zero, sympy.S.One, sympy.S.NegativeOne, sympy.S.Half

_ODD = (sympy.sin, sympy.asin, sympy.atan, sympy.erf, sympy.erfi)
_ARCS = (sympy.asin, sympy.atan)
# SymPy finds every square factor of an integer below this.
_FULLY_FACTORED = 2**30
# The canonical forms are those of this release. With another, SymPy's own constructors have the last word.
_KNOWN_RELEASE = sympy.__version__.startswith("1.14.")


def _node(kind: type, args: Sequence[Expr]) -> Expr:
    if not _KNOWN_RELEASE:
        return kind(*args)
    node = Basic.__new__(kind, *args)
    node.is_commutative = True
    return node


def split(term: Expr) -> tuple[Expr, tuple[Expr, ...]]:
    """The rational coefficient, and the other factors."""
    if term.is_Mul:
        args = term._args
        return (args[0], args[1:]) if args[0].is_Rational else (ONE, args)
    return (term, ()) if term.is_Rational else (ONE, (term,))


def joined(coefficient: Expr, factors: Sequence[Expr]) -> Expr:
    """The reverse of `split`."""
    if not factors:
        return coefficient
    if coefficient is not ONE:
        return _node(Mul, (coefficient, *factors))
    return _node(Mul, factors) if len(factors) > 1 else factors[0]


def _is_undistributed(product: Expr) -> bool:
    """As the 2*(x + 1) of `factor_terms`, which SymPy expands at some later steps and not at others."""
    args = product._args
    return bool(len(args) == 2 and args[1].is_Add and args[0].is_Rational)


def base_and_exponent(factor: Expr) -> tuple[Expr, Expr]:
    if factor.is_Pow:
        args: tuple[Expr, Expr] = factor._args
        return args
    return (sympy.E, factor.args[0]) if type(factor) is sympy.exp else (factor, ONE)


def add(*args: Expr) -> Expr:
    given = [arg for arg in args if arg is not ZERO]
    if len(given) < 2:
        return given[0] if given else ZERO
    terms: dict[tuple[Expr, ...], Expr] = {}
    for arg in given:
        for term in arg._args if arg.is_Add else (arg,):
            c, rest = split(term)
            if rest and (not term.is_commutative or _is_special(rest[0]) or (len(rest) == 1 and rest[0].is_Add)):
                return Add(*args)
            if (known := terms.pop(rest, None)) is None:
                terms[rest] = term
            elif (c := _rational_sum(c, split(known)[0])) is not ZERO:
                terms[rest] = mul(c, *rest) if len(rest) == 1 else joined(c, rest)
    constant = [terms.pop(())] if () in terms else []
    return _sum(constant + canonical_order([*terms.values()]))


def _sum(terms: Sequence[Expr]) -> Expr:
    return _node(Add, terms) if len(terms) > 1 else terms[0] if terms else ZERO


def _rational_sum(a: Expr, b: Expr) -> Expr:
    return number(a.p * b.q + b.p * a.q, a.q * b.q)


def _is_special(factor: Expr) -> bool:
    """A float, an infinity or the like."""
    return bool(factor.is_Atom and not (factor.is_Symbol or factor.is_NumberSymbol or factor is sympy.I))


def polynomial(x: Expr, numerators: Iterable[int], denominator: int) -> Expr:
    """In a symbol, lowest coefficient first."""
    bare, scaled = [], []
    for degree, numerator in enumerate(numerators):
        if numerator:
            c = number(numerator, denominator)
            if degree == 0 or c is ONE:
                bare.append(_monomial(x, degree) if degree else c)
            else:
                scaled.append(_node(Mul, (c, _monomial(x, degree))))
    return _sum(bare + canonical_order(scaled))


def _monomial(x: Expr, degree: int) -> Expr:
    return x if degree == 1 else _node(Pow, (x, number(degree)))


def mul(*args: Expr) -> Expr:
    """Zero times any function counts as zero."""
    given = [arg for arg in args if arg is not ONE]
    if len(given) < 2:
        return given[0] if given else ONE
    if len(given) == 2 and given[0].is_Rational and given[0].p and given[1].is_Mul and given[1].is_commutative:
        c, rest = split(given[1])
        if not (_is_special(rest[0]) or _is_undistributed(given[1])):
            return joined(number(given[0].p * c.p, given[0].q * c.q), rest)
    p, q, surds, settled = 1, 1, [], True
    powers: dict[Expr, list[Expr]] = {}
    for arg in given:
        if not arg.is_Rational and (not arg.is_commutative or (arg.is_Mul and _is_undistributed(arg))):
            return Mul(*args)
        for factor in arg._args if arg.is_Mul else (arg,):
            if factor.is_Rational:
                p, q = p * factor.p, q * factor.q
                continue
            base, exponent = base_and_exponent(factor)
            if exponent.is_Mul and _is_undistributed(exponent):
                settled = False
            if (base.is_Integer and exponent.is_Rational) or factor is sympy.I:
                surds.append(factor)
            elif base.is_Atom and not base.is_Symbol and _is_special(base):
                return Mul(*args)
            else:
                powers.setdefault(base, []).append(factor)
    if p == 0:
        return ZERO
    if len(surds) > 1:
        if not all(surd.is_Pow and surd.exp is HALF and surd.base.p < _FULLY_FACTORED for surd in surds):
            return Mul(*args)
        radicand = 1
        for surd in surds:
            common = math.gcd(radicand, surd.base.p)
            p, radicand = p * common, radicand * surd.base.p // common**2
        surds = [_node(Pow, (number(radicand), HALF))] if radicand > 1 else []
    factors = surds
    for base, group in powers.items():
        if (merged := group if settled and len(group) == 1 else _merged(base, group)) is None:
            return Mul(*args)
        factors += merged
    coefficient = number(p, q)
    if len(factors) == 1 and factors[0].is_Add and coefficient is not ONE:
        return add(*[mul(coefficient, term) for term in factors[0].args])
    return joined(coefficient, canonical_order(factors))


def _merged(base: Expr, group: list[Expr]) -> list[Expr] | None:
    """Powers of one base, joined where their exponents are proportional. None if that changes the base."""
    if base.is_Mul or base.is_Pow:
        return None
    exponents: dict[tuple[Expr, ...], Expr] = {}
    for factor in group:
        c, rest = split(base_and_exponent(factor)[1])
        exponents[rest] = _rational_sum(c, exponents.get(rest, ZERO))
    merged = [power(base, mul(c, joined(ONE, rest))) for rest, c in exponents.items() if c is not ZERO]
    return merged if all(base_and_exponent(factor)[0] == base for factor in merged) else None


def expand(e: Expr) -> Expr:
    """`expand_mul`."""
    if all(_is_monomial(term) for term in Add.make_args(e)):
        return e
    sums = [Add.make_args(factor) for factor in Mul.make_args(e)]
    if e.is_Mul and all(_is_monomial(term) for terms in sums for term in terms):
        return add(*itertools.starmap(mul, itertools.product(*sums)))
    return sympy.expand_mul(e)


def _is_monomial(term: Expr) -> bool:
    return all(
        f.is_Atom or (f.is_Pow and f.base.is_Atom and f.exp.is_Rational and f.exp.p > 0) for f in Mul.make_args(term)
    )


def neg(e: Expr) -> Expr:
    return mul(MINUS_ONE, e)


def div(numerator: Expr, denominator: Expr) -> Expr:
    return mul(numerator, power(denominator, MINUS_ONE))


def sqrt(e: Expr) -> Expr:
    return power(e, HALF)


def power(base: Expr, exponent: Expr) -> Expr:
    if exponent is ONE or exponent is ZERO:
        return base if exponent is ONE else ONE
    if base is sympy.E:
        return call(sympy.exp, exponent)
    if base.is_Rational:
        return _rational_power(base, exponent)
    if base.is_commutative:
        if exponent.is_Integer:
            if base.is_Mul and not _is_undistributed(base) and not is_constant(base):
                return mul(*[power(factor, exponent) for factor in base.args])
            if base.is_Pow or type(base) is sympy.exp:
                inner, first = base_and_exponent(base)
                if first is HALF and inner.is_Integer and exponent is MINUS_ONE:
                    return joined(number(1, inner.p), [base])
                if not inner.is_Number:
                    return power(inner, mul(first, exponent))
        inert = base.is_Symbol or base.is_Add or (base.is_Mul and not exponent.is_Rational)
        if inert and (exponent.is_Rational or _is_algebraic(exponent)) and not is_constant(base):
            return _node(Pow, (base, exponent))
    return Pow(base, exponent)


def _rational_power(base: Expr, exponent: Expr) -> Expr:
    if exponent is MINUS_ONE and base.p:
        return number(base.q if base.p > 0 else -base.q, abs(base.p))
    if exponent is HALF and base.q == 1 and 0 < base.p < _FULLY_FACTORED:
        outside = math.prod(int(prime) ** (int(k) // 2) for prime, k in fmpz(base.p).factor())
        inside = base.p // outside**2
        return joined(number(outside), [_node(Pow, (number(inside), HALF))] if inside > 1 else [])
    return Pow(base, exponent)


def _is_algebraic(e: Expr, functions: tuple[type, ...] = ()) -> bool:
    """Whether it has only rational numbers, symbols that may be nonzero, and these functions."""
    nodes = [e]
    for node in nodes:
        if node.is_Add or node.is_Mul or (node.is_Pow and node._args[1].is_Rational) or type(node) in functions:
            nodes += node._args
        elif not (node.is_Rational or (node.is_Symbol and node.is_commutative and not node.is_zero)):
            return False
    return True


def has_minus_sign(e: Expr) -> bool:
    """`could_extract_minus_sign`."""
    if not e.is_Add:
        first = e.args[0] if e.is_Mul else e
        return bool(first.p < 0 if first.is_Rational else first.is_Number and first.is_extended_negative)
    balance = sum(1 if has_minus_sign(term) else -1 for term in e.args)
    return balance > 0 if balance else bool(e.could_extract_minus_sign())


@cache
def _arity(function: Expr) -> Expr:
    return function.nargs


def _function(function: Expr, *args: Expr) -> Expr:
    if not _KNOWN_RELEASE:
        return function(*args)
    node = Basic.__new__(function, *args)
    node.nargs = _arity(function)
    return node


def call(function: Expr, argument: Expr) -> Expr:
    """For exp, log, Ei, cos and the odd functions above."""
    if function is sympy.exp and argument is ZERO:
        return ONE
    inner = _ARCS if function is sympy.exp else (sympy.log, *_ARCS)
    if type(argument) in _ARCS or is_constant(argument) or not _is_algebraic(argument, inner):
        return function(argument)
    if (function is sympy.cos or function in _ODD) and has_minus_sign(argument):
        return call(function, neg(argument)) if function is sympy.cos else neg(call(function, neg(argument)))
    return _function(function, argument)


def hyper(upper: Sequence[Expr], lower: Sequence[Expr], argument: Expr) -> Expr:
    plain = all(c.is_Rational for c in (*upper, *lower)) and set(upper).isdisjoint(lower)
    if not (plain and _KNOWN_RELEASE) or is_constant(argument) or not _is_algebraic(argument):
        return sympy.hyper(upper, lower, argument)
    groups = (Basic.__new__(TupleArg, *sorted(group, key=lambda c: Fraction(c.p, c.q))) for group in (upper, lower))
    return _function(sympy.hyper, *groups, argument)


def equality(left: Expr, right: Expr) -> Expr:
    """Unevaluated."""
    return Basic.__new__(sympy.Eq, left, right) if _KNOWN_RELEASE else sympy.Eq(left, right, evaluate=False)


def rebuilt(e: Expr, args: Sequence[Expr]) -> Expr:
    """`e.func(*args)`."""
    return (add if e.is_Add else mul if e.is_Mul else power if e.is_Pow else e.func)(*args)
