# The P_i recursion over a Ring: whether a polynomial passes it, and all that do.

from libc.string cimport memcpy, memset

from fastkov._ext.montgomery cimport Prime, add, invert, times
from fastkov._ext.ring cimport (
    Ring, add_multiple, add_scaled, convolve, echelon, fold, inverse, multiply, take, true_length,
)
from fastkov._ext.series cimport (
    Series, add_pointwise, blank, differentiate, evaluate, extend, interpolate, multiples,
    prepare_transforms, product_terms, shifted, truncated_product,
)
from fastkov._ext.words cimport word


ctypedef struct Recursion:
    Py_ssize_t N, reach
    Series S, T, R


cdef enum:
    UNLUCKY = -2
    # From this many residues in a factor on, a step is faster by transforms.
    WIDE = 24


cdef inline Series *derivative(Ring *ring, Series a) except NULL nogil:
    cdef Series *result = blank(ring, max(a.length - 1, 0), 1)
    differentiate(ring, result.terms, a)
    return result


cdef inline void add_series(const Ring *ring, word *out, const Series *a, word factor) noexcept nogil:
    add_scaled(ring.m, out, a.terms, a.length * ring.degree, factor)


cdef inline Py_ssize_t reach_of(Py_ssize_t S, Py_ssize_t T, Py_ssize_t R) noexcept nogil:
    """A bound on what one step adds to the degree, from the lengths of the three polynomials."""
    return max(S - 2, T - 1, R // 2, 0)


cdef inline int annihilates(Ring *ring, Recursion e, Series P) except -1 nogil:
    if max(e.S.length, e.T.length, e.R.length) * ring.degree < WIDE:
        return _annihilates_by_terms(ring, e, P)
    return _annihilates_by_values(ring, e, P)


cdef inline int _annihilates_by_terms(Ring *ring, Recursion e, Series P) except -1 nogil:
    """P_i', P_i and P_(i+1) are interleaved, and so are their factors, so that a term is one convolution."""
    cdef Py_ssize_t k = ring.degree, width = max(e.S.length, e.T.length, e.R.length), done, n, c
    cdef Py_ssize_t length = P.length, room = P.length + (e.N + 1) * e.reach
    cdef Prime m = ring.m
    cdef Series slope = derivative(ring, e.S)[0]
    cdef word *factors = take(ring, 3 * width * k)
    cdef word *state = take(ring, 3 * (width + room + 1) * k) + 3 * width * k
    cdef word *current = take(ring, (room + 1) * k)
    cdef word index
    memcpy(current, P.terms, length * k * sizeof(word))
    for done in range(e.N + 1):
        memset(factors, 0, 3 * width * k * sizeof(word))
        _interleave(ring, factors, e.S, m.p - 1)
        _interleave(ring, factors + k, slope, done)
        _interleave(ring, factors + k, e.T, m.p - 1)
        _interleave(ring, factors + 2 * k, e.R, m.p - done * (e.N - done + 1))
        index = 0
        for n in range(length):
            index = add(index, m.r, m)
            for c in range(k):
                state[3 * n * k + c] = state[(3 * n + 1) * k + c]
                state[(3 * n + 1) * k + c] = current[n * k + c]
                state[(3 * n + 2) * k + c] = times(current[(n + 1) * k + c], index, m)
        length += e.reach
        for n in range(length):
            convolve(ring, current + n * k, factors, state + (3 * n + 2) * k, 3 * width)
    return true_length(ring, current, length) == 0


cdef inline void _interleave(const Ring *ring, word *out, Series a, word factor) noexcept nogil:
    cdef Py_ssize_t k = ring.degree, n, c
    factor = times(factor, ring.m.r_squared, ring.m)
    for n in range(a.length):
        for c in range(k):
            out[3 * n * k + c] = add(out[3 * n * k + c], times(a.terms[n * k + c], factor, ring.m), ring.m)


cdef inline int _annihilates_by_values(Ring *ring, Recursion e, Series P) except -1 nogil:
    """At more roots of unity than any P_i has terms. Only the derivative needs the coefficients."""
    cdef Py_ssize_t k = ring.degree, room = P.length + (e.N + 1) * e.reach, done
    cdef Py_ssize_t size = prepare_transforms(ring, max(room, e.S.length, e.R.length)), count = k * size
    cdef Prime m = ring.m
    cdef word *S = take(ring, 7 * count)
    cdef word *slope = S + count
    cdef word *T = S + 2 * count
    cdef word *R = S + 3 * count
    cdef word *current = S + 4 * count
    cdef word *above = S + 5 * count
    cdef word *scratch = S + 6 * count
    cdef word *parts = take(ring, (2 * k - 1) * size)
    cdef Series terms = blank(ring, room, 1)[0]
    evaluate(ring, S, e.S, size)
    evaluate(ring, slope, derivative(ring, e.S)[0], size)
    evaluate(ring, T, e.T, size)
    _scale(m, T, T, count, 1)
    evaluate(ring, R, e.R, size)
    evaluate(ring, current, P, size)
    memcpy(terms.terms, P.terms, P.length * k * sizeof(word))
    for done in range(e.N + 1):
        # `parts` collects -P_(i-1)/R, and T moves on to T - done*S'.
        memset(parts, 0, (2 * k - 1) * size * sizeof(word))
        differentiate(ring, terms.terms, terms)
        evaluate(ring, scratch, Series(terms.terms, room - 1), size)
        add_pointwise(ring, parts, S, scratch, size)
        add_pointwise(ring, parts, T, current, size)
        _scale(m, above, above, count, done * (e.N - done + 1))
        add_pointwise(ring, parts, R, above, size)
        fold(ring, parts, size)
        current, above = above, current
        _scale(m, current, parts, count, m.p - m.r)
        interpolate(ring, terms, parts, size, m.p - m.r)
        add_scaled(m, T, slope, count, m.p - 1)
    return true_length(ring, terms.terms, room) == 0


cdef inline void _scale(Prime m, word *out, const word *source, Py_ssize_t count, word factor) noexcept nogil:
    cdef Py_ssize_t i
    factor = times(factor, m.r_squared, m)
    for i in range(count):
        out[i] = times(source[i], factor, m)


cdef inline Py_ssize_t solve(Ring *ring, Recursion e, Py_ssize_t length, word point, word **basis) except -1 nogil:
    """The number of solutions with `length` terms, which go to `basis` in echelon form, or UNLUCKY.

    With w1 and w2 two solutions of z'' = r z divided by exp(integral(T/(N S))), the recursion's solutions are the
    combinations of the products w1**(N-i) w2**i. A polynomial is a combination whose series at the point stops.
    """
    # At a random point N + 1 further terms decide: they form a Wronskian. One more guards against chance.
    cdef Py_ssize_t k = ring.degree, N = e.N, stop = length + N + 2, high = N - N // 2, count = 0, i, j
    cdef Series **known = <Series **>take(ring, N + 1)
    known[0], known[1] = blank(ring, 1, 1), blank(ring, stop, 2)
    known[0][0].terms[0] = 1
    if not _twisted_solutions(ring, e, point, known[1]):
        return UNLUCKY
    cdef Series *left = _monomials(ring, known, high)
    cdef Series *right = _monomials(ring, known, N // 2)
    # Each row is a unit vector and a tail. One that loses its tail is a relation.
    cdef word **rows = <word **>take(ring, N + 1)
    for i in range(N + 1):
        rows[i] = take(ring, (2 * N + 3) * k)
        rows[i][i * k] = 1
        product_terms(ring, rows[i] + (N + 1) * k, left[min(i, high)], right[max(i - high, 0)], length, stop)
    if not echelon(ring, rows, N + 1, 2 * N + 3):
        return UNLUCKY
    cdef Series *halves
    cdef Series total
    for i in range(N + 1):
        if true_length(ring, rows[i], 2 * N + 3) <= N + 1:
            halves = blank(ring, length, 2)
            for j in range(N + 1):
                total = left[j] if j <= high else right[j - high]
                add_multiple(ring, halves[j > high].terms, total.terms, length, rows[i] + j * k)
            total = halves[0]
            if N > 1:
                total = truncated_product(ring, halves[0], right[0], length)[0]
                add_series(ring, total.terms, truncated_product(ring, halves[1], left[high], length), 1)
            basis[count] = shifted(ring, total, ring.m.p - point, length).terms
            count += 1
    return count if echelon(ring, basis, count, length) else UNLUCKY


cdef inline Series *_monomials(Ring *ring, Series **known, Py_ssize_t degree) except NULL nogil:
    """w1**degree, w1**(degree - 1) w2, ..., w2**degree."""
    cdef Py_ssize_t low = degree // 2, high = degree - low
    cdef Series *left
    cdef Series *right
    if known[degree] == NULL:
        left, right = _monomials(ring, known, high), _monomials(ring, known, low)
        known[degree] = blank(ring, left[0].length, degree + 1)
        multiples(ring, known[degree], left, high + 1, right[0])
        multiples(ring, known[degree] + high + 1, right + 1, low, left[high])
    return known[degree]


cdef inline int _twisted_solutions(Ring *ring, Recursion e, word point, Series *solutions) except -1 nogil:
    """With U = T/N, the equation of w is S**2 w'' + 2 S U w' + (U' S - U S' + U**2 - R) w = 0. 0 at a root of S."""
    cdef Py_ssize_t k = ring.degree, stop = solutions[0].length, j
    cdef Py_ssize_t width = min(stop, max(2 * e.S.length - 1, 2 * e.T.length - 1, e.R.length))
    cdef Prime m = ring.m
    cdef Series S = shifted(ring, e.S, point, stop)[0], U = shifted(ring, e.T, point, stop)[0]
    cdef Series R = shifted(ring, e.R, point, stop)[0]
    cdef word *unit = take(ring, k)
    if not inverse(ring, unit, S.terms):
        return 0
    multiply(ring, S.terms, S.length, unit)
    multiply(ring, U.terms, U.length, unit)
    for j in range(2):
        multiply(ring, R.terms, R.length, unit)
    _scale(m, U.terms, U.terms, U.length * k, invert(e.N, m))
    cdef Series *band = blank(ring, width + 2, 3)
    add_series(ring, band[2].terms, truncated_product(ring, S, S, width), 1)
    add_series(ring, band[1].terms + k, truncated_product(ring, S, U, width), 2)
    add_series(ring, band[0].terms + 2 * k, truncated_product(ring, derivative(ring, U)[0], S, width), 1)
    add_series(ring, band[0].terms + 2 * k, truncated_product(ring, derivative(ring, S)[0], U, width), m.p - 1)
    add_series(ring, band[0].terms + 2 * k, truncated_product(ring, U, U, width), 1)
    add_series(ring, band[0].terms + 2 * k, &R, m.p - 1)
    for j in range(3):
        band[j].length = true_length(ring, band[j].terms, band[j].length)
    solutions[0].terms[0] = solutions[1].terms[k] = 1
    return extend(ring, solutions, 2, 2, band, 3)
