"""Signs and square roots of real field elements, where the parameters allow a verdict."""

import sympy as sp
from sympy import QQ, Expr

from .fields import Field
from .polynomials import Number


def sign_of(value: Expr) -> int | None:
    """The sign of a non-zero value, or None if it depends on the (real) parameters."""
    if value.is_Rational:
        return (value.p > 0) - (value.p < 0)
    if value.is_number:
        return 1 if sp.re(value.evalf(15, maxn=5000)) > 0 else -1
    value = with_real_symbols(value)
    return 1 if value.is_nonnegative else -1 if value.is_nonpositive else None


def with_real_symbols(value: Expr) -> Expr:
    undeclared = [s for s in value.free_symbols if s.is_complex is None]
    return value.xreplace({s: sp.Symbol(s.name, real=True) for s in undeclared})


def absolute(value: Expr) -> Expr:
    """|value| in the value's own symbols, simplified as their being real allows."""
    originals = {with_real_symbols(symbol): symbol for symbol in value.free_symbols}
    return sp.Abs(with_real_symbols(value)).xreplace(originals)


def split_square(field: Field, element: Number) -> tuple[Expr, Expr]:
    """(root, rest) with element = root² rest and rest as plain as can be; root may be negative."""
    if field.domain is QQ or not field.generators:
        return sp.S.One, field.expr(element)
    content, powers = field.factor_exprs(element, fully=True)
    root = sp.Mul(*(base ** (power // 2) for base, power in powers.items()))
    odd = sp.Mul(*(base for base, power in powers.items() if power % 2))
    if content.is_Rational and odd.free_symbols:
        return root * sp.sqrt(abs(content)), odd * sp.sign(content)
    return root, odd * content
