# Natural numbers of many words, lowest first, for loops in which one operand has only a few.

from libc.stdlib cimport realloc
from libc.string cimport memcpy, memset

from fastkov._ext.words cimport accumulate, add_row, wide_sum, word, word_inverse


ctypedef struct Natural:
    word *words
    Py_ssize_t size  # The highest word is not zero.
    Py_ssize_t room


cdef inline int clear(Natural *a, Py_ssize_t size) except -1 nogil:
    """Make it `size` words of zero, to be filled and then trimmed."""
    cdef word *words
    if size >= a.room:
        words = <word *>realloc(a.words, (size + size // 4 + 8) * sizeof(word))
        if words == NULL:
            with gil:
                raise MemoryError
        a.words, a.room = words, size + size // 4 + 8
    memset(a.words, 0, size * sizeof(word))
    a.size = size
    return 0


cdef inline void trim(Natural *a) noexcept nogil:
    while a.size and a.words[a.size - 1] == 0:
        a.size -= 1


cdef inline int assign(Natural *a, const word *words, Py_ssize_t size) except -1 nogil:
    clear(a, size)
    if size:
        memcpy(a.words, words, size * sizeof(word))
    trim(a)
    return 0


cdef inline void swap(Natural *a, Natural *b) noexcept nogil:
    cdef Natural other = a[0]
    a[0] = b[0]
    b[0] = other


cdef inline bint is_one(const Natural *a) noexcept nogil:
    return a.size == 1 and a.words[0] == 1


cdef inline bint less(const Natural *a, const Natural *b) noexcept nogil:
    cdef Py_ssize_t i = a.size - 1
    if a.size != b.size:
        return a.size < b.size
    while i >= 0 and a.words[i] == b.words[i]:
        i -= 1
    return i >= 0 and a.words[i] < b.words[i]


cdef inline void subtract(Natural *a, const Natural *b) noexcept nogil:
    """b must not exceed a."""
    cdef word borrow = 0, taken, before
    cdef Py_ssize_t i
    for i in range(a.size):
        before, taken = a.words[i], (b.words[i] if i < b.size else 0)
        a.words[i] = before - taken - borrow
        borrow = (before < taken) | (before - taken < borrow)
    trim(a)


cdef inline void add_product(word *out, const Natural *a, const Natural *few) noexcept nogil:
    """`out` must have room for the sum, and for a.size + few.size words."""
    cdef Py_ssize_t i, j
    cdef word carry
    for j in range(few.size):
        carry, i = add_row(out + j, a.words, a.size, few.words[j]), a.size + j
        while carry:
            out[i] += carry
            carry = out[i] < carry
            i += 1


cdef inline int multiply(Natural *a, const Natural *few, Natural *scratch) except -1 nogil:
    if not is_one(few):
        clear(scratch, a.size + few.size)
        add_product(scratch.words, a, few)
        trim(scratch)
        swap(a, scratch)
    return 0


cdef inline Py_ssize_t twos(const Natural *a) noexcept nogil:
    """The multiplicity of 2 in a number that is not zero."""
    cdef Py_ssize_t count = 0
    while a.words[count >> 6] == 0:
        count += 64
    while not a.words[count >> 6] >> (count & 63) & 1:
        count += 1
    return count


cdef inline void halve(Natural *a, Py_ssize_t times) noexcept nogil:
    """Divide by 2**times, which must not exceed the number."""
    cdef Py_ssize_t whole = times >> 6, bits = times & 63, i
    if times == 0:
        return
    a.size -= whole
    for i in range(a.size - 1):
        a.words[i] = a.words[i + whole] >> bits | a.words[i + whole + 1] << 1 << (63 - bits)
    a.words[a.size - 1] = a.words[a.size - 1 + whole] >> bits
    trim(a)


cdef inline int divide_from_below(
    Natural *quotient, Natural *excess, const Natural *a, const Natural *odd
) except -1 nogil:
    """Hensel's division: quotient*odd = a + excess*2**(64*a.size), so the excess is 0 exactly if `odd` divides a."""
    cdef word inverse = word_inverse(odd.words[0])
    cdef wide_sum column = wide_sum(0, 0, 0)
    cdef Py_ssize_t size = a.size, i, j
    clear(quotient, size)
    clear(excess, odd.size)
    cdef word *q = quotient.words
    cdef const word *d = odd.words
    for i in range(size + odd.size):
        for j in range(min(i, odd.size - 1), max(0, i - size), -1):
            accumulate(&column, q[i - j], d[j])
        if i < size:
            q[i] = (a.words[i] - column.low) * inverse
            accumulate(&column, q[i], d[0])
        else:
            excess.words[i - size] = column.low
        column.low, column.high, column.top = column.high, column.top, 0
    trim(quotient)
    trim(excess)
    return 0


cdef inline void keep_common_divisor(Natural *odd, Natural *other) noexcept nogil:
    """Replace an odd number by its gcd with another, which is destroyed. The steps are few if the gcd is large."""
    while other.size:
        halve(other, twos(other))
        if less(other, odd):
            swap(odd, other)
        subtract(other, odd)
