# A step of the P_i recursion modulo a power of 2**64, where its factors fit a word.

from libc.string cimport memset

from fastkov._ext.words cimport accumulate, accumulate_word, add_row, wide_sum, word


ctypedef struct Term:
    const word *words
    word factor
    word mask  # All ones for a negative factor: -v is the complement of v, plus 1.


ctypedef struct Narrow:
    Py_ssize_t N, k, reach
    # Each is 2*reach + 2 matrices of k*k integers. T is shifted by one place, to lie beside S.
    long long *S
    long long *T
    long long *R


cdef enum:
    # From this many words on, rows are faster than columns.
    LONG = 16


cdef inline void combine_by_rows(word *out, const Term *terms, Py_ssize_t count, Py_ssize_t size) noexcept nogil:
    """The negative terms are added to -1 first. The complement of that is their true sum."""
    cdef Py_ssize_t i, t
    memset(out, 0xff, size * sizeof(word))
    for t in range(count):
        if terms[t].mask:
            add_row(out, terms[t].words, size, terms[t].factor)
    for i in range(size):
        out[i] = ~out[i]
    for t in range(count):
        if not terms[t].mask:
            add_row(out, terms[t].words, size, terms[t].factor)


cdef inline void combine_by_columns(word *out, const Term *terms, Py_ssize_t count, Py_ssize_t size) noexcept nogil:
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


cdef inline void next_term(
    Narrow e,
    Py_ssize_t done,
    Py_ssize_t n,
    word *out,
    const word *current,
    const word *above,
    Py_ssize_t size,
    Term *terms,
) noexcept nogil:
    """The term of degree n in P_(i-1), for i = N - done. The pointers are to that degree, in P_(i-1), P_i and P_(i+1).

    A coordinate has `size` words, and `terms` has room for 3*(reach + 1)*k.
    """
    cdef Py_ssize_t k = e.k, row, count, j, c, at
    cdef long long factor
    for row in range(k):
        count = 0
        for j in range(e.reach + 2):
            for c in range(k):
                at = (j * k + c) * k + row
                factor = e.S[at] * (done * j - (n + 1 - j)) - e.T[at]
                count = add_term(terms, count, current + ((1 - j) * k + c) * size, factor)
        for j in range(2 * e.reach + 1 if done else 0):
            for c in range(k):
                factor = -e.R[(j * k + c) * k + row] * done * (e.N - done + 1)
                count = add_term(terms, count, above + (c - j * k) * size, factor)
        if size < LONG:
            combine_by_columns(out + row * size, terms, count, size)
        else:
            combine_by_rows(out + row * size, terms, count, size)
