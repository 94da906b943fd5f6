"""Take long delays out of X(z), as a person would, so that the methods see small problems."""

from dataclasses import dataclass

from ..algebra import polynomials as poly
from ..algebra.polynomials import Number, Poly
from ..algebra.rational import RationalFunction

SHORT_DELAY = 3  # up to here the methods treat powers of z themselves
MAX_PIECES = 8


@dataclass(frozen=True)
class Piece:
    delay: int
    function: RationalFunction


@dataclass(frozen=True)
class Split:
    """X(z) = Σ head[k] z^-k + Σ z^-delay function(z)."""

    head: dict[int, Number]
    pieces: list[Piece]

    @property
    def is_trivial(self) -> bool:
        return not self.head and [piece.delay for piece in self.pieces] == [0]


def split_delays(X: RationalFunction) -> Split:
    if min(X.first, X.shift) >= -SHORT_DELAY:
        return Split({}, [Piece(0, X)])
    head: dict[int, Number] = {}
    pieces = []
    for top, shift in _clusters(X):
        if len(top) - len(X.bottom) > SHORT_DELAY or not X.factors:
            quotient, top = poly.divide(top, X.bottom)
            head |= {-k: c for k, c in enumerate(reversed(quotient), shift) if c}
        if top:
            part = X.with_top(top, shift)
            pieces.append(Piece(part.first, X.with_top(part.top, part.shift + part.first)))
    return Split(dict(sorted(head.items())), pieces)


def _clusters(X: RationalFunction) -> list[tuple[Poly, int]]:
    """The numerator cut at its long gaps: each part, with the power of z that it ends on."""
    present = [position for position, c in enumerate(X.top) if c]
    longest_gap = max(len(X.bottom) - 1, SHORT_DELAY)
    cuts = [k for k in range(1, len(present)) if present[k] - present[k - 1] > longest_gap]
    if len(cuts) >= MAX_PIECES:
        cuts = []
    ends = [present[k - 1] + 1 for k in (*cuts, len(present))]
    return [
        (X.top[present[k] : end], X.shift + len(X.top) - end)
        for k, end in zip((0, *cuts), ends, strict=True)
    ]
