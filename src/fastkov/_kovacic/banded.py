"""The polynomial solutions of a recursion over a number field, coefficient by coefficient.

The recursion is one differential operator, which sends x**n to a few neighbouring powers. So the coefficients
of P obey a banded recurrence from the top degree down. Each integer root of its leading term brings a free
constant and a condition, and more conditions follow below degree 0. The arithmetic is on integers (`fmpz`, or
`fmpz_poly` in the generator) over one common denominator: fractions would spend all their time on gcds.
"""

from collections.abc import Mapping
from operator import mul
from typing import Any

from flint import fmpq_poly, fmpz, fmpz_poly

from fastkov._algebra.field import Poly, Scalar
from fastkov._algebra.polynomials import common_denominator, from_integers
from fastkov._algebra.rationals import QQ, as_fmpq_poly
from fastkov._kovacic.certificate import Recursion
from fastkov._limits import check_answer_size, checkpoint

Integer = Any
"""`fmpz` over Q and `fmpz_poly` over a number field; never both."""


def banded_solutions(recursion: Recursion, bound: int) -> list[Poly]:
    """A basis of the solutions of degree at most `bound`, by rising degree."""
    field, recurrence = recursion.field, _Recurrence(recursion, bound)
    free = recurrence.free_degrees
    if len(free) == 1:
        poly, conditions = recurrence.run({free[0]: recurrence.one})
        return [] if any(conditions.values()) else [poly]
    runs = [recurrence.run({n: recurrence.one}, keep=False)[1] for n in free]
    rows = [[run.get(n, field.scalar(0)) for run in runs] for n in (runs[-1] if runs else ())]
    basis = []
    for vector in field.nullspace(rows, len(free)):
        constants = field.poly(vector)
        parts = recurrence.integer_parts(constants * field.denominator(constants))
        seeds = {n: recurrence.integer([part[i] for part in parts]) for i, n in enumerate(free) if vector[i]}
        basis.append(recurrence.run(seeds)[0])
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
    """Polynomials q_j without denominators, such that sum(q_j(n) c_(n+j)) = 0 for every n, and q_0 is not 0."""
    field, factors = recursion.field, operator(recursion)
    top = max(factor.degree() - order for order, factor in enumerate(factors) if factor)
    rows = []
    for j in range(top + len(factors)):
        parts = []
        for coordinates in zip(*map(field.coordinates, factors), strict=True):
            row = QQ.poly([])
            for order in range(len(factors) - 1, -1, -1):
                row = row * QQ.poly([j - order, 1]) + coordinates[order][top - j + order]
            parts.append(row)
        rows.append(field.from_coordinates(parts))
    while not rows[-1]:
        rows.pop()
    unit = 1 / rows[0].leading_coefficient()
    rows = [row * unit for row in rows]
    scale = common_denominator(field, rows)
    return [row * scale for row in rows]


class _Recurrence:
    def __init__(self, recursion: Recursion, bound: int) -> None:
        self.field = recursion.field
        self.minpoly = as_fmpq_poly(self.field.minpoly).numer()
        self.one = self.integer([fmpz(1)])
        leading, *others = band(recursion)
        self.width = len(others)
        self._leading = self.integer_parts(leading)
        self._others = [self.integer_parts(-row) for row in others]
        roots = fmpz_poly([])
        for part in self._leading:
            roots = roots.gcd(part)
        self.free_degrees = sorted(int(n) for n, _ in roots.roots() if 0 <= n <= bound)
        self._rows: dict[int, tuple[Integer, list[Integer]]] = {}

    def integer_parts(self, poly: Poly) -> list[fmpz_poly]:
        return [as_fmpq_poly(part).numer() for part in self.field.coordinates(poly)]

    def integer(self, coordinates: list[fmpz]) -> Integer:
        return coordinates[0] if self.field.degree == 1 else fmpz_poly(coordinates)

    def _row(self, n: int) -> tuple[Integer, list[Integer]]:
        if n not in self._rows:
            at = fmpz(n)
            if self.field.degree == 1:
                self._rows[n] = self._leading[0](at), [row[0](at) for row in self._others]
            else:
                leading, *others = (fmpz_poly([q(at) for q in row]) for row in (self._leading, *self._others))
                self._rows[n] = leading, others
        return self._rows[n]

    def run(self, seeds: Mapping[int, Integer], keep: bool = True) -> tuple[Poly, dict[int, Scalar]]:
        """The polynomial with these free constants, up to a factor, and the value of each condition."""
        divide = _divide_rational if self.field.degree == 1 else self._divide_algebraic
        zero, scale, top = self.one * 0, fmpz(1), max(seeds)
        window: list[Integer] = []
        steps: list[tuple[Integer, fmpz]] = []
        conditions = {}
        for n in range(top, -self.width - 1, -1):
            if n % 64 == 0:
                checkpoint()
                check_answer_size(top * max(map(_bits, window), default=0) * self.field.degree)
            leading, others = self._row(n)
            total = sum(map(mul, others, window), zero)
            if n < 0 or not leading:
                conditions[n] = self._scalar(total, scale)
                value, factor = seeds.get(n, zero) * scale, fmpz(1)
            else:
                value, factor = divide(total, leading)
            del window[max(self.width - 1, 0) :]
            if factor != 1:
                window, scale = [c * factor for c in window], scale * factor
            window.insert(0, value)
            if keep and n >= 0:
                steps.append((value, factor))
        return self._polynomial(steps), conditions

    def _polynomial(self, steps: list[tuple[Integer, fmpz]]) -> Poly:
        """Bring each coefficient over the last denominator."""
        degree, later = self.field.degree, fmpz(1)
        coordinates: list[fmpz] = []
        while steps:
            value, factor = steps.pop()
            value *= later
            coordinates += [value] if degree == 1 else [value[c] for c in range(degree)]
            later *= factor
        return from_integers(self.field, coordinates)

    def _scalar(self, total: Integer, scale: fmpz) -> Scalar:
        reduced = fmpz_poly(total) % self.minpoly
        return from_integers(self.field, [reduced[c] for c in range(self.field.degree)], scale)[0]

    def _divide_algebraic(self, total: fmpz_poly, leading: fmpz_poly) -> tuple[fmpz_poly, fmpz]:
        divisor = leading[0]
        if leading.degree() > 0:
            inverse = QQ.inverse_modulo(fmpq_poly(leading), self.field.minpoly)
            total, divisor = total * inverse.numer(), inverse.denom()
        total %= self.minpoly
        common = divisor
        for coordinate in total.coeffs():
            common = common.gcd(coordinate)
        return total / common, divisor // common


def _divide_rational(total: fmpz, leading: fmpz) -> tuple[fmpz, fmpz]:
    """total/leading in lowest terms. Only the small remainder enters a gcd."""
    quotient, remainder = divmod(total, leading)
    if not remainder:
        return quotient, fmpz(1)
    common = leading.gcd(remainder)
    factor = leading // common
    return quotient * factor + remainder // common, factor


def _bits(value: Integer) -> int:
    return int(value.bit_length() if isinstance(value, fmpz) else value.height_bits())
