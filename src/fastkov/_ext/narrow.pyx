# cython: boundscheck=False, wraparound=False, cdivision=True
"""The P_i recursion modulo a power of 2**64, for factors that fit a word. The contract is in narrow.pyi."""

from libc.stdlib cimport free

from fastkov._ext.recursion cimport reach_of
from fastkov._ext.words cimport store, word, zeros
from fastkov._ext.wrapping cimport Narrow, Term, next_term


cdef class NarrowRecursion:
    cdef Py_ssize_t N, k, greatest
    cdef readonly Py_ssize_t reach
    # S, T and R, laid out as in `Narrow`.
    cdef long long *factors

    def __cinit__(self, Py_ssize_t N, list S, list T, list R, Py_ssize_t k, Py_ssize_t greatest):
        cdef Py_ssize_t square = k * k, i, j
        if not (0 < N <= 1000 and 0 < k <= 1000 and greatest >= 0):
            raise ValueError("N or k is not from 1 to 1000, or the greatest degree is negative")
        if len(S) % square or len(T) % square or len(R) % square:
            raise ValueError("a polynomial must consist of whole matrices")
        self.N, self.k, self.greatest = N, k, greatest
        self.reach = reach_of(len(S) // square, len(T) // square, len(R) // square)
        s, t, r = [max(map(abs, poly), default=0) for poly in (S, T, R)]
        if s * (<object>greatest + (N + 1) * (self.reach + 1)) + t + r * (N + 1) * (N + 1) >= 2**62:
            raise OverflowError("the factors do not fit a word")
        self.factors = <long long *>zeros(3 * (2 * self.reach + 2) * square)
        for i, poly in enumerate((S, T, R)):
            for j in range(len(poly)):
                self.factors[(i * (2 * self.reach + 2) + (i == 1)) * square + j] = poly[j]

    def __dealloc__(self):
        free(self.factors)

    def vanishes(self, list values, Py_ssize_t first, Py_ssize_t bits):
        cdef Py_ssize_t k = self.k, length = len(values) // k, size = 2 * (bits // 128 + 1), i
        if len(values) % k or not 0 <= bits < 2**40 or max(-first, first + length) > self.greatest:
            raise ValueError("the values must be whole coefficients, of degrees up to the greatest")
        cdef Py_ssize_t room = length * k * size
        cdef word *block = zeros(3 * room + 3 * (self.reach + 1) * k * sizeof(Term))
        cdef bint passed
        try:
            for i in range(length * k):
                store(block + i * size, size, values[i])
            with nogil:
                passed = self.run(block, first, length, size)
        finally:
            free(block)
        return passed

    cdef bint run(self, word *block, Py_ssize_t first, Py_ssize_t length, Py_ssize_t size) noexcept nogil:
        cdef Py_ssize_t stride = self.k * size, room = length * stride, span = (2 * self.reach + 2) * self.k * self.k
        cdef Py_ssize_t low = 0, high = length, done, n, at
        cdef Narrow e = Narrow(self.N, self.k, self.reach, self.factors, self.factors + span, self.factors + 2 * span)
        cdef word *current = block
        cdef word *above = block + room
        cdef word *out = block + 2 * room
        cdef Term *terms = <Term *>(block + 3 * room)
        for done in range(self.N + 1):
            low, high = low + self.reach, high - 1
            for n in range(low, high):
                at = n * stride
                next_term(e, done, first + n, out + at, current + at, above + at, size, terms)
            above, current, out = current, out, above
        for at in range(low * stride, high * stride):
            if current[at]:
                return False
        return True
