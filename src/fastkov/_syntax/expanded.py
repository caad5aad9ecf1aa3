"""The short way from text to an equation, for polynomial coefficients over Q that are written out."""

from flint import fmpq_poly, fmpz_poly

from fastkov._algebra.rational_function import RationalFunction
from fastkov._algebra.rationals import QQ
from fastkov._ext.expanded import read_expanded
from fastkov._kovacic.equation import Equation
from fastkov._limits import Limits, limits

_DEFAULT = Limits()
_ONE = fmpq_poly([1])
_ZERO = RationalFunction(fmpq_poly([]), _ONE)


def expanded_equation(text: str) -> Equation | None:
    """None leaves the text to the general reader, which alone names faults and enforces limits."""
    own = limits()
    # The kernel's own bounds are within the default limits.
    if own.nesting < _DEFAULT.nesting or own.exponent < _DEFAULT.exponent or own.number_bits < _DEFAULT.number_bits:
        return None
    if len(text) > own.text_length or (found := read_expanded(text)) is None:
        return None
    return Equation(QQ, (_coefficient(*found[0]), _coefficient(*found[1]), _coefficient(*found[2])))


def _coefficient(numerators: list[int], denominator: int) -> RationalFunction:
    if not numerators:
        return _ZERO
    poly = fmpq_poly(fmpz_poly(numerators))
    return RationalFunction(poly if denominator == 1 else poly / denominator, _ONE)
