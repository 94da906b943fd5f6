"""Sequences as a student types them, and as this package displays them."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Set
from itertools import islice

import sympy as sp

from ..errors import ZTransformError
from ..symbols import n, unit_impulse, unit_step, z
from . import limits
from .building import build, plain_name
from .clauses import Case, split_clauses
from .expressions import Survey, without_floats
from .floats import Snapper
from .notation import normalise
from .source import Source
from .tokens import Token, tokenise
from .values import as_expression, finite_value

_RANGE = re.compile(
    r"(?:[,;(]|\bfor(?: all)?\b)\W*?([a-z])\s*(>=|<=|[<>≤≥])\s*(-?\s*[0-9]{1,4})\s*(?:\)\s*)?$"
)
_CLOSERS = {"[": "]", "{": "}", "(": ")"}


def read_sequence(
    given: object,
    number: Callable[[str], sp.Expr] = limits.decimal,
    symbols: Collection[sp.Symbol] = (),
) -> sp.Expr:
    """A sequence as an exact expression in our n, with unit_step and unit_impulse.

    `given` is text, a SymPy expression in any symbol named n, a number, or a list of the values
    at n = 0, 1, ... Nothing is assumed about n < 0: "0.5^n" comes back without a step.
    `number` gives the value of each typed number, and typed names stand for `symbols`.
    """
    if isinstance(given, str):
        expr = _TextReader(number, symbols).read(normalise(given))
    elif isinstance(given, Iterable) and not isinstance(given, bytes | Mapping | Set):
        values = islice(given, limits.MAX_EXPONENT + 1)
        expr = _from_values([finite_value(value, Snapper()) for value in values])
    else:
        expr = as_expression(given, Snapper())
        known = {symbol.name: symbol for symbol in (*symbols, n)}
        expr = expr.xreplace({s: known.get(s.name, s) for s in Survey(expr).symbols})
        expr = without_floats(expr, Snapper())
        expr = expr.replace(sp.Heaviside, lambda index, *_: unit_step(index))
    if any(symbol.name == "z" for symbol in Survey(expr).symbols):
        raise ZTransformError("A sequence is a formula in n, but this one has z in it.")
    return expr


def _from_values(values: list[sp.Expr]) -> sp.Expr:
    if not values:
        raise ZTransformError("The list is empty: it needs at least one value.")
    if len(values) > limits.MAX_EXPONENT:
        raise ZTransformError(f"The list is over the limit of {limits.MAX_EXPONENT:,} values.")
    if any(value.has(n) for value in values):
        raise ZTransformError("A list holds the values at n = 0, 1, 2, ..., so it cannot hold n.")
    return sp.Add(*(value * unit_impulse(n - k) for k, value in enumerate(values)))


class _TextReader:
    def __init__(self, number: Callable[[str], sp.Expr], symbols: Collection[sp.Symbol]) -> None:
        self.number = number
        self.meanings: dict[str, sp.Expr] = {plain_name(s.name): s for s in symbols}
        self.names = {re.split(r"[_\d]", symbol.name)[0] for symbol in symbols}
        self.meanings["Z"] = self.meanings.get("Z", z)

    def tokens(self, source: Source, listing: bool = False) -> list[Token]:
        return tokenise(source, sequences=True, listing=listing, names=self.names)

    def read(self, source: Source) -> sp.Expr:
        cases, definitions = split_clauses(source)
        self.define(definitions)
        values = [(self.formula(case), self.condition(case)) for case in cases]
        return sp.Piecewise(*values, evaluate=False) if cases[0].conditions else values[0][0]

    def define(self, definitions: dict[str, Source]) -> None:
        """Give each name its meaning, after those that it uses."""
        waiting = {name: self.tokens(source) for name, source in definitions.items()}
        while waiting:
            ready = [
                name
                for name, tokens in waiting.items()
                if not any(plain_name(token.text) in waiting for token in tokens)
            ]
            if not ready:
                raise definitions[next(iter(waiting))].error("These definitions are circular.", 0)
            for name in ready:
                self.meanings[name] = self.value(definitions[name], waiting.pop(name))

    def value(self, source: Source, tokens: list[Token], letter: str = "n") -> sp.Expr:
        return build(source, tokens, {**self.meanings, letter: n}, self.number)

    def formula(self, case: Case) -> sp.Expr:
        source, letter, window = case.formula, case.letter, sp.S.One
        if limit := _RANGE.search(source.text):
            letter, relation, bound = limit[1], limit[2], int("".join(limit[3].split()))
            distance = n - bound if relation[0] in ">≥" else bound - n
            window = unit_step(distance - int(relation in "<>"))
            source = source.part(0, limit.start()).trimmed()
        if _is_list(source.text):
            tokens = self.tokens(source, listing=True)
            values = build(source, tokens, {**self.meanings, "n": n}, self.number, listing=True)
            return _from_values(list(values)) * window
        tokens = self.tokens(source)
        letter = _index_letter(tokens, letter)
        _check_no_unknown_sequence(source, tokens, letter)
        return self.value(source, tokens, letter) * window

    def condition(self, case: Case) -> sp.Basic:
        relations = []
        for smaller, larger in case.conditions:
            gap = self.value(larger, self.tokens(larger)) - self.value(
                smaller, self.tokens(smaller)
            )
            if gap.has(n) or gap.is_number:
                raise smaller.error("'if' takes a condition on parameters; for n use u[n].", 0)
            relations.append(sp.Gt(gap, 0, evaluate=False))
        return sp.And(*relations, evaluate=False) if len(relations) > 1 else sp.And(*relations)


def _index_letter(tokens: list[Token], labelled: str | None) -> str:
    """n, unless the text has none and its label or its steps use another letter."""
    if any(token.text == "n" for token in tokens):
        return "n"
    for place, token in enumerate(tokens):
        if token.kind == "CALL" and token.text in ("step", "impulse"):
            inside = tokens[place + 1 : tokens[place + 1].partner]
            labelled = labelled or next((t.text for t in inside if t.kind == "NAME"), None)
    return labelled or "n"


def _check_no_unknown_sequence(source: Source, tokens: list[Token], letter: str) -> None:
    """d[n-1], x(n) and u_n would otherwise pass for products and parameters."""
    index = re.compile(rf"\[\s*-?{letter}\s*(?:[+-]\s*\d+\s*)?\]|\({letter}\)")
    for token in tokens:
        indexed = token.kind == "NAME" and token.text not in (letter, "pi", "j")
        if token.text in ("u_n", "delta_n") or (indexed and index.match(source.text, token.end)):
            raise source.error(
                f"'{token.text}' is not a known sequence. Write u[n] for the step, δ[n] or "
                "delta[n] for the impulse, and * for a product.",
                token.start,
            )


def _is_list(text: str) -> bool:
    """Whether one pair of brackets holds the whole text, with commas directly inside it."""
    if len(text) < 2 or _CLOSERS.get(text[0]) != text[-1]:
        return False
    depth, separated = 0, False
    for character in text[1:-1]:
        depth += (character in "([{") - (character in ")]}")
        if depth < 0:
            return False
        separated |= depth == 0 and character in ",;"
    if re.search(r"(?<![A-Za-z])n(?![a-z])", text):
        return False
    if re.fullmatch(r"\(-?0,\d+\)", text):
        return False  # a decimal comma
    return separated or (text[0] != "(" and bool(re.fullmatch(r".[-+\d\s./]+.", text)))
