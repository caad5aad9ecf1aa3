"""What the local data alone say about each degree N."""

from fastkov._kovacic.normal_form import NormalForm

# The orders of the elements of A4, S4 and A5, of which one must be a local monodromy's.
_ELEMENT_ORDERS = {4: ({1, 2, 3}, {3}), 6: ({1, 2, 3, 4}, {2, 4}), 12: ({1, 2, 3, 5}, {2, 3, 5})}
_GROUPS = {4: "A4", 6: "S4", 12: "A5"}


def obstruction(form: NormalForm, degree: int) -> str | None:
    """Why N cannot be the least degree, as a clause; None if it can."""
    places = form.places
    if degree == 1:
        if any(place.is_irregular and place.order % 2 for place in places):
            return "at some place the square root of r is ramified"
        return None
    if any(place.forces_logarithm for place in places):
        return "at some place a solution has a logarithm"
    denominators = [None if place.difference is None else int(place.difference.q) for place in places]
    if degree == 2:
        branch_points = sum(p.size for p, q in zip(places, denominators, strict=True) if q == 2 or p.order % 2)
        if branch_points < 2:
            return "a square root needs two branch points, each of odd order or with a half-integer difference"
        return None
    if any(place.is_irregular for place in places):
        return "the equation has an irregular singular point"
    if None in denominators:
        return "an exponent difference is irrational"
    allowed, needed = _ELEMENT_ORDERS[degree]
    if not allowed.issuperset(denominators) or needed.isdisjoint(denominators):
        return f"the denominators of the exponent differences do not fit {_GROUPS[degree]}"
    return None
