"""Polynomials in x, y, y', ... over Q(parameters), and their images modulo a large prime."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, nmod_mpoly_ctx

from fastkov._limits import TooLarge, checkpoint

Poly = Any
"""An `fmpq_mpoly` of a `Ring`. Denominators in the parameters are cleared, or kept beside it."""
Image = Any
"""An `nmod_mpoly`."""
Exponents = tuple[int, ...]

PRIME = 2**61 - 1
# FLINT cannot be interrupted, and takes about 0.1 s for a product with this many pairs of terms.
MAX_PRODUCT = 3_000_000
# Taking a polynomial apart in Python costs about 0.2 s for this many terms.
_MAX_TERMS = 50_000


class Ring:
    """The generators are a spare one, t, then the `size` variables, then the parameters.

    t stands for an algebraic number, or tags the components of a vector. It comes first in a lexicographic order,
    so `%` reduces by a minimal polynomial.
    """

    def __init__(self, size: int, parameter_count: int) -> None:
        self.size = size
        names = ("t", *(f"z{i}" for i in range(size)))
        self.context: Any = fmpq_mpoly_ctx.get((*names, *(f"a{i}" for i in range(parameter_count))), "lex")
        self.modular: Any = nmod_mpoly_ctx.get(names, modulus=PRIME, ordering="deglex")
        generators = self.context.gens()
        self.t: Poly = generators[0]
        self.variables: tuple[Poly, ...] = generators[1 : size + 1]
        self.parameters: tuple[Poly, ...] = generators[size + 1 :]
        self.zero: Poly = self.context.constant(0)
        self.one: Poly = self.context.constant(1)
        generator = random.Random(1)
        self.point = [generator.randrange(PRIME) for _ in names]
        self._values = [generator.randrange(PRIME) for _ in range(parameter_count)]

    def monomial(self, exponents: Exponents) -> Poly:
        return self.context.term(1, (0, *exponents) + (0,) * len(self.parameters))

    def degree(self, poly: Poly) -> int:
        """The total degree in the variables."""
        if not self.parameters and poly.degrees()[0] <= 0:
            return int(poly.total_degree())
        return int(max((sum(exponents[1 : self.size + 1]) for exponents in poly.monoms()), default=-1))

    def degrees(self, poly: Poly) -> list[int]:
        return [int(d) for d in poly.degrees()[1 : self.size + 1]]

    def is_scalar(self, poly: Poly) -> bool:
        return not any(d > 0 for d in poly.degrees()[1 : self.size + 1])

    def gradient(self, poly: Poly | Image) -> list[Poly]:
        return [poly.derivative(i + 1) for i in range(self.size)]

    def factors(self, poly: Poly) -> list[tuple[Poly, int]]:
        """The irreducible factors that hold a variable, each primitive over Z, with their multiplicities."""
        checkpoint()
        if self.is_scalar(poly):
            return []
        return [(factor, int(count)) for factor, count in poly.factor()[1] if not self.is_scalar(factor)]

    def coefficients(self, poly: Poly) -> dict[Exponents, Poly]:
        """The polynomial in the parameters that stands with each monomial in t and the variables."""
        cut, groups = self.size + 1, dict[Exponents, dict[Exponents, Any]]()
        for exponents, coefficient in _terms(poly):
            groups.setdefault(exponents[:cut], {})[(0,) * cut + exponents[cut:]] = coefficient
        return {exponents: self.context.from_dict(terms) for exponents, terms in groups.items()}

    def primitive_part(self, poly: Poly) -> Poly:
        return poly / gcd(self.coefficients(poly).values())

    def value(self, scalar: Poly) -> int:
        """The image of a polynomial in the parameters."""
        if scalar.is_constant() and (number := scalar.leading_coefficient()).q == 1:
            return int(number.p % PRIME)
        return int(self.image(scalar).leading_coefficient())

    def image(self, poly: Poly) -> Image:
        """Modulo the prime, with the parameters at fixed random values."""
        cut, terms = self.size + 1, dict[Exponents, int]()
        for exponents, coefficient in _terms(poly):
            value = int(coefficient.p)
            if coefficient.q != 1:
                if not coefficient.q % PRIME:
                    raise TooLarge("a denominator is a multiple of the prime that the search uses")
                value *= pow(int(coefficient.q), -1, PRIME)
            for base, exponent in zip(self._values, exponents[cut:], strict=True):
                if exponent:
                    value *= pow(base, int(exponent), PRIME)
            terms[exponents[:cut]] = terms.get(exponents[:cut], 0) + value
        return residues(self.modular, terms)


def _terms(poly: Poly) -> Iterable[tuple[Exponents, Any]]:
    if len(poly) > _MAX_TERMS:
        raise TooLarge(f"a polynomial passes the limit of {_MAX_TERMS} terms")
    return zip(poly.monoms(), poly.coeffs(), strict=True)


def residues(context: Any, terms: dict[Exponents, Any]) -> Image:
    """`from_dict` alone keeps a multiple of the modulus as a term, and the result is then corrupt."""
    prime = context.modulus()
    return context.from_dict({exponents: rest for exponents, value in terms.items() if (rest := int(value % prime))})


def rationals(values: Sequence[int], modulus: int) -> list[fmpq] | None:
    """The fractions with these residues and terms below the square root of half the modulus."""
    bound, numbers = math.isqrt(modulus // 2), []
    for value in values:
        previous, rest, previous_cofactor, cofactor = modulus, value % modulus, 0, 1
        while rest > bound:
            quotient = previous // rest
            previous, rest = rest, previous - quotient * rest
            previous_cofactor, cofactor = cofactor, previous_cofactor - quotient * cofactor
        if abs(cofactor) > bound:
            return None
        numbers.append(fmpq(rest, cofactor))
    return numbers


def product(a: Poly, b: Poly, limit: int = MAX_PRODUCT) -> Poly:
    checkpoint()
    # A product is much faster where its terms fit a small box.
    if (pairs := len(a) * len(b)) > limit and (pairs > 10 * limit or _box(a, b) > limit // 10):
        raise TooLarge(f"a product of polynomials with {len(a)} and {len(b)} terms passes the size limit")
    result = a * b
    if len(result) > _MAX_TERMS:
        raise TooLarge(f"a polynomial passes the limit of {_MAX_TERMS} terms")
    return result


def _box(a: Poly, b: Poly) -> int:
    return math.prod(int(i + j + 1) for i, j in zip(a.degrees(), b.degrees(), strict=True))


def substituted(poly: Poly, top: Poly, bottom: Poly, degree: int | None = None) -> Poly:
    """With top/bottom for t, times bottom**degree. By default that is the degree in t."""
    t, total, power = poly.context().gen(0), poly * 0, poly**0
    for j in range(int(poly.degrees()[0]) if degree is None else degree, -1, -1):
        total = product(total, top) + product(poly % t ** (j + 1) // t**j, power)
        power = product(power, bottom) if j else power
    return total


def gcd(polys: Iterable[Poly]) -> Poly:
    """The greatest common divisor over Z, with the sign of the first polynomial that is not zero."""
    nonzero = [poly for poly in polys if poly]
    common = nonzero[0] * 0
    for poly in sorted(nonzero, key=len):
        if not common.is_one():
            common = common.gcd(poly)
    numbers = [c for poly in nonzero for c in (poly / common).coeffs()]
    common = common * math.gcd(*(int(c.p) for c in numbers)) / math.lcm(*(int(c.q) for c in numbers))
    return common if nonzero[0].leading_coefficient() > 0 else -common


def primitive(polys: Sequence[Poly]) -> list[Poly]:
    common = gcd(polys)
    return [poly / common for poly in polys]


def lcm(polys: Iterable[Poly]) -> Poly:
    total, *rest = polys
    for poly in rest:
        total = product(total, poly / total.gcd(poly))
    return total


def dot(left: Iterable[Any], right: Iterable[Any]) -> Any:
    first, *rest = (a * b for a, b in zip(left, right, strict=True))
    return sum(rest, first)


def leading(poly: Poly, generator: int) -> Poly:
    """The coefficient of the highest power of one generator."""
    return poly // poly.context().gen(generator) ** poly.degrees()[generator]


def pseudo_remainder(poly: Poly, divisor: Poly, generator: int, degree: int, limit: int = MAX_PRODUCT) -> Poly:
    """The remainder of poly * lead**(degree - deg divisor + 1). It is linear in poly, of degree at most `degree`."""
    z, least, lead = poly.context().gen(generator), int(divisor.degrees()[generator]), leading(divisor, generator)
    for power in range(degree, least - 1, -1):
        top = poly // z**power
        poly = product(poly, lead, limit) - product(top, divisor, limit) * z ** (power - least)
    return poly


def monomial_count(size: int, degree: int) -> int:
    return math.comb(size + degree, size)


def greatest_degree(size: int, count: int) -> int:
    """The greatest degree up to which there are at most `count` monomials."""
    degree = 0
    while monomial_count(size, degree + 1) <= count:
        degree += 1
    return degree


def monomials(size: int, degree: int) -> Iterator[Exponents]:
    """Those of at most this total degree, ascending in the graded lexicographic order."""
    for total in range(degree + 1):
        yield from _homogeneous(size, total)


@cache
def _homogeneous(size: int, degree: int) -> tuple[Exponents, ...]:
    if size == 1:
        return ((degree,),)
    return tuple((first, *rest) for first in range(degree + 1) for rest in _homogeneous(size - 1, degree - first))
