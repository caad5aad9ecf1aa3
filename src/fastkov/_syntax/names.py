"""Which name is the unknown function, and which its variable."""

from fastkov._syntax.tree import Call, Derivative, Name, Node, walk
from fastkov.errors import OrderError, UnsupportedError


def find_names(tree: Node, variable: str | None = None) -> tuple[str, str]:
    """The unknown is what is differentiated. The variable is x, unless the equation or the caller names it."""
    nodes = [node for node in walk(tree) if isinstance(node, Derivative | Call)]
    derivatives = [node for node in nodes if isinstance(node, Derivative)]
    if not derivatives:
        raise OrderError("the equation has no derivative; write them as y' and y''")
    functions = [d.operand for d in derivatives if isinstance(d.operand, Name | Call)]
    names = [function.name for function in functions]
    unknown = "y" if "y" in names or not names else names[0]
    stated = [d.variable for d in derivatives if d.variable is not None]
    for call in nodes:
        if isinstance(call, Call) and call.name == unknown and isinstance(call.arguments[0], Name):
            stated.append(call.arguments[0].name)
    variable = variable or (stated[0] if stated else "t" if unknown == "x" else "x")
    if variable == unknown:
        raise UnsupportedError(f"{unknown} is both the unknown and its variable")
    return unknown, variable
