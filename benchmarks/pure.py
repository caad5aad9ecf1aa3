"""Kovacic's classical algorithm on SymPy alone: the baseline.

It computes on `Poly` over one algebraic field and solves its linear systems with `DomainMatrix`, never on general
expressions. Run as a script, it reads A, B and C as JSON and prints the degree N and its own time.
"""

import itertools
import json
import sys
import time

from sympy import QQ, Poly, Rational, Symbol, cancel, fraction, roots, sqrt
from sympy.polys.matrices import DomainMatrix

x = Symbol("x")
DENOMINATOR = {2: 2, 4: 3, 6: 2, 12: 1}


class Point:
    """A pole of r, with the start of its Laurent series. Infinity is the pole of r(1/x)/x**4 at 0."""

    def __init__(self, where, order, top, bottom):
        self.where, self.order, self.half = where, order, (order + 1) // 2
        self.top, self.bottom = top, bottom
        self.lead = cancel(top.eval(0) / bottom.eval(0), extension=True) if order > 1 else Rational(0)
        self.radicand = 1 + 4 * self.lead if order <= 2 else self.lead

    def exponents(self, N):
        if self.order == 1:
            return [Rational(N)]
        if self.order > 2:
            return [Rational(N * self.order, 4)]
        difference = sqrt(self.radicand)
        choices = {N // 2 + j * difference for j in range(-N // 2, N // 2 + 1)}
        return sorted(e for e in choices if (e * DENOMINATOR[N]).is_Integer)

    def polar_parts(self, field):
        """The coefficients of omega, from the highest pole down to the residue."""
        if self.order == 1:
            return [[field.one]]
        root, half = field.from_sympy(sqrt(self.radicand)), field.convert(QQ(1, 2))
        if self.order <= 2:
            return [[half + half * root], [half - half * root]]
        top, bottom = (p.set_domain(field) for p in (self.top, self.bottom))
        modulus = Poly(x**self.half, x, domain=field)
        series = (top * bottom.invert(modulus)).rem(modulus).rep.to_list()[::-1] + [field.zero] * self.half
        terms = [root]
        for n in range(1, self.half):
            terms.append((series[n] - sum((terms[i] * terms[n - i] for i in range(1, n)), field.zero)) * half / root)
        return [[*(t * sign for t in terms[:-1]), terms[-1] * sign + half * self.half] for sign in (1, -1)]


def singular_points(top, bottom):
    points = []
    for factor, order in bottom.factor_list()[1]:
        for c in roots(factor) if factor.degree() <= 2 else factor.all_roots():
            shifted = [Poly(p.as_expr().subs(x, x + c).expand(), x, extension=True) for p in (top, bottom)]
            points.append(Point(c, order, shifted[0], shifted[1].quo(Poly(x**order, x))))
    order = max(0, 4 + top.degree() - bottom.degree()) if top else 0
    return [*points, Point(None, order, *(Poly(p.all_coeffs()[::-1], x) for p in (top, bottom)))]


def field_of(numbers):
    irrational = sorted({n for n in numbers if n is not None and not n.is_Rational}, key=str)
    return QQ.algebraic_field(*irrational) if irrational else QQ


def has_polynomial(N, S, T, R, d):
    field, columns, slope = S.domain, [], S.diff()
    for n in range(d + 1):
        above, P = S * 0, Poly(x**n, x, domain=field)
        for i in range(N, -1, -1):
            above, P = P, -S * P.diff() + (slope * (N - i) - T) * P - R * above * ((N - i) * (i + 1))
        columns.append(P.rep.to_list()[::-1])
    entries = {j: {i: c for i, c in enumerate(column) if c} for j, column in enumerate(columns) if column}
    matrix = DomainMatrix(entries, (d + 1, max(1, *map(len, columns))), field).transpose()
    return matrix.nullspace().shape[0] > 0


def candidates(points, N, field):
    """d, and the coefficients of the polar part at each point."""
    if N == 1:
        for choice in itertools.product(*(point.polar_parts(field) for point in points)):
            d = field.to_sympy(field.one - sum((part[-1] for part in choice), field.zero))
            if d.is_Integer and d >= 0:
                yield int(d), choice
        return
    # On integers, since there can be millions of choices.
    scale = DENOMINATOR[N]
    options = [[int(e * scale) for e in point.exponents(N) if (e * scale).is_Integer] for point in points]
    for choice in itertools.product(*options):
        d, rest = divmod(N * scale - sum(choice), scale)
        if d >= 0 and not rest:
            yield d, [[field.convert(QQ(e, scale))] for e in choice]


def succeeds(points, top, bottom, N):
    field = field_of([p.where for p in points] + [sqrt(p.radicand) for p in points if N == 1])
    S, lines = Poly(1, x, domain=field), [Poly(x - p.where, x, domain=field) for p in points[:-1]]
    for line, point in zip(lines, points, strict=False):
        S *= line**point.half
    R = (top.set_domain(field) * S**2).exquo(bottom.set_domain(field))
    for d, choice in sorted(candidates(points, N, field), key=lambda pair: pair[0]):
        T = -S * Poly(choice[-1][:-1] or [0], x, domain=field)
        for line, part in zip(lines, choice, strict=False):
            for power, coefficient in enumerate(reversed(part), 1):
                T += S.exquo(line**power).mul_ground(coefficient)
        if has_polynomial(N, S, T, R, d):
            return True
    return False


def least_degree(A, B, C):
    """For polynomials over Q. None if there is no Liouvillian solution."""
    a = B / A
    top, bottom = (Poly(p, x, domain=QQ) for p in fraction(cancel(a.diff(x) / 2 + a**2 / 4 - C / A)))
    points = singular_points(top, bottom)
    odd = [p for p in points if p.order > 2 and p.order % 2]
    allowed = [] if odd else [1]
    allowed += [2] if any(p.order == 2 or p in odd for p in points[:-1]) else []
    allowed += [4, 6, 12] if all(p.order <= 2 and sqrt(p.radicand).is_Rational for p in points) else []
    return next((N for N in allowed if succeeds(points, top, bottom, N)), None)


if __name__ == "__main__":
    least_degree(4 * x**2, Rational(0), x + 1)
    coefficients = [Poly([Rational(c) for c in reversed(p)] or [0], x).as_expr() for p in json.load(sys.stdin)]
    start = time.perf_counter()
    print(json.dumps([least_degree(*coefficients), time.perf_counter() - start]))
