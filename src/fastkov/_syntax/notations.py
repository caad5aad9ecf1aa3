"""Derivatives whose notation is no function call, rewritten as diff(f, x, n) before the text is parsed."""

import re

_NAME = r"[^\W\d]\w*"
_ORDER = r"(?:\*\* (?:\( )?(?P<{}>[0-9]+) (?:\) )?)"
_CALL = rf"(?P<call>\( {_NAME} \) )?"
# Each pattern is over tokens joined by spaces.
_RULES = [
    # Leibniz: dy/dx, d^2y/dx^2 and d2y/dx2.
    (rf"d(?P<f>{_NAME}) {_CALL}/ d(?P<x>[^\W\d]) (?!\*\*)", "diff ( {f} , {x} )"),
    (
        rf"d {_ORDER.format('n')}(?P<f>{_NAME}) {_CALL}/ d(?P<x>[^\W\d]) \*\* (?:(?P=n)|\( (?P=n) \)) ",
        "diff ( {f} , {x} , {n} )",
    ),
    (r"d(?P<n>[0-9])(?P<f>[^\W\d]) / d(?P<x>[^\W\d])(?P=n) ", "diff ( {f} , {x} , {n} )"),
    # Maple's operator, and Mathematica's full form.
    (rf"D \( (?P<f>{_NAME}) \) \( (?P<x>{_NAME}) \) ", "diff ( {f} , {x} )"),
    (rf"\( D @ @ (?P<n>[0-9]+) \) \( (?P<f>{_NAME}) \) \( (?P<x>{_NAME}) \) ", "diff ( {f} , {x} , {n} )"),
    (rf"Derivative \[ (?P<n>[0-9]+) \] \[ (?P<f>{_NAME}) \] \[ (?P<x>{_NAME}) \] ", "diff ( {f} , {x} , {n} )"),
    # Maxima's quote, which only holds off evaluation.
    (r"' diff ", "diff"),
]
_COMPILED = [(re.compile(pattern), replacement) for pattern, replacement in _RULES]
_WINDOW = 20


def plain_notation(tokens: list[str], starts: list[int]) -> tuple[list[str], list[int]]:
    if not any(token[:1] in "dD" for token in set(tokens) if token):
        return tokens, starts
    plain: list[str] = []
    positions: list[int] = []
    index = 0
    while index < len(tokens):
        new, used = [tokens[index]], 1
        if tokens[index][:1] in ("d", "D", "(", "'"):
            ahead = "".join(token[:40].replace(" ", "") + " " for token in tokens[index : index + _WINDOW])
            for pattern, replacement in _COMPILED:
                if match := pattern.match(ahead):
                    new, used = replacement.format(**match.groupdict()).split(), match[0].count(" ")
                    break
        plain += new
        positions += [starts[index]] * len(new)
        index += used
    return plain, positions
