"""SymPy expressions as FLINT's multivariate polynomials, to factor them without SymPy."""

from collections.abc import Collection, Iterable, Iterator, Sequence

import sympy
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from fastkov._limits import checkpoint
from fastkov._symbolic.numbers import Expr, rational


class PolynomialRing:
    """Each symbol is a variable, and so is each other part that is not rational in the symbols."""

    def __init__(self, expressions: Sequence[Expr], last: Collection[Expr] = ()) -> None:
        atoms = {atom for e in expressions for atom in self._atoms(e)}
        self.atoms: list[Expr] = sorted(atoms, key=lambda atom: (atom in last, sympy.default_sort_key(atom)))
        self.context = fmpq_mpoly_ctx.get(("v", max(len(self.atoms), 1)), "lex")

    def _atoms(self, e: Expr) -> Iterator[Expr]:
        if e.is_Add or e.is_Mul or (e.is_Pow and e.exp.is_Integer):
            yield from (atom for argument in e.args for atom in self._atoms(argument))
        elif not e.is_Rational:
            yield e

    def _fraction(self, e: Expr) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        one = self.context.constant(1)
        if e.is_Rational:
            return one * fmpq(e.p, e.q), one
        if e.is_Pow and e.exp.is_Integer:
            top, bottom = self._fraction(e.base)[:: 1 if e.exp > 0 else -1]
            return top ** abs(e.exp.p), bottom ** abs(e.exp.p)
        if not (e.is_Add or e.is_Mul):
            return self.context.gen(self.atoms.index(e)), one
        (top, bottom), *rest = map(self._fraction, e.args)
        for a, b in rest:
            common = one if e.is_Mul else bottom.gcd(b)
            top, bottom = top * a if e.is_Mul else top * (b / common) + a * (bottom / common), bottom * (b / common)
        return top, bottom

    def numerator(self, e: Expr) -> fmpq_mpoly:
        top, bottom = self._fraction(e)
        return top / top.gcd(bottom)

    def expression(self, poly: fmpq_mpoly) -> Expr:
        terms = zip(poly.monoms(), poly.coeffs(), strict=True)
        powers = (([a ** int(e) for a, e in zip(self.atoms, m, strict=False) if e], c) for m, c in terms)
        return sympy.Add(*(sympy.Mul(rational(c), *factors) for factors, c in powers))

    def variables(self, poly: fmpq_mpoly) -> list[int]:
        return [i for i, degree in enumerate(poly.degrees()) if degree > 0]


def factors_of(poly: fmpq_mpoly) -> list[fmpq_mpoly]:
    checkpoint()
    return sorted((factor for factor, _ in poly.factor()[1]), key=lambda factor: (len(factor), str(factor)))


def irreducible_factors(expressions: Iterable[Expr]) -> list[Expr]:
    """Those of the numerators that have a parameter in them, each once. A radical counts as its radicand."""
    expressions, found = list(expressions), []
    ring = PolynomialRing(expressions)
    for factor in (ring.expression(f) for e in expressions for f in factors_of(ring.numerator(e))):
        found += irreducible_factors([factor.base]) if factor.is_Pow else [factor] if factor.free_symbols else []
    return list(dict.fromkeys(found))
