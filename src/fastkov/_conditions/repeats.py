"""A list of systems without the ones that others visibly contain."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from fastkov._conditions.system import System, simplified
from fastkov._limits import checkpoint


def without_repeats(systems: Sequence[System]) -> list[System]:
    """Two half-lines of an integer that cover it are joined, too."""
    halves = [s for s in systems if list(s.integers.values()) == [0]]
    lines = [line for s in halves if any(_mirrors(s, other) for other in halves) for line in _widened(s)]
    others = [s for s in systems if s not in halves or not all(line in lines for line in _widened(s))]
    kept: list[System] = []
    for system in sorted(lines + others, key=lambda s: (len(s.equations), s.case)):
        checkpoint()
        if not any(_contains(other, system) for other in kept):
            kept.append(system)
    return sorted(kept, key=lambda s: s.case)


def _widened(system: System) -> list[System]:
    return simplified(replace(system, integers=dict.fromkeys(system.integers)))


def _contains(large: System, small: System) -> bool:
    ranges = all(k in small.integers and least in (None, small.integers[k]) for k, least in large.integers.items())
    return ranges and set(large.equations) <= set(small.equations) and set(large.nonzero) <= set(small.nonzero)


def _mirrors(a: System, b: System) -> bool:
    """Whether b is a with k replaced by c - k, for a c that leaves no integer out."""
    (k,) = a.integers
    if set(a.nonzero) != set(b.nonzero) or len(a.equations) != len(b.equations) or sympy.Tuple(*a.nonzero).has(k):
        return False
    wanted = {sign * e for e in b.equations for sign in (1, -1)}
    return any(all(e.xreplace({k: c - k}).expand() in wanted for e in a.equations) for c in range(-1, 3))
