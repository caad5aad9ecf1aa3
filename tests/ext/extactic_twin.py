"""The extactic kernel in plain Python on python-flint's `nmod_poly` and `nmod_mat`."""

from flint import nmod_mat, nmod_poly


class Extactic:
    def __init__(self, prime, top, bottom, columns, length):
        self.prime, self.top, self.bottom, self.columns, self.length = prime, top, bottom, columns, length

    def _monomials(self, variables, length):
        """Each product is made once, from a smaller one."""
        known = {(0,) * len(variables): nmod_poly([1], self.prime)}

        def monomial(exponents):
            if exponents not in known:
                j = next(j for j, e in enumerate(exponents) if e)
                smaller = (*exponents[:j], exponents[j] - 1, *exponents[j + 1 :])
                known[exponents] = monomial(smaller).mul_low(variables[j], length)
            return known[exponents]

        return monomial

    def series(self, point):
        """Picard's iteration, in which every round gains at least one term."""
        zero = nmod_poly([], self.prime)
        variables = [nmod_poly([point[0], 1], self.prime), *(nmod_poly([c], self.prime) for c in point[1:])]
        for length in range(1, max(2, self.length)):
            monomial = self._monomials(variables, length)
            top, bottom = (sum((monomial(e) * c for e, c in p.items()), zero) for p in (self.top, self.bottom))
            if not bottom[0]:
                return None
            series = top.mul_low(bottom.inverse_series_trunc(length), length)
            for j in range(len(point) - 1, 0, -1):
                variables[j] = series = series.truncate(length).integral() + point[j]
        monomial = self._monomials(variables, self.length)
        rows = [list(map(int, monomial(exponents).coeffs())) for exponents in self.columns]
        return [row + [0] * (self.length - len(row)) for row in rows]

    def nullities(self, base, direction, start, stop):
        found = []
        for k in range(start, stop):
            rows = self.series([b + k * d for b, d in zip(base, direction, strict=True)])
            found.append(-1 if rows is None else len(rows) - nmod_mat(rows, self.prime).rank())
        return found
