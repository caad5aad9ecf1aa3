def read_expanded(text: str) -> list[tuple[list[int], int]] | None:
    """A, B and C of A y'' + B y' + C y = 0, each as integer coefficients, lowest first, and their denominator.

    The text may hold only integers, powers of x, y with primes, and sums, products, brackets and division by
    integers. Anything else gives None, and so does an equation with a fault: the general reader then takes over.
    """
