"""Equations built backwards from a first integral. Nothing here uses fastkov."""

import itertools
import random
from dataclasses import dataclass

from flint import fmpz_mpoly_ctx

ELEMENTARY = ("rational", "log", "atan", "exp", "mixed")
SPECIAL = ("erf", "Ei")


@dataclass(frozen=True)
class Planted:
    """y^(n) = A/B, in the generators x, y0, y1, ... and perhaps a."""

    A: object
    B: object
    order: int

    @property
    def text(self):
        A, B = (str(poly).replace("^", "**") for poly in (self.A, self.B))
        equation = f"y{self.order} = ({A})/({B})"
        for j in range(self.order + 1):
            equation = equation.replace(f"y{j}", "y" + "'" * j)
        return equation


def planted(order, degree, kind, seed, *, terms=(3, 5), dense=False, parameter=False):
    """Every polynomial in the integral is irreducible, of exactly this degree, with coefficients from -5 to 5.

    `terms` bounds the number of terms, unless `dense` asks for all. With `parameter`, one coefficient is a + 1.
    """
    generator = random.Random(f"{order} {degree} {kind} {seed} {dense}")
    names = ("x", *(f"y{j}" for j in range(order)))
    ring = fmpz_mpoly_ctx.get((*names, "a"), "lex")
    *variables, a = ring.gens()
    exponents = [(*e, 0) for e in itertools.product(range(degree + 1), repeat=order + 1) if sum(e) <= degree]

    def number():
        return generator.choice([-5, -4, -3, -2, -1, 1, 2, 3, 4, 5])

    def polynomial():
        while True:
            chosen = exponents if dense else generator.sample(exponents, min(len(exponents), generator.randint(*terms)))
            poly = ring.from_dict({e: number() for e in chosen})
            if poly.total_degree() == degree and [count for _, count in poly.factor()[1]] == [1]:
                return poly

    while True:
        P, Q, R = polynomial(), polynomial(), polynomial()
        if parameter:
            P += (a + 1 - P.coefficient(len(P) - 1)) * ring.term(1, P.monomial(len(P) - 1))
        form = _differential(kind, P, Q, R, number(), number(), len(variables))
        B, A = form[-1], -sum(c * part for c, part in zip((1, *variables[2:]), form[:-1], strict=True))
        if A and B:
            common = A.gcd(B)
            return Planted(A / common, B / common, order)


def _differential(kind, P, Q, R, b, c, size):
    """That of the integral, times a factor that makes it polynomial."""

    def component(dP, dQ, dR):
        if kind == "rational":  # P/Q
            return Q * dP - P * dQ
        if kind == "log":  # R + b*log(P) + c*log(Q)
            return P * Q * dR + b * Q * dP + c * P * dQ
        if kind == "atan":  # R + b*atan(P/Q)
            return (P**2 + Q**2) * dR + b * (Q * dP - P * dQ)
        if kind == "exp":  # P*exp(R)/Q
            return Q * dP - P * dQ + P * Q * dR
        if kind == "mixed":  # R/Q + b*log(P)
            return P * (Q * dR - R * dQ) + b * Q**2 * dP
        if kind == "erf":  # P*exp(-Q**2) + b*sqrt(pi)/2*erf(Q)
            return dP - 2 * P * Q * dQ + b * dQ
        if kind == "Ei":  # P*exp(Q) + b*Ei(Q)
            return Q * dP + P * Q * dQ + b * dQ
        raise ValueError(kind)

    return [component(*(poly.derivative(i) for poly in (P, Q, R))) for i in range(size)]
