"""Kosovtsov's method: Darboux polynomials from the resultants of A and B, with no bound on their degree.

It is a heuristic. The paper claims that Res(P, B) divides Res(A, B) for every Darboux P, but all that holds is that
A*dP/dy^(n-1) vanishes where P = B = 0. y' = -(x + y**2 + 1)/(x + y**2 + 2*y) has P = x + y**2, which is missed.
"""

from collections.abc import Iterator

from fastkov._darboux.field import VectorField
from fastkov._darboux.ring import Poly, leading, product, pseudo_remainder
from fastkov._limits import TooLarge, checkpoint

# FLINT's own resultant cannot be interrupted. It gets those whose Sylvester matrix is at most this wide and heavy.
_DIRECT_WIDTH = 5
_DIRECT_TERMS = 40


def darboux_factors(field: VectorField, poly: Poly) -> list[Poly]:
    """They all divide X(poly), and a gcd costs less than a factorisation."""
    checkpoint()
    common = poly.gcd(field(poly))
    return [factor for factor, _ in field.ring.factors(common) if field.cofactor(factor) is not None]


class ResultantSearch:
    """A resultant with over `max_terms` terms is left out, and counted in `skipped`."""

    def __init__(self, field: VectorField, max_terms: int) -> None:
        self.field = field
        self.max_terms = max_terms
        self.skipped = 0

    def __iter__(self) -> Iterator[Poly]:
        """Irreducible Darboux polynomials, some of them more than once."""
        field, seen = self.field, []
        slope = field(field.B)
        for resultant in self._resultants():
            for F, _ in field.ring.factors(resultant):
                if F in seen:
                    continue
                seen.append(F)
                derivative = field(F)
                if not derivative % F:
                    yield F
                # A Darboux factor of B + c*F divides this, whatever c is. If it is zero, B/F is a first integral.
                pencil = F * slope - field.B * derivative
                if len(pencil) * len(field.A) > 40 * self.max_terms**2:
                    self.skipped += 1
                elif pencil:
                    yield from darboux_factors(field, pencil)

    def _resultants(self) -> Iterator[Poly]:
        A, B, ring = self.field.A, self.field.B, self.field.ring
        if ring.is_scalar(A) or ring.is_scalar(B):
            return
        for generator, (a, b) in enumerate(zip(ring.degrees(A), ring.degrees(B), strict=True), 1):
            if not (a and b):
                # Up to a power, the resultant is the polynomial that lacks the variable.
                if a or b:
                    yield B if a else A
                continue
            try:
                if a + b <= _DIRECT_WIDTH and len(A) + len(B) <= _DIRECT_TERMS:
                    value = A.resultant(B, generator)
                else:
                    value = resultant(A, B, generator, self.max_terms**2 // 2)
            except TooLarge:
                value = None
            if value is None or len(value) > self.max_terms:
                self.skipped += 1
            else:
                yield value


def resultant(a: Poly, b: Poly, generator: int, limit: int) -> Poly:
    """Up to its sign, by subresultants. Raises TooLarge before a product of over `limit` pairs of terms."""

    def degree(poly: Poly) -> int:
        return int(poly.degrees()[generator])

    def power(poly: Poly, exponent: int) -> Poly:
        total = poly**0
        for _ in range(exponent):
            total = product(total, poly, limit)
        return total

    if degree(a) < degree(b):
        a, b = b, a
    lead = scale = a**0
    while degree(b) > 0:
        gap = degree(a) - degree(b)
        a, b = b, pseudo_remainder(a, b, generator, degree(a), limit) / product(lead, power(scale, gap), limit)
        lead = leading(a, generator)
        if gap:
            scale = power(lead, gap) / power(scale, gap - 1)
    return power(b, degree(a)) / power(scale, degree(a) - 1)
