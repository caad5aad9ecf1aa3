"""From text to an expression tree, by recursive descent. Nothing in the text is ever run."""

import re

from flint import fmpq, fmpz

from fastkov._limits import MAX_INPUT_DEGREE, MAX_NESTING
from fastkov._syntax.tree import EULER, MINUS_ONE, Call, Derivative, Name, Node, Power, Product, Sum, difference
from fastkov.errors import EquationSyntaxError, LimitError

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[^\W\d]\w*|\*\*|==|'+|\S")
_END = ""
_HINTS = {
    '"': "write a second derivative with two single quotes",
    "[": "use round brackets",
    "{": "use round brackets",
    ",": "write a decimal with a point",
}


def parse_equation(text: str) -> Node:
    """The left side minus the right side. Without an equals sign, the right side is 0."""
    parser = _Parser(text)
    tree = parser.sum()
    if parser.token in ("=", "=="):
        parser.advance()
        tree = difference(tree, parser.sum())
    return parser.finish(tree)


def parse_expression(text: str) -> Node:
    parser = _Parser(text)
    return parser.finish(parser.sum())


class _Parser:
    def __init__(self, text: str) -> None:
        self._matches = _TOKEN.finditer(text)
        self._length = len(text)
        self._depth = 0
        self.token, self.position = _END, 0
        self.advance()
        if self.token == _END:
            raise EquationSyntaxError("the text is empty")

    def advance(self) -> None:
        match = next(self._matches, None)
        self.token, self.position = (match[0], match.start()) if match else (_END, self._length)

    def finish(self, tree: Node) -> Node:
        if self.token != _END:
            raise self._unexpected_after_operand()
        return tree

    def sum(self) -> Node:
        terms = [self._product([])]
        while self.token == "+" or self.token == "-":
            factors: list[Node] = [MINUS_ONE] if self.token == "-" else []
            self.advance()
            terms.append(self._product(factors))
        return Sum(terms) if len(terms) > 1 else terms[0]

    def _product(self, factors: list[Node]) -> Node:
        start = self.position
        factors.append(self._power())
        while self.token == "*" or self.token == "/":
            divides, position = self.token == "/", self.position
            self.advance()
            factors.append(Power(self._power(), MINUS_ONE, position) if divides else self._power())
        return Product(factors, start) if len(factors) > 1 else factors[0]

    def _power(self) -> Node:
        """A signed power. Every kind of nesting passes through here."""
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise LimitError(f"the text is nested deeper than the limit of {MAX_NESTING}", self.position)
        negative = False
        while self.token == "-" or self.token == "+":
            negative ^= self.token == "-"
            self.advance()
        node = self._atom()
        if self.token == "**" or self.token == "^":
            position = self.position
            self.advance()
            base = Name(EULER, node.position) if isinstance(node, Name) and node.name == "E" else node
            node = Power(base, self._power(), position)
        self._depth -= 1
        if negative:
            return -node if isinstance(node, fmpq) else Product([MINUS_ONE, node])
        return node

    def _atom(self) -> Node:
        token, position = self.token, self.position
        if token and token[0] in "0123456789." and token != ".":
            self.advance()
            return fmpq(fmpz(token)) if token.isdigit() else _decimal(token, position)
        if token == "(":
            self.advance()
            node = self.sum()
            self._close(position)
            return self._primes(node, position)
        if not token.isidentifier():
            found = "the text ends" if token == _END else f"there is {token!r}"
            hint = f"; {_HINTS[token]}" if token in "[{" and token else ""
            raise EquationSyntaxError(f"a number, a name or '(' is needed, but {found}{hint}", position)
        self.advance()
        node = self._primes(Name(token, position), position)
        if self.token != "(":
            return node
        if token == "Derivative":
            return self._derivative(position)
        call = Call(token, self._arguments(), position)
        if isinstance(node, Derivative):
            return Derivative(call, node.order, None, position)
        return self._primes(call, position)

    def _derivative(self, position: int) -> Node:
        """SymPy's Derivative(f, x), Derivative(f, x, x), Derivative(f, x, 2) and Derivative(f, (x, 2))."""
        opening = self.position
        self.advance()
        operand, variables, order = self.sum(), set(), 0
        while self.token == ",":
            self.advance()
            for item in self._arguments() if self.token == "(" else [self.sum()]:
                if isinstance(item, Name):
                    variables.add(item.name)
                    order += 1
                elif isinstance(item, fmpq) and item.q == 1 and item > 0 and variables:
                    order += int(item.p) - 1
                else:
                    variables.clear()
        self._close(opening)
        if len(variables) != 1:
            raise EquationSyntaxError("a derivative needs one variable, and may have a positive order", position)
        return Derivative(operand, order, variables.pop(), position)

    def _primes(self, node: Node, position: int) -> Node:
        order = 0
        while self.token[:1] == "'":
            order += len(self.token)
            self.advance()
        return Derivative(node, order, None, position) if order else node

    def _arguments(self) -> list[Node]:
        opening = self.position
        arguments: list[Node] = []
        while not arguments or self.token == ",":
            self.advance()
            arguments.append(self.sum())
        self._close(opening)
        return arguments

    def _close(self, opening: int) -> None:
        if self.token in (_END, "=", "=="):
            raise EquationSyntaxError("this '(' is never closed", opening)
        if self.token != ")":
            raise self._unexpected_after_operand()
        self.advance()

    def _unexpected_after_operand(self) -> EquationSyntaxError:
        token = self.token
        if token == ")":
            message = "this ')' closes nothing"
        elif token in ("=", "=="):
            message = "there is one equals sign too many"
        elif token == "(" or token[0].isalnum():
            message = f"an operator is missing before {token[:20]!r}; write a product with '*'"
        else:
            message = f"unexpected {token!r}" + (f"; {_HINTS[token]}" if token in _HINTS else "")
        return EquationSyntaxError(message, self.position)


def _decimal(token: str, position: int) -> fmpq:
    """Exactly: 0.1 is 1/10."""
    mantissa, _, exponent = token.lower().partition("e")
    whole, _, fraction = mantissa.partition(".")
    power = fmpz(exponent.lstrip("+") or 0)
    if abs(power) > MAX_INPUT_DEGREE:
        raise LimitError(f"the exponent of this number passes the limit of {MAX_INPUT_DEGREE}", position)
    return fmpz(whole + fraction) * fmpq(10) ** (power - len(fraction))
