"""The short route to case 3. Its twin is the general route."""

import itertools
import pickle
import time
from fractions import Fraction

import pytest
from flint import fmpq_poly, fmpz, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

import fastkov
from benchmarks.families import DEGREE, SCHWARZ, X, differences, hypergeometric, normal_form, pulled_back, schwarz
from fastkov._ext.polyhedral import solve
from fastkov._kovacic.decide import findings
from fastkov._kovacic.polyhedral import _PROBE, polyhedral
from fastkov._limits import time_limit
from tests.support import form_of

ONE = fmpq_poly([1])
LIST = [problem for group in DEGREE for problem in schwarz(group)]
# The fibres over 0, 1 and infinity, and the other critical points, are rational.
MAPS = [
    (X, ONE),
    (X**2, ONE),
    (X**2 * (3 - 2 * X), ONE),
    ((X + 1) ** 2, 4 * X),
    (X**2 * 9 - 16, 9 * ONE),
    (4 * (X**2 - X + 1) ** 3, 27 * X**2 * (X - 1) ** 2),
]
DIFFERENCES = [Fraction(n, d) for d in (1, 2, 3, 4, 5, 6) for n in range(2 * d) if Fraction(n, d).denominator == d]


def short_degree(text):
    """After comparing it with the general route's."""
    form = form_of(text)
    short = polyhedral(form.r)
    if short is None:
        return None
    general, own = list(findings(form)), short.findings
    assert [(f.degree, f.reason, len(f.certificates)) for f in own] == [
        (f.degree, f.reason, len(f.certificates)) for f in general
    ]
    certificate = own[-1].certificates[0]
    assert certificate.recursion.certify(certificate.P, plainly=True)
    return short.degree


def moved(triple, top, bottom, matrix=(1, 0, 0, 1)):
    """The pullback, after a Moebius map."""
    a, b, c, d = matrix
    degree = max(top.degree(), bottom.degree())
    top, bottom = (
        sum(k * (a * X + b) ** i * (c * X + d) ** (degree - i) for i, k in enumerate(poly.coeffs()))
        for poly in (top, bottom)
    )
    return pulled_back(triple, top, bottom)


def text_of(numerator, denominator):
    return normal_form("", numerator, denominator, None).text


def matrices(bound):
    return st.tuples(*[st.integers(-bound, bound)] * 4).filter(lambda m: m[0] * m[3] != m[1] * m[2])


triples = st.sampled_from([differences(text) for rows in SCHWARZ.values() for text, _ in rows]).flatmap(st.permutations)


@pytest.mark.parametrize("problem", LIST, ids=lambda problem: problem.name)
def test_the_record_is_that_of_the_general_route(problem, monkeypatch):
    assert short_degree(problem.text) == problem.degree
    short = fastkov.kovacic(problem.text)
    monkeypatch.setattr("fastkov._solve.polyhedral", lambda r: None)
    general = fastkov.kovacic(problem.text)
    assert short.to_dict() | {"seconds": 0} == general.to_dict() | {"seconds": 0}
    assert (str(short), short.attempts, short.poles) == (str(general), general.attempts, general.poles)


def test_every_small_triple():
    found = [short_degree(hypergeometric("", t, None).text) for t in itertools.product(DIFFERENCES[::2], repeat=3)]
    assert set(found) == {None, 4, 6, 12}


@given(triples, matrices(3))
def test_any_three_small_points_take_the_short_route(triple, matrix):
    expected = short_degree(hypergeometric("", triple, None).text)
    assert expected is not None
    assert short_degree(text_of(*moved(triple, X, ONE, matrix))) == expected


@given(triples, st.sampled_from(MAPS), st.sampled_from([2, 9, 99, 10**4, 10**9]).flatmap(matrices))
def test_more_points_and_larger_numbers(triple, quotient, matrix):
    text = text_of(*moved(triple, *quotient, matrix))
    assert short_degree(text) in (None, list(findings(form_of(text)))[-1].degree)


