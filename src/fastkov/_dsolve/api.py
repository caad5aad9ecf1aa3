"""`dsolve` and `evaluate`. SymPy is imported only when one of them is called."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from fastkov._limits import deciding
from fastkov._problem import Problem, read
from fastkov.errors import InputError


def dsolve(
    equation: object,
    func: object = None,
    ics: Mapping[Any, Any] | None = None,
    *,
    timeout: float | None = None,
    radicals: bool = False,
) -> Any:
    """The general solution as a SymPy `Eq` in C1 and C2, as `sympy.dsolve` gives it, but never a series.

    Takes linear equations of order 1 and 2, with any right-hand side, and Riccati equations. Other rational
    equations of order 1 are solved through a first integral, and the answer may be implicit. `ics` holds initial
    or boundary conditions, in SymPy's form or as text: {"y(0)": 1, "y'(0)": 0}. With `radicals`, the groups A4
    and S4 give nested radicals in place of 2F1. With parameters, the answer is that for generic values.

    Raises `NoSolutionError` if it is proved that there is no Liouvillian general solution, and `UndecidedError`
    if fastkov gave up. Both are a `NotImplementedError`.

    >>> dsolve("x*y'' + 2*y' + x*y = 0")
    Eq(y(x), C1*cos(x)/x + C2*sin(x)/x)
    """
    from fastkov._dsolve.answer import answer

    with deciding(timeout):
        problem = read(equation, function=func)
        for note in problem.notes:
            warnings.warn(note, stacklevel=2)
        return answer(problem, ics, radicals).equation


def evaluate(
    equation: object,
    points: Iterable[object],
    ics: Mapping[Any, Any] | None = None,
    *,
    constants: Sequence[object] = (),
    digits: int = 15,
    timeout: float | None = None,
) -> list[Any]:
    """Values of the solution that `dsolve` gives, as SymPy numbers, on one continuous branch.

    `ics` and `constants` (for C1 and C2) together must fix the solution. It is continued from the first
    condition, or else from the first point, and passes above any singular point on the way.

    >>> evaluate("y'' + y = 0", [1, "pi/6"], {"y(0)": 0, "y'(0)": 1}, digits=20)
    [0.84147098480789650665, 0.50000000000000000000]
    """
    with deciding(timeout):
        return evaluate_problem(read(equation), points, ics, constants, digits)


def evaluate_problem(
    problem: Problem, points: Iterable[object], ics: Mapping[Any, Any] | None, constants: Sequence[object], digits: int
) -> list[Any]:
    import sympy

    from fastkov._dsolve.conditions import constant
    from fastkov._dsolve.general import solve_problem
    from fastkov._dsolve.numbers import values

    if not (isinstance(digits, int) and digits > 0):
        raise InputError(f"digits must be a positive integer, not {digits!r}")
    if isinstance(points, str) or not isinstance(points, Iterable):
        raise InputError("points must be a list of numbers")
    solution = solve_problem(problem, ics)
    weights = sympy.Tuple(*solution.weights)
    free = sorted((c for c in weights.free_symbols if c.name[0] == "C" and c.name[1:].isdigit()), key=str)
    if len(free) != len(constants):
        raise InputError(f"the solution has {len(free)} free constants, but {len(constants)} are given")
    weights = weights.xreplace({c: constant(value, problem) for c, value in zip(free, constants, strict=True)})
    return values(replace(solution, weights=tuple(weights)), [constant(p, problem) for p in points], digits)
