"""Kummer-Liouville reduction and generation, for coefficients that need not be rational."""
