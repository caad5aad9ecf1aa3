"""Bounds on time and size. Passing one ends a search with `unknown`, never with a verdict."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from fastkov.errors import InputError, UndecidedError

MAX_DEGREE = 100_000
MAX_ANSWER_BITS = 8 * 2**30
MAX_FIELD_DEGREE = 128
MAX_NESTING = 100
MAX_INPUT_DEGREE = 100_000
MAX_INPUT_BITS = 2**30

_deadline: ContextVar[tuple[float, float]] = ContextVar("deadline", default=(math.inf, math.inf))


class GaveUp(Exception):
    """A limit was reached before a verdict."""


class OutOfTime(GaveUp):
    def __init__(self, seconds: float) -> None:
        super().__init__(f"the time limit of {seconds:g} s was reached")


class TooLarge(GaveUp):
    """A polynomial would pass a size limit."""


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
        raise InputError(f"timeout must be a positive number of seconds or None, not {seconds!r}")
    own = (math.inf, math.inf) if seconds is None else (time.monotonic() + seconds, seconds)
    token = _deadline.set(min(own, _deadline.get()))
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def deciding(seconds: float | None = None) -> Iterator[None]:
    """A time limit for a public call that has no status to return."""
    try:
        with time_limit(seconds):
            yield
    except GaveUp as reason:
        raise UndecidedError(str(reason)) from None


def checkpoint() -> None:
    """Long loops call this, since a running FLINT call cannot be interrupted."""
    deadline, seconds = _deadline.get()
    if time.monotonic() > deadline:
        raise OutOfTime(seconds)


def check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        size = degree if degree < 10**30 else "over 10**30"
        raise TooLarge(f"a solution may need a polynomial of degree {size}; the limit is {MAX_DEGREE}")


def check_answer_size(bits: int) -> None:
    if bits > MAX_ANSWER_BITS:
        raise TooLarge(f"the answer would pass the size limit of {MAX_ANSWER_BITS // 2**23} MiB")
