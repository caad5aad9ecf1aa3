"""The kernel's work in few python-flint calls: the series are built once for a whole line, over F_p[k]."""

from flint import nmod_mat, nmod_poly

from tests.ext.extactic_twin import Extactic as Pointwise


class Extactic(Pointwise):
    def nullities(self, base, direction, start, stop):
        prime, length = self.prime, self.length
        series, bottom = self._on_line(base, direction)
        entries = [entry.coeffs() for row in series for entry in row]
        width = max(map(len, entries))
        coefficients = nmod_mat([entry + [0] * (width - len(entry)) for entry in entries], prime)
        powers = nmod_mat([[pow(k, j, prime) for j in range(width)] for k in range(start, stop)], prime)
        matrices = (powers * coefficients.transpose()).tolist()
        return [
            len(series) - nmod_mat(len(series), length, matrix, prime).rank() if bottom(k) else -1
            for k, matrix in enumerate(matrices, start)
        ]

    def _on_line(self, base, direction):
        """Along the polynomial vector field, which needs no division, and has the same relations."""
        prime, size = self.prime, len(base)
        zero = nmod_poly([], prime)
        variables = [[nmod_poly([b, d], prime)] for b, d in zip(base, direction, strict=True)]
        known = {(0,) * size: [zero + 1] + [zero] * self.length}

        def convolution(a, b, k):
            return sum((a[i] * b[k - i] for i in range(k + 1)), zero)

        def term(exponents, k):
            terms = known.setdefault(exponents, [])
            while len(terms) <= k:
                j = next(j for j, e in enumerate(exponents) if e)
                smaller = (*exponents[:j], exponents[j] - 1, *exponents[j + 1 :])
                term(smaller, len(terms))
                terms.append(convolution(known[smaller], variables[j], len(terms)))
            return terms[k]

        bottom = []
        for k in range(self.length):
            top, last = (sum((term(e, k) * c for e, c in poly.items()), zero) for poly in (self.top, self.bottom))
            bottom.append(last)
            slopes = [last, *(convolution(bottom, variable, k) for variable in variables[2:]), top]
            for variable, slope in zip(variables, slopes, strict=True):
                variable.append(slope * pow(k + 1, -1, prime))
        return [[term(exponents, k) for k in range(self.length)] for exponents in self.columns], bottom[0]
