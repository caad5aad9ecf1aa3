# cython: boundscheck=False, wraparound=False, cdivision=True
"""The extactic matrix at the points of a line, modulo a small prime. The contracts are in extactic.pyi.

Residues have 16 bits and sums of their products 32, so a sum is reduced once, and compilers vectorise the loops.
"""

from cpython cimport array

import array

cdef array.array SHORTS = array.array("h")


ctypedef struct Shape:
    unsigned int p
    Py_ssize_t order, length, products, powers, columns
    const short *inverses
    # Product 0 is 1, and product i is product parents[i] times the derivative factors[i] of y.
    const int *parents
    const int *factors
    # Top and bottom are sums of x**j * (a sum of weights times products); starts[] delimits the inner sums.
    const int *starts
    const int *indices
    const int *weights
    # Column i is x times column sources[i], or the product ~sources[i]. Only those in `wanted` are asked for.
    Py_ssize_t built
    const int *sources
    const int *wanted


ctypedef struct Space:
    short *point
    short *jets      # y, y', ... and then top/bottom, each stored backwards, so that products are dot products
    short *products
    short *horner
    short *bottom
    short *columns
    short *echelon
    int *row
    int *pivots


cdef inline unsigned int dot(const short *a, const short *b, Py_ssize_t count) noexcept nogil:
    cdef int total = 0
    cdef Py_ssize_t i
    for i in range(count):
        total += a[i] * b[i]
    return total


