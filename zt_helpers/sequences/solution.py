"""Run a method on a rational function, and assemble the terms of the sequence."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import inf
from typing import Any

import sympy as sp

from ..algebra.poles import START_DIGITS, conditions, locate_poles
from ..algebra.rational import RationalFunction, rational_function
from ..algebra.regions import Region, poles_outside, region_between, widest_ring
from ..algebra.roots import Pole, roots_of
from ..algebra.stability import misplaced_pole
from ..algebra.terms import Term, impulse
from ..errors import ZTransformError, one_of
from ..limits import MAX_WORKING_DIGITS, deadline
from ..methods import CLOSED_FORM
from ..methods.shared import Outcome
from ..reading import Reading
from .assembly import assemble
from .delays import Piece, Split, split_delays
from .numerical import is_verified


@dataclass(frozen=True)
class Solution:
    function: RationalFunction
    method: str
    poles: list[Pole]  # the non-zero ones
    outside: frozenset[Pole]  # those beyond the region of convergence
    split: Split
    terms: tuple[Term, ...]
    has_decimals: bool | None = None  # in the text of X(z); None if it was not given as text

    @property
    def is_exact(self) -> bool:
        return all(pole.is_exact for pole in self.poles)

    @cached_property
    def roc(self) -> Region:
        within = (pole.modulus for pole in self.poles if pole not in self.outside)
        beyond = (pole.modulus for pole in self.poles if pole in self.outside)
        return region_between(*widest_ring(within, beyond), self.function)

    def beyond(self, poles: list[Pole]) -> frozenset[Pole]:
        """Which poles of a part of X(z) lie beyond the region of convergence."""
        radii = {pole.modulus for pole in self.outside}
        return frozenset(pole for pole in poles if pole.modulus in radii)

    @cached_property
    def conditions(self) -> tuple[sp.Rel, ...]:
        return conditions(self.function, self.poles)

    def final_value(self) -> sp.Expr | None:
        """The term of a simple pole at 1, if the terms of all other poles die away as n grows."""
        X = self.function
        lasting = [pole for pole in self.poles if pole not in self.outside]
        others = [p for p in lasting if p.root.is_pair or p.root.order > 1 or p.a != 1]
        factors = tuple(f for f in X.factors if any(pole.root.factor == f[0] for pole in others))
        # A left-sided pole inside the circle is no obstacle: the right-sided ones are smaller yet.
        if misplaced_pole(replace(X, factors=factors), self.outside) not in (None, "inside"):
            return None
        steady = [t for t in self.terms if t.base == 1 and not t.oscillates and t.last == inf]
        return sp.factor(sp.Add(*(term.polynomial[0] for term in steady)))


def closed_form(method: Any) -> str:
    return one_of(method, CLOSED_FORM, "method", "; long division is zt.long_division(X)")


@deadline()
def solution_of(reading: Reading, method: str = "real_pfe") -> Solution:
    """All that a method finds, in the region that was asked for."""
    method, function = closed_form(method), rational_function(reading.expr)
    solution = solve(function, method, partial(poles_outside, reading.roc, function))
    return replace(solution, has_decimals=reading.has_decimals)


def solve(
    function: RationalFunction, method: str, outside_of: Callable[[list[Pole]], frozenset[Pole]]
) -> Solution:
    """Where poles are located numerically, raise the precision until the answer checks out."""
    split, digits = split_delays(function), START_DIGITS
    while digits <= MAX_WORKING_DIGITS:
        with suppress(ArithmeticError):  # too few digits to tell the poles apart
            poles = locate_poles(function, digits)
            roots = roots_of(poles)
            found = [
                (p, CLOSED_FORM[method].solve(p.function, roots).outcome) for p in split.pieces
            ]
            is_exact = all(pole.is_exact for pole in poles)
            if is_exact or all(_is_verified(*each, poles, digits) for each in found):
                outside = outside_of(poles)
                terms = [impulse(k, function.field.expr(c)) for k, c in split.head.items()]
                for piece, outcome in found:
                    terms += assemble(piece, outcome, poles, outside)
                return Solution(function, method, poles, outside, split, tuple(terms))
        digits *= 2
    raise ZTransformError(
        "The poles of X(z) could not be told apart within the limit of "
        f"{MAX_WORKING_DIGITS:,} digits."
    )


def _is_verified(piece: Piece, outcome: Outcome, poles: list[Pole], digits: int) -> bool:
    causal = assemble(Piece(0, piece.function), outcome, poles, frozenset())
    return is_verified(causal, piece.function, digits)
