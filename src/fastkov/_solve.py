"""`kovacic`: from any form of input to a result."""

import time

from fastkov._kovacic.decide import findings
from fastkov._kovacic.finding import Finding
from fastkov._kovacic.normal_form import NormalForm
from fastkov._limits import GaveUp, time_limit
from fastkov._problem import read
from fastkov._result import KovacicResult, Outcome


def kovacic(equation: object, *, timeout: float | None = None, variable: object = None) -> KovacicResult:
    """Decide whether A y'' + B y' + C y = 0 has a Liouvillian solution.

    The equation is text, a SymPy `Eq` or expression, or a triple (A, B, C). The coefficients are rational
    functions over Q or a number field. `variable` names the independent variable where it is not x and the
    equation does not show it. After `timeout` seconds the result is `unknown`. Bad input raises `InputError`.

    >>> kovacic("x*y'' + (3 - x)*y' - 5*y = 0")
    <KovacicResult solved: case 1, degree 1, group Borel>
    >>> kovacic("y'' = x*y").status
    'none'
    """
    start = time.perf_counter()
    exact, gave_up = None, None
    found: list[Finding] = []
    with time_limit(timeout):
        problem = read(equation, variable)
        try:
            exact = problem.linear()
            found.extend(findings(NormalForm.of(*exact.potential())))
        except GaveUp as reason:
            gave_up = str(reason)
    seconds = time.perf_counter() - start
    return KovacicResult(Outcome(problem.text, problem.symbols, exact, tuple(found), gave_up, seconds))
