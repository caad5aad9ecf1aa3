"""Expression trees. Text, SymPy objects and coefficient triples all become one before anything is computed.

`position` is the offset in the text, or None for a tree that did not come from text.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpq_poly

from fastkov._algebra.embedding import Enclosure


@dataclass(slots=True)
class Name:
    name: str
    position: int | None = None
    typed: str | None = None
    """How the text spelled Euler's number."""


@dataclass(slots=True)
class Sum:
    terms: Sequence[Node]


@dataclass(slots=True)
class Product:
    factors: Sequence[Node]
    position: int | None = None


@dataclass(slots=True)
class Power:
    base: Node
    exponent: Node
    position: int | None = None


@dataclass(slots=True)
class Call:
    name: str
    arguments: Sequence[Node]
    position: int | None = None


@dataclass(slots=True)
class Derivative:
    operand: Node
    order: int
    variable: str | None = None
    position: int | None = None


@dataclass(slots=True)
class Algebraic:
    """The root of `poly` that `near` encloses. `expression` is the same number in SymPy."""

    poly: fmpq_poly
    near: Enclosure
    expression: Any
    text: Callable[[], str]


Node = fmpq | fmpq_poly | Name | Sum | Product | Power | Call | Derivative | Algebraic
"""A polynomial is one in the independent variable."""

MINUS_ONE = fmpq(-1)

# The names of two constants. That of Euler's number leaves E free to be a parameter.
PI = "pi"
EULER = "exp(1)"


def difference(left: Node, right: Node) -> Node:
    return Sum([left, Product([MINUS_ONE, right])])


def walk(root: Node, skip: Sequence[str] = ()) -> Iterator[Node]:
    """Every node from left to right, but for the arguments of the functions named in `skip`."""
    stack = [root]
    while stack:
        yield (node := stack.pop())
        if isinstance(node, Product):
            stack += reversed(node.factors)
        elif isinstance(node, Power):
            stack += (node.exponent, node.base)
        elif isinstance(node, Sum):
            stack += reversed(node.terms)
        elif isinstance(node, Call) and node.name not in skip:
            stack += reversed(node.arguments)
        elif isinstance(node, Derivative):
            stack.append(node.operand)


def substituted(node: Node, name: str, value: Node) -> Node:
    """With each occurrence of a name replaced."""
    if isinstance(node, Name) and node.name == name:
        return value
    if isinstance(node, Sum):
        return Sum([substituted(term, name, value) for term in node.terms])
    if isinstance(node, Product):
        return Product([substituted(factor, name, value) for factor in node.factors])
    if isinstance(node, Power):
        return Power(substituted(node.base, name, value), node.exponent)
    return node
