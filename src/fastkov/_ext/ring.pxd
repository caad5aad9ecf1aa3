# The ring F_p[t]/(modulus), which need not be a field. An element is `degree` residues, lowest power of t first.

from libc.stdlib cimport free
from libc.string cimport memcpy

from fastkov._ext.montgomery cimport Prime, add, invert, montgomery_form, reduce_sum, subtract, times
from fastkov._ext.words cimport accumulate, wide_sum, word, zeros


ctypedef struct Ring:
    Prime m
    Py_ssize_t degree
    word *modulus  # in Montgomery form, without the leading 1
    word *scratch  # room for a product of two elements before it is folded
    # The roots of unity for transforms of up to `points` points.
    Py_ssize_t points
    word *roots
    word *inverse_roots
    # Memory, as a stack of blocks. The first word of each points to the one below.
    word *blocks


cdef inline word *take(Ring *ring, Py_ssize_t count) except NULL nogil:
    """Zeros, which last until `release`."""
    cdef word *block = zeros(count + 1)
    (<word **>block)[0] = ring.blocks
    ring.blocks = block
    return block + 1


cdef inline void release(Ring *ring, word *kept) noexcept nogil:
    """Free what was taken since `blocks` was `kept`."""
    cdef word *block
    while ring.blocks != kept:
        block = ring.blocks
        ring.blocks = (<word **>block)[0]
        free(block)


cdef inline void fold(const Ring *ring, word *parts, Py_ssize_t size) noexcept nogil:
    """Reduce `size` polynomials in t of degree 2k - 2, stored power by power, by the modulus."""
    cdef Py_ssize_t k = ring.degree, top, c, i
    cdef Prime m = ring.m
    cdef word *target
    for top in range(2 * k - 2, k - 1, -1):
        for c in range(k):
            target = parts + (top - k + c) * size
            for i in range(size if ring.modulus[c] else 0):
                target[i] = subtract(target[i], times(parts[top * size + i], ring.modulus[c], m), m)


cdef inline void convolve(const Ring *ring, word *out, const word *a, const word *b, Py_ssize_t count) noexcept nogil:
    """The sum of the elements a[i]*b[-i] over i < count. `out` may be one of them."""
    cdef Py_ssize_t k = ring.degree, total, c, i
    cdef wide_sum running = wide_sum(0, 0, 0)
    cdef const word *left
    cdef const word *right
    if k == 1:
        for i in range(count):
            accumulate(&running, a[i], b[-i])
        out[0] = reduce_sum(running, ring.m)
        return
    for total in range(2 * k - 1):
        running = wide_sum(0, 0, 0)
        for c in range(max(0, total - k + 1), min(k, total + 1)):
            left, right = a + c, b + total - c
            for i in range(count):
                accumulate(&running, left[i * k], right[-i * k])
        ring.scratch[total] = reduce_sum(running, ring.m)
    fold(ring, ring.scratch, 1)
    for c in range(k):
        out[c] = ring.scratch[c]


cdef inline void add_scaled(Prime m, word *out, const word *source, Py_ssize_t count, word factor) noexcept nogil:
    """Add `count` residues times one of F_p."""
    cdef Py_ssize_t i
    factor = montgomery_form(factor, m)
    for i in range(count if factor else 0):
        out[i] = add(out[i], times(source[i], factor, m), m)


cdef inline int add_multiple(
    Ring *ring, word *out, const word *source, Py_ssize_t count, const word *factor
) except -1 nogil:
    """Add `count` elements times one. The factor may lie in `out`."""
    cdef Py_ssize_t k = ring.degree, c, i
    if k == 1:
        add_scaled(ring.m, out, source, count, factor[0])
        return 0
    cdef word *kept = ring.blocks
    cdef word *copy = take(ring, 2 * k)
    memcpy(copy, factor, k * sizeof(word))
    for i in range(count):
        convolve(ring, copy + k, source + i * k, copy, 1)
        for c in range(k):
            out[i * k + c] = add(out[i * k + c], copy[k + c], ring.m)
    release(ring, kept)
    return 0


cdef inline void multiply(const Ring *ring, word *values, Py_ssize_t count, const word *factor) noexcept nogil:
    cdef Py_ssize_t i
    cdef word plain = montgomery_form(factor[0], ring.m)
    for i in range(count):
        if ring.degree == 1:
            values[i] = times(values[i], plain, ring.m)
        else:
            convolve(ring, values + i * ring.degree, values + i * ring.degree, factor, 1)


cdef inline Py_ssize_t true_length(const Ring *ring, const word *values, Py_ssize_t count) noexcept nogil:
    """Without the elements at the end that are zero."""
    cdef Py_ssize_t used = count * ring.degree
    while used and values[used - 1] == 0:
        used -= 1
    return used if ring.degree == 1 else (used + ring.degree - 1) // ring.degree


cdef inline int inverse(Ring *ring, word *out, const word *element) except -1 nogil:
    """1 if the element is a unit, else 0."""
    cdef Py_ssize_t k = ring.degree, c
    if true_length(ring, element, 1) == 0:
        return 0
    if k == 1:
        out[0] = invert(element[0], ring.m)
        return 1
    # Over F_p, the rows (t**c, t**c * element) combine to (inverse, 1).
    cdef word *kept = ring.blocks
    cdef word **rows = <word **>take(ring, k)
    cdef Ring residues = ring[0]
    for c in range(k):
        rows[c] = take(ring, 2 * k)
        rows[c][c] = 1
        convolve(ring, rows[c] + k, rows[c], element, 1)
    residues.degree, residues.blocks = 1, NULL
    echelon(&residues, rows, k, 2 * k)
    cdef bint unit = rows[k - 1][k] != 0
    memcpy(out, rows[k - 1], k * sizeof(word))
    release(ring, kept)
    return unit


cdef inline int echelon(Ring *ring, word **rows, Py_ssize_t count, Py_ssize_t length) except -1 nogil:
    """Combine the rows until each ends in a 1 where the others have a 0, the longest first.

    1 if that succeeds, and 0 if the rows are dependent or a pivot is no unit.
    """
    cdef Py_ssize_t k = ring.degree, done, best, size, i, c
    cdef word single
    cdef word *factor = &single if k == 1 else take(ring, k)
    cdef word *pivot
    for done in range(count):
        best, size = done, 0
        for i in range(done, count):
            c = true_length(ring, rows[i], length)
            if c > size:
                best, size = i, c
        pivot, length = rows[best], size
        rows[best] = rows[done]
        rows[done] = pivot
        if size == 0 or not inverse(ring, factor, pivot + (size - 1) * k):
            return 0
        multiply(ring, pivot, size, factor)
        for i in range(count):
            if i != done:
                for c in range(k):
                    factor[c] = subtract(0, rows[i][(size - 1) * k + c], ring.m)
                add_multiple(ring, rows[i], pivot, size, factor)
    return 1
