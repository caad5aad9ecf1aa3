"""Linear relations among polynomials over Q(parameters): found modulo a prime, then solved for exactly."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from flint import fmpq_mat, nmod_mat, nmod_poly

from fastkov._darboux.ring import PRIME, Exponents, Image, Poly, Ring, lcm, monomials, primitive, product, rationals
from fastkov._limits import TooLarge, checkpoint

Row = dict[int, Poly]
"""The entries that are not zero, which are polynomials in the parameters, by column."""

# FLINT's elimination cannot be interrupted. This many operations take it about 0.1 s.
_MAX_WORK = 10**8


class Echelon:
    """Polynomials modulo a prime as sparse vectors. Most have different leading monomials, and need no work.

    A tag goes through the same row operations as its polynomial.
    """

    def __init__(self) -> None:
        self._rows: dict[Exponents, tuple[Image, Any, Any]] = {}

    def reduce(self, poly: Image, tag: Any) -> tuple[Image, Any]:
        checkpoint()
        while poly and (row := self._rows.get(poly.monomial(0))):
            other, other_tag, inverse = row
            factor = int(poly.leading_coefficient() * inverse)
            poly, tag = poly - other * factor, tag - other_tag * factor
        return poly, tag

    def add(self, poly: Image, tag: Any) -> Any:
        """None if the polynomial is independent of the earlier ones, or else the tag of the relation."""
        poly, tag = self.reduce(poly, tag)
        if not poly:
            return tag
        self._rows[poly.monomial(0)] = (poly, tag, 1 / poly.leading_coefficient())
        return None


@dataclass(frozen=True)
class Column:
    image: Image
    exact: Callable[[], Poly]

    @staticmethod
    def of(ring: Ring, poly: Poly) -> Column:
        return Column(ring.image(poly), lambda: poly)


@dataclass(frozen=True)
class Suggestion:
    """A relation modulo the prime, between one column and some before it."""

    ring: Ring
    columns: Sequence[Column]
    residues: dict[int, int]

    def exact(self) -> Row | None:
        """The primitive relation among the same columns, checked. None if the prime was misleading."""
        indices = sorted(self.residues)
        polys = [self.columns[index].exact() for index in indices]
        for vector in self._guesses(indices, polys):
            if not sum((product(c, poly) for c, poly in zip(vector, polys, strict=True)), self.ring.zero):
                # The sign follows the last column.
                return dict(zip(indices, primitive(vector[::-1])[::-1], strict=True))
        return None

    def _guesses(self, indices: Sequence[int], polys: Sequence[Poly]) -> Iterator[list[Poly]]:
        ring = self.ring
        if numbers := rationals([self.residues[index] for index in indices], PRIME):
            yield [ring.one * number for number in numbers]
        rows: dict[Exponents, Row] = {}
        for column, poly in enumerate(polys):
            checkpoint()
            for exponents, entry in ring.coefficients(poly).items():
                rows.setdefault(exponents, {})[column] = entry
        reduced, last = row_reduced(ring, list(rows.values()), len(polys)), len(polys) - 1
        if len(reduced) == last and all(row.keys() == {column, last} for column, row in enumerate(reduced)):
            scale = lcm([ring.one, *(row[column] for column, row in enumerate(reduced))])
            yield [*(-row[last] * (scale / row[column]) for column, row in enumerate(reduced)), scale]


def suggestions(ring: Ring, columns: Iterable[Column]) -> Iterator[Suggestion]:
    """One for each column that depends on the earlier ones."""
    echelon, seen, one = Echelon(), [], nmod_poly([1], PRIME)
    for index, column in enumerate(columns):
        seen.append(column)
        if (tag := echelon.add(column.image, one.left_shift(index))) is not None:
            yield Suggestion(ring, seen, {i: int(c) for i, c in enumerate(tag.coeffs()) if c})


def relations(ring: Ring, polys: Iterable[Poly]) -> Iterator[Row]:
    """A basis of the linear relations, in the order of their last columns."""
    for suggestion in suggestions(ring, (Column.of(ring, poly) for poly in polys)):
        if relation := suggestion.exact():
            yield relation


def independent(ring: Ring, polys: Sequence[Poly]) -> list[int]:
    """The indices of those that are not combinations of earlier ones, modulo the prime."""
    echelon = Echelon()
    return [index for index, poly in enumerate(polys) if echelon.add(ring.image(poly), 0) is None]


def combination(ring: Ring, relation: Row, polys: Sequence[Poly], start: int = 0) -> Poly:
    """The sum of the polynomials, with the coefficients that the relation gives to the columns from `start` on."""
    return sum((c * polys[i - start] for i, c in relation.items() if 0 <= i - start < len(polys)), ring.zero)


class Operator:
    """The map U -> vector . grad(U) + constant*U, on the monomials up to a degree, except one."""

    def __init__(
        self,
        ring: Ring,
        vector: Sequence[Poly],
        constant: Poly,
        degree: int,
        *,
        images: Sequence[Image] | None = None,
        without: Exponents | None = None,
    ) -> None:
        self._ring = ring
        self._exact = (vector, constant)
        self._modular = (images or [ring.image(component) for component in vector], ring.image(constant))
        self._exponents = [exponents for exponents in monomials(ring.size, degree) if exponents != without]

    def columns(self) -> Iterator[Column]:
        for exponents in self._exponents:
            image = self._apply(*self._modular, self._ring.modular.term(1, (0, *exponents)))
            yield Column(image, partial(self._exact_column, exponents))

    def argument(self, relation: Row, start: int) -> Poly:
        """The U of a relation in which these columns begin at `start`."""
        terms = (c * self._ring.monomial(self._exponents[i - start]) for i, c in relation.items() if i >= start)
        return sum(terms, self._ring.zero)

    def argument_image(self, suggestion: Suggestion, start: int) -> Image:
        terms = {(0, *self._exponents[i - start]): c for i, c in suggestion.residues.items() if i >= start}
        return self._ring.modular.from_dict(terms)

    def solve(self, right: Poly) -> tuple[Poly, Poly] | None:
        """U and a scalar s, such that the operator takes U/s to `right`."""
        ring = self._ring
        for suggestion in suggestions(ring, itertools.chain([Column.of(ring, right)], self.columns())):
            if 0 in suggestion.residues and (relation := suggestion.exact()):
                return self.argument(relation, 1), -relation[0]
        return None

    def kernel(self) -> Iterator[Poly]:
        for suggestion in suggestions(self._ring, self.columns()):
            if relation := suggestion.exact():
                yield self.argument(relation, 0)

    def _exact_column(self, exponents: Exponents) -> Poly:
        return self._apply(*self._exact, self._ring.monomial(exponents))

    @staticmethod
    def _apply(vector: Sequence[Any], constant: Any, monomial: Any) -> Any:
        total = constant * monomial
        for index, component in enumerate(vector, 1):
            if derivative := monomial.derivative(index):
                total += component * derivative
        return total


def row_reduced(ring: Ring, rows: Sequence[Row], width: int) -> list[Row]:
    """The reduced echelon form, without fractions, of rows that span the others modulo the prime."""
    rows = sorted(rows, key=lambda row: sum(map(len, row.values())))
    rows = [rows[index] for index in _independent_rows(ring, rows, width)]
    if _suits_flint([entry for row in rows for entry in row.values()], width):
        numbers = fmpq_mat(len(rows), width)
        for index, row in enumerate(rows):
            for column, entry in row.items():
                numbers[index, column] = entry.leading_coefficient()
        return [{j: ring.one * c for j, c in enumerate(line) if c} for line in numbers.rref()[0].tolist()]
    done: list[Row] = []
    for column in range(width):
        if holders := [row for row in rows if column in row]:
            pivot = min(holders, key=lambda row: (len(row), len(row[column])))
            rows = [_eliminated(row, pivot, column) for row in rows if row is not pivot]
            done = [*(_eliminated(row, pivot, column) for row in done), pivot]
    return done


def _suits_flint(entries: Sequence[Poly], width: int) -> bool:
    if not all(entry.is_constant() for entry in entries):
        return False
    bits = max((entry.leading_coefficient().height_bits() for entry in entries), default=0)
    return bool(width**3 * bits * (1 + width * bits // 1000) <= _MAX_WORK)


def _independent_rows(ring: Ring, rows: Sequence[Row], width: int) -> list[int]:
    if width * len(rows) * min(width, len(rows)) > 5 * _MAX_WORK:
        raise TooLarge(f"a linear system with {len(rows)} equations and {width} unknowns passes the size limit")
    transpose = nmod_mat(width, len(rows), PRIME)
    for index, row in enumerate(rows):
        checkpoint()
        for column, entry in row.items():
            transpose[column, index] = ring.value(entry)
    reduced, rank = transpose.rref()
    pivots, index = [], 0
    for line in range(rank):
        while not reduced[line, index]:
            index += 1
        pivots.append(index)
    return pivots


def _eliminated(row: Row, pivot: Row, column: int) -> Row:
    if column not in row:
        return row
    common = row[column].gcd(pivot[column])
    mine, theirs = pivot[column] / common, row[column] / common
    result = {j: product(entry, mine) for j, entry in row.items()}
    for j, entry in pivot.items():
        result[j] = result.get(j, 0) - product(entry, theirs)
    columns = [j for j, entry in result.items() if entry]
    return dict(zip(columns, primitive([result[j] for j in columns]), strict=True)) if columns else {}
