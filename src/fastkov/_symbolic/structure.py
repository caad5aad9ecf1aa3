"""Questions about the tree of a SymPy expression, which SymPy's general methods are slow to answer."""

from functools import cmp_to_key, lru_cache

from sympy.core import basic

from fastkov._symbolic.numbers import Expr


def contains(e: Expr, symbol: Expr) -> bool:
    nodes = [e]
    for node in nodes:
        if node.is_Symbol and node == symbol:
            return True
        if not node.is_Atom:
            nodes += node.args
    return False


def powers_in(e: Expr) -> list[Expr]:
    """`atoms(Pow)`, with repeats."""
    nodes = [e]
    for node in nodes:
        if not node.is_Atom:
            nodes += node.args
    return [node for node in nodes if node.is_Pow]


def is_constant(e: Expr) -> bool:
    """`is_number`."""
    nodes = [e]
    for node in nodes:
        if node.is_Add or node.is_Mul or node.is_Pow:
            nodes += node.args
        elif not node.is_number:
            return False
    return True


@lru_cache(maxsize=256)
def _rank(name: str) -> tuple[int, str]:
    order = getattr(basic, "ordering_of_classes", [])
    return order.index(name) if name in order else len(order), name


def _compare(a: Expr, b: Expr) -> int:
    """`Basic.compare`."""
    if type(a) is not type(b) and (left := _rank(type(a).__name__)) != (right := _rank(type(b).__name__)):
        return -1 if left < right else 1
    if a.is_Rational:
        return 0 if a.p == b.p and a.q == b.q else -1 if (a.p, a.q) < (b.p, b.q) else 1
    if not (a.is_Mul or a.is_Pow or a.is_Add):
        return int(a.compare(b))
    first, second = a._args, b._args
    if len(first) != len(second):
        return len(first) - len(second)
    for u, v in zip(first, second, strict=True):
        if u is not v and (order := _compare(u, v)):
            return order
    return 0


_KEY = cmp_to_key(_compare)


def canonical_order(args: list[Expr]) -> list[Expr]:
    """That of the terms of a sum and the factors of a product."""
    return sorted(args, key=_KEY) if len(args) > 1 else args
