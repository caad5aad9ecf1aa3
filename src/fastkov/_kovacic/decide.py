"""The decision: the least degree of an algebraic solution of the Riccati equation, or a proof of none."""

from collections.abc import Iterator

from fastkov._kovacic.exponential import find_exponential
from fastkov._kovacic.finding import Finding
from fastkov._kovacic.necessary import obstruction
from fastkov._kovacic.normal_form import NormalForm
from fastkov._kovacic.semi_invariants import find_algebraic

DEGREES = (1, 2, 4, 6, 12)


def findings(form: NormalForm) -> Iterator[Finding]:
    """One for each degree in turn, up to the first that has a certificate. Raises GaveUp at a limit."""
    for degree in DEGREES:
        if reason := obstruction(form, degree):
            finding = Finding(degree, form, reason)
        else:
            finding = find_exponential(form) if degree == 1 else find_algebraic(form, degree)
        yield finding
        if finding.certificates:
            return
