# cython: boundscheck=False, wraparound=False, cdivision=True
"""The P_i recursion modulo a power of 2**64, for factors that fit a word. The contract is in narrow.pyi."""

from libc.stdlib cimport free

from fastkov._ext.recursion cimport reach_of
from fastkov._ext.words cimport accumulate, accumulate_word, store, wide_sum, word, zeros


ctypedef struct Term:
    const word *words
    word factor
    word mask  # All ones for a negative factor: -v is the complement of v, plus 1.


cdef inline void combine(word *out, const Term *terms, Py_ssize_t count, Py_ssize_t size) noexcept nogil:
    """Two columns at a time, so the size must be even."""
    cdef wide_sum even = wide_sum(0, 0, 0), odd
    cdef Py_ssize_t i, t
    for t in range(count):
        accumulate_word(&even, terms[t].factor & terms[t].mask)
    for i in range(0, size, 2):
        odd = wide_sum(0, 0, 0)
        for t in range(count):
            accumulate(&even, terms[t].words[i] ^ terms[t].mask, terms[t].factor)
            accumulate(&odd, terms[t].words[i + 1] ^ terms[t].mask, terms[t].factor)
        accumulate_word(&odd, even.high)
        out[i], out[i + 1] = even.low, odd.low
        even.low, even.high, even.top = even.top, odd.top, 0
        accumulate_word(&even, odd.high)


cdef inline Py_ssize_t add_term(Term *terms, Py_ssize_t count, const word *words, long long factor) noexcept nogil:
    terms[count] = Term(words, -factor if factor < 0 else factor, <word>-1 if factor < 0 else 0)
    return count + (factor != 0)


cdef class NarrowRecursion:
    cdef Py_ssize_t N, k, greatest
    cdef readonly Py_ssize_t reach
    # S, T and R, each as 2*reach + 2 matrices. T is shifted by one place, to lie beside S.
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
        cdef Py_ssize_t k = self.k, square = k * k, reach = self.reach, room = length * k * size
        cdef Py_ssize_t low = 0, high = length, done, n, row, j, c, count, at
        cdef const long long *S = self.factors
        cdef const long long *T = S + (2 * reach + 2) * square
        cdef const long long *R = T + (2 * reach + 2) * square
        cdef word *current = block
        cdef word *above = block + room
        cdef word *out = block + 2 * room
        cdef Term *terms = <Term *>(block + 3 * room)
        for done in range(self.N + 1):
            low, high = low + reach, high - 1
            for n in range(low, high):
                for row in range(k):
                    count = 0
                    for j in range(reach + 2):
                        for c in range(k):
                            at = j * square + c * k + row
                            count = add_term(
                                terms,
                                count,
                                current + ((n + 1 - j) * k + c) * size,
                                S[at] * (done * j - (first + n + 1 - j)) - T[at],
                            )
                    for j in range(2 * reach + 1 if done else 0):
                        for c in range(k):
                            count = add_term(
                                terms,
                                count,
                                above + ((n - j) * k + c) * size,
                                -R[j * square + c * k + row] * done * (self.N - done + 1),
                            )
                    combine(out + (n * k + row) * size, terms, count, size)
            above, current, out = current, out, above
        for at in range(low * k * size, high * k * size):
            if current[at]:
                return False
        return True
