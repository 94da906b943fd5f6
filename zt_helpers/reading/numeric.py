"""Numerical values of expressions at mpmath's working precision, in time linear in their size."""

import zlib
from typing import Any

import mpmath as mp
import sympy as sp

Number = Any  # an mpf or an mpc; mpmath has no type annotations

_FUNCTIONS = {
    sp.Abs: abs,
    sp.Heaviside: lambda index, at_zero: mp.mpf(mp.re(index) >= 0),
    sp.KroneckerDelta: lambda one, other: mp.mpf(one == other),
    sp.atan2: lambda y, x: mp.atan2(mp.re(y), mp.re(x)),
    sp.conjugate: mp.conj,
}


def evaluate(expr: sp.Expr, known: dict[sp.Expr, Number]) -> Number:
    """The value of `expr`. `known` gives the symbols' values, and collects those of its parts.

    A symbol that is not known takes an arbitrary value, fixed by its name.
    """
    if expr not in known:
        known[expr] = _value(expr, known)
    return known[expr]


def _value(expr: sp.Expr, known: dict[sp.Expr, Number]) -> Number:
    if expr.is_Rational:
        return mp.mpf(expr.p) / expr.q
    if expr.is_Symbol:
        return mp.cbrt(mp.mpf(zlib.crc32(expr.name.encode()) + 1) / 2**32)
    if expr.is_Atom or isinstance(expr, sp.CRootOf):
        return mp.mpmathify(expr._to_mpmath(mp.mp.prec))
    values = [evaluate(argument, known) for argument in expr.args]
    if expr.is_Add:
        return mp.fsum(values)
    if expr.is_Mul:
        return mp.fprod(values)
    if expr.is_Pow:
        return values[0] ** (int(expr.exp) if expr.exp.is_Integer else values[1])
    return (_FUNCTIONS.get(expr.func) or getattr(mp, expr.func.__name__))(*values)


def magnitude(constant: sp.Expr) -> Number:
    with mp.workdps(30):
        try:
            return abs(evaluate(constant, {}))
        except ZeroDivisionError:
            return mp.inf


def is_zero(expr: sp.Expr, precision: int) -> bool:
    """Whether `expr` is zero whatever its symbols are, as (z+1)^2 - z^2 - 2z - 1 is."""
    if expr.is_Mul:
        return any(is_zero(factor, precision) for factor in expr.args)
    if expr.is_Pow:
        return bool(expr.exp.is_positive) and is_zero(expr.base, precision)
    if not expr.is_Add:
        return expr == 0
    return _cancels(expr, 30) and not _depends_on_sign(expr) and _cancels(expr, precision)


def _depends_on_sign(expr: sp.Expr) -> bool:
    """|a| - a is zero at the positive value that is tried, but not for every a."""
    roots = [power for power in expr.atoms(sp.Pow) if not power.exp.is_Integer]
    return any(part.free_symbols for part in [*roots, *expr.atoms(sp.Abs, sp.sign)])


def _cancels(total: sp.Add, precision: int) -> bool:
    known: dict[sp.Expr, Number] = {}
    with mp.workdps(precision):
        try:
            value = evaluate(total, known)
        except (ZeroDivisionError, AttributeError):  # no value here, or an unknown sequence
            return False
        largest = max(abs(known[term]) for term in total.args)
        return bool(abs(value) <= largest * mp.mpf(10) ** (10 - precision))
