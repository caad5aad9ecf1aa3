from flint import fmpz_poly

def read_plain(text: str) -> list[tuple[fmpz_poly, fmpz_poly]] | None:
    """A, B and C of A y'' + B y' + C y = 0, each as a numerator and a denominator that may share factors.

    The text may hold only integers, x, y with primes, brackets, the four operations and natural exponents, and must
    need little computing. Anything else gives None, and so does an equation with a fault.
    """
