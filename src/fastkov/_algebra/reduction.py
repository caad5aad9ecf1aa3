"""Images of polynomials modulo a prime."""

from __future__ import annotations

from functools import cached_property

from flint import nmod_poly

from fastkov._algebra.field import Field, Poly, Scalar


class UnluckyPrime(ArithmeticError):
    """This prime, or the point chosen with it, hides something. Another one will do."""


def integers(poly: nmod_poly) -> list[int]:
    return [int(c) for c in poly.coeffs()]


class RingReduction:
    """The map from a number field to F_p[t]/(minpoly), which keeps every coordinate and so can be lifted."""

    def __init__(self, field: Field, prime: int) -> None:
        self.field = field
        self.prime = prime

    @cached_property
    def modulus(self) -> nmod_poly:
        return self.field.ground.reduce(self.field.minpoly, self.prime)

    def coordinates(self, poly: Poly) -> list[nmod_poly]:
        return [self.field.ground.reduce(part, self.prime) for part in self.field.coordinates(poly)]


class Reduction(RingReduction):
    """A map onto F_p that sends the generator to a simple root of its minimal polynomial.

    The root lifts to Q_p, so whatever holds in the field holds for the images, where these exist.
    """

    def __init__(self, field: Field, prime: int, root: int) -> None:
        super().__init__(field, prime)
        self.root = root

    @cached_property
    def modulus(self) -> nmod_poly:
        return nmod_poly([-self.root, 1], self.prime)

    def coordinates(self, poly: Poly) -> list[nmod_poly]:
        return [self.poly(poly)]

    def poly(self, poly: Poly) -> nmod_poly:
        *lower, image = super().coordinates(poly)
        for part in reversed(lower):
            image = image * self.root + part
        return image

    def scalar(self, value: Scalar) -> int:
        return int(self.poly(self.field.poly([value]))[0])


def simple_roots(poly: nmod_poly) -> list[int]:
    return sorted(int(root) for root, multiplicity in poly.roots() if multiplicity == 1)
