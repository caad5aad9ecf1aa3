"""Cython kernels on machine words."""
