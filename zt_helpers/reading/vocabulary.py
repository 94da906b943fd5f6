"""The words that the reader knows."""

from collections.abc import Callable

import sympy as sp

from ..symbols import unit_impulse, unit_step

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lamda mu nu xi omicron pi rho "
    "sigma sigma tau upsilon phi chi psi omega"  # Unicode has a final sigma as well
)
GREEK_LETTERS = {chr(ord("α") + k): name for k, name in enumerate(_GREEK_NAMES.split())}
GREEK_LETTERS |= {letter.upper(): name.title() for letter, name in GREEK_LETTERS.items()}
GREEK_WORDS = {name: name for name in GREEK_LETTERS.values()}
GREEK_WORDS |= {"lambda": "lamda", "Lambda": "Lamda", "Pi": "pi", "PI": "pi"}
GREEK_WORDS |= {f"var{name}": name for name in ("epsilon", "theta", "phi", "rho", "sigma")}

NAME = r"\\?[^\W\d_]{1,12}\d{0,4}(?:_\{?\w{1,12}\}?)?"  # a pattern for what may stand before "="

CONSTANTS = {"pi": sp.pi, "e": sp.E, "i": sp.I, "j": sp.I, "I": sp.I}

FUNCTIONS: dict[str, Callable[..., sp.Expr]] = {
    "sin": sp.sin, "cos": sp.cos, "tan": sp.tan, "cot": sp.cot, "sec": sp.sec, "csc": sp.csc,
    "sinh": sp.sinh, "cosh": sp.cosh, "tanh": sp.tanh, "exp": sp.exp, "log": sp.log,
    "asin": sp.asin, "acos": sp.acos, "atan": sp.atan, "atan2": sp.atan2,
    "asinh": sp.asinh, "acosh": sp.acosh, "atanh": sp.atanh,
    "log10": lambda x: sp.log(x, 10), "log2": lambda x: sp.log(x, 2),
    "sqrt": sp.sqrt, "cbrt": sp.cbrt, "abs": sp.Abs, "sign": sp.sign, "binomial": sp.binomial,
    "step": unit_step, "impulse": unit_impulse,
}  # fmt: skip
TWO_ARGUMENTS = {"atan2", "binomial"}
FUNCTION_WORDS = {name: name for name in FUNCTIONS} | {
    "ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctan2": "atan2",
    "sgn": "sign", "binom": "binomial", "nchoosek": "binomial", "comb": "binomial",
    "heaviside": "step", "dirac": "impulse", "√": "sqrt", "∛": "cbrt",
}  # fmt: skip
_PRODUCTS = ("ln", "asin", "acos", "atan", "asinh", "acosh", "atanh")  # Acos(wn) is A cos(wn)
FUNCTION_WORDS |= {w.title(): name for w, name in FUNCTION_WORDS.items() if w not in _PRODUCTS}
FUNCTION_WORDS |= {word.upper(): word for word in ("sin", "cos", "exp", "sqrt")}

NOT_FINITE = {"nan", "inf", "infinity", "oo", "zoo", "∞"}
# Read letter by letter, these would pass for products of parameters.
UNKNOWN_WORDS = {
    "sinc", "erf", "max", "min", "sum", "mod", "rect", "tri", "conj", "arg", "int", "coth", "sech",
    "csch", "lim", "pow", "real", "imag", "ceil", "round", "zpk", "ramp", "unit", "sine", "cosine",
    "one", "ones", "zero", "none", "odd", "even", "step", "and", "else", "when", "then", "gain",
    "delta",
}  # fmt: skip
UNKNOWN_FUNCTIONS = {"re", "im", "lg", "tg"}  # products, unless a bracket follows
