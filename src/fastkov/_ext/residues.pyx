# cython: boundscheck=False, wraparound=False, cdivision=True
"""Power series over F_p[t]/(modulus). The contracts are in residues.pyi."""

from cpython cimport array
from libc.string cimport memcpy

import array

from fastkov._ext.montgomery cimport (
    Prime, accumulate, add, invert_all, montgomery_form, power, product, reduce_sum,
    subtract, times, wide_sum, word,
)
from fastkov._ext.transform cimport backward, fill_roots, forward

cdef array.array EMPTY = array.array("Q")

# Below this length the schoolbook product is faster than three transforms.
cdef Py_ssize_t SCHOOLBOOK = 96


cdef inline array.array zeros(Py_ssize_t count):
    return array.clone(EMPTY, count, True)


cdef inline word *words(array.array values) noexcept:
    return values.data.as_ulonglongs


cdef class ResidueRing:
    cdef Prime m
    cdef readonly Py_ssize_t degree
    cdef array.array modulus, roots, inverse_roots

    def __init__(self, prime, modulus):
        if not (2**32 < prime < 2**62 and prime % 2**32 == 1):
            raise ValueError("the prime must be 1 modulo 2**32 and below 2**62")
        if len(modulus) < 2 or modulus[len(modulus) - 1] != 1:
            raise ValueError("the modulus must be monic and not constant")
        self.m = Prime(prime, pow(prime, -1, 2**64), 2**128 % prime)
        self.degree = len(modulus) - 1
        self.modulus = array.array("Q", [(c << 64) % prime for c in modulus])
        self.roots = self.inverse_roots = EMPTY

    @property
    def prime(self):
        return self.m.p

    cdef Py_ssize_t length(self, array.array series) except -1:
        if series is None or series.typecode != "Q" or len(series) % self.degree:
            raise ValueError("a series is an array('Q') of whole coefficients")
        return len(series) // self.degree

    cdef int prepare_roots(self, Py_ssize_t size) except -1:
        cdef word primitive = 2
        if 2 * len(self.roots) >= size:
            return 0
        if size > 1LL << 32:
            raise ValueError("the series is too long for this prime")
        while power(primitive, self.m.p >> 1, self.m) == 1:
            primitive += 1
        primitive = power(primitive, (self.m.p - 1) // size, self.m)
        self.roots, self.inverse_roots = zeros(size // 2), zeros(size // 2)
        fill_roots(words(self.roots), size, primitive, self.m)
        fill_roots(words(self.inverse_roots), size, power(primitive, size - 1, self.m), self.m)
        return 0

    cdef void fold(self, word *parts, Py_ssize_t size, const word *modulus) noexcept nogil:
        """Reduce `size` polynomials in t of degree 2k - 2, stored power by power, by the modulus."""
        cdef Py_ssize_t k = self.degree, top, c, i
        cdef word *target
        for top in range(2 * k - 2, k - 1, -1):
            for c in range(k):
                target = parts + (top - k + c) * size
                for i in range(size):
                    target[i] = subtract(target[i], times(parts[top * size + i], modulus[c], self.m), self.m)

    cdef void convolve(
        self, const word *a, const word *b, Py_ssize_t count, word *out, const word *modulus
    ) noexcept nogil:
        """Put the sum of a[i]*b[-i] over i < count in `out`, which has room for 2k - 1 words."""
        cdef Py_ssize_t k = self.degree, total, c, i
        cdef wide_sum running
        cdef const word *left
        cdef const word *right
        for total in range(2 * k - 1):
            running = wide_sum(0, 0, 0)
            for c in range(max(0, total - k + 1), min(k, total + 1)):
                left, right = a + c, b + total - c
                for i in range(count):
                    accumulate(&running, left[i * k], right[-i * k])
            out[total] = reduce_sum(running, self.m)
        self.fold(out, 1, modulus)

    def product_terms(self, array.array a, array.array b, Py_ssize_t start, Py_ssize_t stop):
        cdef Py_ssize_t k = self.degree, size_a = self.length(a), size_b = self.length(b), n, first, count
        if not 0 <= start <= stop:
            raise ValueError("the range of terms must not be negative")
        cdef array.array result = zeros((stop - start) * k), scratch = zeros(2 * k)
        cdef word *out = words(result)
        cdef word *term = words(scratch)
        cdef const word *left = words(a)
        cdef const word *right = words(b)
        cdef const word *modulus = words(self.modulus)
        with nogil:
            for n in range(start, stop):
                first = max(0, n - size_b + 1)
                count = min(n + 1, size_a) - first
                if count > 0:
                    self.convolve(left + first * k, right + (n - first) * k, count, term, modulus)
                    memcpy(out + (n - start) * k, term, k * sizeof(word))
        return result

    cdef array.array transformed(self, array.array series, Py_ssize_t count, Py_ssize_t size):
        cdef Py_ssize_t k = self.degree, c, i
        cdef array.array result = zeros(k * size), roots = self.roots
        cdef word *out = words(result)
        cdef const word *source = words(series)
        cdef const word *table = words(roots)
        with nogil:
            for c in range(k):
                for i in range(count):
                    out[c * size + i] = source[i * k + c]
                forward(out + c * size, size, table, self.m)
        return result

    cdef array.array interpolated(self, array.array a, array.array b, Py_ssize_t size, Py_ssize_t length):
        """The first terms of the product of two transformed series."""
        cdef Py_ssize_t k = self.degree, c, d, i
        cdef Prime m = self.m
        cdef array.array result = zeros(length * k), scratch = zeros((2 * k - 1) * size)
        cdef array.array roots = self.inverse_roots
        cdef word *out = words(result)
        cdef word *parts = words(scratch)
        cdef word *target
        cdef const word *left = words(a)
        cdef const word *right = words(b)
        cdef const word *table = words(roots)
        cdef const word *modulus = words(self.modulus)
        # 1/size, and a factor R that the pointwise products lose.
        cdef word scale = montgomery_form(montgomery_form(m.p - (m.p - 1) // size, m), m)
        with nogil:
            for c in range(k):
                for d in range(k):
                    target = parts + (c + d) * size
                    for i in range(size):
                        target[i] = add(target[i], times(left[c * size + i], right[d * size + i], m), m)
            self.fold(parts, size, modulus)
            for c in range(k):
                backward(parts + c * size, size, table, m)
                for i in range(min(length, size)):
                    out[i * k + c] = times(parts[c * size + i], scale, m)
        return result

    def products(self, list factors, list pairs, Py_ssize_t length):
        cdef Py_ssize_t size = 2
        if length < SCHOOLBOOK:
            return [self.product_terms(factors[i], factors[j], 0, length) for i, j in checked(pairs, factors)]
        while size < 2 * length - 1:
            size *= 2
        self.prepare_roots(size)
        images = {}
        for pair in checked(pairs, factors):
            for i in pair:
                if i not in images:
                    images[i] = self.transformed(factors[i], min(length, self.length(factors[i])), size)
        return [self.interpolated(images[i], images[j], size, length) for i, j in pairs]

    def combination(self, list vectors, array.array scalars):
        cdef Py_ssize_t k = self.degree, length = 0, count, j, c, d, i
        cdef array.array vector
        if self.length(scalars) != len(vectors):
            raise ValueError("each series needs one scalar")
        for vector in vectors:
            length = max(length, self.length(vector))
        cdef array.array result = zeros(length * k), scratch = zeros((2 * k - 1) * length)
        cdef Prime m = self.m
        cdef word factor
        cdef word *out = words(result)
        cdef word *parts = words(scratch)
        cdef word *target
        cdef const word *source
        cdef const word *weights = words(scalars)
        cdef const word *modulus = words(self.modulus)
        for j in range(len(vectors)):
            source, count = words(vectors[j]), self.length(vectors[j])
            with nogil:
                for c in range(k):
                    factor = montgomery_form(weights[j * k + c], m)
                    for d in range(k if factor else 0):
                        target = parts + (c + d) * length
                        for i in range(count):
                            target[i] = add(target[i], times(source[i * k + d], factor, m), m)
        with nogil:
            self.fold(parts, length, modulus)
            for c in range(k):
                for i in range(length):
                    out[i * k + c] = parts[c * length + i]
        return result

    def taylor_shift(self, array.array poly, word point):
        cdef Py_ssize_t k = self.degree, length = self.length(poly), i, c
        if length == 0:
            return zeros(0)
        cdef Prime m = self.m
        cdef array.array weighted = zeros(length * k), exponential = zeros(length * k), table = zeros(length)
        cdef const word *source = words(poly)
        cdef word *top_first = words(weighted)
        cdef word *series = words(exponential)
        cdef word *reciprocals = words(table)
        cdef word factorial = 1, running = 1
        # The i-th derivative at the point is a convolution of the j! a_j with exp(point*x).
        with nogil:
            for i in range(length):
                factorial = product(factorial, max(i, 1), m)
                for c in range(k):
                    top_first[(length - 1 - i) * k + c] = product(source[i * k + c], factorial, m)
            factorial = power(factorial, m.p - 2, m)
            for i in range(length - 1, -1, -1):
                reciprocals[i] = montgomery_form(factorial, m)
                factorial = product(factorial, i, m)
            for i in range(length):
                series[i * k] = times(running, reciprocals[i], m)
                running = product(running, point % m.p, m)
        cdef array.array derivatives = self.products([weighted, exponential], [(0, 1)], length)[0]
        source = words(derivatives)
        with nogil:
            for i in range(length):
                for c in range(k):
                    top_first[i * k + c] = times(source[(length - 1 - i) * k + c], reciprocals[i], m)
        return weighted

    def recurrence(self, list band, array.array initial, Py_ssize_t length):
        cdef Py_ssize_t k = self.degree, order = len(band), given = self.length(initial), width = 1
        cdef Py_ssize_t n, j, c, count
        cdef array.array row
        if not (order and given <= length):
            raise ValueError("the band is empty, or there are more initial terms than terms")
        for row in band:
            width = max(width, self.length(row))
        cdef array.array coefficients = zeros(order * width * k)
        cdef word *rows = words(coefficients)
        for j in range(order):
            row = band[j]
            if any(row[1:k]):
                raise ValueError("the constant terms must lie in F_p")
            # Interleaved, so that all derivatives are summed in one pass.
            for n in range(self.length(row)):
                memcpy(rows + (n * order + j) * k, words(row) + n * k, k * sizeof(word))
        cdef Prime m = self.m
        cdef array.array result = zeros(length * k), history = zeros(order * length * k)
        cdef array.array table = zeros(2 * length + 2 * k)
        cdef word *out = words(result)
        cdef word *past = words(history)
        cdef word *leading = words(table)
        cdef word *term = leading + 2 * length
        cdef const word *modulus = words(self.modulus)
        cdef word falling
        cdef bint regular
        if given:
            memcpy(out, words(initial), given * k * sizeof(word))
        with nogil:
            for n in range(given, length):
                for j in range(order - 1, -1, -1):
                    leading[n] = add(product(leading[n], max(n - j, 0), m), rows[j * k], m)
            regular = invert_all(leading + given, leading + length, length - given, m)
            for n in range(length if regular else 0):
                count = min(n, width - 1)
                if n >= given and count:
                    self.convolve(rows + order * k, past + (n * order - 1) * k, count * order, term, modulus)
                    for c in range(k):
                        out[n * k + c] = subtract(0, product(term[c], leading[n], m), m)
                for c in range(k):
                    falling = out[n * k + c]
                    for j in range(order):
                        past[((n + 1) * order - 1 - j) * k + c] = falling
                        falling = product(falling, max(n - j, 0), m)
        if not regular:
            raise ZeroDivisionError("the leading term of the recurrence vanishes")
        return result


cdef list checked(list pairs, list factors):
    for i, j in pairs:
        if not (0 <= i < len(factors) and 0 <= j < len(factors)):
            raise IndexError("a pair names no factor")
    return pairs
