"""zt.inverse: read X(z), run one of the closed-form methods, and hand back the sequence."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy import Expr

from .algebra.rational import rational_function
from .deadline import deadline
from .errors import ZTransformError
from .methods import CLOSED_FORM
from .reading import Reading, read
from .roc import Region, poles_outside, read_roc
from .sequence import Sequence
from .sequences.solution import solve
from .symbols import z

if TYPE_CHECKING:
    from .steps import Steps


def inverse(X: Any, method: str = "real_pfe", roc: Any = None) -> Sequence:
    """The sequence whose Z-transform is X, in closed form and with its worked solution.

    X: text, a SymPy expression in z, or a discrete SciPy or python-control system.
    method: "real_pfe", "complex_pfe", "juric" or "residues".
    roc: None or "causal", "anticausal", "stable", (inner, outer), or text like "1/2 < |z| < 2".
    """
    if not isinstance(method, str) or method not in CLOSED_FORM:
        raise ZTransformError(
            f"Unknown method {method!r:.40}. Choose from {', '.join(map(repr, CLOSED_FORM))}; "
            "long division is zt.long_division(X)."
        )
    reading = read(X)
    symbols = tuple(sorted(reading.expr.free_symbols - {z}, key=lambda symbol: symbol.name))
    region = read_roc(roc, symbols)
    with deadline():
        function = rational_function(reading.expr)
        solution = solve(function, method, partial(poles_outside, region, function))

    def explain() -> Steps:
        from .explain import worked_solution

        with deadline():
            return worked_solution(reading, solution)

    return Sequence(solution, explain, partial(_with_values, reading, method, region), symbols)


def _with_values(
    reading: Reading, method: str, region: str | Region, values: dict[sp.Symbol, Expr]
) -> Sequence:
    roc = region if isinstance(region, str) else tuple(r.xreplace(values) for r in region)
    expr = reading.expr.xreplace(values)
    if expr.has(sp.zoo, sp.nan):
        raise ZTransformError("With these values a denominator in X(z) is zero.")
    return inverse(expr, method, roc)
