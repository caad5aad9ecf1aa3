"""Fields of constants, polynomials over them, linear systems and modular lifting."""
