# Machine words, their products, and their exchange with Python's integers.

from libc.stdlib cimport calloc


cdef extern from "wide.h" nogil:
    ctypedef unsigned long long word
    ctypedef struct wide:
        word low, high
    ctypedef struct wide_sum:
        word low, high, top
    wide wide_product(word a, word b)
    void accumulate(wide_sum *total, word a, word b)
    void accumulate_word(wide_sum *total, word a)


cdef extern from "rows.h" nogil:
    word add_row(word *out, const word *a, size_t size, word factor)


cdef inline word word_inverse(word odd) noexcept nogil:
    """Modulo 2**64. An odd number is its own inverse modulo 8, and each Newton step doubles the bits."""
    cdef word inverse = odd
    for _ in range(5):
        inverse *= 2 - odd * inverse
    return inverse


cdef inline word *zeros(Py_ssize_t count) except NULL nogil:
    cdef word *block = <word *>calloc(count + 1, sizeof(word))
    if block == NULL:
        with gil:
            raise MemoryError
    return block


cdef inline int store(word *out, Py_ssize_t size, object value) except -1:
    """An int in two's complement, lowest word first."""
    cdef Py_ssize_t i, j
    if size == 1:
        out[0] = <long long>value
        return 0
    cdef bytes data = value.to_bytes(8 * size, "little", signed=True)
    cdef const unsigned char *source = data
    cdef word total
    for i in range(size):
        total = 0
        for j in range(8):
            total |= <word>source[8 * i + j] << 8 * j
        out[i] = total
    return 0


cdef inline object load(const word *source, Py_ssize_t size):
    """The natural number with these words."""
    cdef Py_ssize_t i, j
    if size < 2:
        return source[0] if size else 0
    cdef bytearray data = bytearray(8 * size)
    cdef unsigned char *out = data
    cdef word value
    for i in range(size):
        value = source[i]
        for j in range(8):
            out[8 * i + j] = <unsigned char>(value >> 8 * j)
    return int.from_bytes(data, "little")
