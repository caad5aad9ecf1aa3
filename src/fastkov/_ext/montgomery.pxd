# Arithmetic modulo an odd prime p < 2**62. With R = 2**64, the Montgomery form of a is a*R mod p.

cdef extern from "wide.h" nogil:
    ctypedef unsigned long long word
    ctypedef struct wide:
        word low, high
    ctypedef struct wide_sum:
        word low, high, top
    wide wide_product(word a, word b)
    void accumulate(wide_sum *total, word a, word b)


ctypedef struct Prime:
    word p
    word inverse    # of p modulo R
    word r_squared  # R**2 modulo p


cdef inline word below(word a, word bound) noexcept nogil:
    """a modulo bound, for a < 2*bound, without a branch."""
    cdef word less = a - bound
    return less if less < a else a


cdef inline word lazy_quotient(word high, word low, Prime m) noexcept nogil:
    """(high*R + low)/R modulo p, left in [0, 2p). Needs high < p."""
    return high + m.p - wide_product(low * m.inverse, m.p).high


cdef inline word lazy_times(word a, word b, Prime m) noexcept nogil:
    """a*b/R modulo p, left in [0, 2p). Needs a*b < p*R."""
    cdef wide product = wide_product(a, b)
    return lazy_quotient(product.high, product.low, m)


cdef inline word times(word a, word b, Prime m) noexcept nogil:
    """The product of a and b, where b is in Montgomery form."""
    return below(lazy_times(a, b, m), m.p)


cdef inline word montgomery_form(word a, Prime m) noexcept nogil:
    return times(a, m.r_squared, m)


cdef inline word product(word a, word b, Prime m) noexcept nogil:
    return times(a, montgomery_form(b, m), m)


cdef inline word add(word a, word b, Prime m) noexcept nogil:
    return below(a + b, m.p)


cdef inline word subtract(word a, word b, Prime m) noexcept nogil:
    return below(a + m.p - b, m.p)


cdef inline word reduce_sum(wide_sum total, Prime m) noexcept nogil:
    cdef word high = montgomery_form(lazy_quotient(total.top, total.high, m), m)
    return montgomery_form(lazy_quotient(high, total.low, m), m)


cdef inline word power(word base, word exponent, Prime m) noexcept nogil:
    cdef word result = 1, square = montgomery_form(base, m)
    while exponent:
        if exponent & 1:
            result = times(result, square, m)
        square = times(square, square, m)
        exponent >>= 1
    return result


cdef inline bint invert_all(word *values, word *scratch, Py_ssize_t count, Prime m) noexcept nogil:
    """Replace the values by their inverses, with a single inversion. False if one of them is zero."""
    cdef word running = 1, value
    cdef Py_ssize_t i
    for i in range(count):
        scratch[i] = running
        running = product(running, values[i], m)
    if running == 0:
        return False
    running = power(running, m.p - 2, m)
    for i in range(count - 1, -1, -1):
        value = values[i]
        values[i] = product(running, scratch[i], m)
        running = product(running, value, m)
    return True
