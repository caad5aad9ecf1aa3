"""The polynomial solutions of a recursion over a number field, coefficient by coefficient.

The recursion is one differential operator, which sends x**n to a few neighbouring powers. So the coefficients
of P obey a banded recurrence from the top degree down. Each integer root of its leading term brings a free
constant and a condition, and more conditions follow below degree 0.

The numbers grow with each step, so a run costs the square of its length. To find the free constants, runs from
above therefore stop at the lowest of them, and the conditions from below are brought up to meet them.
"""

import random

from flint import fmpq_mat, fmpq_poly, fmpz_poly

from fastkov._algebra.field import Poly, Scalar
from fastkov._algebra.polynomials import to_integers
from fastkov._algebra.rationals import QQ, as_fmpq_poly
from fastkov._kovacic.certificate import Recursion
from fastkov._kovacic.recurrence import Recurrence, Run, Seeds
from fastkov._threads import exhaust
from fastkov.errors import CertificateError

# From this many products of a weight and a coefficient on, a run pays for a thread.
_THREADED = 4000


def banded_solutions(recursion: Recursion, bound: int) -> list[Poly]:
    """A basis of the solutions of degree at most `bound`, by rising degree."""
    system = _System(recursion, bound)
    width, count = system.width, len(system.free)
    if count < 2:
        return [poly for n in system.free if (poly := system.solve({n: system.one})) is not None]
    # If there is a solution, one condition fewer than constants is nearly always enough.
    rng = random.Random(0)
    mixed = [[rng.getrandbits(16) for _ in range(width)] for _ in range(min(count - 1, width))]
    for mixtures in (mixed, [[int(i == j) for i in range(width)] for j in range(width)]):
        found = [system.solve(seeds) for seeds in system.constants(mixtures)]
        if len(basis := [poly for poly in found if poly is not None]) == len(found):
            return basis
    raise CertificateError("the free constants of a recurrence fail its conditions")


class _System:
    """The coefficient of x**n has the index n + width. The indices below `width` are those of the last conditions."""

    def __init__(self, recursion: Recursion, bound: int) -> None:
        self.field = field = recursion.field
        rows = band(recursion)
        rows += [field.poly([])] * (len(rows) == 1)
        self.width = width = len(rows) - 1
        self.recurrence = Recurrence(field, [row(QQ.poly([j - width, 1])) for j, row in enumerate(rows)])
        self.free = [n for n in self.recurrence.roots() if width <= n <= bound + width]
        self.zero, self.one = self._rational(0), self._rational(1)

    def _rational(self, value: int) -> list[int]:
        return [value] + [0] * (self.field.degree - 1)

    def _with_zeros(self, seeds: Seeds, also: range) -> Seeds:
        return {n: seeds.get(n, self.zero) for n in (*also, *self.free) if n <= max(seeds)}

    def solve(self, seeds: Seeds) -> Poly | None:
        """The polynomial with these free constants, up to a factor, if it meets the conditions."""
        seeds = self._with_zeros(seeds, range(self.width))
        run = Run(self.recurrence, seeds, 0, max(seeds) + 1)
        exhaust([run], threaded=False)
        return None if any(map(run.residual, seeds)) else run.take_terms(self.width)

    def constants(self, mixtures: list[list[int]]) -> list[Seeds]:
        """The free constants that meet their own conditions, and these combinations of the last ones."""
        field, width, free, k = self.field, self.width, self.free, self.field.degree
        cut, seam = free[0], range(free[0] - width, free[0])
        falling = [Run(self.recurrence, self._with_zeros({n: self.one}, seam), seam[0], 0) for n in free]
        # The adjoint recurrence gives a weight to each equation below the cut, from the cut down, so that the
        # coefficients below it cancel. What is left are the residuals of the seam.
        rows = [row(QQ.poly([cut - 1 - j, -1])) for j, row in enumerate(self.recurrence.rows)]
        adjoint = Recurrence(field, rows)
        starts = [{cut - 1 - n: self._rational(c) for n, c in enumerate(mixture)} for mixture in mixtures]
        rising = [Run(adjoint, start, 0, width) for start in starts]
        exhaust([falling[-1], *rising, *falling[-2::-1]], free[-1] * width * k * k >= _THREADED)
        residuals = [[run.residual(n)[0] for n in reversed(seam)] for run in falling]
        conditions = [[run.residual(n)[0] for run in falling] for n in free]
        for weights in (run.take_terms(0) for run in rising):
            conditions.append([_dot(weights, column) for column in residuals])
        found: list[Seeds] = []
        for vector in field.nullspace(conditions, len(free)):
            values = to_integers(field, field.poly([c * run.scale for c, run in zip(vector, falling, strict=True)]))[0]
            content = int(fmpz_poly(values).content())
            found.append(
                {n: [c // content for c in values[i * k : (i + 1) * k]] for i, n in enumerate(free) if vector[i]}
            )
        return found


def _dot(weights: Poly, values: list[Scalar]) -> Scalar:
    return sum((weights[i] * value for i, value in enumerate(values[1:], 1)), weights[0] * values[0])


def operator(recursion: Recursion) -> list[Poly]:
    """The factors of P, P', P'', ... in P_(-1)."""
    zero = recursion.field.poly([])
    above: list[Poly] = []
    current = [zero + 1]
    for of_slope, of_current, of_above in recursion.steps():
        columns = zip([*current, zero], [zero, *current], [*above, zero, zero], strict=True)
        following = [of_slope * (c.derivative() + lower) + of_current * c + of_above * a for c, lower, a in columns]
        above, current = current, following
    return current


def band(recursion: Recursion) -> list[Poly]:
    """Polynomials q_j in n: up to a constant, x**n goes to sum(q_j(n) x**(n + top - j))."""
    field, factors = recursion.field, operator(recursion)
    # The exponents are true ones, so the operator is divisible by S, which narrows the band.
    common = recursion.S
    for factor in factors:
        common = common.gcd(factor)
    factors, size = [factor // common for factor in factors], len(factors)
    top = max(factor.degree() - order for order, factor in enumerate(factors) if factor)
    falling = [QQ.poly([1])]
    for order in range(size - 1):
        falling.append(falling[-1] * QQ.poly([-order, 1]))
    in_powers = fmpq_mat([[poly[i] for i in range(size)] for poly in falling])
    coordinates = []
    for parts in zip(*map(field.coordinates, factors), strict=True):
        diagonals = [[as_fmpq_poly(part)[top - j + i] for i, part in enumerate(parts)] for j in range(top + size)]
        coordinates.append([*map(fmpq_poly, (fmpq_mat(diagonals) * in_powers).tolist())])
    rows = [field.from_coordinates(parts) for parts in zip(*coordinates, strict=True)]
    while not rows[-1]:
        rows.pop()
    return rows
