"""The field that an equation's algebraic constants generate, grown as they are met."""

from flint import acb, fmpq

from fastkov._algebra.embedding import Enclosure, adjoin_number, isolated_value
from fastkov._algebra.field import Field, Poly, Scalar
from fastkov._algebra.rationals import QQ
from fastkov._limits import MAX_FIELD_DEGREE, GaveUp
from fastkov._syntax.tree import Algebraic


class FieldGrew(Exception):
    """What was computed so far lies over the old field, so the evaluation starts again."""


class Constants:
    def __init__(self) -> None:
        self.field: Field = QQ
        self._radicals: list[tuple[Scalar, int, Scalar]] = []
        self._roots: dict[str, Scalar] = {}

    def radical(self, base: Scalar, index: int) -> Scalar:
        """The principal root, as SymPy takes it."""
        field = self.field
        if not base:
            return base
        for known, known_index, root in self._radicals:
            if known_index == index and field.scalar(known) == base:
                return field.scalar(root)
        if index > MAX_FIELD_DEGREE:
            raise GaveUp(f"a radical's index passes the limit of {MAX_FIELD_DEGREE} on the degree of the field")

        def near() -> acb:
            return isolated_value(base) ** fmpq(1, index)

        root = self._adjoin(field.poly([1]).left_shift(index) - base, near)
        self._radicals.append((base, index, root))
        return self._settled(field, root)

    def algebraic(self, number: Algebraic) -> Scalar:
        field = self.field
        if number.text not in self._roots:
            self._roots[number.text] = self._adjoin(field.embed(number.poly), number.near)
        return self._settled(field, self._roots[number.text])

    def _adjoin(self, poly: Poly, near: Enclosure) -> Scalar:
        self.field, root = adjoin_number(self.field, poly, near)
        return root

    def _settled(self, before: Field, value: Scalar) -> Scalar:
        if self.field is not before:
            raise FieldGrew
        return before.scalar(value)
