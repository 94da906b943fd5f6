"""The two variables, and the two sequences that every answer is built from."""

from sympy import Expr, Heaviside, KroneckerDelta, S, Symbol

z = Symbol("z")
n = Symbol("n", integer=True)


def unit_step(index: Expr) -> Expr:
    """u[index], which is 1 at index 0 (SymPy's default there is 1/2)."""
    return Heaviside(index, S.One)


def unit_impulse(index: Expr) -> Expr:
    """δ[index]."""
    return KroneckerDelta(S.Zero, index)
