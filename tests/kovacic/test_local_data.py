"""The short cuts that rest on the exponents alone, against the searches that they spare."""

import itertools
from fractions import Fraction

import pytest
from flint import fmpq, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import families
from fastkov._kovacic import semi_invariants
from fastkov._kovacic.choices import degree_left
from fastkov._kovacic.classical import splitting_form
from fastkov._kovacic.necessary import obstruction
from fastkov._kovacic.polar_parts import polar_parts
from fastkov._kovacic.vertices import from_vertex_exponents
from tests.support import form_of, solved

differences = st.fractions(0, 4, max_denominator=6)


@given(st.lists(differences, min_size=3, max_size=3), st.sampled_from([[0, 1], [2, 0, 1], [0, 0, 1], [0, -3, 1]]))
def test_case_1_is_ruled_out_only_if_no_choice_of_exponents_fits(triple, top):
    pullback = families.pulled_back(triple, fmpq_poly(top), fmpq_poly([1]))
    form = form_of(families.normal_form("", *pullback, None).text)
    split = splitting_form(form)
    choices = itertools.product(*(polar_parts(split, place) for place in split.places))
    assert not (obstruction(form, 1) and any(degree_left(split.field, choice) is not None for choice in choices))


@pytest.mark.parametrize("triple", ["1/2 1/3 1/5", "2/5 2/5 2/5", "1/7 1/7 1/7", "1/2 1/2 1/3"])
def test_case_1_is_ruled_out_by_the_exponents(triple):
    assert obstruction(form_of(families.hypergeometric("", families.differences(triple), None).text), 1)


@given(st.sampled_from(["A4", "S4"]), st.integers(0, 1), st.lists(st.integers(0, 3), min_size=3, max_size=3))
def test_vertices_solve_schwarz_list(group, row, shifts):
    text, even = families.SCHWARZ[group][row]
    shifts[0] += even and sum(shifts) % 2
    triple = [Fraction(part) + shift for part, shift in zip(text.split(), shifts, strict=True)]
    certificate = from_vertex_exponents(form_of(families.hypergeometric("", triple, 0).text), families.DEGREE[group])
    assert certificate.recursion.certify(certificate.P, plainly=True)


@pytest.mark.parametrize("group", ["A4", "S4"])
@pytest.mark.parametrize("size", [(1, 0), (1, 3), (3, 0), (2, 2)])
def test_covariants_find_the_same_degree_without_the_short_cut(group, size, monkeypatch):
    monkeypatch.setattr(semi_invariants, "from_vertex_exponents", lambda form, degree: None)
    assert solved(families.pullback(group, *size).text).degree == families.DEGREE[group]


@given(st.lists(st.integers(-5, 5), min_size=1, max_size=9), st.integers(1, 4), differences)
def test_the_polar_part_at_infinity_is_that_of_a_planted_solution(lower, lead, residue):
    polynomial, exponent = fmpq_poly([*lower, lead]), fmpq(residue.numerator, residue.denominator)
    omega = f"({families.poly_text(polynomial)} + {exponent}/(x - 1))"
    form = form_of(f"y'' = ({omega}' + {omega}**2)*y")
    assert (polynomial, 1 - exponent) in [(p.numerator, p.exponent) for p in polar_parts(form, form.infinity)]