@pytest.mark.parametrize(
    ("text", "quotient", "points", "degree"),
    [
        ("1/3 1/5 1/2", MAPS[1], 3, 12),
        ("1/3 1/5 1/2", MAPS[2], 4, 12),
        ("1/3 1/3 2/3", MAPS[2], 4, 4),
        ("2/3 1/4 1/4", MAPS[4], 5, 6),
        ("1/5 1/3 1/2", MAPS[4], 5, 12),
        # These pullbacks have dihedral groups.
        ("1/4 1/4 2/3", MAPS[2], 4, None),
        ("2/3 1/4 1/4", MAPS[5], 6, None),
    ],
)
def test_pullbacks_with_rational_points(text, quotient, points, degree):
    equation = text_of(*moved(differences(text), *quotient))
    assert len(form_of(equation).finite) == points
    assert short_degree(equation) == degree


@given(st.sampled_from(["1/3 1/5 1/2", "1/3 1/3 2/3"]), st.integers(-(2**20), 2**20).filter(bool), st.integers(0, 24))
def test_a_changed_accessory_parameter_fails_the_check(text, change, twos):
    """The exponents stay, so only the recursion can tell."""
    form = form_of(text_of(*moved(differences(text), *MAPS[2])))
    assert polyhedral(form.r) is not None
    assert polyhedral(form_of(text_of(form.R + form.S * change * 2**twos, form.S**2)).r) is None


@pytest.mark.parametrize(
    "text",
    [
        "1/3 1/3 1/3",  # reducible
        "1/2 1/2 1/3",  # dihedral
        "1/2 1/2 1/5",
        "1/2 1/4 1/4",
        "1/2 1/4 1/5",
        "0 1/2 1/3",
        "1/2 1/3 1/7",
        "21/2 31/3 51/5",  # P is too long
    ],
)
def test_other_equations_are_left_alone(text):
    assert polyhedral(form_of(hypergeometric("", differences(text), None).text).r) is None


@given(
    st.lists(st.integers(-(2**64), 2**64) | st.integers(-9, 9), max_size=13),
    st.sampled_from([1, 4, 3600, 2**62, 2**63 - 1, 2**70]),
    st.lists(st.integers(-(2**64), 2**64) | st.integers(-9, 9), max_size=8),
    st.sampled_from([1, 2, 2**31, 2**63 - 1]),
)
def test_arbitrary_numbers_give_no_certificate(top, bottom, S, lead):
    assert solve(fmpz_poly(top), fmpz(bottom), fmpz_poly([*S, lead]), 100) is None


def test_a_denominator_that_only_looks_like_a_square():
    assert polyhedral(form_of(text_of(ONE, X**4 + (X - _PROBE) * X)).r) is None


def test_signs_are_checked():
    with pytest.raises(ValueError, match="must be positive"):
        solve(fmpz_poly([1]), fmpz(0), fmpz_poly([0, -1, 1]), 100)


def test_the_limits_hold():
    text = hypergeometric("", differences("1/2 1/3 4/5"), None).text
    assert short_degree(text) == 12
    for tight in (fastkov.Limits(degree=1), fastkov.Limits(answer_bits=1)):
        with tight:
            assert fastkov.kovacic(text).status == "unknown"
    with fastkov.Limits(degree=10**30):
        assert polyhedral(form_of(text).r).degree == 12
    assert fastkov.kovacic(text, timeout=1e-9).status == "unknown"


def test_a_result_outlasts_its_limits_and_pickles():
    result = fastkov.kovacic(LIST[-1].text)
    copy = pickle.loads(pickle.dumps(result))
    with time_limit(1e-9):
        time.sleep(1e-3)
        assert result.attempts[-1].succeeded
    assert copy.to_dict() == result.to_dict() == pickle.loads(pickle.dumps(result)).to_dict()
    assert copy.verify()
