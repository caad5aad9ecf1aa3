"""The kernels again, in plain Python and by other methods."""

import itertools
import math
from fractions import Fraction

from flint import fmpz_mpoly_ctx, nmod_mat

RING = fmpz_mpoly_ctx.get(("t", "x"), "lex")
T, X = RING.gens()


def polynomial(values, degree):
    return RING.from_dict({(i % degree, i // degree): int(c) for i, c in enumerate(values) if c})


def flat(poly, degree):
    terms = {j * degree + i: int(c) for (i, j), c in poly.to_dict().items()}
    return [terms.get(i, 0) for i in range((max(terms, default=0) // degree + 1) * degree)]


class IntegerRecursion:
    def __init__(self, N, S, T, R, minpoly):
        self.N, self.degree = N, len(minpoly) - 1
        self.minpoly = RING.from_dict({(i, 0): c for i, c in enumerate(minpoly) if c})
        self.S, self.T, self.R = (polynomial(values, self.degree) for values in (S, T, R))

    def remainder(self, P):
        N, above, P = self.N, 0, polynomial(P, self.degree)
        for i in range(N, -1, -1):
            following = -self.S * P.derivative(1) + ((N - i) * self.S.derivative(1) - self.T) * P
            above, P = P, (following - (N - i) * (i + 1) * self.R * above) % self.minpoly
        return flat(P, self.degree)

    def annihilates(self, P, primes):
        return not any(c % math.prod(primes) for c in self.remainder(P))

    def solutions(self, prime, bound, point):
        """By undetermined coefficients over F_p. Every k-th vector of that basis ends in the ring's 1."""
        k = self.degree
        columns = [self.remainder([0] * n + [1]) for n in range((bound + 1) * k)]
        kernel, nullity = nmod_mat([list(r) for r in itertools.zip_longest(*columns, fillvalue=0)], prime).nullspace()
        vectors = [[int(kernel[i, j]) for i in range(len(columns))] for j in range(0, nullity, k)]
        ends = [max(i for i, c in enumerate(vector) if c) for vector in vectors]
        return [[c * pow(v[e], -1, prime) % prime for c in v[: e + k]] for v, e in zip(vectors, ends, strict=True)][
            ::-1
        ]


def series_solution(prime, band, length):
    terms = [1]
    for n in range(1, length):
        leading = sum(row[0] * math.perm(n, j) for j, row in enumerate(band) if row) % prime
        if not leading:
            return None
        total = sum(
            row[s] * terms[n - s] * math.perm(n - s, j)
            for j, row in enumerate(band)
            for s in range(1, min(n + 1, len(row)))
        )
        terms.append(-total * pow(leading, -1, prime) % prime)
    return terms


class Descent:
    def __init__(self, leading, weights, top):
        self.leading, self.weights, self.n, self.scale = leading, weights, top, 1
        self.window = [Fraction()] * len(weights[0])

    def _at(self, poly):
        return sum(c * self.n**i for i, c in enumerate(poly))

    def _totals(self):
        return [sum(self._at(w) * c for w, c in zip(row, self.window, strict=True)) for row in self.weights]

    def _push(self, values):
        self.window, self.n = (values + self.window)[: len(self.window)], self.n - 1

    def advance(self, count, record=None):
        for _ in range(count):
            values, before = [total / self._at(self.leading) for total in self._totals()], self.scale
            self.scale = math.lcm(before, *(value.denominator for value in values))
            self._push(values)
            if record is not None:
                record.append(([value * self.scale for value in values], self.scale // before))

    def impose(self, values):
        totals = [total * self.scale for total in self._totals()]
        self._push([Fraction(value, self.scale) for value in values])
        return totals
