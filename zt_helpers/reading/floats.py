"""The exact numbers that floats stand for."""

import cmath
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import sympy as sp

from ..errors import ZTransformError

_ROUNDING = 8 * 2.0**-52  # what a few operations leave behind, relative to the value
_SHORT_DIGITS = 10
_MAX_DENOMINATOR = 10_000
_MAX_DEGREE = 100
_LISTED = 4


class Snapper:
    """Reads floats as exact numbers, and remembers what it did for the steps."""

    def __init__(self) -> None:
        self.moved: dict[float, Fraction] = {}
        self.as_printed = False

    def number(self, value: complex) -> sp.Expr:
        _check_finite(value)
        parts = value.real, value.imag
        real, imaginary = (self._record(part, _snapped(part, abs(value))) for part in parts)
        return real + sp.I * imaginary

    def polynomial(self, values: Sequence[complex]) -> list[sp.Expr]:
        """Coefficients are snapped together, because a repeated root depends on every one."""
        for value in values:
            _check_finite(value)
        if any(value.imag for value in values):
            return [self.number(value) for value in values]
        reals = [value.real for value in values]
        exact = _from_short_roots(reals) or _all_short(reals) or [_snapped(x, x) for x in reals]
        return [self._record(*pair) for pair in zip(reals, exact, strict=True)]

    def _record(self, value: float, exact: Fraction) -> sp.Rational:
        if exact != _printed(value):
            self.moved[value] = exact
        elif exact.denominator > 1:
            self.as_printed = True
        return sp.Rational(exact.numerator, exact.denominator)

    def notes(self) -> tuple[str, ...]:
        if not self.moved:
            printed = "Each floating-point number was read as the exact decimal that it prints as."
            return (printed,) if self.as_printed else ()
        pairs = [f"{value!r} as {exact}" for value, exact in list(self.moved.items())[:_LISTED]]
        more = f", and {len(self.moved) - _LISTED} more" if len(self.moved) > _LISTED else ""
        return (
            "Floating-point numbers within rounding error of a short decimal or a simple "
            f"fraction were read as that number: {', '.join(pairs)}{more}.",
        )


def _check_finite(value: complex) -> None:
    if not cmath.isfinite(value):
        raise ZTransformError("A number is NaN or infinite; every number must be finite.")


def _printed(value: float) -> Fraction:
    return Fraction(repr(value))


def _short(value: float, tolerance: float) -> Fraction | None:
    """The short decimal or simple fraction within `tolerance` of the value, if there is one."""
    if abs(value) <= tolerance:
        return Fraction(0)
    rounded = f"{value:.{_SHORT_DIGITS}g}"
    if abs(float(rounded) - value) <= tolerance:
        return Fraction(rounded)
    simple = Fraction(value).limit_denominator(_MAX_DENOMINATOR)
    if abs(simple.numerator) < 10**6 and abs(simple - Fraction(value)) <= tolerance:
        return simple
    return None


def _snapped(value: float, scale: float) -> Fraction:
    short = _short(value, _ROUNDING * abs(scale))
    return _printed(value) if short is None else short


def _all_short(values: list[float]) -> list[Fraction] | None:
    """A coefficient in which terms cancelled carries the rounding error of its neighbours."""
    exact = []
    for k, value in enumerate(values):
        left, right = values[max(0, k - 1) : k], values[k + 1 : k + 2]
        between = math.sqrt(abs(left[0])) * math.sqrt(abs(right[0])) if left and right else 0
        typed = float(f"{value:.{_SHORT_DIGITS}g}") == value
        short = _short(value, 0 if typed else 2 * _ROUNDING * max(abs(value), between))
        if short is None:
            return None
        exact.append(short)
    return exact


def _from_short_roots(values: list[float]) -> list[Fraction] | None:
    """The polynomial with short roots that these coefficients round, if there is one.

    0.95^10 is no short decimal, yet np.poly([0.95]*10) means a tenfold root.
    """
    if not 2 < len(values) <= _MAX_DEGREE + 1 or not values[0]:
        return None
    if all(float(f"{value:.{_SHORT_DIGITS}g}") == value for value in values):
        return None
    if not all(value == 0 or 1e-100 < abs(value) < 1e100 for value in values):
        return None
    lead = _short(values[0], _ROUNDING * abs(values[0]))
    root_sum = values[1] / values[0]
    if lead is None or _short(root_sum, 1e-14 * max(1, abs(root_sum))) is None:
        return None

    import numpy as np

    roots = np.roots(values)
    with np.errstate(all="ignore"):
        allowed = len(values) * _ROUNDING * abs(values[0]) * np.poly(-abs(roots)) / 4
    for clusters in _clusterings([complex(root) for root in roots]):
        for tolerance in (1e-9, 1e-6, 1e-4):
            exact = _rounded_product(lead, clusters, tolerance)
            if exact and len(exact) == len(values):
                errors = [abs(c - Fraction(x)) for c, x in zip(exact, values, strict=True)]
                if all(e <= float(most) for e, most in zip(errors, allowed, strict=True)):
                    return exact
    return None


def _clusterings(roots: list[complex]) -> Iterator[list[list[complex]]]:
    """Rounding scatters a repeated root, but leaves the mean of the cluster in place."""
    for reach in (0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 3e-3, 1e-3, 1e-4, 1e-6):
        clusters: list[list[complex]] = []
        for root in roots:
            near = [c for c in clusters if any(abs(root - r) <= reach * abs(root) for r in c)]
            clusters = [c for c in clusters if c not in near]
            clusters.append([root, *(member for cluster in near for member in cluster)])
        yield clusters


def _rounded_product(
    lead: Fraction, clusters: list[list[complex]], tolerance: float
) -> list[Fraction] | None:
    import numpy as np

    product: Any = np.array([lead], dtype=object)
    for cluster in clusters:
        mean = sum(cluster) / len(cluster)
        if abs(mean.imag) <= tolerance:
            factor = [1, -mean.real]
        elif mean.imag > 0:
            factor = [1, -2 * mean.real, abs(mean) ** 2]
        else:
            continue
        exact = [_plainest(value, tolerance) for value in factor]
        if None in exact:
            return None
        for _ in cluster:
            product = np.convolve(product, np.array(exact, dtype=object))
    return list(product)


def _plainest(value: float, tolerance: float) -> Fraction | None:
    simple = Fraction(value).limit_denominator(30)
    candidates = [simple, *(round(Fraction(value), places) for places in range(2, 7))]
    return next((c for c in candidates if abs(c - value) <= tolerance), None)


def as_float(value: Any) -> complex:
    """A Python or NumPy float as a complex number; single precision keeps what it prints."""
    if getattr(value, "itemsize", 16) >= (8 if isinstance(value, float) else 16):
        return complex(value)
    _check_finite(complex(value))
    parts = []
    for part in (value.real, value.imag):
        simple = float(Fraction(float(part)).limit_denominator(100))
        parts.append(simple if type(part)(simple) == part else float(str(part)))
    return complex(*parts)
