"""The short way from text to an equation over Q, in x and y, that needs no tree."""

from flint import fmpq_poly, fmpz_poly

from fastkov._algebra.rational_function import RationalFunction
from fastkov._algebra.rationals import QQ
from fastkov._ext.scanner import read_plain
from fastkov._kovacic.equation import Equation
from fastkov._limits import Limits, limits

_DEFAULT = Limits()
_ONE = fmpq_poly([1])
_ZERO = RationalFunction(fmpq_poly([]), _ONE)


def plain_equation(text: str) -> Equation | None:
    """None leaves the text to the general reader, which alone names faults and enforces limits."""
    own = limits()
    # The scanner's own bounds are within the default limits.
    if own.nesting < _DEFAULT.nesting or own.exponent < _DEFAULT.exponent or own.number_bits < _DEFAULT.number_bits:
        return None
    if len(text) > own.text_length or (found := read_plain(text)) is None:
        return None
    return Equation(QQ, (_coefficient(*found[0]), _coefficient(*found[1]), _coefficient(*found[2])))


def _coefficient(top: fmpz_poly, bottom: fmpz_poly) -> RationalFunction:
    if not top:
        return _ZERO
    if bottom.is_one():
        return RationalFunction(fmpq_poly(top), _ONE)
    return RationalFunction.of(fmpq_poly(top), fmpq_poly(bottom))
