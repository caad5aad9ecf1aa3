"""Formulas in ball arithmetic: the last check of an answer, and its values along a path."""
