"""The exceptions that fastkov raises."""

__all__ = [
    "CertificateError",
    "EquationSyntaxError",
    "FastkovError",
    "InputError",
    "LimitError",
    "NonlinearError",
    "OrderError",
    "UnsupportedError",
]


class FastkovError(Exception):
    """The base of every exception that fastkov raises on purpose."""


class InputError(FastkovError, ValueError):
    """The input cannot be used. `position` is the offset of the fault in the text, where there is one."""

    def __init__(self, message: str, position: int | None = None) -> None:
        super().__init__(message)
        self.position = position


class EquationSyntaxError(InputError):
    """The text is not a well-formed equation."""


class NonlinearError(InputError):
    """The equation is not linear in the unknown and its derivatives."""


class OrderError(InputError):
    """The equation has the wrong order, or its leading coefficient is zero."""


class UnsupportedError(InputError):
    """The equation is well formed, but outside the class that this solver decides."""


class LimitError(InputError):
    """The input is too large or too deeply nested to be read."""


class CertificateError(FastkovError):
    """An answer failed its exact check. This is a fault in fastkov: please report the equation."""
