# Polynomials and truncated power series in x over a Ring. Results lie in the ring's memory.

from libc.string cimport memcpy, memset

from fastkov._ext.montgomery cimport Prime, add, invert, invert_all, montgomery_form, power, product, subtract, times
from fastkov._ext.ring cimport Ring, convolve, fold, release, take
from fastkov._ext.transform cimport backward, fill_roots, forward
from fastkov._ext.words cimport word


ctypedef struct Series:
    word *terms
    Py_ssize_t length


cdef enum:
    # Below this many residues the schoolbook product is faster than three transforms.
    SCHOOLBOOK = 96


cdef inline Series *blank(Ring *ring, Py_ssize_t length, Py_ssize_t count) except NULL nogil:
    """A row of `count` series of zeros."""
    cdef Py_ssize_t header = count * (sizeof(Series) // sizeof(word) + 1), i
    cdef word *block = take(ring, header + count * length * ring.degree)
    for i in range(count):
        (<Series *>block)[i] = Series(block + header + i * length * ring.degree, length)
    return <Series *>block


cdef inline void differentiate(const Ring *ring, word *out, Series a) noexcept nogil:
    cdef Py_ssize_t k = ring.degree, n, c
    cdef word index = 0
    for n in range(1, a.length):
        index = add(index, ring.m.r, ring.m)
        for c in range(k):
            out[(n - 1) * k + c] = times(a.terms[n * k + c], index, ring.m)


cdef inline void product_terms(
    const Ring *ring, word *out, Series a, Series b, Py_ssize_t start, Py_ssize_t stop
) noexcept nogil:
    """The terms of a*b from x**start up to, but not including, x**stop."""
    cdef Py_ssize_t k = ring.degree, n, first
    for n in range(start, stop):
        first = max(0, n - b.length + 1)
        convolve(
            ring, out + (n - start) * k, a.terms + first * k, b.terms + (n - first) * k, min(n + 1, a.length) - first
        )


cdef inline Py_ssize_t prepare_transforms(Ring *ring, Py_ssize_t length) except -1 nogil:
    """The number of points for polynomials of this length. New tables of roots last until `release`."""
    cdef Py_ssize_t size = 2
    cdef word primitive = 2
    while size < length:
        size *= 2
    if size > ring.points:
        while power(primitive, ring.m.p >> 1, ring.m) == 1:
            primitive += 1
        primitive = power(primitive, (ring.m.p - 1) // size, ring.m)
        ring.points, ring.roots, ring.inverse_roots = size, take(ring, size // 2), take(ring, size // 2)
        fill_roots(ring.roots, size, primitive, ring.m)
        fill_roots(ring.inverse_roots, size, invert(primitive, ring.m), ring.m)
    return size


cdef inline void evaluate(const Ring *ring, word *values, Series a, Py_ssize_t size) noexcept nogil:
    """The values at `size` roots of unity, coordinate by coordinate."""
    cdef Py_ssize_t k = ring.degree, c, i
    for c in range(k):
        for i in range(a.length):
            values[c * size + i] = a.terms[i * k + c]
        memset(values + c * size + a.length, 0, (size - a.length) * sizeof(word))
        forward(values + c * size, size, ring.roots, ring.m)


cdef inline void add_pointwise(const Ring *ring, word *parts, word *a, word *b, Py_ssize_t size) noexcept nogil:
    """Add a*b/R to 2k - 1 coordinates, which are yet to be folded."""
    cdef Py_ssize_t k = ring.degree, c, d, i
    cdef Prime m = ring.m
    cdef word *target
    for c in range(k):
        for d in range(k):
            target = parts + (c + d) * size
            for i in range(size):
                target[i] = add(target[i], times(a[c * size + i], b[d * size + i], m), m)


cdef inline void interpolate(const Ring *ring, Series out, word *values, Py_ssize_t size, word scale) noexcept nogil:
    """The first terms of `scale` times the polynomial with these values, which are destroyed."""
    cdef Py_ssize_t k = ring.degree, c, i
    cdef Prime m = ring.m
    scale = montgomery_form(product(m.p - (m.p - 1) // size, scale, m), m)
    for c in range(k):
        backward(values + c * size, size, ring.inverse_roots, m)
        for i in range(out.length):
            out.terms[i * k + c] = times(values[c * size + i], scale, m)


cdef inline int multiples(Ring *ring, Series *out, Series *factors, Py_ssize_t count, Series common) except -1 nogil:
    """The first terms of each factor times a common one, as many as out[0] has room for."""
    cdef Py_ssize_t k = ring.degree, length = out[0].length, size, i
    if min(length, common.length) * k < SCHOOLBOOK:
        for i in range(count):
            product_terms(ring, out[i].terms, factors[i], common, 0, length)
        return 0
    size = prepare_transforms(ring, 2 * length - 1)
    cdef word *kept = ring.blocks
    cdef word *shared = take(ring, k * size)
    cdef word *own = take(ring, k * size)
    cdef word *parts = take(ring, (2 * k - 1) * size)
    evaluate(ring, shared, Series(common.terms, min(common.length, length)), size)
    for i in range(count):
        if factors[i].terms != common.terms:
            evaluate(ring, own, Series(factors[i].terms, min(factors[i].length, length)), size)
        memset(parts, 0, (2 * k - 1) * size * sizeof(word))
        add_pointwise(ring, parts, shared, own if factors[i].terms != common.terms else shared, size)
        fold(ring, parts, size)
        interpolate(ring, out[i], parts, size, ring.m.r)
    release(ring, kept)
    return 0


cdef inline Series *truncated_product(Ring *ring, Series a, Series b, Py_ssize_t length) except NULL nogil:
    cdef Series *result = blank(ring, length, 1)
    multiples(ring, result, &a, 1, b)
    return result


cdef inline Series *shifted(Ring *ring, Series poly, word point, Py_ssize_t length) except NULL nogil:
    """poly(x + point) up to x**length, for a point of F_p."""
    cdef Py_ssize_t k = ring.degree, n, i
    cdef Prime m = ring.m
    cdef Series *result = blank(ring, poly.length, 1)
    if min(length, poly.length) >= SCHOOLBOOK:
        _long_shift(ring, poly, point, result)
        result.length = min(length, poly.length)
        return result
    memcpy(result.terms, poly.terms, poly.length * k * sizeof(word))
    result.length, point = min(length, poly.length), montgomery_form(point, m)
    # Horner's scheme by diagonals, whose steps do not wait for each other.
    for n in range(poly.length - 2, -1, -1):
        for i in range(n * k, min(n + length, poly.length - 1) * k):
            result.terms[i] = add(result.terms[i], times(result.terms[i + k], point, m), m)
    return result


cdef inline int _long_shift(Ring *ring, Series poly, word point, Series *result) except -1 nogil:
    """The derivatives at the point are a convolution of the j! a_j with exp(point*x)."""
    cdef Py_ssize_t k = ring.degree, length = poly.length, i, c
    cdef Prime m = ring.m
    cdef Series exponential = blank(ring, length, 1)[0]
    cdef word *reciprocals = take(ring, length)
    cdef word factorial = 1, running = 1
    for i in range(length):
        factorial = product(factorial, max(i, 1), m)
        for c in range(k):
            result.terms[(length - 1 - i) * k + c] = product(poly.terms[i * k + c], factorial, m)
    factorial = invert(factorial, m)
    for i in range(length - 1, -1, -1):
        reciprocals[i] = montgomery_form(factorial, m)
        factorial = product(factorial, i, m)
    for i in range(length):
        exponential.terms[i * k] = times(running, reciprocals[i], m)
        running = product(running, point, m)
    cdef Series derivatives = truncated_product(ring, result[0], exponential, length)[0]
    for i in range(length):
        for c in range(k):
            result.terms[i * k + c] = times(derivatives.terms[(length - 1 - i) * k + c], reciprocals[i], m)
    return 0


cdef inline int extend(
    Ring *ring, Series *solutions, Py_ssize_t count, Py_ssize_t given, const Series *band, Py_ssize_t order
) except -1 nogil:
    """Continue series of one length from their first terms, so that sum(band[j] * x**j * (d/dx)**j w) = 0.

    The band's constant terms must lie in F_p. 1 if every term is determined, else 0.
    """
    cdef Py_ssize_t k = ring.degree, length = solutions[0].length, width = 1, n, j, c, s
    cdef Prime m = ring.m
    for j in range(order):
        width = max(width, band[j].length)
    cdef word *kept = ring.blocks
    # The band and the past terms' derivatives are interleaved, so that a term is one convolution.
    cdef word *rows = take(ring, order * width * k)
    cdef word *past = take(ring, order * length * k)
    cdef word *leading = take(ring, 2 * length)
    cdef word *out
    cdef word falling
    for j in range(order):
        for n in range(band[j].length):
            memcpy(rows + (n * order + j) * k, band[j].terms + n * k, k * sizeof(word))
    for n in range(given, length):
        for j in range(order - 1, -1, -1):
            leading[n] = subtract(product(leading[n], max(n - j, 0), m), rows[j * k], m)
    cdef bint regular = invert_all(leading + given, leading + length, length - given, m)
    for s in range(count if regular else 0):
        out = solutions[s].terms
        for n in range(length):
            if n >= given:
                convolve(ring, out + n * k, rows + order * k, past + (n * order - 1) * k, min(n, width - 1) * order)
            for c in range(k):
                if n >= given:
                    out[n * k + c] = product(out[n * k + c], leading[n], m)
                falling = out[n * k + c]
                for j in range(order):
                    past[((n + 1) * order - 1 - j) * k + c] = falling
                    falling = product(falling, max(n - j, 0), m)
    release(ring, kept)
    return regular
