"""Darboux polynomials, integrating factors and first integrals of y^(n) = A/B. Nothing here imports SymPy."""
