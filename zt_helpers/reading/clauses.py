"""The prose around a displayed answer: "x[n] =", "for", "if", "where", "ROC" and "assuming"."""

import math
import re
from itertools import pairwise
from typing import NamedTuple

from .building import plain_name
from .source import WORD_BREAK, Source
from .tokens import tokenise
from .vocabulary import NAME

_INDEXED = rf"{NAME}\s*\{{?[(\[]\s*([a-z])\s*(?:\*?T(?:_?s|_\{{s\}})?\s*)?[)\]]\}}?"
_LABEL = re.compile(rf"\s*(?:\\?[^\W\d_]_\{{?([nk])\}}?|{_INDEXED}|{NAME})\s*[=≈]")
_CLAUSE = re.compile(
    rf"(?<![A-Za-z\\])(?:(where|with|assuming|ROC|if)(?![A-Za-z])|(?={_INDEXED}\s*[=≈]))"
    rf"|([,;])(?=\s*(?![nk]\b){NAME}\s*[=≈])"
)
_DEFINITION = re.compile(rf"(?<![^\s,;:{WORD_BREAK}])({NAME})\s*[=≈]")
_AND = r"\band\b"
_WHOLE = r"-?\s?[0-9]{1,4}"
_COUNTING = rf"(?<=[a-z])\s?=\s*((?:{_WHOLE}\s*,\s*)+{_WHOLE})[\s,]*\.{{2,}}([\s,]*\d)?"
_RANGE = re.compile(
    rf"(?<![\s,;(])[\s,;(]+(?:for(?: all)?\W+?)??(?:({_WHOLE})\s*(<=?)\s*)?([a-z])\s*([<>]=?|=)\s*"
    rf"({_WHOLE})(?:\s*\))?\s*(?:[,;\n]\s*(?:and\b)?|and\b|$)"
)


class Case(NamedTuple):
    formula: Source
    letter: str | None  # the index, if the label shows it
    conditions: list[tuple[Source, Source]]  # the smaller and the larger side of each


class Stretch(NamedTuple):
    formula: Source
    letter: str | None = None  # the index, if a range is given
    first: float = -math.inf
    last: float = math.inf


def split_ranges(source: Source) -> list[Stretch]:
    """The parts of "n for 0 <= n <= 4, 2^n for n < 0, 0 otherwise"."""
    source = source.replace("≤", "<=").replace("≥", ">=").replace(WORD_BREAK + "(?=for)", " ")
    stretches: list[Stretch] = []
    done = 0
    for match in _RANGE.finditer(source.text):
        lowest, below, letter, relation, bound = ("".join(g.split()) for g in match.groups(""))
        first = -math.inf if "<" in relation else int(bound) + (relation == ">")
        last = math.inf if ">" in relation else int(bound) - (relation == "<")
        first = max(first, int(lowest) + (below == "<")) if lowest else first
        if first > last or any(max(first, s.first) <= min(last, s.last) for s in stretches):
            raise source.error("This range is empty, or overlaps another.", match.start(3))
        stretches.append(Stretch(source.part(done, match.start()).trimmed(), letter, first, last))
        done = match.end()
    if stretches and not re.fullmatch(
        r"\s*(?:0\W+(?:otherwise|else(?:where)?))?", source.text[done:]
    ):
        raise source.error("Each part needs one unbroken range, such as 'for n < 0'.", done)
    return stretches or [Stretch(source)]


def _as_inequality(match: re.Match[str]) -> str:
    """n = 0, 1, 2, ... is n >= 0."""
    values = [int("".join(value.split())) for value in match[1].split(",")]
    steps = {after - before for before, after in pairwise(values)}
    if match[2] or steps not in ({1}, {-1}):
        return match[0]
    return f" {'>' if steps == {1} else '<'}= {values[0]}"


def split_clauses(source: Source) -> tuple[list[Case], dict[str, Source]]:
    """The formula for each case, and the named constants. An ROC or assumption is passed over."""
    source = source.replace(_COUNTING, _as_inequality)
    marks = list(_CLAUSE.finditer(source.text))
    ends = [*(mark.start() for mark in marks), len(source.text)]
    formulas = [source.part(0, ends[0])] if source.text[: ends[0]].strip() else []
    conditions = []
    definitions: dict[str, Source] = {}
    for mark, end in zip(marks, ends[1:], strict=True):
        body = source.part(mark.end(), end)
        if mark[1] in ("where", "with") or mark[3]:
            definitions |= _definitions(body.replace(_AND, ","))
        elif mark[1] is None:
            formulas.append(body)
        elif mark[1] == "if":
            conditions.append(_inequalities(body))
    if not formulas:
        raise source.error("The text is empty: there is no formula to read.", 0)
    if len(formulas) != max(1, len(conditions)):
        raise formulas[-1].error("Give one formula, or one for each 'if'.", 0)
    cases = []
    for formula, condition in zip(formulas, conditions or [[]], strict=True):
        label = _LABEL.match(formula.text)
        letter = label[1] or label[2] if label else None
        cases.append(Case(formula.part(label.end() if label else 0).trimmed(), letter, condition))
    return cases, definitions


def _inequalities(body: Source) -> list[tuple[Source, Source]]:
    body, pairs = body.replace(_AND, "&"), []
    for match in re.finditer("[^&]+", body.text):
        part = body.part(*match.span()).trimmed()
        sign = re.fullmatch("[^<>=]*([<>])[^<>=]*", part.text)
        if not sign:
            raise part.error("'if' takes a condition such as b > 0; for n use u[n].", 0)
        left, right = part.part(0, sign.start(1)), part.part(sign.end(1))
        pairs.append((left, right) if sign[1] == "<" else (right, left))
    if not pairs:
        raise body.error("A condition is missing after 'if'.", 0)
    return pairs


def _definitions(body: Source) -> dict[str, Source]:
    # A name starts a definition only after a break: in "r = 2a = 0.7", "a =" starts none.
    found = list(_DEFINITION.finditer(body.text))
    found = [
        match
        for match in found
        if match is found[0] or re.search(r"(?:[,;\n]\s*|\s\s)$", body.text[: match.start()][-20:])
    ]
    if not found:
        raise body.error("Expected definitions such as r = 1/2 here.", 0)
    stops = [*(match.start() for match in found[1:]), len(body.text)]
    definitions = {}
    for match, stop in zip(found, stops, strict=True):
        name = tokenise(body.part(*match.span(1)))
        if len(name) != 1 or name[0].kind != "NAME" or name[0].text == "n":
            raise body.error("Only a parameter can be defined here.", match.start())
        value = body.part(match.end(), stop)
        exact = re.split("[=≈]", value.text)[0]  # of "r = √2/2 ≈ 0.707"
        definitions[plain_name(name[0].text)] = value.part(0, len(exact)).trimmed()
    return definitions