cdef inline void add_multiple(int *row, const short *other, short factor, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(count):
        row[i] += factor * other[i]


cdef short next_term(const Shape *s, Space *w, Py_ssize_t side, Py_ssize_t k) noexcept nogil:
    """Term k of top (side 0) or bottom (side 1), by Horner's rule in x. `horner` holds the terms k - 1."""
    cdef unsigned long long total
    cdef Py_ssize_t j, i
    cdef short value = 0, earlier = 0
    for j in range((side + 1) * s.powers - 1, side * s.powers - 1, -1):
        total = value * w.point[0] + earlier
        for i in range(s.starts[j], s.starts[j + 1]):
            total += s.weights[i] * w.products[s.indices[i] * s.length + k]
        earlier = w.horner[j] if k else 0
        value = total % s.p
        w.horner[j] = value
    return value


cdef bint expand(const Shape *s, Space *w) noexcept nogil:
    """Fill `columns` with the series through `point`. False where the equation is singular."""
    cdef Py_ssize_t n = s.length, last = s.length - 1, k, i, j
    cdef unsigned int p = s.p, top
    cdef short *slope = w.jets + s.order * n
    cdef short *target
    cdef const short *source
    for j in range(s.order):
        w.jets[j * n + last] = w.point[j + 1]
    for k in range(n):
        w.products[k] = k == 0
        for i in range(1, s.products):
            w.products[i * n + k] = dot(w.products + s.parents[i] * n, w.jets + s.factors[i] * n + last - k, k + 1) % p
        top = next_term(s, w, 0, k)
        w.bottom[k] = next_term(s, w, 1, k)
        if w.bottom[0] == 0:
            return False
        slope[last - k] = (top + p - dot(w.bottom + 1, slope + n - k, k) % p) * s.inverses[w.bottom[0]] % p
        if k < last:
            for j in range(s.order):
                w.jets[j * n + last - k - 1] = <unsigned int>(w.jets[(j + 1) * n + last - k] * s.inverses[k + 1]) % p
    for i in range(s.built):
        target = w.columns + i * n
        if s.sources[i] < 0:
            source = w.products + ~s.sources[i] * n
            for k in range(n):
                target[k] = source[k]
        else:
            source = w.columns + s.sources[i] * n
            for k in range(n):
                target[k] = <unsigned int>(source[k] * w.point[0] + (source[k - 1] if k else 0)) % p
    return True


cdef Py_ssize_t rank(const Shape *s, Space *w) noexcept nogil:
    cdef Py_ssize_t n = s.length, found = 0, i, j, k, pivot
    cdef unsigned int p = s.p, value
    for i in range(s.columns):
        for k in range(n):
            w.row[k] = w.columns[s.wanted[i] * n + k]
        for j in range(found):
            pivot = w.pivots[j]
            value = <unsigned int>w.row[pivot] % p
            if value:
                add_multiple(w.row + pivot, w.echelon + j * n + pivot, p - value, n - pivot)
        pivot = 0
        while pivot < n and <unsigned int>w.row[pivot] % p == 0:
            pivot += 1
        if pivot < n:
            value = s.inverses[<unsigned int>w.row[pivot] % p]
            for k in range(pivot, n):
                w.echelon[found * n + k] = <unsigned int>w.row[k] % p * value % p
            w.pivots[found] = pivot
            found += 1
    return found


cdef short *shorts(list owner, Py_ssize_t count) except NULL:
    cdef array.array values = array.clone(SHORTS, count + 1, True)
    owner.append(values)
    return values.data.as_shorts


cdef int *ints(list owner, items) except NULL:
    cdef array.array values = array.array("i", [*items, 0])
    owner.append(values)
    return values.data.as_ints


def _number(numbers, steps, exponents):
    """The index of a product of derivatives, which is made from a smaller one if it is new."""
    missing = []
    while exponents not in numbers:
        j = max([i for i, e in enumerate(exponents) if e])
        missing.append((exponents, j))
        exponents = (*exponents[:j], exponents[j] - 1, *exponents[j + 1:])
    index = numbers[exponents]
    for exponents, j in reversed(missing):
        steps.append((index, j))
        index = numbers[exponents] = len(numbers)
    return index


cdef class Extactic:
    cdef Shape shape
    cdef list owner

    def __cinit__(self, prime, top, bottom, columns, length):
        if not (columns and 0 < length < prime < 2**15 and max(length, len(columns)) * prime**2 < 2**31):
            raise ValueError("the prime must pass the length, and sums of products must fit 31 bits")
        order = len(columns[0]) - 1
        every = [*top, *bottom, *columns]
        if order < 1 or any([len(exponents) != order + 1 or min(exponents) < 0 for exponents in every]):
            raise ValueError("every monomial needs an exponent for x and for each derivative")
        numbers, steps = {(0,) * order: 0}, [(0, 0)]
        powers = 1 + max([0] + [exponents[0] for exponents in (*top, *bottom)])
        sums = [[] for _ in range(2 * powers)]
        for side, poly in enumerate((top, bottom)):
            for exponents, weight in poly.items():
                sums[side * powers + exponents[0]].append((_number(numbers, steps, exponents[1:]), weight % prime))
        starts = [0]
        for terms in sums:
            starts.append(starts[len(starts) - 1] + len(terms))
        built, sources, wanted = {}, [], []
        for exponents in columns:
            index = ~_number(numbers, steps, exponents[1:])
            for power in range(exponents[0] + 1):
                key = (power, exponents[1:])
                if key not in built:
                    built[key] = len(sources)
                    sources.append(index)
                index = built[key]
            wanted.append(index)

        self.owner = owner = []
        cdef short *inverses = shorts(owner, prime)
        for value in range(1, prime):
            inverses[value] = pow(value, -1, prime)
        self.shape = Shape(
            p=prime, order=order, length=length, products=len(steps), powers=powers, columns=len(columns),
            inverses=inverses,
            parents=ints(owner, [step[0] for step in steps]),
            factors=ints(owner, [step[1] for step in steps]),
            starts=ints(owner, starts),
            indices=ints(owner, [term[0] for terms in sums for term in terms]),
            weights=ints(owner, [term[1] for terms in sums for term in terms]),
            built=len(sources), sources=ints(owner, sources), wanted=ints(owner, wanted),
        )

    cdef Space space(self, list owner) except *:
        """Each call has its own memory, so that threads can share the object."""
        cdef Shape *s = &self.shape
        return Space(
            point=shorts(owner, s.order + 1),
            jets=shorts(owner, (s.order + 1) * s.length),
            products=shorts(owner, s.products * s.length),
            horner=shorts(owner, 2 * s.powers),
            bottom=shorts(owner, s.length),
            columns=shorts(owner, s.built * s.length),
            echelon=shorts(owner, s.columns * s.length),
            row=ints(owner, range(s.length)),
            pivots=ints(owner, range(s.columns)),
        )

    cdef int place(self, short *target, point) except -1:
        if len(point) != self.shape.order + 1:
            raise ValueError("a point has a coordinate for x and for each derivative")
        for j, value in enumerate(point):
            target[<Py_ssize_t>j] = value % self.shape.p
        return 0

    def series(self, point):
        cdef list owner = []
        cdef Space w = self.space(owner)
        cdef Shape *s = &self.shape
        cdef Py_ssize_t i, k
        cdef bint regular
        self.place(w.point, point)
        with nogil:
            regular = expand(s, &w)
        if not regular:
            return None
        return [[w.columns[s.wanted[i] * s.length + k] for k in range(s.length)] for i in range(s.columns)]

    def nullities(self, base, direction, start, stop):
        cdef list owner = []
        cdef Space w = self.space(owner)
        cdef Shape *s = &self.shape
        cdef Py_ssize_t count = max(0, stop - start), i, j
        cdef short *step = shorts(owner, s.order + 1)
        cdef int *found = ints(owner, range(count))
        self.place(step, direction)
        self.place(w.point, [b + start * d for b, d in zip(base, direction, strict=True)])
        with nogil:
            for i in range(count):
                found[i] = s.columns - rank(s, &w) if expand(s, &w) else -1
                for j in range(s.order + 1):
                    w.point[j] = <unsigned int>(w.point[j] + step[j]) % s.p
        return [found[i] for i in range(count)]
