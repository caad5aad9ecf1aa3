"""Liouvillian solutions of differential equations, or a proof that there are none."""

from fastkov._kovacic.group import GaloisGroup
from fastkov._result import KovacicResult
from fastkov._solve import kovacic
from fastkov.errors import (
    CertificateError,
    EquationSyntaxError,
    FastkovError,
    InputError,
    LimitError,
    NonlinearError,
    OrderError,
    UnsupportedError,
)

__version__ = "0.1.0"

__all__ = [
    "CertificateError",
    "EquationSyntaxError",
    "FastkovError",
    "GaloisGroup",
    "InputError",
    "KovacicResult",
    "LimitError",
    "NonlinearError",
    "OrderError",
    "UnsupportedError",
    "kovacic",
]
