"""Factorization over a simple extension, by Trager's method of norms."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fastkov._algebra.field import Poly
from fastkov._algebra.polynomials import monic, small_integers, squarefree_parts
from fastkov._algebra.rationals import QQ

if TYPE_CHECKING:
    from fastkov._algebra.extension import Extension


def factor_by_norms(field: Extension, poly: Poly) -> list[tuple[Poly, int]]:
    factors = [
        (factor, multiplicity) for part, multiplicity in squarefree_parts(poly) for factor in _split(field, part, 0)
    ]
    return sorted(factors, key=lambda pair: pair[0].degree())


def _split(field: Extension, poly: Poly, attempt: int) -> list[Poly]:
    """The irreducible factors of a monic squarefree polynomial.

    A simple factor of the norm gives an irreducible factor. What the other ones give is tried again, moved.
    """
    if poly.degree() == 1:
        return [poly]
    shift = next(n for index, n in enumerate(small_integers()) if index == attempt)
    # Centring takes a symbolic shift of the variable out of the norm.
    offset = field.generator * shift + (poly[poly.degree() - 1] / poly.degree() if field.ground is not QQ else 0)
    moved = poly(field.poly([-offset, 1])) if offset else poly
    pieces = field.ground.factor(field.ground.norm(field.coordinates(moved), field.minpoly))
    factors: list[Poly] = []
    for piece, multiplicity in pieces:
        factor = moved if len(pieces) == 1 else moved.gcd(piece)
        factor = monic(factor(field.poly([offset, 1]))) if offset else factor
        factors += [factor] if multiplicity == 1 else _split(field, factor, attempt + 1)
    return factors
