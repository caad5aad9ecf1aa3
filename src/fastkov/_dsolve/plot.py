"""Pictures of solutions, with matplotlib."""

from dataclasses import replace

import sympy
from flint import fmpq

from fastkov._dsolve.numbers import values
from fastkov._dsolve.solution import Solution
from fastkov._numeric.continuation import Flow
from fastkov._numeric.taylor import series_precision
from fastkov._symbolic.numbers import Expr
from fastkov.errors import FastkovError, InputError

_SAMPLES = 400


def default_interval(solution: Solution, near: fmpq | None) -> tuple[Expr, Expr]:
    """Free of singular points: around the first condition or `near`, or else to the right of them all."""
    linear = solution.linear.monic()
    if names := sympy.Tuple(*linear.coefficients, linear.rhs).free_symbols - {linear.x}:
        raise InputError(f"a plot needs a value for {', '.join(sorted(map(str, names)))}")
    with series_precision(128, 2):
        roots = Flow(linear.x, linear.coefficients[1:], linear.rhs).poles()
    poles = sorted(float(root.real) for root in roots if abs(root.imag) < 1e-12)
    centre = float(
        solution.start if solution.start is not None else near if near is not None else poles[-1] if poles else 0
    )
    low = max([centre - 3, *(pole + 0.05 for pole in poles if pole <= centre)])
    high = min([low + 6, *(pole - 0.05 for pole in poles if pole > centre)])
    return sympy.Rational(f"{low:.3f}"), sympy.Rational(f"{high:.3f}")


def plot(solution: Solution, interval: tuple[Expr, Expr], path: str) -> None:
    """The solution if the conditions fix it, and otherwise one curve for each free constant."""
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise FastkovError("a plot needs matplotlib: install fastkov with the extra [plot]") from error
    points = [interval[0] + (interval[1] - interval[0]) * sympy.Rational(n, _SAMPLES) for n in range(_SAMPLES + 1)]
    constants = sorted(sympy.Tuple(*solution.weights).free_symbols, key=str)
    choices = [{c: int(c == chosen) for c in constants} for chosen in constants]
    if len(constants) < 2 or solution.particular != 0:
        choices.append(dict.fromkeys(constants, 0))
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes, sizes = figure.subplots(), []
    for choice in choices:
        member = replace(solution, weights=tuple(sympy.Tuple(*solution.weights).subs(choice)))
        if member.linear_solution == 0 and constants:
            continue
        curve = [complex(v) if v.is_finite else complex("nan") for v in values(member, points, 6)]
        label = ", ".join(f"{c} = {value}" for c, value in choice.items()) or str(solution.function)
        (line,) = axes.plot([float(p) for p in points], [v.real for v in curve], label=label)
        if any(abs(v.imag) > 1e-5 * abs(v) for v in curve):
            imaginary = [v.imag for v in curve]
            axes.plot(
                [float(p) for p in points], imaginary, "--", color=line.get_color(), label=f"{label}, imaginary part"
            )
        sizes += [abs(v) for v in curve if v == v]
    if solution.riccati is not None and sizes:
        # Its solutions have poles, which would flatten the rest.
        limit = 3 * sorted(sizes)[len(sizes) * 4 // 5]
        axes.set_ylim(-limit, limit)
    axes.set(xlabel=str(solution.linear.x), ylabel=str(solution.function))
    axes.grid(alpha=0.3)
    axes.legend()
    try:
        figure.savefig(path)
    except ValueError as error:
        raise InputError(f"the plot cannot be saved: {error}") from error
