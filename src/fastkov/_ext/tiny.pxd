# The P_i recursion over Q for a P of low degree, when S, T, R and P all fit words: the search for P, and its check.

from libc.math cimport fabs, frexp
from libc.stdlib cimport llabs
from libc.string cimport memset

from fastkov._ext.montgomery cimport Prime, add, cofactor_below, prime_of, product, subtract, times
from fastkov._ext.ring cimport Ring, echelon, true_length
from fastkov._ext.words cimport word
from fastkov._ext.wrapping cimport Narrow, Term, next_term


cdef enum:
    MAX_N = 12
    # The degree of S, and so of the reach and of the factors in a `Narrow`.
    MAX_POINTS = 6
    MAX_REACH = MAX_POINTS - 1
    WIDTH = 2 * MAX_POINTS
    # With more terms than this, P's coefficients are seldom small enough to be read off one prime.
    MAX_LENGTH = 7
    LAST_LENGTH = MAX_LENGTH + (MAX_N + 1) * MAX_REACH
    # Each of the 13 steps adds less than a word to a P of one word.
    MAX_SIZE = 14
    # A step reads this many terms below its own, and one above.
    MARGIN = 2 * MAX_REACH
    ROOM = (MARGIN + LAST_LENGTH + 1) * MAX_SIZE


cdef inline double norm(const long long *values, Py_ssize_t count) noexcept nogil:
    cdef double total = 0
    cdef Py_ssize_t i
    for i in range(count):
        total += fabs(<double>values[i])
    return total


cdef inline Py_ssize_t words_needed(Narrow e, const long long *P, Py_ssize_t length) noexcept nogil:
    """An even number of words that holds each coefficient of P_(-1) with its sign. 0 if a factor is too large."""
    cdef Py_ssize_t width = 2 * e.reach + 2, done
    cdef double S = norm(e.S, width), T = norm(e.T, width), R = norm(e.R, width)
    cdef double current = norm(P, length), above = 0, first, second
    cdef int bits
    for done in range(e.N + 1):
        # These bound the sums of the factors in `next_term`.
        first, second = S * (done * (e.reach + 1) + length + (done + 1) * e.reach + 1) + T, R * done * (e.N - done + 1)
        if max(first, second) > 2.0**61:
            return 0
        above, current = current, first * current + second * above
    # One bit is for the sign, and one covers all rounding.
    frexp(current, &bits)
    return 2 * ((bits + 1) // 128 + 1)


cdef inline const word *remainder(
    Narrow e, const long long *P, Py_ssize_t length, Py_ssize_t size, word *block
) noexcept nogil:
    """The length + (N + 1)*reach terms of P_(-1). The block has 3*ROOM words."""
    cdef Py_ssize_t room = (MARGIN + length + (e.N + 1) * e.reach + 1) * size, done, n, j
    cdef word *current = block + MARGIN * size
    cdef word *above = current + room
    cdef word *out = above + room
    cdef Term terms[3 * (MAX_REACH + 1)]
    memset(block, 0, 3 * room * sizeof(word))
    for n in range(length):
        for j in range(size):
            current[n * size + j] = <word>P[n] if j == 0 else <word>-1 if P[n] < 0 else 0
    for done in range(e.N + 1):
        length += e.reach
        for n in range(length):
            next_term(e, done, n, out + n * size, current + n * size, above + n * size, size, terms)
        above, current, out = current, out, above
    return current


cdef inline bint annihilates(Narrow e, const long long *P, Py_ssize_t length) noexcept nogil:
    """True only if P_(-1) is exactly zero."""
    cdef word block[3 * ROOM]
    cdef Py_ssize_t size = words_needed(e, P, length), i
    if size == 0:
        return False
    cdef const word *last = remainder(e, P, length, size, block)
    for i in range((length + (e.N + 1) * e.reach) * size):
        if last[i]:
            return False
    return True


cdef inline word residue(const word *words, Py_ssize_t size, Prime m) noexcept nogil:
    cdef word value = subtract(0, words[size - 1] >> 63, m)
    cdef Py_ssize_t j
    for j in range(size - 1, -1, -1):
        value = add(times(value, m.r_squared, m), times(words[j], m.r, m), m)
    return value


cdef inline Py_ssize_t suggest(Narrow e, long long *P, Py_ssize_t length, word prime) except -1 nogil:
    """Fill P with a likely solution of at most this many terms, and return their number. 0 if none is seen."""
    cdef Py_ssize_t width = 2 * length + (e.N + 1) * e.reach, size, i, n
    cdef word block[3 * ROOM]
    cdef word matrix[MAX_LENGTH][MAX_LENGTH + LAST_LENGTH]
    cdef word *rows[MAX_LENGTH]
    cdef const word *last
    cdef Ring ring
    ring.m, ring.degree, ring.blocks = prime_of(prime), 1, NULL
    # Each row is a monomial and its remainder. One that loses its remainder is a solution.
    for i in range(length):
        rows[i] = matrix[i]
        memset(rows[i], 0, width * sizeof(word))
        memset(P, 0, length * sizeof(long long))
        P[i] = rows[i][i] = 1
        size = words_needed(e, P, i + 1)
        if size == 0:
            return 0
        last = remainder(e, P, i + 1, size, block)
        for n in range(i + 1 + (e.N + 1) * e.reach):
            rows[i][length + n] = residue(last + n * size, size, ring.m)
    echelon(&ring, rows, length, width)
    cdef word *monic = rows[length - 1]
    cdef Py_ssize_t count = true_length(&ring, monic, width)
    if count > length:
        return 0
    cdef word denominator = 1, value
    for n in range(count - 2, -1, -1):
        # What is left of this coefficient is taken as a fraction with a numerator below 2**30.
        value = llabs(cofactor_below(product(monic[n], denominator, ring.m), 1 << 30, ring.m))
        denominator = product(denominator, value, ring.m)
    for n in range(count):
        value = product(monic[n], denominator, ring.m)
        P[n] = <long long>value - (<long long>prime if value > prime // 2 else 0)
    return count
