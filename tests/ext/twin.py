"""The kernels again, in plain Python."""

import math
from array import array


class ResidueRing:
    def __init__(self, prime, modulus):
        self.prime, self.modulus, self.degree = prime, list(modulus), len(modulus) - 1

    def _split(self, series):
        return [list(series[i : i + self.degree]) for i in range(0, len(series), self.degree)]

    def _join(self, elements):
        return array("Q", [c for element in elements for c in element])

    def _dot(self, pairs):
        total = [0] * (2 * self.degree - 1)
        for a, b in pairs:
            for i, u in enumerate(a):
                for j, v in enumerate(b):
                    total[i + j] += u * v
        while len(total) > self.degree:
            top = total.pop()
            for i in range(self.degree):
                total[len(total) - self.degree + i] -= top * self.modulus[i]
        return [c % self.prime for c in total]

    def product_terms(self, a, b, start, stop):
        a, b = self._split(a), self._split(b)
        return self._join(
            self._dot((a[i], b[n - i]) for i in range(len(a)) if 0 <= n - i < len(b)) for n in range(start, stop)
        )

    def products(self, factors, pairs, length):
        return [self.product_terms(factors[i], factors[j], 0, length) for i, j in pairs]

    def combination(self, vectors, scalars):
        terms = list(zip(map(self._split, vectors), self._split(scalars), strict=True))
        length = max((len(vector) for vector, _ in terms), default=0)
        return self._join(self._dot((v[n], c) for v, c in terms if n < len(v)) for n in range(length))

    def taylor_shift(self, poly, point):
        poly = self._split(poly)
        return self._join(
            self._dot((poly[j], [math.comb(j, i) * pow(point, j - i, self.prime)]) for j in range(i, len(poly)))
            for i in range(len(poly))
        )

    def recurrence(self, band, initial, length):
        band, terms = [self._split(row) for row in band], self._split(initial)
        for n in range(len(terms), length):
            leading = sum(row[0][0] * math.perm(n, j) for j, row in enumerate(band) if row) % self.prime
            if not leading:
                raise ZeroDivisionError
            total = self._dot(
                (row[s], [c * math.perm(n - s, j) for c in terms[n - s]])
                for j, row in enumerate(band)
                for s in range(1, min(n + 1, len(row)))
            )
            terms.append(self._dot([(total, [-pow(leading, -1, self.prime)])]))
        return self._join(terms)
