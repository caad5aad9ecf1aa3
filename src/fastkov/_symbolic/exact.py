"""From SymPy expressions that are rational in x to exact rational functions, whatever their constants."""

from collections.abc import Sequence

import sympy
from flint import fmpq

from fastkov._algebra.rational_function import RationalFunction
from fastkov._symbolic.numbers import Expr
from fastkov._symbolic.reading import Reader, indexed_root
from fastkov._symbolic.writer import Writer
from fastkov._syntax.linear import rational_functions
from fastkov.errors import UnsupportedError


def is_rational(expression: Expr, x: Expr) -> bool:
    if expression == x or not expression.has(x):
        return True
    if expression.is_Pow:
        return bool(expression.exp.is_Integer) and is_rational(expression.base, x)
    return bool(expression.is_Add or expression.is_Mul) and all(is_rational(a, x) for a in expression.args)


def exact(expressions: Sequence[Expr], x: Expr, reference: fmpq | None = None) -> tuple[Writer, list[RationalFunction]]:
    """The functions over one field, and a writer for the way back.

    A constant such as log(2) or sin(a) becomes a parameter of its own. Identities then still hold, but a
    relation between such constants goes unseen, so no verdict `none` may rest on this.
    """
    try:
        return _exact(expressions, x, reference, radicals=True)
    except UnsupportedError:
        return _exact(expressions, x, reference, radicals=False)


def cancelled(e: Expr, x: Expr) -> Expr:
    """In lowest terms, with every part that is not rational taken for a symbol of its own."""
    parts: dict[Expr, Expr] = {}

    def hidden(e: Expr) -> Expr:
        if e.is_Add or e.is_Mul or (e.is_Pow and e.exp.is_Integer):
            return e.func(*map(hidden, e.args))
        if e.is_Atom:
            return e
        base, exponent = e.as_base_exp()
        multiple, unit = exponent.as_coeff_Mul(rational=True)
        return parts.setdefault(base ** (unit / multiple.q), sympy.Dummy()) ** multiple.p

    writer, (value,) = exact([hidden(e)], x)
    return writer.fraction(value).xreplace({symbol: part for part, symbol in parts.items()})


def _exact(
    expressions: Sequence[Expr], x: Expr, reference: fmpq | None, radicals: bool
) -> tuple[Writer, list[RationalFunction]]:
    names: dict[Expr, Expr] = {x: sympy.Symbol(x.name)}

    def renamed(e: Expr) -> Expr:
        if e.is_Rational or e.is_Float or e in (sympy.I, sympy.pi, sympy.E) or isinstance(e, sympy.CRootOf):
            return e
        radical = e.is_Pow and e.exp.is_Rational and (e.exp.is_Integer or radicals or e.is_number)
        if e.is_Add or e.is_Mul or radical:
            return e.func(*map(renamed, e.args), evaluate=False)
        if e not in names:
            if e.has(x):
                raise ValueError(f"{e} is not rational in {x}")
            own = e.is_Symbol and e.name not in ("I", "pi") and sympy.Symbol(e.name) not in names.values()
            names[e] = sympy.Symbol(e.name if own else f"_c{len(names)}")
        return names[e]

    trees = [Reader().tree(renamed(e)) for e in expressions]
    field, values = rational_functions(trees, x.name, indexed_root)
    return Writer(field, x, {name.name: e for e, name in names.items()}, reference), values
