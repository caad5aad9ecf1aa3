# The number-theoretic transform. Roots of unity are in Montgomery form and in bit-reversed order, so a block
# of butterflies needs only one. Values are reduced lazily: 4p fits in a word.

from fastkov._ext.montgomery cimport Prime, below, lazy_times, montgomery_form, power, times
from fastkov._ext.words cimport word


cdef inline void fill_roots(word *roots, Py_ssize_t size, word primitive, Prime m) noexcept nogil:
    """The size/2 roots that transforms of up to `size` points need, from a root of order `size`."""
    cdef Py_ssize_t known = 1, i
    cdef word step
    roots[0] = montgomery_form(1, m)
    while 2 * known < size:
        step = montgomery_form(power(primitive, size // (4 * known), m), m)
        for i in range(known):
            roots[known + i] = times(roots[i], step, m)
        known *= 2


cdef inline void forward(word *values, Py_ssize_t size, const word *roots, Prime m) noexcept nogil:
    """Coefficients below 4p to values below 2p."""
    cdef Py_ssize_t blocks = 1, half = size >> 1, block, i
    cdef word twice = 2 * m.p, root, u, v
    cdef word *left
    while half:
        for block in range(blocks):
            root = roots[block]
            left = values + 2 * half * block
            for i in range(half):
                u = below(left[i], twice)
                v = lazy_times(left[i + half], root, m)
                left[i] = u + v
                left[i + half] = u + twice - v
        blocks <<= 1
        half >>= 1
    for i in range(size):
        values[i] = below(values[i], twice)


cdef inline void backward(word *values, Py_ssize_t size, const word *inverse_roots, Prime m) noexcept nogil:
    """Values below 2p to `size` times the coefficients, below 2p."""
    cdef Py_ssize_t blocks = size >> 1, half = 1, block, i
    cdef word twice = 2 * m.p, root, u, v
    cdef word *left
    while blocks:
        for block in range(blocks):
            root = inverse_roots[block]
            left = values + 2 * half * block
            for i in range(half):
                u = left[i]
                v = left[i + half]
                left[i] = below(u + v, twice)
                left[i + half] = lazy_times(u + twice - v, root, m)
        blocks >>= 1
        half <<= 1
