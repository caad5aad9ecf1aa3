"""SymPy in and out. Nothing else in the package imports SymPy."""
