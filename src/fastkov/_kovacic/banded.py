"""The polynomial solutions of a recursion over a number field, coefficient by coefficient.

The recursion is one differential operator, which sends x**n to a few neighbouring powers. So the coefficients
of P obey a banded recurrence from the top degree down. Each integer root of its leading term brings a free
constant and a condition, and more conditions follow below degree 0. The arithmetic is on integers over one
common denominator: fractions would spend all their time on gcds.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from flint import fmpq_poly, fmpz, fmpz_poly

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


class _Coordinates:
    """Over a number field, what `fmpz_poly` is over Q. A number is then a list of `fmpz`."""

    def __init__(self, parts: list[fmpz_poly], minpoly: fmpz_poly) -> None:
        self.parts = parts
        self.minpoly = minpoly

    def __getitem__(self, index: int) -> list[fmpz]:
        return [part[index] for part in self.parts]

    def height_bits(self) -> int:
        return sum(part.height_bits() for part in self.parts)

    def right_shift(self, count: int) -> _Coordinates:
        return _Coordinates([part.right_shift(count) for part in self.parts], self.minpoly)

    def __sub__(self, other: _Coordinates) -> _Coordinates:
        return _Coordinates([a - b for a, b in zip(self.parts, other.parts, strict=True)], self.minpoly)

    def __mul__(self, number: fmpz | list[fmpz]) -> _Coordinates:
        first, *rest = number if isinstance(number, list) else [number]
        parts, total = self.parts, [part * first for part in self.parts]
        for coordinate in rest:
            # The polynomial has the small numbers, so that is what the generator multiplies.
            lower = zip([fmpz_poly([]), *parts], self.minpoly.coeffs()[:-1], strict=False)
            parts = [part - parts[-1] * c if c else part for part, c in lower]
            total = [a + b * coordinate for a, b in zip(total, parts, strict=True)] if coordinate else total
        return _Coordinates(total, self.minpoly)


class _Recurrence:
    """Each coefficient, once known, adds its image to the pending sums: a few FLINT calls, however wide the band."""

    def __init__(self, recursion: Recursion, bound: int) -> None:
        self.field = recursion.field
        self._minpoly = as_fmpq_poly(self.field.minpoly).numer()
        self._leading, *others = map(self.integer_parts, band(recursion))
        self._others = [[row[c] for row in others] for c in range(self.field.degree)]
        roots = fmpz_poly([])
        for part in self._leading:
            roots = roots.gcd(part)
        self.free_degrees = sorted(int(n) for n, _ in roots.roots() if 0 <= n <= bound)
        self._images: dict[int, tuple[Any, Any]] = {}

    def integer_parts(self, poly: Poly) -> list[fmpz_poly]:
        return [as_fmpq_poly(part).numer() for part in self.field.coordinates(poly)]

    def _image(self, n: int) -> tuple[Any, Any]:
        """The leading term of the image of x**n, and the rest."""
        at = fmpz(n)
        leading, parts = [q(at) for q in self._leading], [fmpz_poly([q(at) for q in qs]) for qs in self._others]
        self._images[n] = (leading[0], parts[0]) if len(parts) == 1 else (leading, _Coordinates(parts, self._minpoly))
        return self._images[n]

    def run(self, seeds: Mapping[int, list[fmpz]], keep: bool = True) -> tuple[Poly, dict[int, Scalar]]:
        """The polynomial with these free constants, up to a factor, and the value of each condition."""
        rational, scale, top, free = self.field.degree == 1, fmpz(1), max(seeds), set(self.free_degrees)
        divide = _divide if rational else self._divide_algebraic
        pending, images = self._image(top)[1] * fmpz(0), self._images
        steps: list[tuple[Any, fmpz]] = []
        conditions = {}
        for n in range(top, -1, -1):
            if not n & 63:
                checkpoint()
                check_answer_size(top * pending.height_bits())
            leading, tail = images.get(n) or self._image(n)
            if n in free:
                conditions[n] = self._scalar(pending[0], scale)
                seed = [c * scale for c in seeds.get(n, [fmpz(0)] * self.field.degree)]
                value, factor = seed[0] if rational else seed, fmpz(1)
            else:
                value, factor = divide(pending[0], leading)
            if factor == 1:
                pending = pending.right_shift(1) - tail * value
            else:
                pending, scale = pending.right_shift(1) * factor - tail * value, scale * factor
            if keep:
                steps.append((value, factor))
        conditions |= {-1 - i: self._scalar(pending[i], scale) for i in range(len(self._others[0]))}
        return self._polynomial(steps), conditions

    def _scalar(self, number: fmpz | list[fmpz], scale: fmpz) -> Scalar:
        return from_integers(self.field, number if isinstance(number, list) else [number], scale)[0]

    def _divide_algebraic(self, total: list[fmpz], leading: list[fmpz]) -> tuple[list[fmpz], fmpz]:
        divisor = leading[0]
        if any(leading[1:]):
            inverse = QQ.inverse_modulo(fmpq_poly(leading), self.field.minpoly)
            product = fmpz_poly(total) * inverse.numer() % self._minpoly
            total, divisor = [product[c] for c in range(len(total))], inverse.denom()
        pairs, common = [_divide(c, divisor) for c in total], fmpz(1)
        for _, factor in pairs:
            common = common.lcm(factor)
        return [value if factor == common else value * (common // factor) for value, factor in pairs], common

    def _polynomial(self, steps: list[tuple[Any, fmpz]]) -> Poly:
        """Bring each coefficient over the last denominator."""
        later = fmpz(1)
        coordinates: list[fmpz] = []
        while steps:
            value, factor = steps.pop()
            coordinates += [c * later for c in value] if isinstance(value, list) else [value * later]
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
