"""The polynomial solutions of a recursion over a number field, coefficient by coefficient.

The recursion is one differential operator, which sends x**n to a few neighbouring powers. So the coefficients
of P obey a banded recurrence from the top degree down. Each integer root of its leading term brings a free
constant and a condition, and more conditions follow below degree 0. The arithmetic is on integers over one
common denominator: fractions would spend all their time on gcds.
"""

from __future__ import annotations

from collections.abc import Mapping

from flint import fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from fastkov._algebra.field import Poly, Scalar
from fastkov._algebra.polynomials import common_denominator, from_integers
from fastkov._algebra.rationals import QQ, as_fmpq_poly
from fastkov._kovacic.certificate import Recursion
from fastkov._limits import check_answer_size, checkpoint

_ONE = fmpz(1)


def banded_solutions(recursion: Recursion, bound: int) -> list[Poly]:
    """A basis of the solutions of degree at most `bound`, by rising degree."""
    field, recurrence = recursion.field, _Recurrence(recursion, bound)
    free, one = recurrence.free_degrees, [fmpz(int(c == 0)) for c in range(field.degree)]
    if len(free) == 1:
        poly, conditions = recurrence.run({free[0]: one})
        return [] if any(conditions.values()) else [poly]
    runs = [recurrence.run({n: one}, keep=False)[1] for n in free]
    rows = [[run.get(n, field.scalar(0)) for run in runs] for n in (runs[-1] if runs else ())]
    basis = []
    for vector in field.nullspace(rows, len(free)):
        constants = field.poly(vector)
        parts = recurrence.integer_parts(constants * field.denominator(constants))
        basis.append(recurrence.run({n: [part[i] for part in parts] for i, n in enumerate(free) if vector[i]})[0])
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
    unit = 1 / rows[0].leading_coefficient()
    rows = [row * unit for row in rows]
    scale = common_denominator(field, rows)
    return [row * scale for row in rows]


class _Recurrence:
    """The last coefficients lie in a ring buffer, a FLINT column, so that a step is one product of matrices."""

    def __init__(self, recursion: Recursion, bound: int) -> None:
        self.field = field = recursion.field
        self._minpoly = as_fmpq_poly(field.minpoly).numer()
        leading, *others = band(recursion)
        self._leading, self._width = self.integer_parts(leading), max(len(others), 1)
        powers = [from_integers(field, [fmpz(int(i == c)) for i in range(field.degree)]) for c in range(field.degree)]
        moved = [-q(QQ.poly([j, 1])) for j, q in enumerate(others or [leading * 0], 1)]
        columns = [self.integer_parts(q * power) for q in moved for power in powers]
        self._weights = list(zip(*columns, strict=True))
        roots = fmpz_poly([])
        for part in self._leading:
            roots = roots.gcd(part)
        self.free_degrees = sorted(int(n) for n, _ in roots.roots() if 0 <= n <= bound)
        self._rows: dict[int, tuple[list[fmpz], fmpz_mat]] = {}

    def integer_parts(self, poly: Poly) -> list[fmpz_poly]:
        return [as_fmpq_poly(part).numer() for part in self.field.coordinates(poly)]

    def _row(self, n: int) -> tuple[list[fmpz], fmpz_mat]:
        """The factor of c_n, and the matrix that gives their product from the buffer, where c_m is at m mod width."""
        at, cut = fmpz(n), -(n + 1) % self._width * self.field.degree
        entries = [q(at) for weights in self._weights for q in weights[cut:] + weights[:cut]]
        row = [q(at) for q in self._leading], fmpz_mat(self.field.degree, len(self._weights[0]), entries)
        if len(self.free_degrees) > 1:
            self._rows[n] = row
        return row

    def run(self, seeds: Mapping[int, list[fmpz]], keep: bool = True) -> tuple[Poly, dict[int, Scalar]]:
        """The polynomial with these free constants, up to a factor, and the value of each condition."""
        degree, width, top, free = self.field.degree, self._width, max(seeds), set(self.free_degrees)
        window, scale, zero = fmpz_mat(width * degree, 1), _ONE, [fmpz(0)] * degree
        steps: list[tuple[list[fmpz], fmpz]] = []
        conditions = {}
        for n in range(top, -width - 1, -1):
            leading, row = self._rows.get(n) or self._row(n)
            total = (row * window).entries()
            if n < 0 or n in free:
                conditions[n] = from_integers(self.field, total, scale)[0]
                value, factor = [c * scale for c in seeds.get(n, zero)], _ONE
            elif degree == 1:
                quotient, factor = _divide(total[0], leading[0])
                value = [quotient]
            else:
                value, factor = self._divide_algebraic(total, leading)
            if factor is not _ONE:
                window, scale = window * factor, scale * factor
            for index, coordinate in enumerate(value, n % width * degree):
                window[index, 0] = coordinate
            if keep and n >= 0:
                steps.append((value, factor))
            if not n & 63:
                checkpoint()
                check_answer_size(top * degree * max(c.bit_length() for c in window.entries()))
        return self._polynomial(steps), conditions

    def _divide_algebraic(self, total: list[fmpz], leading: list[fmpz]) -> tuple[list[fmpz], fmpz]:
        divisor = leading[0]
        if any(leading[1:]):
            inverse = QQ.inverse_modulo(fmpq_poly(leading), self.field.minpoly)
            product = fmpz_poly(total) * inverse.numer() % self._minpoly
            total, divisor = [product[c] for c in range(len(total))], inverse.denom()
        pairs, common = [_divide(c, divisor) for c in total], _ONE
        for _, factor in pairs:
            common = common if factor is _ONE else common.lcm(factor)
        return [value if factor == common else value * (common // factor) for value, factor in pairs], common

    def _polynomial(self, steps: list[tuple[list[fmpz], fmpz]]) -> Poly:
        """Bring each coefficient over the last denominator."""
        later = fmpz(1)
        coordinates: list[fmpz] = []
        while steps:
            value, factor = steps.pop()
            coordinates += value if later == 1 else [c * later for c in value]
            later *= factor
        return from_integers(self.field, coordinates)


def _divide(total: fmpz, leading: fmpz) -> tuple[fmpz, fmpz]:
    """total/leading in lowest terms. Only the small remainder enters a gcd."""
    quotient, remainder = divmod(total, leading)
    if not remainder:
        return quotient, _ONE
    common = leading.gcd(remainder)
    factor = leading // common
    return quotient * factor + remainder // common, factor
