# cython: boundscheck=False, wraparound=False, cdivision=True, overflowcheck=True
"""Case 3 in machine words, for rational singular points. The contract is in polyhedral.pyi.

Sums and products that overflow raise an error, which ends the attempt. Cython does not check `**`.
"""

from libc.math cimport fabs, llround, sqrt
from libc.string cimport memcpy, memset

from fastkov._ext.tiny cimport MAX_LENGTH, MAX_POINTS, WIDTH, annihilates, suggest
from fastkov._ext.words cimport word
from fastkov._ext.wrapping cimport Narrow

# Exponents and their differences are kept as multiples of 1/60.
cdef long long UNIT = 60
cdef Py_ssize_t NEWTON_STEPS = 100
cdef word PRIME = 2**61 - 1

ctypedef struct Point:
    # The root of slope*x + constant, which is in lowest terms.
    long long slope, constant
    long long difference, period, exponent

ctypedef struct Equation:
    # r = top/bottom * (S[count]/S)**2. Infinity is the point after the `count` finite ones.
    Py_ssize_t count
    long long S[WIDTH]
    long long top[WIDTH]
    long long bottom
    Point points[WIDTH]


cdef long long gcd(long long a, long long b) except -1:
    """Of any a and a positive b."""
    a = a % b
    while a:
        a, b = b % a, a
    return -b if b < 0 else b


cdef bint divide(long long *quotient, const long long *poly, Py_ssize_t degree, Point point) except -1:
    """By the point's linear factor. False if something is left."""
    cdef long long left = poly[degree]
    cdef Py_ssize_t i
    for i in range(degree - 1, -1, -1):
        if left % point.slope:
            return False
        quotient[i] = left // point.slope
        left = poly[i] - quotient[i] * point.constant
    return left == 0


cdef double greatest_root(const long long *poly, Py_ssize_t degree) except? -1:
    """If all roots are real, Newton's method falls to it from the root of the sum of their squares."""
    cdef double lead = poly[degree], total = poly[degree - 1] / lead, x, value, slope
    cdef Py_ssize_t i
    if degree == 1:
        return -total
    x = sqrt(fabs(total * total - 2 * (poly[degree - 2] / lead)))
    for _ in range(NEWTON_STEPS):
        value, slope = lead, 0
        for i in range(degree - 1, -1, -1):
            value, slope = value * x + poly[i], slope * x + value
        if not (slope > 0 and value * lead * degree > 0.1 * slope):
            break
        x -= value / slope
    return x


cdef bint find_points(Equation *e) except -1:
    """Floats only suggest the roots. Exact division admits them."""
    cdef long long rest[WIDTH]
    cdef long long quotient[WIDTH]
    cdef long long whole, common
    cdef Py_ssize_t i, degree
    cdef double scaled
    memcpy(rest, e.S, sizeof(rest))
    for i in range(e.count):
        degree = e.count - i
        scaled = greatest_root(rest, degree) * rest[degree]
        if not fabs(scaled) < 2.0**52:
            return False
        whole = llround(scaled)
        common = gcd(whole, rest[degree])
        e.points[i].slope, e.points[i].constant = rest[degree] // common, -whole // common
        if not divide(quotient, rest, degree, e.points[i]):
            return False
        memcpy(rest, quotient, degree * sizeof(long long))
    return True


cdef bint set_difference(Point *point, long long top, long long bottom) except -1:
    """Where r starts with top/bottom. False unless the local monodromy can be a rotation of a regular solid."""
    cdef long long common = gcd(top, bottom)
    top, bottom = top // common, bottom // common
    if 4 * UNIT * UNIT % bottom:
        return False
    cdef long long squared = UNIT * UNIT + 4 * UNIT * UNIT // bottom * top
    if squared <= 0:
        return False
    point.difference = llround(sqrt(<double>squared))
    point.period = UNIT // gcd(point.difference, UNIT)
    return point.difference * point.difference == squared and point.period <= 5


