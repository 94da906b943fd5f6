"""The grammar shared by transforms, sequences, equations and constants."""

from functools import cache
from typing import Any

from .source import Source
from .tokens import Token

# A run is a row of factors with no operator between them. What a run means after "/" or after
# a bare function name depends on its spacing, and is decided in products.py.
_GRAMMAR = """
?formula: sum | sum OVER sum -> over
sum: SIGN* term (SIGN+ term)*
term: run ((TIMES | DIVIDE) SIGN* run)*
run: (power | function)+
function: FUNCTION (POWER SIGN* atom)?
?power: marked | marked POWER SIGN* power
?marked: atom | marked (DEGREE | FACTORIAL)
?atom: NUMBER -> number
    | NAME -> name
    | group
    | (CALL | SEQUENCE) group -> call
    | (FRAC | BINOM | ROOT) atom atom -> command
group: OPEN formula (COMMA formula)* CLOSE

%declare NUMBER NAME FUNCTION CALL SEQUENCE FRAC BINOM ROOT OVER
%declare SIGN TIMES DIVIDE POWER DEGREE FACTORIAL COMMA OPEN CLOSE
"""


@cache
def _parser() -> Any:
    from lark import Lark  # only text needs it

    return Lark(_GRAMMAR, start="formula", parser="lalr", lexer="basic")


def parse_tree(source: Source, tokens: list[Token]) -> Any:
    """The lark tree. Each leaf is the index of a token, as text."""
    import lark

    if not tokens:
        raise source.error("The text is empty: there is no formula to read.", 0)
    parser = _parser().parse_interactive("")
    for index, token in enumerate(tokens):
        try:
            parser.feed_token(lark.Token(token.kind, str(index)))
        except lark.UnexpectedToken:
            raise source.error(_why(source, tokens, index), token.start) from None
    try:
        return parser.feed_eof()
    except lark.UnexpectedToken:
        last = tokens[-1]
        message = f"Something is missing after '{source.quote(last.start, last.end)}'."
        raise source.error(message, last.end) from None


def _why(source: Source, tokens: list[Token], index: int) -> str:
    token = tokens[index]
    if token.kind == "CLOSE" and tokens[index - 1].kind == "OPEN":
        return "These brackets are empty."
    if token.kind == "COMMA":
        return f"'{token.text}' is out of place: give one formula."
    return f"Something is missing before '{source.quote(token.start, token.end)}'."
