"""What a marker needs to know of a solved problem."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from ..algebra.terms import Term
from ..sequences.solution import Solution
from .sequence import Sequence


@dataclass(frozen=True)
class AnswerKey:
    sequence: Sequence

    @property
    def solution(self) -> Solution:
        return self.sequence._solution

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.sequence._terms

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return self.sequence._symbols

    @property
    def name(self) -> str:
        return self.sequence._name

    @property
    def letter(self) -> str:
        """The index, as the problem writes it."""
        return getattr(self.sequence, "_letter", "n")

    @property
    def holds_from(self) -> int | None:
        """Where the formula of a difference equation's solution begins; None for other problems."""
        return getattr(self.sequence, "_holds_from", None)

    def responses(self) -> Iterator[tuple[str, "AnswerKey"]]:
        """The two parts of a difference equation's solution."""
        for name in ("zero_state", "zero_input") if self.holds_from is not None else ():
            yield name, AnswerKey(getattr(self.sequence, name))
