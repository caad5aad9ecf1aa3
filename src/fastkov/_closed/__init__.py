"""Closed forms: exact integration, and bases of solutions as SymPy expressions."""
