"""A short route to case 3, for a small equation over Q whose singular points are rational.

With such an equation the general route spends nearly all its time on making objects. Here one kernel call finds and
checks the certificate, and the objects wait until they are needed. This route never says `none`.
"""

from contextvars import Context
from dataclasses import dataclass

from flint import fmpq_poly
from flint.utils.flint_exceptions import DomainError

from fastkov._algebra.rational_function import RationalFunction
from fastkov._algebra.rationals import QQ, as_fmpq_poly
from fastkov._ext.polyhedral import solve
from fastkov._kovacic.certificate import Recursion
from fastkov._kovacic.decide import CASES, finding
from fastkov._kovacic.finding import Finding
from fastkov._kovacic.normal_form import NormalForm
from fastkov._kovacic.semi_invariants import success
from fastkov._lazy import lazy
from fastkov._limits import check_answer_size, checkpoint, limits
from fastkov.errors import CertificateError

# Those of r's denominator, with two to six double poles.
_DEGREES = frozenset(range(4, 13, 2))
_WORD_BITS = 63
_PROBE = 101


@dataclass(eq=False)
class Polyhedral:
    """A checked certificate of the least degree, theta = T/(scale S) + P'/P. It serves as a `Derivation`."""

    r: RationalFunction
    degree: int
    T: list[int]
    scale: int
    P: list[int]

    @property
    def form(self) -> NormalForm:
        return self.findings[-1].form

    @lazy
    def findings(self) -> tuple[Finding, ...]:
        # The verdict stands, whatever limits have come into force since.
        return Context().run(self._findings)

    def _findings(self) -> tuple[Finding, ...]:
        form, N = NormalForm.with_potential(QQ, self.r), self.degree
        lower = [finding(form, degree) for degree in CASES if degree < N]
        if any(found.certificates for found in lower):
            raise CertificateError(f"the exponents gave the least degree as {N}, but there is a lower one")
        recursion = Recursion(QQ, N, form.S, fmpq_poly(self.T, self.scale), form.R)
        return (*lower, Finding(N, form, success(N), (recursion.must_certify(fmpq_poly(self.P)),)))


def polyhedral(r: RationalFunction) -> Polyhedral | None:
    """For an r over Q. None is no verdict."""
    top, bottom = as_fmpq_poly(r.numerator), as_fmpq_poly(r.denominator)
    if bottom.degree() not in _DEGREES or (square := bottom.numer()).height_bits() > 2 * _WORD_BITS:
        return None
    # The error from `sqrt` is slow to make, and one value nearly always spares it.
    if top.degree() > bottom.degree() - 2 or not square(_PROBE).is_square():
        return None
    checkpoint()
    try:
        S = square.sqrt()
    except DomainError:
        return None
    if (found := solve(top.numer(), top.denom(), S, limits().degree)) is None:
        return None
    check_answer_size(sum(map(int.bit_length, found[3])))
    return Polyhedral(r, *found)
