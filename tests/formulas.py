"""Read a displayed formula as arithmetic, with SymPy's parser and not with ours."""

import re
from functools import cache

import sympy as sp
from sympy import I

from zt_helpers import z

GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
REWRITES = [
    (r"\\left|\\right|\\,", " "),
    (r"_k(?!\})", ""),
    (r"([Ap])\^\{\*\}", r"conjugate(\1)"),
    (r"\|A\|", "Abs(A)"),
    (r"([NDG])\^\{\((.*?)\)\}\([zp]\)", r"\1(\2)"),
    (r"([ND])\(z\)", r"\1(0)"),
    (r"c_\{k,(.*?)\}", r"c(\1)"),
    (r"u\[(.*?)\]", r"u(\1)"),
    (r"\\delta\[(.*?)\]", r"KroneckerDelta(\1, 0)"),
    (r"\\sum_\{(\w)=0\}\^\{(.*?)\}(.*?)(\s\)$|$)", r"Sum(\3, (\1, 0, \2))\4"),
    (rf"\\frac{GROUP}{GROUP}", r"((\1)/(\2))"),
    (rf"\\binom{GROUP}{GROUP}", r"binomial(\1, \2)"),
    (r"\\sin\\theta", "sin(theta)"),
    (r"\\", " "),
    (r"ib", "i b"),
    (r"2j", "2 j"),
    (r"Az", "A z"),
]


@cache
def parsed(source):
    for pattern, replacement in REWRITES:
        source = re.sub(pattern, replacement, source)
    source = source.replace("{", "(").replace("}", ")")
    names = {name: sp.Function(name) for name in "NDGcu"} | {"i": I, "z": z}
    names |= {name: sp.Symbol(name) for name in [*"Aabjklmnpr", "theta", "varphi"]}
    return sp.parse_expr(source, names, transformations="all")


def value(source, **values):
    functions = {"u": lambda index: sp.Integer(int(bool(index >= 0)))}
    functions |= {name: v for name, v in values.items() if name in "NDGc"}
    numbers = {sp.Symbol(name): v for name, v in values.items() if name not in functions}

    def written_out(term, limits):
        index, _, last = limits
        return sp.Add(*(term.subs(index, j) for j in range(last.subs(numbers) + 1)))

    expr = parsed(source).replace(sp.Sum, written_out).subs(numbers)
    for name, function in functions.items():
        expr = expr.replace(sp.Function(name), function)
    return expr
