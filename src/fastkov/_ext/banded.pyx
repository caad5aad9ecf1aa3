# cython: boundscheck=False, wraparound=False, cdivision=True
"""A banded recurrence over the integers. The contracts are in banded.pyi.

A step multiplies a few long numbers by short ones. Through python-flint the calls would cost more than that, and
would hold the GIL.
"""

from libc.stdlib cimport free

from fastkov._ext.naturals cimport (
    Natural, add_product, assign, clear, divide_from_below, halve, is_one, keep_common_divisor, less, multiply,
    subtract, swap, trim, twos,
)
from fastkov._ext.words cimport accumulate, accumulate_word, load, store, wide_sum, word, zeros


ctypedef struct Integer:
    Natural magnitude
    bint negative


cdef enum:
    # The numbers that a step needs besides the window.
    LEADING, WEIGHT, FACTOR, DIVISOR, EXCESS, SHORT, LONG, MINUS, SCALE, TEMPORARIES


cdef class Descent:
    cdef readonly Py_ssize_t n
    cdef Py_ssize_t k, width, terms, size, count
    cdef bint busy
    # The leading polynomial and the weights, in two's complement of `size` words, and room for one value.
    cdef word *polynomials
    cdef word *value
    # The window is a ring buffer. Its numbers are never rescaled: what each has missed joins its weight.
    cdef Integer *numbers
    cdef Integer *window
    cdef Integer *totals
    cdef Integer *missed

    def __cinit__(self, list leading, list weights, Py_ssize_t top):
        cdef Py_ssize_t i, j
        self.n, self.k = top, len(weights)
        self.width = len(weights[0]) // self.k if self.k else 0
        if not (leading and self.width and top >= 0 and all([len(row) == self.width * self.k for row in weights])):
            raise ValueError("the leading term, k rows of k*width weights and a degree are needed")
        polynomials = [[int(c) for c in poly] for poly in [leading] + [poly for row in weights for poly in row]]
        self.terms = max([len(poly) for poly in polynomials])
        height = max([sum(map(abs, poly)) for poly in polynomials])
        self.size = (height * (<object>top + 1) ** (self.terms - 1)).bit_length() // 64 + 1
        self.polynomials = zeros((len(polynomials) * self.terms + 1) * self.size)
        self.value = self.polynomials + len(polynomials) * self.terms * self.size
        for i, poly in enumerate(polynomials):
            for j, c in enumerate(poly):
                store(self.polynomials + (i * self.terms + j) * self.size, self.size, c)
        count = TEMPORARIES + (self.width + 1) * self.k + self.width
        self.numbers = <Integer *>zeros(count * (sizeof(Integer) // sizeof(word) + 1))
        self.count, self.window = count, self.numbers + <int>TEMPORARIES
        self.totals = self.window + self.width * self.k
        self.missed = self.totals + self.k
        set_one(self.number(SCALE))
        for j in range(self.width):
            set_one(&self.missed[j].magnitude)

    def __dealloc__(self):
        for i in range(self.count):
            free(self.numbers[i].magnitude.words)
        free(self.numbers)
        free(self.polynomials)

    @property
    def scale(self):
        return as_int(&self.numbers[<int>SCALE])

    @property
    def bits(self):
        return 64 * max([self.window[i].magnitude.size for i in range(self.width * self.k)])

    def advance(self, Py_ssize_t count, list record=None):
        cdef Py_ssize_t i, c
        self.claim(count)
        try:
            if record is None:
                with nogil:
                    for i in range(count):
                        self.step()
                return
            for i in range(count):
                self.step()
                values = [as_int(self.window + (self.n + 1) % self.width * self.k + c) for c in range(self.k)]
                record.append((values, as_int(&self.numbers[<int>FACTOR])))
        finally:
            self.busy = False

    def impose(self, list values):
        cdef Py_ssize_t c
        if len(values) != self.k:
            raise ValueError("a coefficient has k coordinates")
        self.claim(1)
        try:
            self.combine()
            totals = [as_int(self.totals + c) for c in range(self.k)]
            for c in range(self.k):
                from_int(self.totals + c, int(values[c]))
            set_one(self.number(FACTOR))
            self.push()
            return totals
        finally:
            self.busy = False

    cdef int claim(self, Py_ssize_t count) except -1:
        if self.busy or not 0 <= count <= self.n + 1:
            raise ValueError("the descent is in use, or the steps would pass n = 0")
        self.busy = True
        return 0

    cdef inline Natural *number(self, int name) noexcept nogil:
        return &self.numbers[name].magnitude

    cdef int evaluate(self, Integer *out, Py_ssize_t index) except -1 nogil:
        """Horner's scheme modulo 2**(64*size), which holds the value."""
        cdef Py_ssize_t size = self.size, i, j
        cdef word *value = self.value
        cdef const word *coefficient
        cdef wide_sum column
        for j in range(self.terms - 1, -1, -1):
            coefficient, column = self.polynomials + (index * self.terms + j) * size, wide_sum(0, 0, 0)
            for i in range(size):
                accumulate(&column, value[i], self.n if j < self.terms - 1 else 0)
                accumulate_word(&column, coefficient[i])
                value[i] = column.low
                column.low, column.high = column.high, 0
        out.negative, column.low = value[size - 1] >> 63, 1
        for i in range(size if out.negative else 0):
            value[i] = ~value[i] + column.low
            column.low &= value[i] == 0
        return assign(&out.magnitude, value, size)

    cdef int combine(self) except -1 nogil:
        """Put the weighted sums of the window in `totals`."""
        cdef Py_ssize_t k = self.k, count = self.width * k, room = 0, row, i, slot
        cdef Integer *weight = self.numbers + <int>WEIGHT
        cdef Integer *term
        cdef Natural *plus
        cdef Natural *minus = self.number(MINUS)
        for i in range(count):
            room = max(room, self.window[i].magnitude.size + self.missed[i // k].magnitude.size + self.size + 1)
        for row in range(k):
            plus = &self.totals[row].magnitude
            clear(plus, room)
            clear(minus, room)
            for i in range(count):
                slot = (self.n + 1 + i // k) % self.width
                term = self.window + slot * k + i % k
                if term.magnitude.size:
                    self.evaluate(weight, 1 + row * count + i)
                    multiply(&weight.magnitude, &self.missed[slot].magnitude, self.number(SHORT))
                    add_product(
                        plus.words if term.negative == weight.negative else minus.words,
                        &term.magnitude,
                        &weight.magnitude,
                    )
            trim(plus)
            trim(minus)
            self.totals[row].negative = less(plus, minus)
            if self.totals[row].negative:
                swap(plus, minus)
            subtract(plus, minus)
        return 0

    cdef int step(self) except -1 nogil:
        """Divide the totals by their gcd with the leading term. The rest of that term joins the denominator."""
        cdef Natural *leading = self.number(LEADING)
        cdef Natural *divisor = self.number(DIVISOR)
        cdef Natural *excess = self.number(EXCESS)
        cdef Natural *quotient = self.number(LONG)
        cdef Natural *total
        cdef Py_ssize_t shift, c, ready = -1
        self.evaluate(self.numbers + <int>LEADING, 0)
        if leading.size == 0:
            with gil:
                raise ZeroDivisionError("the leading term of the recurrence vanishes")
        self.combine()
        shift = twos(leading)
        assign(divisor, leading.words, leading.size)
        halve(divisor, shift)
        for c in range(self.k):
            if self.totals[c].magnitude.size:
                shift = min(shift, twos(&self.totals[c].magnitude))
        for c in range(self.k):
            total = &self.totals[c].magnitude
            if total.size:
                halve(total, shift)
                divide_from_below(quotient, excess, total, divisor)
                ready = -1 if excess.size else c
                keep_common_divisor(divisor, excess)
        for c in range(self.k - 1, -1, -1):
            total = &self.totals[c].magnitude
            if total.size:
                if c != ready:
                    divide_from_below(quotient, excess, total, divisor)
                swap(total, quotient)
            self.totals[c].negative ^= self.numbers[<int>LEADING].negative
        halve(leading, shift)
        divide_from_below(self.number(FACTOR), excess, leading, divisor)
        return self.push()

    cdef int push(self) except -1 nogil:
        """Make the totals the coefficient of degree n, over a denominator that has grown by FACTOR."""
        cdef Py_ssize_t slot = self.n % self.width, j, c
        if not is_one(self.number(FACTOR)):
            multiply(self.number(SCALE), self.number(FACTOR), self.number(LONG))
            for j in range(self.width):
                multiply(&self.missed[j].magnitude, self.number(FACTOR), self.number(SHORT))
        set_one(&self.missed[slot].magnitude)
        for c in range(self.k):
            swap(&self.window[slot * self.k + c].magnitude, &self.totals[c].magnitude)
            self.window[slot * self.k + c].negative = self.totals[c].negative
        self.n -= 1
        return 0


cdef inline int set_one(Natural *a) except -1 nogil:
    cdef word one = 1
    return assign(a, &one, 1)


cdef object as_int(const Integer *a):
    magnitude = load(a.magnitude.words, a.magnitude.size)
    return -magnitude if a.negative else magnitude


cdef int from_int(Integer *a, object value) except -1:
    a.negative = value < 0
    clear(&a.magnitude, value.bit_length() // 64 + 1)
    store(a.magnitude.words, a.magnitude.size, abs(value))
    trim(&a.magnitude)
    return 0
