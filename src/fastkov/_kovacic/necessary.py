"""What the local data alone rule out. Each function returns the reason as a clause, or None."""

from fastkov._kovacic.normal_form import NormalForm

# The orders of the elements of A4, S4 and A5, and those of which the local monodromy needs one.
_ELEMENT_ORDERS = {4: ({1, 2, 3}, {3}), 6: ({1, 2, 3, 4}, {2, 4}), 12: ({1, 2, 3, 5}, {2, 3, 5})}
_GROUPS = {4: "A4", 6: "S4", 12: "A5"}


def case_obstruction(form: NormalForm, case: int) -> str | None:
    """Kovacic's necessary conditions."""
    if case == 1:
        if any(place.is_irregular and place.order % 2 for place in form.places):
            return "r has a pole of odd order above 1, or an odd order below 2 at infinity"
    elif case == 2:
        if not any(place.order == 2 or (place.is_irregular and place.order % 2) for place in form.finite):
            return "r has no pole of order 2 or of odd order above 2"
    elif any(place.is_irregular for place in form.places):
        return "r has a pole of order above 2, or an order below 2 at infinity"
    elif any(place.difference is None for place in form.places):
        return "an exponent difference is not rational"
    return None


def obstruction(form: NormalForm, degree: int) -> str | None:
    """Against N as the least degree. This is sharper than Kovacic's conditions."""
    places = form.places
    if (reason := case_obstruction(form, min(degree, 3))) or degree == 1:
        return reason
    if any(place.forces_logarithm for place in places):
        return "at a singular point, a solution has a logarithm"
    denominators = [None if place.difference is None else int(place.difference.q) for place in places]
    if degree == 2:
        branch_points = sum(p.size for p, q in zip(places, denominators, strict=True) if q == 2 or p.order % 2)
        if branch_points < 2:
            return "a square root needs two branch points, each of odd order or with a half-integer difference"
        return None
    allowed, needed = _ELEMENT_ORDERS[degree]
    if not allowed.issuperset(denominators) or needed.isdisjoint(denominators):
        return f"the denominators of the exponent differences do not fit {_GROUPS[degree]}"
    return None
