"""Split a typed line into its statements, and set the words around them aside."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf

from ...errors import ZTransformError
from ...limits import MAX_LINE_CHARACTERS
from ...reading.notation import WORD_BREAK, closing, normalise, outside_brackets, split

_SPELLINGS = {
    r"<-+>|<=+>|[⟷⇔⟺⇌]|\\(?:[lL]ong)?[lL]eftrightarrow|<-+[zZ]-+>": " ↔ ",
    r"=+>|[⇒⟹∴∵]|\\(?:Rightarrow|implies|therefore|Longrightarrow)": " ; ",
    r"-+>|[⟶↦]|\\(?:to|(?:long)?rightarrow)(?![a-z])": "→",
    r"~=|=~|[≅≃~]|\\simeq": "≈",
    r"\+/-|\+-(?=\s*[\w(√])|\\pm": "±",
    r"\\mp|-/\+": "∓",
    r"\\angle": "∠",
    r"\\mathcal\s*\{?Z\}?": "Z",
    r"\bRes_?(\d)\b": r"R_\1",
    r"\\(?:overline|bar)": " conj",
    r"\\operatorname\*": r"\\operatorname",
    r"\\(?=lim|arg|Re|Im)|[✓✔☑]": " ",
    r"\\q?quad": " , ",
    r"[′’]": "'",
    "″": "''",
    "⋯": "...",
    r"∑|\\sum": "Σ",
    r"(?<=\s)!=": "≠",
    r"≡|\\equiv": "=",
    r"([A-Za-z])[\u0304\u0305]": r" conj(\1)",
    r"\b(?:IZT|[zZ]inv|iztrans|invZ)\b": "Z^-1",
    r"\bZT(?=[{(\[])": "Z",
    r"(?<=[XY])(?:\^\{?\+\}?|⁺)(?=\()": "",  # the one-sided transform
    "@": " at ",
    r"\(?(?:to )?\d ?(?:s\.?f|d\.?p)\b\.?\)?": "",
}
_NUMBERING = r"^\s*(?:(?i:step)\s*\d+\s*[.:)]?|(?:\d{1,2}|[a-h]|[ivx]+)\)|\d{1,2}\.(?=\s)|[•>]|#+"
_NUMBERING += r"|(?:\((?:\d{1,2}|[a-h]|[ivx]+)\)|[-*])(?=\s+(?:[A-Za-z]{3}|[A-Z][^=]{0,9}=)))"
# Ways of saying a thing in words, and the one way that is read. § keeps "order 2" one word.
_PHRASES = {
    r"(?<=\d)\},_\{(?=\d)": ",",  # a comma between two subscripts
    r"(?i)\bis the (?:z-?)?transform of\b|\bhas the inverse\b": "↔",
    r"(?i)(?:Σ|sum of(?: the| all)?)\s*res(?:idues)?\b[^=]*": "x[n] ",
    r"(?i)\bres(?:idue)?\s+(?:at|for)\s+(?:the\s+)?(?:\w+\s+)??(?:pole\s+)?(?:[zp]\s*=\s*)?"
    r"([^=:,]+?)\s*(?:\bis\b|=|:(?![^=]*[A-Za-z)\]]\s*=)(?=[^=]*$))": r"Res(\1) =",
    r"(?i)\b(?:the\s+)?origin\b(?=\))": "0",
    r"\b([pz])_?\{?(\d),\s?(\d)\}?\s*(?=[=≈])": r"\1_\2, \1_\3 ",
    r"\bc_?[{(\[]?(\d),\s?(\d)[})\]]?|\bc_?\{?([1-9])(\d)\b\}?": r"c_{\1\3x\2\4}",
    r"(?<=[^\s=+*/^(-])(?:\s{2,}|\s*\.{3,}\s*)\((?:\d|[ivx]+)\)\s*$": "",  # an equation's number
    r"(?i)\bROC\s*(?:=|is\b)": "ROC:",
    r"(?i)\b(?:angle|argument)\s*(?=[=≈])": "θ ",
    r"(?i)\b(?:radius|modulus)\s*(?=[=≈])": "r ",
    r"(?i)\binverse(?: z?-?transform)? of (.*z.*?) is (?=.*[\[(^][nk])": r"\1 ↔ ",
    r"(?<![\w)/])([A-W]_?\d?) (?:is|equals) (?=[-\d./]+(?:$|[,.]| and))": r"\1 = ",
    r"^([xyh]\[\w+\]) (?:is|equals) (?=[-(\d][^ ]*(?: [-+] [^ ]+)*$)": r"\1 = ",
    r"\b([xyh])_(?:([nk])\b|\{([nk][-+\d ]*)\})": r"\1[\2\3]",
    r"\bf_?\{?([01]),\s?(\d)\}?(?=[(\[])": r"f_{\1x\2}",
    r"\b([nk])\s*=\s*(\d)(?:\s*,\s*\d)+[\s,]*\.{2,}(?![\s,.]*\d)": r"\1 ≥ \2",
    r"\{\s*z\s*:([^{}]*)\}": r"\1",
    r"(?i)\b(poles?|roots?|zeros?|order|multiplicity|quotient|remainder|term|answer)\s*=": r"\1 ",
    r"(?i)\(\s*(?:m\s*=|x|\*)\s*(\d)\s*\)": r"(order \1)",
    r"(?i)\b(?:order|multiplicity|mult\.?)\s*(?:m\s*=\s*)?(\d)\b": r"order§\1",
    r"(?i)\b(\d)(?:st|nd|rd|th)[ -]order": r"order§\1",
    r"(?i)^\s*(?:denominator|den)\s*=": "denominator:",
    r"(?:^|(?<=[|{:])|(?<=\|_)|(?<=[a-z] ))z\^[({]?-1[)}]?\s*=\s*([-\d./]+)": r"z = 1/(\1)",
}
_FUNCTIONS = (
    "(?:arc|a)?(?:sin|cos|tan)h?|sqrt|exp|log|ln|abs|binom(?:ial)?|nchoosek|[dt]?frac|conj|arg|lim"
    "|[Rr]es|Re|Im|inf(?:inity)?|oo|d[zZ]|[Dd]elta|[Tt]heta|[Pp]hi|[Oo]mega|alpha|beta|gamma|rho|pi"
)
_SHORT_WORDS = {
    "an", "as", "at", "be", "by", "do", "eq", "go", "ie", "if", "in", "is", "it", "me", "my", "no",
    "of", "ok", "on", "or", "so", "to", "up", "us", "we", "since", "roc", "pfe", "use", "are",
    "can", "pair",
}  # fmt: skip
# After any other word, a formula may only seem to have ended: "A = 2 times 3".
_CONJUNCTIONS = (
    "and|or|so|for|at|when|if|with|where|which|since|because|as|by|from|using|then|thus|hence"
    "|therefore|gives|giving|is|are"
)
_LINKS = re.compile(
    rf"(?i)(?:{_CONJUNCTIONS}|i\.e\.|roc|after|to|in|on|while|but|of|simple|double|triple|order"
    r"|poles?|valid|otherwise)(?:§\d)?"
)
_ARITHMETIC = ("squared", "cubed", "halved", "doubled", "factorial")
_WORD = re.compile(r"order§\d|(?<![\\_A-Za-z])(?<!_\{)[A-Za-z]+(?:['-][a-z]{2,}|'[st]\b|\.e\.)*")
_WHOLE = r"(-?\s?\d{1,4})"
_STRICT = {"<": 1, ">": 1}  # n > 0 starts one sample after n ≥ 0
_LABEL = r"[A-Za-z](?:_?\{?\w+\}?)?(?:\[-?\d+\])?"


@dataclass(eq=False)  # a line may say one thing twice
class Statement:
    text: str
    before: str = ""  # the words, in lower case
    after: str = ""
    separator: str = ""  # what parts it from the statement before

    @property
    def sides(self) -> list[str]:
        return [side.strip() for side in split(self.text, "=≈")]

    @property
    def is_bare(self) -> bool:
        return len(split(self.text, "=≈↔→<>≤≥≠")) == 1


def plain(line: str, reciprocal: str = "") -> str:
    """The line with one spelling for each sign, and without its number or its bullet."""
    if len(line) > MAX_LINE_CHARACTERS:
        raise ZTransformError(f"A line may have at most {MAX_LINE_CHARACTERS:,} characters.")
    for pattern, sign in _SPELLINGS.items():
        line = re.sub(pattern, sign, line)
    line = re.sub(r"\*\*([A-Za-z][A-Za-z :.]+)\*\*", r"\1", line)  # Markdown's bold
    line = normalise(line).text.replace(WORD_BREAK, " ")
    line = re.sub(_NUMBERING, "", re.split(r"\s(?:#|//|%|<--?|←)\s", line)[0])
    if reciprocal:  # after "let w = 1/z", w = 2 is a value of z^-1
        line = re.sub(rf"(?<![\w)*/+-])(?<![-+*/] ){reciprocal}\s*=(?=\s*[-\d])", "z^-1 =", line)
    for pattern, phrase in _PHRASES.items():
        line = re.sub(pattern, phrase, line)
    return _with_points_bracketed(line).strip()


def _with_points_bracketed(line: str) -> str:
    """Write "f at z = 1/2", "f|z=1/2" and "lim z→1/2" alike, so that their signs split nothing."""
    point = r"((?:[^=≈,;:()\[\]]|\([^()]*\))+?)"
    line = re.sub(r"(?:\|\s*_?|(?<=[\])])_)\s*[{(]\s*z\s*[=→]", "@{", line)
    line = re.sub(r"(@\{(?:[^(){}]|\([^()]*\))*)\)", r"\1}", line)
    line = re.sub(rf"\|\s*_?(?:\s*at)?\s*z\s*[=→]{point}\s*(?=[=≈,;]|$)", r"@{\1}", line)
    at = rf"(?<=[^\s,;:])\s+(?:evaluated\s+)?(?:at|with|when|as)\s+z\s*[=→]{point}\s*"
    line = re.sub(rf"(=[^=,;:]*z[^=,;:]*?|[\])]){at}(?=[=≈])", r"\1@{\2}", line)
    line = re.sub(rf"^((?:Res\([^=]*|[^=(]*)=[^=,;:]*z[^=,;:]*?){at}$", _at_the_end, line)
    short = r"\s*_?\s*(?:as\s+)?z\s*[=→]\s*([^\s\[]+)\s*(?:of\b)?"
    line = re.sub(rf"\b(lim|Res){short}", r"\1_{z=\2}", line)
    return re.sub(r"\b(lim|Res)(_\{[^{}]*\}|_?\([^()]*\))\s*of\b", r"\1\2", line)


def _at_the_end(match: re.Match[str]) -> str:
    """In "A = f(z) at z = 1" the point belongs to f. In a cleared equation it belongs to both."""
    is_value = (
        re.fullmatch(r"\s*(?:\w+|Res\(.*\))\s*", match[1].split("=")[0])
        and not match[1][0].isdigit()
    )
    return f"{match[1]}@{{{match[2]}}}" if is_value else match[0]


def _is_word(match: re.Match[str]) -> bool:
    before, word, rest = match.string[: match.start()], match[0], match.string[match.end() :]
    if rest[:1] in ("[", "_", "^") or (rest[:1] == "(" and not _has_words(rest[1:].split(")")[0])):
        return False
    if len(word) == 1:
        following = _WORD.match(rest.lstrip()) if rest[:1] == " " else None
        is_article = word in "aAI" and following and not re.fullmatch(_CONJUNCTIONS, following[0])
        starts = not re.search(r"[-+*/=^]\s*$", before)
        return bool(is_article and starts and following and _is_word(following))
    if len(word) == 2:
        is_factor = before[-1:].isdigit() or re.match(r"An\b\s*(?:[^\w\s]|cos|sin|$)", word + rest)
        return word.lower() in _SHORT_WORDS and not is_factor
    letters = re.sub(_FUNCTIONS, "", word)
    is_product = re.fullmatch(r"[A-Z]{0,2}[abcejiknprzw]?[A-Z]?[ejiknrzuw]?", letters)
    return word.lower() in _SHORT_WORDS or not is_product


def _has_words(text: str) -> bool:
    return any(map(_is_word, _WORD.finditer(text)))


def is_formula(line: str) -> bool:
    """Whether the line has neither words nor an equation of its own."""
    return not re.search("[=≈:↔]|->", line) and not _has_words(line[:MAX_LINE_CHARACTERS])


def _pieces(line: str) -> Iterator[tuple[str, str]]:
    """Each piece of the line with its kind: "word", "aside", "mark" or "formula"."""
    place, outside = 0, set(outside_brackets(line))
    while place < len(line):
        character, end, kind = line[place], place + 1, "formula"
        if word := _WORD.match(line, place):
            end, kind = word.end(), "word" if _is_word(word) else kind
        elif character in "([{" and max(outside) > place:
            end = closing(line, place)
            inside, stands_apart = line[place + 1 : end - 1], line[place - 1 : place] in " "
            is_clause = re.fullmatch(r"[a-z ]*(?:\d+ ?[<≤] ?)?(?:[nk]|m_?\d) ?[<>≤≥=][^=]*", inside)
            if stands_apart and is_clause:
                yield from _pieces(f",{inside},")
                place = end
                continue
            is_prose = _has_words(inside) and (stands_apart or re.fullmatch(r"[\w §]+", inside))
            kind = "aside" if character != "{" and is_prose else kind
        elif character in ",;:→?" or re.match(r"(?<!\.)\.(?:\s|$)", line[place : place + 2]):
            is_decimal_comma = re.search(r"(?<![\d.,])0,\d+$", line[: place + 2])
            is_dots = character == "." and line[place - 1 : place] == "."
            kind = kind if is_decimal_comma or is_dots else "mark"
        yield kind, line[place:end]
        place = end


def statements(line: str) -> list[Statement]:
    """The formulas of a plain line, each with the words before and after it."""
    found: list[Statement] = []
    words, mark, is_open, doubt = "", "", False, ""
    for kind, piece in _pieces(line):
        if kind == "formula" and is_open:
            found[-1].text += piece
        elif kind == "formula" and piece.strip():
            if doubt and not mark:
                raise ZTransformError(f"The word '{doubt}' cannot stand inside a formula.")
            found.append(Statement(piece, words, separator=mark))
            words, mark, is_open, doubt = "", "", True, ""
        elif kind != "formula":
            if kind == "word" and is_open and not found[-1].is_bare:
                doubt = "" if _LINKS.fullmatch(piece) else piece
            if doubt in _ARITHMETIC:
                raise ZTransformError(f"Write '{doubt}' with a sign, such as ^2, * or /.")
            is_open = False
            if kind == "mark":
                mark = piece
            elif found and not mark and not re.search(r"\b(?:and|or)\b", f"{words} {piece}"):
                found[-1].after += f" {piece.lower()}"
            else:
                words += f" {piece.lower()}"
    if found and re.fullmatch(r"(?: \(?(?:simple|double|triple|order§\d|poles?)\)?)+", words):
        found[-1].after += words
    for statement in found:
        statement.text = statement.text.strip()
    return _with_arrows_joined(found)


def _with_arrows_joined(found: list[Statement]) -> list[Statement]:
    """An arrow between a transform and a sequence makes a pair. Elsewhere it means "so"."""
    joined = found[:1]
    for last, one in pairwise(found):
        is_arrow = one.separator in ("→", ";") or last.after.strip() == "gives"
        F, f = sorted((last.text, one.sides[0]), key=lambda text: "z" not in text)
        is_sequence = "z" not in f and re.search(r"[\[(]\s*-?[nk]|\^[nk]", f)
        is_named = not one.is_bare and re.fullmatch(r"\w+\s*[(\[]\w[)\]]", one.sides[0])
        if is_arrow and last.is_bare and "z" in F and is_sequence and not is_named:
            joined[-1] = replace(joined[-1], text=f"{last.text} ↔ {one.text}", after=one.after)
        else:
            joined.append(one)
    return joined


def index_range(text: str, letter: str) -> tuple[float, float] | None:
    """The first and last index of "n ≥ 1", "0 ≤ n < 4" or "n = 0"."""
    match = re.fullmatch(rf"(?:{_WHOLE}\s*([<≤])\s*)?{letter}\s*([<>≤≥=])\s*{_WHOLE}", text)
    if not match:
        return None
    lowest, below, relation, bound = (group.replace(" ", "") for group in match.groups(""))
    first = -inf if relation in "<≤" else int(bound) + _STRICT.get(relation, 0)
    last = inf if relation in ">≥" else int(bound) - _STRICT.get(relation, 0)
    return (int(lowest) + _STRICT.get(below, 0) if lowest else first), last


def spread(found: list[Statement]) -> list[Statement]:
    """Share out what commas and ± have put together: "A, B = 1, 2", "z = 1, 2" and "z = ±2j"."""
    result: list[Statement] = []
    waiting = [part for statement in found for part in _both_signs(statement)]
    while waiting:
        one, names, values = waiting.pop(0), list[Statement](), list[Statement]()
        while result and result[-1].is_bare and re.fullmatch(_LABEL, result[-1].text):
            if (names[0] if names else one).separator != "," or one.is_bare:
                break
            names.insert(0, result.pop())
        is_list = len(one.sides) == 2 and re.fullmatch(r"[xyh]\s*[(\[][nk][)\]]|[pz]", one.sides[0])
        while waiting and waiting[0].is_bare and (is_list or len(values) < len(names)):
            if waiting[0].before.strip() not in ("", "and", "or") or waiting[0].separator == ":":
                break
            if one.text[0] in "xyh" and (one.after or waiting[0].after):
                break
            values.append(waiting.pop(0))
        if names and len(values) == len(names):
            texts = [one.sides[-1], *(value.text for value in values)]
            for name, text in zip([*names, one], texts, strict=True):
                result.append(Statement(f"{name.sides[0]} = {text}", names[0].before))
        elif values and one.text[0] in "xyh":
            items = ", ".join([one.sides[1], *(value.text for value in values)])
            result.append(replace(one, text=f"{one.sides[0]} = {{{items}}}"))
        else:
            more = (replace(value, text=f"{one.sides[0]} = {value.text}") for value in values)
            result += [*names, one, *more]
    return result


def _both_signs(statement: Statement) -> list[Statement]:
    if not re.search("[±∓]", statement.text):
        return [statement]
    upper, lower = (statement.text.translate(str.maketrans("±∓", signs)) for signs in ("+-", "-+"))
    if re.match(r"[pz]_?\{?\d", upper):  # the second of "p_1, p_2 = 1 ± j" has its own name
        lower = split(lower, "=≈")[-1].strip()
        return [replace(statement, text=upper), Statement(lower, "", statement.after, ",")]
    if statement.is_bare or re.fullmatch(r"[pzθ]|\\?theta", statement.sides[0]):
        return [replace(statement, text=upper), replace(statement, text=lower, separator=",")]
    return [statement]
