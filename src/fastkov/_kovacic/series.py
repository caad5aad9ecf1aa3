"""The polynomial solutions of a recursion modulo a prime, from power series at an ordinary point.

With w1 and w2 two solutions of z'' = r z divided by exp(integral(T/(N S))), the recursion's solutions are
the combinations of the N + 1 products w1**(N-i) w2**i. A polynomial is a combination whose series stops. A
polynomial solution in characteristic zero has an image here, so an empty image proves that there is none.
"""

import os
from array import array
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from functools import cached_property
from typing import TypeVar

from flint import nmod_mat, nmod_poly

from fastkov._algebra.field import Poly
from fastkov._algebra.primes import transform_primes
from fastkov._algebra.reduction import Reduction, RingReduction, UnluckyPrime
from fastkov._ext.residues import ResidueRing
from fastkov._kovacic.certificate import Recursion
from fastkov._limits import check_degree, checkpoint

Image = TypeVar("Image")

# Its cube is the expansion point, which so differs from prime to prime and has no pattern.
_SEED = 0x9E3779B97F4A7C15
# From this length on, an image spends most of its time in the kernels.
_THREADED = 400
_THREADS = min(os.cpu_count() or 1, 4)


def twisted_equation(recursion: Recursion) -> tuple[Poly, Poly, Poly]:
    """The coefficients of w, w' and w'' in the equation of w = z exp(-integral(T/(N S)))."""
    (S, T, R), N = recursion.integral, recursion.degree
    slope = T.derivative() * S - T * S.derivative()
    return N * slope + T * T - N * N * R, 2 * N * S * T, N * N * S * S