cdef bint find_differences(Equation *e) except -1:
    cdef long long value, power, distances, others, common
    cdef Py_ssize_t i, j
    cdef Point at
    for i in range(e.count):
        at, value, power, distances = e.points[i], 0, 1, 1
        for j in range(2 * e.count - 2, -1, -1):
            value = e.top[j] * power - value * at.constant
            power *= at.slope if j else 1
        for j in range(e.count):
            if j != i:
                distances *= e.points[j].constant * at.slope - at.constant * e.points[j].slope
        if distances == 0:
            return False
        # At this point r starts with value*others**2/(bottom*distances**2). Cancelling first keeps it in a word.
        others = e.S[e.count] // at.slope
        common = gcd(others * others, e.bottom)
        value *= others * others // common
        if not set_difference(&e.points[i], value, e.bottom // common * distances * distances):
            return False
    return True


cdef bint is_primitive(const Equation *e) except -1:
    """True if the exponents alone rule out cases 1 and 2."""
    cdef Py_ssize_t halves = 0, signs, i
    cdef long long left
    # An exponential solution has one exponent (1 +- difference)/2 at each point, and they sum to 1 - deg P.
    for signs in range(2 << e.count):
        left = 2 * UNIT
        for i in range(e.count + 1):
            left -= UNIT + (e.points[i].difference if signs >> i & 1 else -e.points[i].difference)
        if left >= 0 and left % (2 * UNIT) == 0:
            return False
    # Two solutions can only be exchanged by half turns, and by an even number of them.
    for i in range(e.count + 1):
        halves += e.points[i].period == 2
    return halves < 2


cdef long long least_degree(const Equation *e) except -1:
    """That of the least group with rotations of these orders."""
    cdef long long period = 0
    cdef Py_ssize_t i
    for i in range(e.count + 1):
        period = max(period, e.points[i].period)
    return 12 if period == 5 else 6 if period == 4 else 4


cdef long long set_exponents(Equation *e, long long N, Py_ssize_t choice) except? -1:
    """Of the product of the solutions at the N vertices. Returns the degree that they leave for P, times UNIT.

    An axis of the highest order passes through a vertex, which has the higher exponent. For the axes of order 3 in
    A4 and of order 2 in S4, the bits of `choice` decide.
    """
    cdef long long left = N * UNIT, period
    cdef Py_ssize_t i
    cdef bint open_choice, higher
    for i in range(e.count + 1):
        period = e.points[i].period
        open_choice = (N == 4 and period == 3) or (N == 6 and period == 2)
        higher = period > 3 or (open_choice and choice >> (e.count - i) & 1)
        e.points[i].exponent = N // 2 * UNIT - (N // 2 - higher) * e.points[i].difference
        left -= e.points[i].exponent
    return left


cdef Py_ssize_t choose_exponents(Equation *e, long long N, Py_ssize_t limit) except -2:
    """Take the choice that leaves the least degree, and return that. -1 if it passes the limit."""
    cdef long long least = (limit + 1) * UNIT, left
    cdef Py_ssize_t choice, best = -1
    for choice in range(1 if N == 12 else 2 << e.count):
        left = set_exponents(e, N, choice)
        if 0 <= left < least and left % UNIT == 0:
            least, best = left, choice
    return -1 if best < 0 else set_exponents(e, N, best) // UNIT


cdef int set_recursion(Narrow *out, const Equation *e) except -1:
    cdef long long cofactor[WIDTH]
    cdef long long lead = 2 * UNIT * e.S[e.count]
    cdef long long extra = e.bottom // gcd(lead * lead, e.bottom)
    cdef Py_ssize_t i, j
    lead *= extra
    for j in range(WIDTH):
        out.S[j], out.T[j], out.R[j] = 2 * UNIT * extra * e.S[j], 0, lead * lead // e.bottom * e.top[j]
    for i in range(e.count):
        divide(cofactor, e.S, e.count, e.points[i])
        for j in range(e.count):
            out.T[j + 1] += 2 * extra * e.points[i].exponent * e.points[i].slope * cofactor[j]
    return 0


cdef tuple solution(top, bottom, S, Py_ssize_t limit):
    cdef Equation e
    cdef Py_ssize_t i
    memset(&e, 0, sizeof(e))
    e.count, e.bottom = len(S) - 1, bottom
    if not (2 <= e.count <= MAX_POINTS and len(top) < 2 * e.count):
        return None
    for i in range(e.count + 1):
        e.S[i] = S[i]
    for i in range(len(top)):
        e.top[i] = top[i]
    if e.bottom <= 0 or e.S[e.count] <= 0:
        raise ValueError("the denominator, and S's leading coefficient, must be positive")
    if not set_difference(&e.points[e.count], e.top[2 * e.count - 2], e.bottom):
        return None
    if not (find_points(&e) and find_differences(&e) and is_primitive(&e)):
        return None
    cdef long long N = least_degree(&e)
    cdef Py_ssize_t length = choose_exponents(&e, N, limit) + 1
    cdef long long factors[3][WIDTH]
    cdef long long P[MAX_LENGTH]
    cdef Narrow recursion = Narrow(N, 1, e.count - 1, &factors[0][0], &factors[1][0], &factors[2][0])
    set_recursion(&recursion, &e)
    P[0] = 1
    if length > 1:
        length = suggest(recursion, P, length, PRIME)
    if not (length and P[length - 1] and annihilates(recursion, P, length)):
        return None
    return N, [recursion.T[i + 1] for i in range(e.count)], recursion.S[e.count], [P[i] for i in range(length)]


def solve(top, bottom, S, limit):
    try:
        return solution(top, bottom, S, min(limit, <object>MAX_LENGTH - 1))
    except OverflowError:
        return None
