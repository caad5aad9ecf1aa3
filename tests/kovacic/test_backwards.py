"""Equations built from a chosen solution."""

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks import families
from tests.support import (
    constants,
    form_of,
    fractions,
    least_degree,
    nonzero,
    poly_texts,
    solved,
    with_product,
    with_solution,
)


@st.composite
def rational_omegas(draw):
    constant = draw(constants)
    terms = [draw(poly_texts(0, 2, constant)) if draw(st.booleans()) else "0"]
    for _ in range(draw(st.integers(0, 3))):
        f = draw(poly_texts(1, 3, constant))
        kinds = [f"({draw(fractions)})*{f}'/{f}", f"{f}'/{f}", f"{draw(poly_texts(0, 2, constant))}/{f}"]
        terms.append(draw(st.sampled_from([*kinds, f"{draw(poly_texts())}/{f}**{draw(st.integers(2, 3))}"])))
    return " + ".join(terms)


@given(rational_omegas())
def test_a_rational_omega_gives_case_1(omega):
    assert solved(with_solution(omega)).degree == 1


@given(poly_texts(0, 4), poly_texts(0, 3), nonzero)
def test_conjugate_exponential_solutions_give_case_1(top, bottom, wronskian_squared):
    result = solved(with_product(f"({top}/{bottom})**2", wronskian_squared))
    assert result.degree == 1
    assert result.group.name == "G_m" or result.group.name.startswith("C")


@given(constants.flatmap(lambda c: poly_texts(1, 4, c)), poly_texts(0, 2), poly_texts(0, 2), nonzero)
def test_a_product_that_is_a_square_root_gives_case_2(radicand, top, bottom, wronskian_squared):
    assume(sympy.discriminant(sympy.parse_expr(radicand), sympy.Symbol("x")).expand() != 0)
    result = solved(with_product(f"{radicand}*({top}/{bottom})**2", wronskian_squared))
    # The exponential may itself be algebraic of degree 2, which leaves a smaller group.
    assert result.degree == 2 or result.group.order in (1, 2, 4)


@given(st.sampled_from(["A4", "S4", "A5"]), st.integers(1, 4), st.integers(0, 3), st.integers(0, 10**6))
def test_a_pullback_of_a_polyhedral_equation_gives_case_3(group, degree, shift, seed):
    problem = families.pullback(group, degree, shift, seed)
    # A map that branches over the singular points can shrink the group.
    assume(form_of(problem.text).S.degree() == 5 * degree - 2)
    result = solved(problem.text)
    assert (result.case, result.degree, result.group.name) == (3, problem.degree, f"2.{group}")


@pytest.mark.parametrize("group", ["A4", "S4", "A5"])
@pytest.mark.parametrize("constant", ["I", "2**(1/3)", "sqrt(2) + sqrt(3)", "CRootOf(x**5 - x - 1, 2)"])
def test_case_3_over_number_fields(group, constant):
    problem = families.over_field(group, constant, 2, 1)
    assert solved(problem.text).degree == problem.degree


@pytest.mark.parametrize("group", ["A4", "S4", "A5"])
def test_large_shifts(group):
    problem = families.shifted(group, 60)
    assert solved(problem.text).degree == problem.degree


@pytest.mark.parametrize("degree", [2, 5, 16])
def test_a_changed_accessory_parameter_leaves_no_solution(degree):
    assert least_degree(families.near_miss(degree).text) is None


@pytest.mark.parametrize("count", [5, 12, 64])
@pytest.mark.parametrize("reducible", [True, False])
def test_many_poles_need_no_search(count, reducible):
    problem = families.many_poles(count, reducible)
    assert least_degree(problem.text, timeout=60) == problem.degree


@pytest.mark.parametrize(
    "term",
    [
        lambda k: f"{k}/(x - {k})**2",
        lambda k: f"{k}*sqrt(2)/(x - {k})",
        lambda k: f"(x + {k})/(x**2 + {k})",
        lambda k: f"1/({k + 1}*(x - {k}))",
        lambda k: f"({50 * k} + 1/3)/(x - {k})",
    ],
)
def test_many_choices_of_every_kind(term):
    omega = " + ".join(term(k) for k in range(1, 25)) + " + x + 2*x/(x**2 - 7)"
    assert solved(with_solution(omega), timeout=60).degree == 1
    assert least_degree(with_solution(omega) + " + y/(x - 1)/(x**2 - 7)", timeout=60) is None