class SeriesImages:
    """The solutions of degree at most `bound`, prime by prime."""

    def __init__(self, recursion: Recursion, bound: int) -> None:
        check_degree(bound)
        self.recursion = recursion
        self.bound = bound

    @cached_property
    def _equation(self) -> tuple[Poly, Poly, Poly]:
        return twisted_equation(self.recursion)

    @cached_property
    def first(self) -> tuple[Reduction, list["array[int]"]]:
        """The image in F_p for the first prime that serves. Over a number field, this is the cheap one."""
        for reduction in self.recursion.field.reductions(transform_primes()):
            try:
                return reduction, self.basis(reduction)
            except UnluckyPrime:
                continue
        raise AssertionError("unreachable: there are infinitely many primes")

    def liftable(self) -> Iterator[tuple[int, list["array[int]"]]]:
        """Images that keep every coordinate, with their primes."""
        primes = transform_primes()
        if self.recursion.field.degree == 1:
            yield self.first[0].prime, self.first[1]
            primes = (prime for prime in primes if prime < self.first[0].prime)
        work = self.bound * self.recursion.field.degree
        with closing(_in_order(self._ring_basis, primes, _THREADS if work >= _THREADED else 1)) as images:
            for prime, basis in images:
                checkpoint()
                if basis is not None:
                    yield prime, basis

    def _ring_basis(self, prime: int) -> list["array[int]"] | None:
        try:
            return self.basis(RingReduction(self.recursion.field, prime))
        except UnluckyPrime:
            return None

    def basis(self, reduction: RingReduction) -> list["array[int]"]:
        """In reduced echelon form: monic, by falling degree, and with no term at another's degree."""
        checkpoint()
        ring, N, length = reduction.ring, self.recursion.degree, self.bound + 1
        # At a random point N + 1 further terms decide: they form a Wronskian. One more guards against chance.
        stop = length + N + 2
        point = pow(_SEED, 3, reduction.prime)
        powers = {0: [_unit(ring, 0, 1)], 1: self._solutions(reduction, point, stop)}
        left, right = (_monomials(ring, powers, n, stop) for n in (N - N // 2, N // 2))
        tails = [ring.product_terms(a, right[0], length, stop) for a in left]
        tails += [ring.product_terms(left[-1], b, length, stop) for b in right[1:]]
        basis, split = [], len(left) * ring.degree
        for relation in _relations(ring, tails):
            factors = [ring.combination(left, relation[:split]), right[0]]
            factors += [ring.combination(right[1:], relation[split:]), left[-1]]
            halves = ring.products(factors, [(0, 1), (2, 3)], length)
            total = ring.combination(halves, _unit(ring, 0, 1) * 2)
            basis.append(ring.taylor_shift(total, reduction.prime - point))
        return _echelon(reduction, basis)

    def _solutions(self, reduction: RingReduction, point: int, length: int) -> list["array[int]"]:
        ring, shift = reduction.ring, nmod_poly([point, 1], reduction.prime)
        band = [
            reduction.pack([part.compose(shift).left_shift(2 - order).truncate(length) for part in parts])
            for order, parts in enumerate(map(reduction.coordinates, self._equation))
        ]
        inverse = reduction.inverse(band[2][: ring.degree])
        band = [ring.combination([row], inverse) for row in band]
        return [ring.recurrence(band, _unit(ring, i * ring.degree, 2), length) for i in range(2)]


def _in_order(
    function: Callable[[int], Image], primes: Iterator[int], threads: int
) -> Generator[tuple[int, Image], None, None]:
    """The kernels release the GIL, so other primes are worked on while the caller lifts."""
    if threads == 1:
        yield from ((prime, function(prime)) for prime in primes)
        return
    with ThreadPoolExecutor(threads) as pool:
        ahead: deque[tuple[int, Future[Image]]] = deque()
        for prime in primes:
            ahead.append((prime, pool.submit(function, prime)))
            if len(ahead) > threads:
                done, future = ahead.popleft()
                yield done, future.result()


def _unit(ring: ResidueRing, index: int, length: int) -> "array[int]":
    vector = array("Q", bytes(8 * length * ring.degree))
    vector[index] = 1
    return vector


def _monomials(ring: ResidueRing, known: dict[int, list["array[int]"]], degree: int, length: int) -> list["array[int]"]:
    """w1**degree, w1**(degree - 1) w2, ..., w2**degree."""
    if degree not in known:
        high, low = degree - degree // 2, degree // 2
        factors = _monomials(ring, known, high, length)
        offset = 0 if low == high else high + 1
        if offset:
            factors = factors + _monomials(ring, known, low, length)
        pairs = [(i, offset) for i in range(high + 1)] + [(high, offset + j) for j in range(1, low + 1)]
        checkpoint()
        known[degree] = ring.products(factors, pairs, length)
    return known[degree]


def _relations(ring: ResidueRing, vectors: list["array[int]"]) -> list["array[int]"]:
    """Generators of the linear relations over the ring, found as those over F_p."""
    k = ring.degree
    if k > 1:
        vectors = [ring.combination([vector], _unit(ring, c, 1)) for vector in vectors for c in range(k)]
    entries = [entry for vector in vectors for entry in vector]
    kernel, nullity = nmod_mat(len(vectors), len(vectors[0]), entries, ring.prime).transpose().nullspace()
    if nullity % k:
        raise UnluckyPrime
    return [array("Q", [int(kernel[i, j]) for i in range(len(vectors))]) for j in range(0, nullity, k)]


def _echelon(reduction: RingReduction, rest: list["array[int]"]) -> list["array[int]"]:
    ring, k = reduction.ring, reduction.ring.degree
    done: list[array[int]] = []
    while rest:
        rest.sort(key=lambda vector: _length(vector, k))
        end = _length(rest[-1], k) * k
        if not end:
            raise UnluckyPrime
        pivot = rest.pop()[:end]
        pivot = ring.combination([pivot], reduction.inverse(pivot[-k:]))
        for vectors in (done, rest):
            for i, vector in enumerate(vectors):
                minus = array("Q", [-c % ring.prime for c in vector[end - k : end]])
                vectors[i] = ring.combination([vector, pivot], _unit(ring, 0, 1) + minus)
        done.append(pivot)
    return done


def _length(vector: "array[int]", degree: int) -> int:
    return -(-len(vector.tobytes().rstrip(b"\0")) // (8 * degree))
