"""Changes of variable that must keep the least degree."""

from hypothesis import assume, given
from hypothesis import strategies as st

from tests.support import constants, form_of, least_degree, poly_texts, small

POTENTIALS = [
    ("0", 1),
    ("-1", 1),
    ("x**2 - 5", 1),
    ("x**2 - 4", None),
    ("x", None),
    ("1/x", None),
    ("-1/(4*x**2)", 1),
    ("2/x**2 - 3", 1),
    ("5/(x**2 + 1)**2", 1),
    ("1/x - 3/(16*x**2)", 2),
    ("-54*x/(16*(x**3 - 2)**2)", 2),
    ("(-32*x**2 + 27*x - 27)/(144*x**2*(x - 1)**2)", 4),
    ("(-3*x**2/16 - 202/144)/(x**2 - 2)**2", 4),
    ("(585*x**2 - 701*x + 756)/(576*x**2*(x - 1)**2)", 6),
    ("(-864*x**2 + 739*x - 675)/(3600*x**2*(x - 1)**2)", 12),
    ("(-864*x**2 + 740*x - 675)/(3600*x**2*(x - 1)**2)", None),
]
potentials = st.sampled_from(POTENTIALS)


@given(potentials, small, small, small, small, constants)
def test_moebius_changes_of_x(potential, a, b, c, d, constant):
    assume(a * d and a * d != b * c)
    (r, degree), f = potential, f"(({a}*x + {b}*{constant})/({c}*x + {d}))"
    assert least_degree(f"y'' - {f}''/{f}'*y' = ({f}')**2*({r.replace('x', f)})*y") == degree


@given(potentials, constants.flatmap(lambda c: poly_texts(0, 3, c)), poly_texts())
def test_multiplying_y_by_a_rational_function(potential, top, bottom):
    (r, degree), f = potential, f"({top}/{bottom})"
    assert least_degree(f"({f}*y)'' = ({r})*{f}*y") == degree


@given(potentials, poly_texts(), poly_texts(0, 2))
def test_multiplying_y_by_an_exponential(potential, top, bottom):
    (r, degree), g = potential, f"({top}/{bottom})"
    assert least_degree(f"y'' + 2*{g}*y' + ({g}' + {g}**2)*y = ({r})*y") == degree


@given(potentials, poly_texts(0, 2))
def test_a_gauge_transformation_adds_only_apparent_singularities(potential, g):
    """The equation of u = y' + g*y."""
    r, degree = potential
    q = f"({g}' + ({r}) - {g}**2)"
    assume(form_of(f"y'' = {q}*y").r)
    assert least_degree(f"((y' - {g}*y)/{q})' + {g}*(y' - {g}*y)/{q} = y") == degree
