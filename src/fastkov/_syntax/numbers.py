"""Floating-point input."""

import math

from flint import fmpq

from fastkov.errors import InputError


def exact_float(value: float, fits_double: bool = True) -> fmpq:
    """A float such as 0.5 or 3.0, which no rounding can have made. A rounded 5/18 would give a wrong `none`."""
    if fits_double and math.isfinite(value):
        numerator, denominator = value.as_integer_ratio()
        if denominator <= 2**10 and abs(numerator) <= 2**40:
            return fmpq(numerator, denominator)
    raise InputError(f"the float {value!r} may be rounded; give a Fraction, a SymPy Rational or text")
