"""zt.inverse: read X(z), run one of the closed-form methods, and hand back the sequence."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy import Expr

from ..algebra.rational import rational_function
from ..algebra.regions import poles_outside
from ..display.precision import typed_with_decimals
from ..errors import ZTransformError
from ..explain import worked_solution
from ..limits import deadline
from ..methods import CLOSED_FORM
from ..reading import Reading, read
from ..sequences.solution import Solution, solve
from .delayed import delays_in, with_delays
from .sequence import Sequence

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@deadline()
def inverse(X: Any, method: str = "real_pfe", roc: Any = None) -> Sequence:
    """The sequence whose Z-transform is X, in closed form and with its worked solution.

    X: text, a SymPy expression in z, or a discrete SciPy or python-control system.
    method: "real_pfe", "complex_pfe", "juric" or "residues".
    roc: None or "causal", "anticausal", "stable", (inner, outer), or text like "1/2 < |z| < 2".
    """
    reading = read(X, roc)
    if delays_in(reading.expr):
        return with_delays(reading, _checked(method), partial(_solved_with, reading, method))
    return sequence_of(X, reading, solution_of(reading, method))


def sequence_of(X: Any, reading: Reading, solution: Solution) -> Sequence:
    """The answer to a solved problem. X is the transform as the user gave it."""
    solution = replace(solution, has_decimals=typed_with_decimals(X))
    explain = partial(worked_solution, reading, solution)
    solve_with = partial(_solved_with, reading, solution.method)
    return Sequence(solution, explain, solve_with, reading.symbols)


@deadline()
def solution_of(reading: Reading, method: str = "real_pfe") -> Solution:
    """All that a method finds, for the layers that need more than the answer."""
    method, function = _checked(method), rational_function(reading.expr)
    return solve(function, method, partial(poles_outside, reading.roc, function))


def _checked(method: Any) -> str:
    if not isinstance(method, str) or method not in CLOSED_FORM:
        raise ZTransformError(
            f"Unknown method {method!r:.40}. Choose from {', '.join(map(repr, CLOSED_FORM))}; "
            "long division is zt.long_division(X)."
        )
    return method


def with_values(reading: Reading, values: dict[sp.Symbol, Expr]) -> Reading:
    region = reading.roc
    roc: Any = region if isinstance(region, str) else tuple(r.xreplace(values) for r in region)
    expr = reading.expr.xreplace(values)
    if expr.has(sp.zoo, sp.nan):
        raise ZTransformError("With these values a denominator in X(z) is zero.")
    return Reading(expr, roc=roc)


def _solved_with(reading: Reading, method: str, values: dict[sp.Symbol, Expr]) -> Sequence:
    given = with_values(reading, values)
    return inverse(given.expr, method, given.roc)


def pole_zero(X: Any, roc: Any = None, ax: Axes | None = None) -> Axes:
    """Poles (×), zeros (○), the unit circle, and the region of convergence, shaded."""
    from ..display.plots import z_plane  # Matplotlib is slow to load
    from ..display.view import require_numbers

    with deadline():
        require_numbers(X)
        return z_plane(solution_of(read(X, roc)), ax)
