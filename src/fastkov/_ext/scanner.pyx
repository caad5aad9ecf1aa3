# cython: boundscheck=False, wraparound=False
"""A quick reader for plain equations over Q. The contract is in scanner.pyi."""

cimport cython

from math import gcd

from flint import fmpz, fmpz_poly

cdef enum:
    FREE = -1
    MAX_DEPTH = 8
    MAX_POWER = 10000
    # Nothing here looks at the clock, so what is computed, and not just read, must be little: the terms of an
    # expansion or a polynomial, the bits of a number, and the count of powers, quotients and expansions.
    MAX_TERMS = 64
    MAX_BITS = 1024
    MAX_OPERATIONS = 100

cdef object PLUS = 1, ZERO = fmpz_poly(), ONE = fmpz_poly([1])


class NotPlain(Exception):
    pass


cdef inline int require(bint condition) except -1:
    if not condition:
        raise NotPlain
    return 0


cdef object bounded(poly):
    require(poly.degree() < MAX_TERMS and poly.height_bits() < MAX_BITS)
    return poly


cdef object small(number):
    require(number.bit_length() < MAX_BITS)
    return number


cdef object scaled(a, b):
    """Of integers. A long one may only change its sign."""
    if a is PLUS or b is PLUS:
        return b if a is PLUS else a
    return a * b if abs(a) == 1 or abs(b) == 1 else small(a) * small(b)


cdef object times(a, b):
    return b if a is ONE else a if b is ONE else bounded(a * b)


@cython.final
@cython.no_gc
@cython.freelist(32)
cdef class Term:
    """numerator/denominator * x**power * top/bottom, times the derivative of y of this order unless that is FREE."""

    cdef object numerator, denominator, top, bottom
    cdef int power, order

    cdef int multiply(self, Term other) except -1:
        require(FREE in (self.order, other.order) and self.power + other.power <= MAX_POWER)
        self.numerator = scaled(self.numerator, other.numerator)
        self.denominator = scaled(self.denominator, other.denominator)
        self.top, self.bottom = times(self.top, other.top), times(self.bottom, other.bottom)
        self.power, self.order = self.power + other.power, max(self.order, other.order)
        return 0


cdef inline Term constant(object numerator):
    cdef Term term = Term.__new__(Term)
    term.numerator, term.denominator, term.top, term.bottom, term.power, term.order = numerator, 1, ONE, ONE, 0, FREE
    return term


cdef list expansion(list left, list right):
    cdef list terms = []
    cdef Term a, b, term
    require(len(left) * len(right) <= MAX_TERMS)
    for a in left:
        for b in right:
            term = constant(1)
            term.multiply(a)
            term.multiply(b)
            terms.append(term)
    return terms


