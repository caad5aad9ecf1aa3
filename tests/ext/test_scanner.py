"""The quick reader against the general one, which is its twin."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import fastkov
from fastkov._problem import read, read_text
from fastkov._syntax.plain import plain_equation

numbers = st.sampled_from(["0", "1", "2", "007", "36", "9" * 19, str(2**64), "7" * 5000])
atoms = numbers | st.sampled_from(["x", "x**2", "x^3", "x ** 0"])


def combined(parts):
    return st.one_of(
        st.builds("({}{}{})".format, parts, st.sampled_from(["+", " - ", " + "]), parts),
        st.builds("{}{}{}".format, parts, st.sampled_from(["*", " * "]), parts),
        st.builds("(-{})".format, parts),
        st.builds("{}/{}".format, parts, st.sampled_from(["2", "15", str(3**50)])),
    )


def with_quotients(parts):
    quotients = st.builds("{}/{}".format, parts, parts)
    return combined(parts) | quotients | st.builds("({})**{}".format, parts, st.integers(0, 3))


polynomials = st.recursive(atoms, combined, max_leaves=6)
functions = st.recursive(atoms, with_quotients, max_leaves=7)
shapes = st.sampled_from(
    [
        "{}*y'' + {}*y' + {}*y = 0",
        "-y''*{} = {}*y - y'*{}",
        "{}*(y'' - {}*y)/3 + 0 = (y' + y)/{} + 0*x",
        "0 = ({}*y'' + y')*{} - {}*y",
        " y'' + {}*y'' + {}*y - {}*y ",
    ]
)
equations = st.builds(str.format, shapes, functions, functions, functions)


def agree(text):
    """Whether the quick reader takes the text. If so, the general one must read the same."""
    quick = plain_equation(text)
    if quick is not None:
        assert quick == read_text(text, None).linear()
    return quick is not None


@settings(max_examples=300)
@given(equations)
def test_what_is_taken_is_read_alike(text):
    assume(agree(text))


@given(polynomials, polynomials)
def test_plain_text_is_taken(B, C):
    assume(len(B + C) < 300)
    assert agree(f"y'' + {B}*y' = {C}*y")


def test_long_numbers_are_taken():
    assert agree(f"y'' = (-{'7' * 5000}*x**9000 + (-{'8' * 5000})*x - 1/2)*y")


@pytest.mark.parametrize("C", ["1/x", "-(4*x - 5)/(8*x**2*(x - 1))", "2/x**2*(x + 1)^3/3 + 1/(1 + 1/x) - x"])
def test_quotients_are_taken(C):
    assert agree(f"y'' + ({C})*y = 0")


@settings(max_examples=1500)
@given(equations, st.lists(st.tuples(st.floats(0, 1), st.integers(0, 1), st.sampled_from([*"xy'*/^()+-= 02.e", ""]))))
def test_damaged_text(text, edits):
    text = text.replace("7" * 5000, "7")
    for where, cut, new in edits[:2]:
        index = int(where * len(text))
        text = text[:index] + new + text[index + cut :]
    assert plain_equation(text) is None or agree(text)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "y'' = 2**3*y",
            "y'' = x**2**3*y",
            "y'' = y/2**2",
            "y'' = y/(x - x)",
            "y'' = x/y",
            "y'' = y/0",
            "y'' = 1e3*y",
            "y'' = 2x*y",
        ),
        *("y''' = y", "y' = y", "y'' = y*y", "y'' = (y + 1)*(y' + 1)", "y'' = 1", "0*y'' = y", "y'' = (x*y)'"),
        *("y'' = y(x)", "y'' = y = 0", "y'' =", "", "y'' = y\0 + x*y", "y'' = x**10001*y", "y'' = x**-1*y"),
        "y'' = " + "(" * 9 + "y" + ")" * 9,
        "y'' = y" + "*(x + 1)" * 9,
        "y'' = y*((x + 1)**60)**60",
        "y'' = y*(" + " + ".join(f"(x + {n})**2" for n in range(101)) + ")",
        "y'' = y*(" + " + ".join(f"x/{10**12 + n}" for n in range(40)) + ")",
        "y'' = y" + "*99" * 200,
        "y'' = y/" + "7" * 400,
        "y'' = y*(((99)**200)**200)**200",
    ],
)
def test_other_text_is_left_to_the_general_reader(text):
    assert plain_equation(text) is None


@pytest.mark.parametrize("limit", [{"text_length": 5}, {"nesting": 1}, {"exponent": 4}, {"number_bits": 8}])
def test_limits_hold_for_plain_text(limit):
    with fastkov.Limits(**limit), pytest.raises(fastkov.LimitError):
        fastkov.kovacic("y'' = ((x**5 + 100)*(x + 100))*y")


def test_the_names_that_a_caller_gives_count():
    assert fastkov.kovacic("y'' = x*y", variable="t").parameters == ("x",)
    with pytest.raises(fastkov.InputError):
        read("y'' = x*y", function="u(x)").linear()
