from dataclasses import replace

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import fastkov
from fastkov._algebra.rational_function import RationalFunction
from fastkov._kovacic import polynomial_solutions
from fastkov._kovacic.certificate import Certificate
from fastkov._kovacic.finding import Derivation
from tests.kovacic.test_invariance import POTENTIALS
from tests.support import nonzero, solved, x

SOLVABLE = [r for r, degree in POTENTIALS if degree]


def with_certificate(result, certificate):
    state = result._state
    last = replace(state.findings[-1], certificates=(certificate,))
    return fastkov.KovacicResult(replace(state, derivation=Derivation(state.form, (*state.findings[:-1], last))))


@given(st.sampled_from(SOLVABLE), nonzero, st.integers(2, 6))
def test_a_corrupted_certificate_is_rejected(r, amount, power):
    result = solved(f"y'' = ({r})*y")
    recursion, P = result._state.certificate.recursion, result._state.certificate.P
    change = recursion.field.poly([amount]).left_shift(P.degree() + power)
    assert with_certificate(result, Certificate(recursion, P)).verify()
    assert not with_certificate(result, Certificate(recursion, P + change.left_shift(12))).verify()
    assert not with_certificate(result, Certificate(replace(recursion, T=recursion.T + change), P)).verify()
    assert not with_certificate(result, Certificate(recursion, P * 0)).verify()


@pytest.mark.parametrize("r", SOLVABLE)
def test_verify_reads_r_from_the_equation(r):
    result = solved(f"y'' = ({r})*y")
    equation = result._state.equation
    A, B, C = equation.coefficients
    other = replace(equation, coefficients=(A, B, C + RationalFunction.of(equation.field.poly([0, 1])) ** -5))
    assert not fastkov.KovacicResult(replace(result._state, equation=other)).verify()


def test_a_faulty_search_raises_and_gives_no_verdict(monkeypatch):
    honest = polynomial_solutions.banded_solutions
    monkeypatch.setattr(polynomial_solutions, "banded_solutions", lambda *a: [P + 1 for P in honest(*a)])
    with pytest.raises(fastkov.CertificateError):
        fastkov.kovacic("y'' = (x**2 - 401)*y")


@pytest.mark.parametrize("r", SOLVABLE)
def test_the_roots_of_the_polynomial_solve_the_riccati_equation(r):
    """By SymPy alone: G divides its own derivative along omega' = r - omega**2."""
    result, omega = solved(f"y'' = ({r})*y"), sympy.Symbol("omega")
    G = result.riccati_polynomial
    flow = G.diff(x) + G.diff(omega) * (sympy.parse_expr(r) - omega**2)
    for point in (3, 7):
        at_point, moved = (sympy.Poly(e.subs(x, point).expand(), omega, extension=True) for e in (G, flow))
        assert at_point.degree() == result.degree
        assert moved.rem(at_point).is_zero
        top, second = at_point.all_coeffs()[:2]
        assert sympy.simplify(second / top + result.theta.subs(x, point)) == 0
