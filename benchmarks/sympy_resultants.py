"""The resultant stage on SymPy's polynomials, step for step as in fastkov, to measure against."""

import sympy


def darboux_polynomials(A, B):
    """A and B are `Poly`s over Z in x, y0, y1, ..."""
    variables = A.gens
    field = [B, *(B * jet for jet in variables[2:]), A]

    def along(poly):
        return sum((c * poly.diff(v) for c, v in zip(field, variables, strict=True)), poly * 0)

    def factors(poly):
        return [factor for factor, _ in poly.factor_list()[1]]

    def is_darboux(poly):
        return along(poly).div(poly, auto=False)[1].is_zero

    def darboux_factors(poly):
        return [factor for factor in factors(poly.gcd(along(poly))) if is_darboux(factor)]

    found, seen, slope = darboux_factors(A) + darboux_factors(B), set(), along(B)
    for v in variables:
        order = (v, *(w for w in variables if w != v))
        resultant = sympy.Poly(A.reorder(*order).resultant(B.reorder(*order)), *variables)
        for F in set(factors(resultant)) - seen:
            seen.add(F)
            if is_darboux(F):
                found.append(F)
            if pencil := F * slope - B * along(F):
                found += darboux_factors(pencil)
    return set(found)
