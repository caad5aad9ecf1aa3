"""Liouvillian solutions of differential equations, or a proof that there are none."""

from fastkov._conditions.api import conditions
from fastkov._conditions.result import ConditionsResult, Family
from fastkov._dsolve.api import dsolve, evaluate
from fastkov._kovacic.group import GaloisGroup
from fastkov._result import KovacicResult
from fastkov._solve import Candidate, candidates, kovacic
from fastkov._steps import Attempt, Pole
from fastkov.errors import (
    CertificateError,
    EquationSyntaxError,
    FastkovError,
    InputError,
    LimitError,
    NonlinearError,
    NoSolutionError,
    OrderError,
    UndecidedError,
    UnsupportedError,
)

__version__ = "0.1.0"

__all__ = [
    "Attempt",
    "Candidate",
    "CertificateError",
    "ConditionsResult",
    "EquationSyntaxError",
    "Family",
    "FastkovError",
    "GaloisGroup",
    "InputError",
    "KovacicResult",
    "LimitError",
    "NoSolutionError",
    "NonlinearError",
    "OrderError",
    "Pole",
    "UndecidedError",
    "UnsupportedError",
    "candidates",
    "conditions",
    "dsolve",
    "evaluate",
    "kovacic",
]
