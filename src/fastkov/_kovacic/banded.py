"""The polynomial solutions of a recursion over a number field, coefficient by coefficient.

The recursion is one differential operator, which sends x**n to a few neighbouring powers. So the coefficients
of P obey a banded recurrence from the top degree down. Each integer root of its leading term brings a free
constant and a condition, and more conditions follow below degree 0. The arithmetic is on integers over one
common denominator: fractions would spend all their time on gcds.
"""

import functools
from collections.abc import Iterator, Mapping

from flint import fmpz, fmpz_poly

from fastkov._algebra.field import Field, Poly, Scalar
from fastkov._algebra.polynomials import (
    common_denominator,
    from_integers,
    generator_powers,
    is_over_ground,
    to_integers,
)
from fastkov._algebra.rationals import QQ, as_fmpq_poly
from fastkov._ext.banded import Descent
from fastkov._kovacic.certificate import Recursion
from fastkov._limits import check_answer_size, checkpoint
from fastkov._threads import exhaust
from fastkov.errors import CertificateError

Seeds = Mapping[int, list[int]]
"""The coordinates of the free constants, by degree."""
Record = list[tuple[list[int], int]]

# Steps between two looks at the limits.
_STRIDE = 128
# From this many products of a weight and a coefficient on, a run pays for a thread.
_THREADED = 4000


def banded_solutions(recursion: Recursion, bound: int) -> list[Poly]:
    """A basis of the solutions of degree at most `bound`, by rising degree."""
    field, recurrence = recursion.field, _Recurrence(recursion, bound)
    k, free = field.degree, recurrence.free_degrees
    one = [int(c == 0) for c in range(k)]
    if len(free) < 2:
        return [poly for n in free if (poly := recurrence.solve({n: one})) is not None]
    # The conditions are linear in the free constants. The longest run starts first.
    runs: list[dict[int, Scalar]] = [{} for _ in free]
    tasks = [recurrence.run({n: one}, conditions) for n, conditions in zip(free, runs, strict=True)]
    exhaust(tasks[::-1], free[-1] * recurrence.width * k * k >= _THREADED)
    basis = []
    for vector in field.nullspace([[run.get(n, field.scalar(0)) for run in runs] for n in runs[-1]], len(free)):
        constants = to_integers(field, field.poly(vector))[0]
        poly = recurrence.solve({n: constants[i * k : (i + 1) * k] for i, n in enumerate(free) if vector[i]})
        if poly is None:
            raise CertificateError("the free constants of a recurrence fail its conditions")
        basis.append(poly)
    return basis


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
    """Polynomials q_j in n without denominators: x**n goes to sum(q_j(n) x**(n + top - j)), up to a constant."""
    field, factors = recursion.field, operator(recursion)
    # The exponents are true ones, so the operator is divisible by S, which narrows the band.
    common = recursion.S
    for factor in factors:
        common = common.gcd(factor)
    factors = [factor // common for factor in factors]
    top = max(factor.degree() - order for order, factor in enumerate(factors) if factor)
    falling = [QQ.poly([1])]
    for order in range(len(factors) - 1):
        falling.append(falling[-1] * QQ.poly([-order, 1]))
    rows = []
    for j in range(top + len(factors)):
        parts = [
            sum((falling[i] * c for i, part in enumerate(coordinates) if (c := part[top - j + i])), QQ.poly([]))
            for coordinates in zip(*map(field.coordinates, factors), strict=True)
        ]
        rows.append(field.from_coordinates(parts))
    while not rows[-1]:
        rows.pop()
    return _without_denominators(field, rows)


class _Recurrence:
    """The kernel counts from the lowest condition, at degree -width."""

    def __init__(self, recursion: Recursion, bound: int) -> None:
        self.field = field = recursion.field
        rows = band(recursion)
        self.width = width = max(len(rows) - 1, 1)
        leading, *others = _with_rational_leader(field, [q(QQ.poly([j - width, 1])) for j, q in enumerate(rows)])
        powers = generator_powers(field)
        columns = [self._integer_parts(-q * power) for q in others or [leading * 0] for power in powers]
        self._weights = [list(row) for row in zip(*columns, strict=True)]
        self._leading = self._integer_parts(leading)[0]
        roots = (int(n) - width for n, _ in fmpz_poly(self._leading).roots())
        self.free_degrees = sorted(n for n in roots if 0 <= n <= bound)

    def _integer_parts(self, poly: Poly) -> list[list[fmpz]]:
        return [as_fmpq_poly(part).numer().coeffs() for part in self.field.coordinates(poly)]

    def run(self, seeds: Seeds, conditions: dict[int, Scalar], record: Record | None = None) -> Iterator[None]:
        """Descend with these free constants, and fill in the value of each condition."""
        top, width, zero = max(seeds), self.width, [0] * self.field.degree
        descent = Descent(self._leading, self._weights, top + width)
        for n in [*(n for n in reversed(self.free_degrees) if n <= top), *range(-1, -width - 1, -1)]:
            while descent.n > n + width:
                descent.advance(min(descent.n - n - width, _STRIDE), record)
                check_answer_size(top * len(zero) * descent.bits)
                yield
            scale = descent.scale
            values = [c * scale for c in seeds.get(n, zero)]
            conditions[n] = from_integers(self.field, list(map(fmpz, descent.impose(values))), scale)[0]
            if record is not None and n >= 0:
                record.append((values, 1))

    def solve(self, seeds: Seeds) -> Poly | None:
        """The polynomial with these free constants, up to a factor, if it meets the conditions."""
        conditions: dict[int, Scalar] = {}
        record: Record = []
        exhaust([self.run(seeds, conditions, record)], threaded=False)
        if any(conditions.values()):
            return None
        # Bring each coefficient over the last denominator.
        later, coordinates = fmpz(1), []
        while record:
            checkpoint()
            values, factor = record.pop()
            coordinates += [fmpz(c) if later == 1 else later * c for c in values]
            later *= factor
        return from_integers(self.field, coordinates)


def _with_rational_leader(field: Field, rows: list[Poly]) -> list[Poly]:
    """A multiple of the recurrence whose leading term is over Q, and has no new integer root."""
    if is_over_ground(field, rows[0]):
        return rows
    irrational = rows[0] // functools.reduce(lambda a, b: a.gcd(b), field.coordinates(rows[0]))
    cofactor = field.embed(QQ.norm(field.coordinates(irrational), field.minpoly)) // irrational
    return _without_denominators(field, [row * cofactor for row in rows])


def _without_denominators(field: Field, rows: list[Poly]) -> list[Poly]:
    unit = 1 / rows[0].leading_coefficient()
    rows = [row * unit for row in rows]
    scale = common_denominator(field, rows)
    return [row * scale for row in rows]
