"""What rounding hides in computed coefficients: those that are 0, and roots at 1 and -1."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any

_EPSILON = Fraction(1, 2**52)


def negligible(values: Sequence[complex]) -> list[bool]:
    """Which values are rounding error beside a neighbour, or beside larger ones on both sides.

    The largest value alone is no measure: a high-order design tapers by many powers of ten.
    """
    sizes = [0, *map(abs, values), 0]
    left, right = list(accumulate(sizes, max)), list(accumulate(sizes[::-1], max))[::-1]
    noise = 4 * len(sizes) * float(_EPSILON)
    return [
        sizes[k] <= min(1e-12, noise * max(sizes[k - 1], sizes[k + 1], min(left[k], right[k])))
        for k in range(1, len(sizes) - 1)
    ]


def with_exact_root(given: list[Fraction], root: int) -> list[Fraction]:
    """The coefficients, moved by rounding error at most, with any root at 1 (or -1) exact."""
    turned = [c * root**k for k, c in enumerate(given)]  # the root is now at 1
    if not (count := _multiplicity(turned)):
        return given
    for _ in range(count):
        # Divide from both ends, so that the remainder falls on the largest inner coefficient.
        peak = max(range(1, len(turned)), key=lambda k: abs(turned[k]))
        sums = list(accumulate(turned))
        turned = sums[:peak] + [partial - sums[-1] for partial in sums[peak:-1]]
    for _ in range(count):
        turned = [turned[0], *(c - before for before, c in pairwise(turned)), -turned[-1]]
    exact = [c * root**k for k, c in enumerate(turned)]
    moved = max(abs(new - old) for new, old in zip(exact, given, strict=True))
    return exact if moved <= 1000 * _EPSILON * max(map(abs, given)) else given


def _multiplicity(coefficients: list[Any]) -> int:
    """How many Taylor coefficients at 1 are rounding error, if the rest stand clear of them."""
    bounds = [abs(c) * _EPSILON * 4 for c in coefficients]
    count, noise = 0, Fraction(0)
    while len(coefficients) > 1 and abs(sum(coefficients)) <= sum(bounds):
        *coefficients, _ = accumulate(coefficients)
        *bounds, noise = accumulate(bounds)
        count += 1
    # Those of a narrow-band design shrink steadily into the noise; a true root makes a jump.
    # A band-pass design's odd ones are small anyway, so two further ones are looked at.
    *quotient, first = accumulate(coefficients)
    second, third = sum(quotient), sum(accumulate(quotient[:-1]))
    floor = 25 * noise
    is_clear = first**2 > floor * abs(second) and abs(first) ** 3 > floor**2 * abs(third)
    return count if is_clear else 0
