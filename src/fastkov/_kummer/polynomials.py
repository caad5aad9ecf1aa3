"""FLINT's multivariate polynomials, seen as polynomials in one of their variables."""

import math

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from fastkov._limits import TooLarge, checkpoint

SLOTS = 64
RING = fmpq_mpoly_ctx.get(("g", SLOTS), "lex")
ONE = RING.constant(1)
ZERO = RING.constant(0)

Poly = fmpq_mpoly

# A FLINT call cannot be interrupted, so none is started that would take more than about a second.
_MAX_PRODUCT = 1_500_000
_MAX_TERMS = 40_000
_MAX_DEGREE = 2_000
_FACTORED_TERMS = 3_000
_FACTORED_DEGREE = 200


def too_large() -> TooLarge:
    return TooLarge("an expression passed the size limit of the Kummer-Liouville search")


def multiply(a: Poly, b: Poly) -> Poly:
    checkpoint()
    if len(a) * len(b) > _MAX_PRODUCT:
        raise too_large()
    result = a * b
    if len(result) > _MAX_TERMS or (len(result) > 1 and result.total_degree() > _MAX_DEGREE):
        raise too_large()
    return result


def raised(p: Poly, n: int) -> Poly:
    if len(p) > 1 and n * p.total_degree() > _MAX_DEGREE:
        raise too_large()
    result = ONE
    for bit in bin(n)[2:]:
        result = multiply(multiply(result, result), p if bit == "1" else ONE)
    return result


def degree(p: Poly, i: int) -> int:
    return int(p.degrees()[i])


def variables(*polys: Poly) -> set[int]:
    return {i for p in polys for i, d in enumerate(p.degrees()) if d > 0}


def coefficients(p: Poly, i: int) -> list[Poly]:
    """From the constant term up."""
    found = []
    while not p.is_zero():
        checkpoint()
        p, rest = divmod(p, RING.gen(i))
        found.append(rest)
    return found


def pseudo_remainder(p: Poly, modulus: Poly, i: int) -> tuple[Poly, Poly]:
    """r of lower degree than the modulus and s free of the variable, with s*p = r modulo it."""
    n = degree(modulus, i)
    leading = RING.gen(i) ** n
    (lead, tail), scale = divmod(modulus, leading), ONE
    while degree(p, i) >= n:
        high, low = divmod(p, leading)
        p, scale = multiply(low, lead) - multiply(high, tail), multiply(scale, lead)
    return p, scale


def modulo(top: Poly, bottom: Poly, modulus: Poly, i: int) -> tuple[Poly, Poly]:
    """A fraction that equals top/bottom where the modulus vanishes, and has lower degree than it."""
    (top, above), (bottom, below) = pseudo_remainder(top, modulus, i), pseudo_remainder(bottom, modulus, i)
    common = above.gcd(below)
    return multiply(top, below / common), multiply(bottom, above / common)


def factors(p: Poly) -> list[tuple[Poly, int]]:
    """Irreducible, or only squarefree if the polynomial is large. The rational unit is left out."""
    checkpoint()
    small = len(p) <= _FACTORED_TERMS and p.total_degree() <= _FACTORED_DEGREE
    return [(f, int(k)) for f, k in (p.factor() if small else p.factor_squarefree())[1]]


def product(polys: list[Poly]) -> Poly:
    return math.prod(polys, start=ONE)