cdef tuple total(list terms, int order):
    """The numerator and the denominator of the factor of one derivative."""
    cdef list coefficients = [], others = []
    cdef Term term
    denominator = PLUS
    for term in terms:
        if term.order == order and term.denominator is not PLUS:
            denominator = small(denominator * (small(term.denominator) // gcd(term.denominator, denominator)))
    for term in terms:
        if term.order == order:
            number = term.numerator if denominator is PLUS else term.numerator * (denominator // term.denominator)
            if term.top is ONE and term.bottom is ONE:
                while len(coefficients) <= term.power:
                    coefficients.append(0)
                coefficients[term.power] += number
            else:
                others.append((bounded((term.top * number).left_shift(term.power)), term.bottom))
    top, bottom = fmpz_poly(coefficients) if coefficients else ZERO, ONE
    for above, below in others:
        if below == bottom:
            top = top + above
        else:
            top, bottom = times(bounded(top), below) + times(above, bottom), times(bottom, below)
    return top, (bottom if denominator == 1 else bottom * denominator)


cdef Term raised(list terms, int exponent, bint inverted):
    cdef Term term, result = constant(1)
    for term in terms:
        require(term.order == FREE)
    top, bottom = total(terms, FREE)
    if inverted:
        top, bottom = bottom, top
    require(bottom)
    result.top, result.bottom = bounded_power(top, exponent), bounded_power(bottom, exponent)
    return result


cdef object bounded_power(poly, int exponent):
    if poly.is_one():
        return ONE
    require(poly.degree() * exponent < MAX_TERMS and poly.height_bits() * exponent < MAX_BITS)
    return poly**exponent


@cython.final
cdef class Scanner:
    cdef const char *at
    cdef int operations

    cdef inline char peek(self) noexcept:
        while self.at[0] == b" ":
            self.at += 1
        return self.at[0]

    cdef inline bint accept(self, char wanted) noexcept:
        if self.peek() != wanted:
            return False
        self.at += 1
        return True

    cdef object natural(self):
        cdef Py_ssize_t length = 0
        cdef unsigned long long value = 0
        require(b"0" <= self.peek() <= b"9")
        cdef const char *start = self.at
        while b"0" <= start[length] <= b"9":
            value = 10 * value + (start[length] - 48)
            length += 1
        self.at += length
        # Python's own conversion is quadratic, and refuses long numbers.
        return value if length < 20 else int(fmpz(start[:length].decode()))

    cdef int exponent(self) except -1:
        """1 if none is written."""
        if not (self.peek() == b"^" or (self.at[0] == b"*" and self.at[1] == b"*")):
            return 1
        self.at += 1 if self.at[0] == b"^" else 2
        value = self.natural()
        require(value <= MAX_POWER)
        return value

    cdef list sum(self, int depth):
        cdef list terms = []
        cdef bint negative = self.accept(b"-")
        while True:
            terms += self.product(constant(-1 if negative else 1), depth)
            negative = self.accept(b"-")
            if not (negative or self.accept(b"+")):
                return terms

    cdef list product(self, Term common, int depth):
        cdef list terms = None, factor
        cdef bint inverted = False
        cdef int exponent
        cdef Term term
        while True:
            if b"0" <= self.peek() <= b"9":
                if inverted:
                    common.denominator = scaled(common.denominator, self.natural())
                    require(common.denominator)
                else:
                    common.numerator = scaled(common.numerator, self.natural())
            else:
                factor = self.operand(depth)
                exponent = self.exponent()
                self.operations += inverted or exponent != 1 or (terms is not None and len(factor) > 1)
                require(self.operations <= MAX_OPERATIONS)
                if inverted or exponent != 1:
                    factor = [raised(factor, exponent, inverted)]
                if len(factor) == 1:
                    common.multiply(factor[0])
                else:
                    terms = factor if terms is None else expansion(terms, factor)
            inverted = self.accept(b"/")
            if not (inverted or self.accept(b"*")):
                break
        if terms is None:
            return [common]
        for term in terms:
            term.multiply(common)
        return terms

    cdef list operand(self, int depth):
        """A bracket, a power of x, or a derivative of y."""
        cdef list terms
        if self.accept(b"("):
            require(depth < MAX_DEPTH)
            terms = self.sum(depth + 1)
            require(self.accept(b")"))
            return terms
        cdef Term term = constant(1)
        if self.accept(b"x"):
            term.power = self.exponent()
            # x**2**3 is no power of x**2.
            require(self.peek() != b"^" and not (self.at[0] == b"*" and self.at[1] == b"*"))
        else:
            require(self.accept(b"y"))
            term.order = 0
            while self.at[0] == b"'" and term.order < 2:
                self.at += 1
                term.order += 1
        return [term]


cdef list coefficients(bytes data):
    cdef Scanner scanner = Scanner.__new__(Scanner)
    cdef Term term
    scanner.at = data
    cdef list terms = scanner.sum(0)
    if scanner.accept(b"="):
        for term in scanner.sum(0):
            term.numerator = -term.numerator
            terms.append(term)
    scanner.peek()
    require(scanner.at == <const char *>data + len(data))
    for term in terms:
        require(term.order != FREE or not term.numerator)
    cdef list found = [total(terms, 2), total(terms, 1), total(terms, 0)]
    require(found[0][0])
    return found


def read_plain(str text not None):
    try:
        return coefficients(text.encode()) if text.isascii() else None
    except NotPlain:
        return None
