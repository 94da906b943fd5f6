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
    sp.Max: max,
    sp.Min: min,
}
_COSTLY = {sp.exp, sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.sinh, sp.cosh, sp.factorial}
_LARGEST_ARGUMENT = 10**15


def evaluate(expr: sp.Expr, known: dict[sp.Expr, Number]) -> Number:
    """The value of `expr`. `known` gives the symbols' values, and collects those of its parts.

    A symbol that is not known takes an arbitrary value, fixed by its name. Where there is no
    value, the error is an ArithmeticError or a ValueError.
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
        return careful_sum(values)
    if expr.is_Mul:
        return mp.fprod(values)
    if (expr.is_Pow or expr.func in _COSTLY) and abs(values[-1]) > _LARGEST_ARGUMENT:
        raise OverflowError
    if expr.is_Pow:
        return values[0] ** (int(expr.exp) if expr.exp.is_Integer else values[1])
    function = _FUNCTIONS.get(expr.func) or getattr(mp, expr.func.__name__, None)
    if function is None:
        raise ArithmeticError(f"{expr.func} has no numerical value")
    value = function(*values)
    return chopped(value, _noise(values)) if expr.func in (sp.sin, sp.cos) else value


def careful_sum(values: list[Number]) -> Number:
    """Exactly 0 where only rounding error is left."""
    return chopped(mp.fsum(values), _noise(values))


def _noise(values: list[Number]) -> Number:
    return max(map(abs, values)) * mp.eps * 2**20


def chopped(value: Number, noise: Number) -> Number:
    """The value without a real or imaginary part that is no larger than `noise`."""
    real, imaginary = (
        part if abs(part) > noise else mp.mpf(0) for part in (value.real, value.imag)
    )
    return mp.mpc(real, imaginary) if imaginary else real


def magnitude(constant: sp.Expr) -> Number:
    with mp.workdps(30):
        try:
            return abs(evaluate(constant, {}))
        except (ArithmeticError, ValueError):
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
    with mp.workdps(precision):
        try:
            return not evaluate(total, {})
        except (ArithmeticError, ValueError):
            return False
