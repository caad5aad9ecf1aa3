"""The result of `kovacic`."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from fastkov._algebra.extension import Extension
from fastkov._algebra.polynomials import is_over_ground
from fastkov._kovacic.certificate import Certificate, certifies
from fastkov._kovacic.equation import Equation
from fastkov._kovacic.finding import Finding
from fastkov._kovacic.group import SL2, GaloisGroup, galois_group
from fastkov._pickling import Immutable
from fastkov._records import Record, Status, base_record, field_record
from fastkov._syntax.printing import Printer, power_text, sum_text, term_text

if TYPE_CHECKING:
    from fastkov._symbolic.numbers import Writer

_CASES = {1: 1, 2: 2, 4: 3, 6: 3, 12: 3}
_SHORT = 160


@dataclass(frozen=True)
class Outcome:
    text: str
    symbols: dict[str, Any]
    equation: Equation | None
    """None if a limit was reached while it was being read."""
    findings: tuple[Finding, ...]
    gave_up: str | None
    seconds: float


class KovacicResult(Immutable):
    """The verdict on one equation, with its certificate. `fastkov.kovacic` makes these.

    theta, omega and the group belong to the normal form z'' = r z, where y = z*exp(-integral(B/A)/2).
    What does not apply is None. SymPy objects are built when first asked for.
    """

    _state: Outcome

    @property
    def _certificate(self) -> Certificate | None:
        findings = self._state.findings
        return findings[-1].certificates[0] if findings and findings[-1].certificates else None

    @property
    def status(self) -> Status:
        """`solved` (checked exactly), `none` (proved) or `unknown` (gave up)."""
        return "solved" if self._certificate else "unknown" if self._state.gave_up else "none"

    @property
    def message(self) -> str | None:
        """Why the equation is not solved."""
        if self.status == "solved":
            return None
        return self._state.gave_up or "there is no Liouvillian solution: the Galois group is SL2"

    @property
    def seconds(self) -> float:
        """From the input to the checked verdict."""
        return self._state.seconds

    @property
    def degree(self) -> int | None:
        """The least degree N of an algebraic solution of omega' + omega**2 = r: 1, 2, 4, 6 or 12."""
        return self._certificate.degree if self._certificate else None

    @property
    def case(self) -> int | None:
        """Kovacic's case: 1, 2 or 3."""
        return _CASES[self.degree] if self.degree else None

    @cached_property
    def group(self) -> GaloisGroup | None:
        if self._certificate:
            return galois_group(self._state.findings[-1])
        return SL2 if self.status == "none" else None

    @cached_property
    def theta(self) -> Any:
        """The certificate: the logarithmic derivative of a product of N solutions. For N = 1 it is omega."""
        if not (certificate := self._certificate):
            return None
        polar, P = certificate.polar_part, certificate.P
        writer = self._writer
        return writer.fraction(polar.numerator, polar.denominator) + writer.fraction(P.derivative(), P)

    @cached_property
    def riccati_polynomial(self) -> Any:
        """G(omega, x), of degree N in `Symbol("omega")`. Each root gives a solution exp(integral(omega))."""
        if not self._certificate:
            return None
        import sympy

        omega = sympy.Symbol(self._free_name("omega"))
        coefficients = self._certificate.riccati_coefficients()
        return sympy.Add(*(self._writer.poly(c) * omega**i for i, c in enumerate(coefficients)))

    def verify(self) -> bool:
        """Run the exact recursion again, from the equation and theta alone. False if there is no theta."""
        certificate, equation = self._certificate, self._state.equation
        if certificate is None or equation is None:
            return False
        r = equation.potential()[1].embedded(certificate.field)
        return certifies(certificate.field, r, certificate.degree, certificate.polar_part, certificate.P)

    def to_dict(self) -> Record:
        """The record, ready for `json.dumps`."""
        return base_record(self.status, self.seconds, self.message) | {
            "task": "kovacic",
            "equation": self._state.text,
            "case": self.case,
            "degree": self.degree,
            "theta": self._theta_text(None),
            "field": self._field_record(),
            "group": self.group.to_dict() if self.group else None,
        }

    def __repr__(self) -> str:
        if self._certificate and self.group:
            return f"<KovacicResult solved: case {self.case}, degree {self.degree}, group {self.group.name}>"
        return f"<KovacicResult {self.status}: {self.message}>"

    def __str__(self) -> str:
        lines = [("verdict", self.status if self._certificate else f"{self.status}: {self.message}")]
        if self._certificate:
            lines.append(("case", f"{self.case} (degree N = {self.degree})"))
        if self.group:
            abelian = {True: "abelian", False: "not abelian", None: "undecided"}
            lines.append(
                (
                    "group",
                    f"{self.group}; identity component {abelian[self.group.identity_component_abelian]}",
                )
            )
        if self._certificate:
            lines += self._formula_lines(self._certificate)
        return "\n".join(f"{label + ':':<13}{text}" for label, text in lines)

    def _formula_lines(self, certificate: Certificate) -> list[tuple[str, str]]:
        printer, omega = self._printer(certificate, _SHORT), self._free_name("omega")
        r = self._state.findings[-1].form.r
        lines = [("normal form", f"z'' = r*z, r = {printer.fraction(r.numerator, r.denominator)}")]
        if certificate.degree == 1:
            lines.append(("z'/z", f"{omega} = {self._theta_text(_SHORT)}"))
        else:
            coefficients = list(enumerate(certificate.riccati_coefficients()))[::-1]
            terms = [term_text(printer.poly(c), power_text(omega, i)) for i, c in coefficients if c]
            separator = " " if sum(map(len, terms)) < 100 else "\n" + " " * 15
            text = terms[0] + "".join(separator + sum_text(["0", term])[2:] for term in terms[1:])
            lines.append(("z'/z", f"a root {omega} of {text}"))
        if field := self._field_record(r.numerator, r.denominator):
            root = f"{field['root']['real']} + {field['root']['imag']}*I".replace("+ -", "- ")
            lines.append(("where", f"{field['minpoly']} = 0, {field['generator']} = {root}"))
        return lines

    def _free_name(self, name: str) -> str:
        assert self._state.equation is not None
        taken = (self._state.equation.variable, self._state.equation.unknown)
        return next(name + tail for tail in ("", "_", "__") if name + tail not in taken)

    def _printer(self, certificate: Certificate, limit: int | None) -> Printer:
        assert self._state.equation is not None
        return Printer(certificate.field, self._state.equation.variable, self._free_name("alpha"), limit)

    def _theta_text(self, limit: int | None) -> str | None:
        if not (certificate := self._certificate):
            return None
        printer, polar, P = self._printer(certificate, limit), certificate.polar_part, certificate.P
        terms = [printer.fraction(polar.numerator, polar.denominator), printer.fraction(P.derivative(), P)]
        return sum_text(term for term in terms if term != "0")

    def _field_record(self, *also: Any) -> Record | None:
        certificate = self._certificate
        if certificate is None or not isinstance(certificate.field, Extension):
            return None
        polys = (certificate.polar_part.numerator, certificate.polar_part.denominator, certificate.P, *also)
        if all(is_over_ground(certificate.field, poly) for poly in polys):
            return None
        return field_record(certificate.field, self._free_name("alpha"))

    @cached_property
    def _writer(self) -> Writer:
        import sympy

        from fastkov._symbolic.numbers import Writer

        assert self._certificate is not None and self._state.equation is not None
        name = self._state.equation.variable
        return Writer(self._certificate.field, self._state.symbols.get(name, sympy.Symbol(name)))
