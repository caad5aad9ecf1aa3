# cython: boundscheck=False, wraparound=False, cdivision=True
"""The P_i recursion modulo primes. The contracts are in residues.pyi."""

cimport cython
from cpython cimport array
from libc.stdlib cimport free
from libc.string cimport memcpy

import array

from fastkov._ext.montgomery cimport montgomery_form, prime_of, reduce_sum, subtract, times
from fastkov._ext.recursion cimport UNLUCKY, Recursion, annihilates, reach_of, solve
from fastkov._ext.ring cimport Ring, release, take, true_length
from fastkov._ext.series cimport Series, blank, extend
from fastkov._ext.words cimport accumulate, store, wide_sum, word, zeros

cdef array.array EMPTY = array.array("Q")
# Transforms have at most 2**32 points.
cdef Py_ssize_t MAX_LENGTH = 2**30


@cython.no_gc
cdef class Integers:
    cdef word *words
    cdef Py_ssize_t count, size

    def __cinit__(self, values):
        cdef list integers = [int(value) for value in values]
        cdef Py_ssize_t bits = 0, i
        for value in integers:
            bits = max(bits, <Py_ssize_t>value.bit_length())
        self.count, self.size = len(integers), bits // 64 + 1
        self.words = zeros(self.count * self.size)
        for i in range(self.count):
            store(self.words + i * self.size, self.size, integers[i])

    def __dealloc__(self):
        free(self.words)

    cdef Series *image(self, Ring *ring) except NULL nogil:
        cdef Series *result = blank(ring, (self.count + ring.degree - 1) // ring.degree, 1)
        cdef word *out = result.terms
        cdef word *powers = take(ring, self.size + 1)
        cdef const word *source
        cdef wide_sum total
        cdef Py_ssize_t i, j
        powers[0] = 1
        for j in range(self.size):
            powers[j + 1] = times(powers[j], ring.m.r_squared, ring.m)
        for i in range(self.count):
            source, total = self.words + i * self.size, wide_sum(0, 0, 0)
            for j in range(self.size):
                accumulate(&total, source[j], powers[j])
            out[i] = subtract(reduce_sum(total, ring.m), powers[self.size] * (source[self.size - 1] >> 63), ring.m)
        return result


@cython.no_gc
cdef class IntegerRecursion:
    cdef Py_ssize_t N, degree
    cdef Integers S, T, R, minpoly
    cdef readonly Py_ssize_t reach

    def __cinit__(self, Py_ssize_t N, S, T, R, minpoly):
        if not 1 <= N <= 1000:
            raise ValueError("N must be from 1 to 1000")
        if len(minpoly) < 2 or minpoly[len(minpoly) - 1] != 1:
            raise ValueError("the minimal polynomial must be monic and not constant")
        self.N, self.degree, self.minpoly = N, len(minpoly) - 1, Integers(minpoly)
        self.S, self.T, self.R = self.whole(Integers(S)), self.whole(Integers(T)), self.whole(Integers(R))
        if self.S.count == 0:
            raise ValueError("S must not be empty")
        self.reach = reach_of(self.S.count // self.degree, self.T.count // self.degree, self.R.count // self.degree)

    cdef Integers whole(self, Integers poly):
        if poly.count % self.degree or poly.count > MAX_LENGTH // (self.N + 1):
            raise ValueError("a polynomial must consist of whole coefficients, and fit a transform")
        return poly

    cdef int image(self, Recursion *out, Ring *ring, word prime) except -1 nogil:
        cdef Py_ssize_t c
        ring.m, ring.degree, ring.points = prime_of(checked(prime)), self.degree, 0
        ring.modulus = self.minpoly.image(ring).terms
        ring.scratch = take(ring, 2 * self.degree)
        for c in range(self.degree):
            ring.modulus[c] = montgomery_form(ring.modulus[c], ring.m)
        out[0] = Recursion(self.N, self.reach, self.S.image(ring)[0], self.T.image(ring)[0], self.R.image(ring)[0])
        return 0

    def annihilates(self, Integers P not None, array.array primes not None):
        cdef Py_ssize_t count = len(primes), i
        cdef Ring ring
        ring.blocks = NULL
        cdef Recursion recursion
        cdef bint passed = True
        if primes.typecode != "Q" or self.whole(P).count == 0:
            raise ValueError("P must not be empty, and the primes must be an array('Q')")
        try:
            with nogil:
                for i in range(count):
                    self.image(&recursion, &ring, primes.data.as_ulonglongs[i])
                    passed = annihilates(&ring, recursion, P.image(&ring)[0])
                    release(&ring, NULL)
                    if not passed:
                        break
        finally:
            release(&ring, NULL)
        return passed

    def solutions(self, word prime, Py_ssize_t bound, word point):
        cdef Ring ring
        ring.blocks = NULL
        cdef Py_ssize_t count, i
        cdef word **basis
        cdef Recursion recursion
        if not (0 <= bound < MAX_LENGTH and 0 < point < prime):
            raise ValueError("the bound must be a degree that fits a transform, and the point a unit")
        try:
            with nogil:
                basis = <word **>take(&ring, self.N + 1)
                self.image(&recursion, &ring, prime)
                count = solve(&ring, recursion, bound + 1, point, basis)
            if count == UNLUCKY:
                return None
            return [as_array(basis[i], true_length(&ring, basis[i], bound + 1) * self.degree) for i in range(count)]
        finally:
            release(&ring, NULL)


def series_solution(word prime, list band, Py_ssize_t length):
    cdef Ring ring
    ring.m, ring.degree, ring.blocks = prime_of(checked(prime)), 1, NULL
    cdef Py_ssize_t order = len(band), j
    cdef Series solution
    cdef Series *rows
    cdef bint regular
    if not (order and 0 < length < MAX_LENGTH):
        raise ValueError("the band is empty, or the length is out of range")
    try:
        rows, solution = blank(&ring, 0, order), blank(&ring, length, 1)[0]
        for j in range(order):
            rows[j] = Integers(band[j]).image(&ring)[0]
        solution.terms[0] = 1
        with nogil:
            regular = extend(&ring, &solution, 1, 1, rows, order)
        return as_array(solution.terms, length) if regular else None
    finally:
        release(&ring, NULL)


cdef inline word checked(word prime) except 0 nogil:
    if prime >> 62 or prime >> 32 == 0 or prime & 0xffffffffULL != 1:
        with gil:
            raise ValueError("the prime must be 1 modulo 2**32 and below 2**62")
    return prime


cdef array.array as_array(const word *values, Py_ssize_t count):
    cdef array.array result = array.clone(EMPTY, count, False)
    if count:
        memcpy(result.data.as_ulonglongs, values, count * sizeof(word))
    return result
