"""The terms that a sequence is a sum of. They are plain data, in SymPy numbers and symbols."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

import sympy as sp
from sympy import Expr
from sympy.logic.boolalg import Boolean

from ..symbols import n

Coefficients: TypeAlias = tuple[Expr, ...]  # of a polynomial in n - delay, highest power first


@dataclass(frozen=True)
class Impulse:
    """weight δ[n - index]."""

    index: int
    weight: Expr


@dataclass(frozen=True)
class Support:
    """Where a mode is on: n ≥ start, or n < start if it is left-sided; and for which parameters."""

    start: int
    is_left: bool = False
    when: Boolean = sp.true

    @property
    def step_argument(self) -> Expr:
        return _plus(-n, self.start - 1) if self.is_left else shifted(self.start)


@dataclass(frozen=True)
class RealMode:
    """amplitude(n - delay) base^(n - offset). The base is complex only if X(z) is."""

    amplitude: Coefficients
    base: Expr
    offset: int
    delay: int
    support: Support


@dataclass(frozen=True)
class OscillatingMode:
    """radius^m (cosine(n - delay) cos(m angle) + sine(n - delay) sin(m angle)), m = n - offset."""

    cosine: Coefficients
    sine: Coefficients
    radius: Expr
    angle: Expr
    offset: int
    delay: int
    support: Support


Mode: TypeAlias = RealMode | OscillatingMode
Term: TypeAlias = Impulse | Mode


def shifted(delay: int) -> Expr:
    return _plus(n, -delay)


def expression(terms: Iterable[Term]) -> Expr:
    """Functions of n are left unevaluated: SymPy would spend most of the solve on trying."""
    return sp.Add(*map(_term_expression, terms))


def _term_expression(term: Term) -> Expr:
    if isinstance(term, Impulse):
        return term.weight * sp.KroneckerDelta(sp.S.Zero, shifted(term.index), evaluate=False)
    exponent = shifted(term.offset)
    if isinstance(term, RealMode):
        base, wave = term.base, _polynomial(term.amplitude, term.delay)
    else:
        base, phase = term.radius, term.angle * exponent
        parts = ((term.cosine, sp.cos), (term.sine, sp.sin))
        wave = sp.Add(
            *(_polynomial(p, term.delay) * f(phase, evaluate=False) for p, f in parts if p)
        )
    growth = sp.S.One if base is sp.S.One else sp.Pow(base, exponent, evaluate=False)
    value = sp.Mul(wave, growth, sp.Heaviside(term.support.step_argument, 1, evaluate=False))
    when = term.support.when
    return value if when is sp.true else sp.Piecewise((value, when), (0, True))


def _polynomial(coefficients: Coefficients, delay: int) -> Expr:
    if len(coefficients) == 1:
        return coefficients[0]
    variable = shifted(delay)
    return sp.Add(*(c * variable**k for k, c in enumerate(reversed(coefficients))))


def _plus(variable: Expr, constant: int) -> Expr:
    return variable + constant if constant else variable
