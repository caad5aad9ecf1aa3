"""Stored records back into results. Their formulas go through the same reader as equations, so no code is run."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from flint import acb, fmpq, fmpq_poly

from fastkov._algebra.embedding import complex_roots
from fastkov._algebra.rational_function import RationalFunction
from fastkov._algebra.rationals import QQ, as_fmpq_poly
from fastkov._kovacic.certificate import certificate_for
from fastkov._kovacic.decide import CASES, findings
from fastkov._kovacic.finding import Derivation, Finding
from fastkov._kovacic.normal_form import NormalForm
from fastkov._limits import deciding, limits
from fastkov._outcome import Outcome
from fastkov._problem import Problem, indexed_root, read_text, showing_place
from fastkov._records import SCHEMA
from fastkov._result import KovacicResult
from fastkov._syntax.linear import equation_with, rational_functions
from fastkov._syntax.parser import parse_expression
from fastkov._syntax.tree import Algebraic, Node, Sum, substituted
from fastkov.errors import InputError, RecordError


def load(record: Mapping[str, Any] | str, *, timeout: float | None = None) -> KovacicResult:
    """The result that a `kovacic` record stands for; the record may be a dict or its JSON text.

    A stored certificate is run through the exact recursion, and a stored `none` is proved again. A record that
    fails raises `RecordError`.

    >>> from fastkov import kovacic
    >>> load(kovacic("y'' = (x**2 + 1)*y").to_dict()).theta
    x
    """
    stored = _as_record(record)
    status, text = stored["status"], _field(stored, "equation", str)
    notes, seconds = tuple(_field(stored, "notes", list, [])), _field(stored, "seconds", int | float)
    blank = Outcome(
        text, {}, None, Derivation(), False, None, seconds, notes, stored.get("id"), stored.get("forced") is True
    )
    if status == "unknown":
        return KovacicResult(replace(blank, gave_up=_field(stored, "message", str)))
    with deciding(timeout):
        problem = read_text(text, _field(stored, "variable", str, None))
        if status == "solved":
            return KovacicResult(_with_certificate(blank, problem, stored))
        form = NormalForm.of(equation := problem.linear())
        found = tuple(findings(form))
    if found[-1].certificates:
        raise RecordError(f"the record says none, but the equation has a solution of degree {found[-1].degree}")
    return KovacicResult(replace(blank, equation=equation, derivation=Derivation(form, found), fast=True))


def check_record(record: Mapping[str, Any] | str, timeout: float | None) -> KovacicResult:
    """As `load`, but also decide again whether the degree is the least one, and what the group is."""
    stored = _as_record(record)
    with deciding(timeout):
        result = load(stored)
        if result.status == "solved" and not result._state.forced and result._state.least.degree != result.degree:
            raise RecordError(f"the certificate holds, but the least degree is {result._state.least.degree}")
        group = result.group.to_dict() if result.group else {}
    claims: list[tuple[str, object, object]] = [
        ("case", stored.get("case"), result.case),
        ("degree", stored.get("degree"), result.degree),
    ]
    claims += [(f"group's {key}", value, group.get(key)) for key, value in _field(stored, "group", dict, {}).items()]
    for name, claimed, true in claims:
        # A later release may decide what the record left open.
        if claimed is not None and claimed != true and claimed not in ("dihedral", "reducible"):
            raise RecordError(f"the record's {name} is {claimed}, but it should be {true}")
    return result


def _as_record(record: object) -> Mapping[str, Any]:
    if isinstance(record, str):
        try:
            record = json.loads(record)
        except (ValueError, RecursionError) as error:
            raise RecordError(f"the record is not JSON: {error}") from error
    if not isinstance(record, Mapping):
        raise RecordError(f"a record is a JSON object, not {type(record).__name__}")
    if record.get("schema") != SCHEMA:
        raise RecordError(f"the record has schema {record.get('schema')!r}, but this release reads schema {SCHEMA}")
    if record.get("task", "kovacic") != "kovacic":
        raise RecordError(f"only records of the task kovacic can be loaded, not those of {record['task']!r}")
    if record.get("status") not in ("solved", "none", "unknown"):
        raise RecordError(f"a record with the status {record.get('status')!r} holds no result")
    return record


def _field(record: Mapping[str, Any], key: str, kind: Any, *default: Any) -> Any:
    if record.get(key) is None and default:
        return default[0]
    if not isinstance(record.get(key), kind) or isinstance(record[key], bool):
        raise RecordError(f"the record's {key!r} is missing, or of the wrong type")
    return record[key]


def _with_certificate(blank: Outcome, problem: Problem, record: Mapping[str, Any]) -> Outcome:
    degree, text = _field(record, "degree", int), _field(record, "theta", str)
    if degree not in CASES:
        raise RecordError(f"the record's degree is {degree}, which is none of 1, 2, 4, 6 and 12")
    # An answer may be far larger than any equation.
    bits = limits().answer_bits
    with replace(limits(), text_length=bits, number_bits=4 * bits, exponent=max(limits().exponent, limits().degree)):
        with showing_place(text, "theta"):
            tree = parse_expression(text, polynomials=problem.variable == "x", euler=False)
        if field := _field(record, "field", dict, None):
            tree = substituted(tree, _field(field, "generator", str), _generator(field))
        terms = tree.terms if isinstance(tree, Sum) else [tree]
        with showing_place(None):
            equation, values = equation_with(problem.tree, terms, problem.unknown, problem.variable, indexed_root)
    P = equation.field.poly([1])
    polar = RationalFunction.of(P * 0)
    for value in values:
        if value.numerator == value.denominator.derivative():
            P *= value.denominator
        else:
            polar += value
    certificate = certificate_for(equation.field, equation.potential(), degree, polar, P)
    if certificate is None:
        raise RecordError(f"the record's theta fails the recursion of degree {degree}")
    finding = Finding(degree, NormalForm.of(equation), "the stored certificate passes the recursion", (certificate,))
    own = problem.linear()
    return replace(blank, equation=own, derivation=Derivation(NormalForm.of(own), (finding,)), reread=equation)


def _generator(field: Mapping[str, Any]) -> Node:
    root, name = _field(field, "root", dict), field["generator"]
    if "exact" in root:
        return parse_expression(_field(root, "exact", str), euler=False)
    ground, (minpoly,) = rational_functions([parse_expression(_field(field, "minpoly", str))], name, indexed_root)
    parts = [parse_expression(_field(root, key, str)) for key in ("real", "imag")]
    real, imag = (
        (part for part in parts if isinstance(part, fmpq)) if all(isinstance(p, fmpq) for p in parts) else (None, None)
    )
    if ground is not QQ or minpoly.numerator.degree() < 1 or real is None or imag is None:
        raise InputError("the record's field needs a minimal polynomial over Q, and a root in decimals")
    poly: fmpq_poly = as_fmpq_poly(minpoly.numerator)

    def near() -> acb:
        return min(complex_roots(poly), key=lambda ball: abs(ball - acb(real, imag)).mid())

    return Algebraic(poly, near, name, lambda: str(name))
