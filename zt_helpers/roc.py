"""Regions of convergence as users name them, and the poles that each leaves outside."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import sympy as sp
from sympy import Expr

from .algebra.rational import RationalFunction
from .algebra.regions import bounds, compare, distinct_radii
from .algebra.sites import Pole
from .errors import ZTransformError
from .reading import read_value
from .sequences.solution import Solution

NAMED = ("causal", "anticausal", "stable")
_SYNONYMS = {"rightsided": "causal", "leftsided": "anticausal"}
# A radius that is only a rounded value counts as lying on a pole that it matches this far.
FLOAT_DIGITS, ROUNDED_DIGITS = 13, 5
_FORMS = '"causal", "anticausal", "stable", a pair (inner, outer) or text like "1/2 < |z| < 2"'
_MOST_LISTED = 12


@dataclass(frozen=True)
class Region:
    """The ring inner < |z| < outer. It unpacks as a pair, and can be passed back as `roc`."""

    inner: Expr
    outer: Expr
    _has_origin: bool = field(default=False, compare=False)

    def __iter__(self) -> Iterator[Expr]:
        return iter((self.inner, self.outer))

    def __repr__(self) -> str:
        from .rendering import text

        return self._written(text, "all z", " (rounded)")

    def to_latex(self) -> str:
        from .rendering import latex

        return self._written(latex, r"\text{all } z", r"\text{ (rounded)}")

    def _repr_latex_(self) -> str:
        return f"${self.to_latex()}$"

    def _written(self, printer: Callable[[Expr], str], everywhere: str, caveat: str) -> str:
        from .rendering.layout import width
        from .rendering.numerals import has_long_fraction
        from .rendering.sequence_layout import as_root

        def shown(radius: Expr) -> Expr:
            is_long = radius.is_number and (width(radius) > 24 or has_long_fraction(radius))
            return as_root(radius) or (radius.evalf(15) if is_long else radius)

        radii = [*map(shown, self)]
        inner, outer = map(printer, radii)
        caveat *= any(radius.has(sp.Float) for radius in radii)
        if self._has_origin and self.inner == 0:
            return everywhere if self.outer is sp.oo else f"|z| < {outer}{caveat}"
        if self.outer is sp.oo:
            return f"|z| > {inner}{caveat}"
        return f"{inner} < |z| < {outer}{caveat}"


def region_of(solution: Solution) -> Region:
    return Region(*bounds(solution.poles, solution.outside), not solution.function.origin_order)


def read_roc(roc: Any, symbols: Sequence[sp.Symbol] = ()) -> str | Region:
    """One of the NAMED regions or a ring, whose parameters are matched to `symbols` by name."""
    if roc is None or isinstance(roc, Region):
        return roc or "causal"
    trusted = FLOAT_DIGITS
    if isinstance(roc, str | sp.Rel):
        name = re.sub(r"[\s_-]", "", str(roc)).lower()
        if (name := _SYNONYMS.get(name, name)) in NAMED:
            return name
        written, is_rounded = re.subn(r"\(rounded\)", "", str(roc))
        inner, outer = _radii_in(written)
        trusted = ROUNDED_DIGITS if is_rounded else trusted
    elif hasattr(roc, "__len__") and len(roc) == 2:
        inner, outer = roc
    else:
        raise ZTransformError(f"The region of convergence must be {_FORMS}.")
    known = {sp.Symbol(symbol.name): symbol for symbol in symbols}
    ring = Region(
        _radius(inner, sp.S.Zero, trusted).xreplace(known),
        _radius(outer, sp.oo, trusted).xreplace(known),
    )
    if compare(ring.inner, ring.outer) in (0, 1):
        raise ZTransformError(f"The region {ring} is empty: the inner radius must be the smaller.")
    return ring


def _radii_in(text: str) -> tuple[str | None, str | None]:
    text = re.sub(r"^\s*ROC\s*:?|\$|\\left|\\right", "", text)
    for pattern, sign in (
        (r"\\[lr]?vert", "|"),
        (r"<=|≤|\\l(?:eq?|t)\b", "<"),
        (r">=|≥|\\g(?:eq?|t)\b", ">"),
    ):
        text = re.sub(pattern, sign, text)
    parts = re.split(r"\|\s*[zZ]\s*\||[aA]bs\(\s*[zZ]\s*\)", text)
    if text.strip() == "all z":
        return None, None
    if len(parts) == 2:
        before, after = (part.strip() for part in parts)
        signs = before[-1:] + after[:1]
        sides = [before[:-1] if before else None, after[1:] if after else None]
        if signs in ("<", "<<", ">", ">>") and not re.search("[<>=]", before[:-1] + after[1:]):
            return (sides[0], sides[1]) if "<" in signs else (sides[1], sides[0])
    raise ZTransformError(f"The region of convergence was not understood. It must be {_FORMS}.")


def _radius(value: Any, default: Expr, trusted: int) -> Expr:
    if value is None:
        return default
    if isinstance(value, str):
        value = value.strip()
    if value in ("inf", "infinity", "oo", "∞", r"\infty", float("inf"), sp.oo):
        return sp.oo
    radius = read_value(value)
    if radius.is_negative or radius.is_real is False:
        raise ZTransformError(
            "A radius of the region of convergence must be real and not negative."
        )
    is_long = isinstance(value, float) and radius.is_Rational and radius.q > 10**FLOAT_DIGITS
    is_rounded = trusted == ROUNDED_DIGITS and "." in str(value)
    return sp.Float(radius, 2 * trusted) if is_long or is_rounded else radius


def poles_outside(roc: str | Region, X: RationalFunction, poles: Sequence[Pole]) -> frozenset[Pole]:
    if roc == "causal":
        return frozenset()
    if roc == "anticausal":
        return frozenset(poles)
    ring = roc if isinstance(roc, Region) else Region(sp.S.One, sp.S.One)
    outside = set()
    for pole in poles:
        from_inner, from_outer = (compare(pole.modulus, radius) for radius in ring)
        if roc == "stable" and from_inner == 0:
            raise _refusal("No region is stable: a pole lies on the unit circle.", X, poles)
        if from_inner in (-1, 0):
            continue
        if from_outer in (0, 1):
            outside.add(pole)
        elif None not in (from_inner, from_outer):
            raise _refusal(
                f"The ring {ring} holds a pole, so X(z) does not converge there.", X, poles
            )
        else:
            raise ZTransformError(
                "Which poles lie inside this region of convergence depends on the symbols. Give "
                'them values, or choose "causal", "anticausal" or a ring that the poles bound.'
            )
    return frozenset(outside)


def valid_regions(X: RationalFunction, poles: Sequence[Pole]) -> list[Region]:
    """From the origin outwards. The poles must hold no symbols."""
    radii = [sp.S.Zero, *distinct_radii(poles), sp.oo]
    return [Region(*pair, not X.origin_order) for pair in zip(radii, radii[1:], strict=False)]


def _refusal(cause: str, X: RationalFunction, poles: Sequence[Pole]) -> ZTransformError:
    if any(pole.modulus.free_symbols for pole in poles):
        return ZTransformError(f"{cause} The valid regions are the rings between the poles.")
    regions = [*map(repr, valid_regions(X, poles))]
    if len(regions) > _MOST_LISTED:
        regions[_MOST_LISTED - 2 : -1] = ["…"]
    return ZTransformError(f"{cause} The valid regions are {'; '.join(regions)}.")
