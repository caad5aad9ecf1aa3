# cython: boundscheck=False, wraparound=False
"""A quick reader for the plainest equations. The contract is in expanded.pyi."""

from math import gcd

from flint import fmpz

cdef enum:
    MAX_DEPTH = 8
    MAX_POWER = 10000
    MAX_EXPANSION = 256
    FREE = -1


cdef class Term:
    """numerator/denominator * x**power, times the derivative of y of this order unless that is FREE."""

    cdef object numerator, denominator
    cdef int power, order

    cdef bint multiply(self, Term other) except -1:
        if self.order != FREE != other.order or self.power + other.power > MAX_POWER:
            return False
        self.numerator *= other.numerator
        self.denominator *= other.denominator
        self.power, self.order = self.power + other.power, max(self.order, other.order)
        return True


cdef inline Term constant(object numerator):
    cdef Term term = Term.__new__(Term)
    term.numerator, term.denominator, term.power, term.order = numerator, 1, 0, FREE
    return term


cdef class Scanner:
    """Each method gives None where the text is not plain."""

    cdef const char *at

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
        self.peek()
        cdef const char *start = self.at
        while b"0" <= start[length] <= b"9":
            value = 10 * value + (start[length] - 48)
            length += 1
        self.at += length
        if length < 20:
            return value if length else None
        # Python's own conversion is quadratic, and refuses long numbers.
        return int(fmpz(start[:length].decode()))

    cdef list sum(self, int depth):
        cdef list terms = [], more
        cdef bint negative = self.accept(b"-")
        while True:
            more = self.product(constant(-1 if negative else 1), depth)
            if more is None:
                return None
            terms += more
            negative = self.accept(b"-")
            if not (negative or self.accept(b"+")):
                return terms

    cdef list product(self, Term common, int depth):
        cdef list terms = None, inner
        cdef Term term
        while True:
            if self.accept(b"("):
                inner = self.sum(depth + 1) if depth < MAX_DEPTH else None
                if inner is None or not self.accept(b")"):
                    return None
                if len(inner) > 1:
                    terms = inner if terms is None else expansion(terms, inner)
                    if terms is None:
                        return None
                elif not common.multiply(inner[0]):
                    return None
            elif not self.atom(common):
                return None
            while self.accept(b"/"):
                divisor = self.natural()
                if not divisor:
                    return None
                common.denominator *= divisor
            if not self.accept(b"*"):
                break
        if terms is None:
            return [common]
        for term in terms:
            if not term.multiply(common):
                return None
        return terms

    cdef bint atom(self, Term term) except -1:
        """Multiply the term by a number, a power of x or a derivative of y."""
        if self.accept(b"y"):
            if term.order != FREE:
                return False
            term.order = 0
            while self.at[0] == b"'" and term.order < 2:
                self.at += 1
                term.order += 1
        elif self.accept(b"x"):
            power = 1
            if self.peek() == b"^" or (self.at[0] == b"*" and self.at[1] == b"*"):
                self.at += 1 if self.at[0] == b"^" else 2
                power = self.natural()
            if power is None or power > MAX_POWER - term.power:
                return False
            term.power += <int>power
        else:
            number = self.natural()
            if number is None:
                return False
            term.numerator *= number
        return True


cdef list expansion(list left, list right):
    cdef list terms = []
    cdef Term a, b, term
    if len(left) * len(right) > MAX_EXPANSION:
        return None
    for a in left:
        for b in right:
            term = constant(1)
            if not (term.multiply(a) and term.multiply(b)):
                return None
            terms.append(term)
    return terms


def read_expanded(str text not None):
    if not text.isascii():
        return None
    cdef bytes data = text.encode()
    cdef Scanner scanner = Scanner.__new__(Scanner)
    cdef Term term
    scanner.at = data
    cdef list terms = scanner.sum(0), right = scanner.sum(0) if terms is not None and scanner.accept(b"=") else []
    scanner.peek()
    if terms is None or right is None or scanner.at != <const char *>data + len(data):
        return None
    for term in right:
        term.numerator = -term.numerator
    terms += right
    cdef list polynomials = [[], [], []], denominators = [1, 1, 1], coefficients
    for term in terms:
        if term.order == FREE:
            if term.numerator:
                return None
        elif term.denominator != 1:
            denominators[term.order] *= term.denominator // gcd(term.denominator, denominators[term.order])
    for term in terms:
        if term.order != FREE:
            coefficients, denominator = polynomials[term.order], denominators[term.order]
            while len(coefficients) <= term.power:
                coefficients.append(0)
            coefficients[term.power] += term.numerator * (denominator // term.denominator)
    if not any(polynomials[2]):
        return None
    return [(polynomials[2], denominators[2]), (polynomials[1], denominators[1]), (polynomials[0], denominators[0])]
