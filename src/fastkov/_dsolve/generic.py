"""What a general solution with parameters takes for granted."""

from fastkov._closed.nonzero import needed_nonzero
from fastkov._dsolve.solution import Solution
from fastkov._records import Record
from fastkov._symbolic.printing import text


def genericity(solution: Solution) -> Record:
    """The keys `generic` and `nonzero` of a record."""
    linear = solution.linear
    parameters = {s for c in (*linear.coefficients, linear.rhs) for s in c.free_symbols} - {linear.x}
    if not parameters:
        return {"generic": False, "nonzero": []}
    nonzero = needed_nonzero(linear.x, linear.coefficients, solution.basis, solution.particular)
    return {"generic": True, "nonzero": [text(e) for e in nonzero]}
