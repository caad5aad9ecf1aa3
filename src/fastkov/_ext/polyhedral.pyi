from flint import fmpz, fmpz_poly

def solve(top: fmpz_poly, bottom: fmpz, S: fmpz_poly, limit: int) -> tuple[int, list[int], int, list[int]] | None:
    """A certificate of the least degree for r = top/bottom/s**2, where s is the primitive S made monic.

    Returns N, the coefficients of T, a number c and the coefficients of P, for theta = T/(c s) + P'/P. It has passed
    the exact recursion, and the exponents rule out every lower N.

    None is no verdict. It comes unless S has 2 to 6 distinct rational roots, the equation is in case 3, its exponent
    differences show the group, P's degree is at most 6 and the limit, and all numbers are small.
    """
