"""Sequences as a student types them, and as this package displays them."""

import re
from collections.abc import Callable, Iterable, Mapping, Set
from itertools import islice

import sympy as sp

from ..errors import ZTransformError
from ..symbols import n, unit_impulse, unit_step, z
from . import limits
from .building import build, plain_name
from .expressions import Survey, without_floats
from .floats import Snapper
from .notation import normalise
from .source import Source
from .tokens import Token, tokenise
from .values import as_expression, finite_value

_NAME = r"\\?[^\W\d_]+\d*(?:_\{?\w+\}?)?"
_LABEL = re.compile(
    rf"\s*(?:\\?[^\W\d_]_\{{?([nk])\}}?|{_NAME}\s*(?:\{{?[(\[]\s*([a-z])\s*[)\]]\}}?)?)\s*[=≈]"
)
_CLAUSE = re.compile(r"\\?(?<![A-Za-z])(where|with|assuming|ROC|for)(?![A-Za-z])")
_RANGE = re.compile(
    r"(?:[,;(]|\\?\bfor(?: all)?\b)\s*([a-z])\s*(>=|<=|[<>≤≥])\s*(-?\s*[0-9]{1,4})\s*(?:\)\s*)?$"
)
_DEFINITION = re.compile(rf"(?<![^\s,;:])({_NAME})\s*[=≈]")
_CLOSERS = {"[": "]", "{": "}", "(": ")"}


def read_sequence(given: object, number: Callable[[str], sp.Expr] = limits.decimal) -> sp.Expr:
    """A sequence as an exact expression in our n, with unit_step and unit_impulse.

    `given` is text, a SymPy expression in any symbol named n, a number, or a list of the values
    at n = 0, 1, ... Nothing is assumed about n < 0: "0.5^n" comes back without a step.
    `number` gives the value of each typed number.
    """
    if isinstance(given, str):
        expr = _read_text(normalise(given), number)
    elif isinstance(given, Iterable) and not isinstance(given, bytes | Mapping | Set):
        values = islice(given, limits.MAX_EXPONENT + 1)
        expr = _from_values([finite_value(value, Snapper()) for value in values])
    else:
        expr = as_expression(given, Snapper())
        expr = expr.xreplace({s: n for s in Survey(expr).symbols if s.name == "n"})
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


def _trimmed(source: Source) -> Source:
    start = len(source.text) - len(source.text.lstrip())
    return source.part(start, max(start, len(source.text.rstrip(" \t\r\n;.,"))))


def _read_text(source: Source, number: Callable[[str], sp.Expr]) -> sp.Expr:
    label = _LABEL.match(source.text)
    letter = label and (label[1] or label[2])
    source, definitions = _split_clauses(source.part(label.end() if label else 0))
    window = sp.S.One
    if limit := _RANGE.search(source.text):
        letter, relation, bound = limit[1], limit[2], int("".join(limit[3].split()))
        distance = n - bound if relation[0] in ">≥" else bound - n
        window = unit_step(distance - int(relation in "<>"))
        source = _trimmed(source.part(0, limit.start()))
    if _is_list(source.text):
        tokens = tokenise(source, sequences=True, listing=True)
        return _from_values(list(build(source, tokens, {"n": n}, number, listing=True))) * window
    tokens = tokenise(source, sequences=True)
    letter = _index_letter(tokens, letter)
    _check_no_unknown_sequence(source, tokens, letter)
    meanings = {letter: n, "Z": z}
    _define(definitions, meanings, number)
    return build(source, tokens, meanings, number) * window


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


def _split_clauses(source: Source) -> tuple[Source, dict[str, Source]]:
    """The formula, and what its "where" clause defines. An ROC or assumption is passed over."""
    clauses = [match for match in _CLAUSE.finditer(source.text) if match[1] != "for"]
    starts = [*(clause.start() for clause in clauses), len(source.text)]
    definitions = {}
    for clause, end in zip(clauses, starts[1:], strict=True):
        if clause[1] not in ("where", "with"):
            continue
        body = source.part(clause.end(), end).replace(r"\\?\band\b", ",")
        found = list(_DEFINITION.finditer(body.text))
        if not found:
            raise body.error("Expected definitions such as r = 1/2 here.", 0)
        stops = [*(match.start() for match in found[1:]), len(body.text)]
        for match, stop in zip(found, stops, strict=True):
            name = tokenise(body.part(*match.span(1)))
            if len(name) != 1 or name[0].kind != "NAME" or name[0].text == "n":
                raise body.error("Only a parameter can be defined here.", match.start())
            value = body.part(match.end(), stop)
            # In "r = √2/2 ≈ 0.707" the exact value is the definition.
            value = value.part(0, len(re.split("[=≈]", value.text)[0]))
            definitions[plain_name(name[0].text)] = _trimmed(value)
    return _trimmed(source.part(0, starts[0])), definitions


def _define(
    definitions: dict[str, Source], meanings: dict[str, sp.Expr], number: Callable[[str], sp.Expr]
) -> None:
    """Add the definitions to `meanings`, each after those that it uses."""
    waiting = {name: tokenise(source, sequences=True) for name, source in definitions.items()}
    while waiting:
        ready = [
            name
            for name, tokens in waiting.items()
            if not any(plain_name(token.text) in waiting for token in tokens)
        ]
        if not ready:
            raise definitions[next(iter(waiting))].error("These definitions are circular.", 0)
        for name in ready:
            meanings[name] = build(definitions[name], waiting.pop(name), meanings, number)
