"""The X(z) that a panel is about."""

from typing import Any

from ..errors import ZTransformError
from ..inversion import inverse
from ..landmarks import require_numbers
from ..reading import read
from ..rendering import text
from ..rendering.formulas import abridged
from ..sequence import Sequence


def title_of(X: Any) -> str:
    return abridged(text(read(X).expr))


def causal_sequence(X: Any) -> Sequence:
    require_numbers(X)
    x = inverse(X)
    if not x._solution.function.top:
        raise ZTransformError("X(z) is 0, so there is nothing for this panel to show.")
    return x
