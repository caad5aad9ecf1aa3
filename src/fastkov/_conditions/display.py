"""A family's equations as people write them."""

import sympy

from fastkov._conditions.system import System
from fastkov._symbolic.numbers import Expr


def relations(system: System) -> list[tuple[Expr, str, Expr]]:
    equal = [_sides(e, list(system.integers)) for e in system.equations]
    return [(left, "=", right) for left, right in equal] + [(e, "!=", sympy.S.Zero) for e in system.nonzero]


def _sides(equation: Expr, integers: list[Expr]) -> tuple[Expr, Expr]:
    """The parameters on the left, and numbers and free integers on the right."""
    parameters = sorted(equation.free_symbols - set(integers), key=str)
    right, left = equation.as_independent(*parameters or integers, as_Add=True)
    if left.has(*integers) or any(len(term.free_symbols) > 1 for term in sympy.Add.make_args(left)):
        for parameter in (p for p in parameters if equation.diff(p).is_number):
            right, left = equation.as_independent(parameter, as_Add=True)
    scale = left.as_content_primitive(clear=False)[0] if not left.is_Add else sympy.S.One
    scale = -scale if left.could_extract_minus_sign() else scale
    right = -right / scale
    return left / scale, min(right, sympy.factor(right), key=sympy.count_ops)
