"""zt.check_working, and the marked working that it returns."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from ...errors import ZTransformError
from ...limits import MAX_CHARACTERS, MAX_WORKING_LINES, deadline, guarded_property
from ...printing.formulas import Prose
from ..marking import Mark
from .examiner import RIGHT, VERDICTS
from .hints import hint_for
from .line_marker import Entry, LineMarker
from .progress import Progress
from .script import read_line
from .stages import next_stage, stages_of_help
from .statements import is_formula
from .task import Task, tasks_of

_MARKS = {
    "correct": "✓ correct",
    "rounded": "≈ correct, up to rounding",
    "wrong": "✗ wrong",
    "follows": "→ follows from an earlier slip",
    "unread": "? not read",
}
_SOMETIMES = (
    "This holds for some values of the parameters but not for all. They may be negative, or larger "
    "than 1, so check each modulus and each square root."
)


@dataclass(frozen=True)
class Line:
    """`hint` locates the fault in a wrong line, and says why an unread one was not read."""

    text: str
    verdict: str
    hint: str | None = None
    is_remark: bool = False
    mark: Mark | None = field(default=None, repr=False, compare=False)  # of a formula for x[n]
    _latex: str = field(default="", repr=False)

    def to_latex(self) -> str:
        """How the line was read; empty if it was not."""
        return self._latex


@dataclass(frozen=True, eq=False, repr=False)
class MarkedWorking(Prose):
    """A marked working. It displays itself."""

    lines: tuple[Line, ...]
    is_finished: bool
    _progress: Progress

    @property
    def first_wrong(self) -> int | None:
        """The number of the first wrong line, counted from 1."""
        return next((k for k, line in enumerate(self.lines, 1) if line.verdict == "wrong"), None)

    @guarded_property
    def next_hint(self) -> str | None:
        """What to do next, without its result."""
        if self.is_finished:
            return None
        what = next_stage(self._progress)[1]
        return f"Correct line {self.first_wrong} first." if self.first_wrong else what

    @guarded_property
    def hints(self) -> list[str]:
        """In Markdown: what to do next, how, that step worked, and the whole solution."""
        return stages_of_help(self._progress)

    def _summary(self) -> str:
        if not self.is_finished:
            return f"Next: {self.next_hint}"
        return "The answer is right" + (
            f", but line {self.first_wrong} is not." if self.first_wrong else "."
        )

    def to_markdown(self) -> str:
        blocks = []
        for number, line in enumerate(self.lines, 1):
            shown = rf"$\displaystyle {line._latex}$" if line._latex else _escaped(line.text)
            mark = "" if line.is_remark else f" &emsp; **{_MARKS[line.verdict]}**"
            blocks.append(f"**{number}.** {shown}{mark}")
            blocks += [f"> {_escaped(line.hint.splitlines()[0])}"] if line.hint else []
        return "\n\n".join([*blocks, self._summary()])

    def __repr__(self) -> str:
        rows = []
        for number, line in enumerate(self.lines, 1):
            mark = "" if line.is_remark else f"   [{_MARKS[line.verdict]}]"
            rows.append(f"{number}. {line.text}{mark}")
            rows += [f"     {row}" for row in (line.hint or "").splitlines()]
        return "\n".join([*rows, self._summary().replace("$", "")])


def check_working(X: Any, text: str, roc: Any = None, method: str | None = None) -> MarkedWorking:
    """Mark each line of `text`, a student's working for the inverse transform of X.

    X and roc are as for zt.check; X may also be a difference equation with its input and initial
    values. `method` is one of zt.inverse's or "long_division". It changes the hints, and without it
    no method is assumed until the working shows one.
    """
    return mark_working(X, text, roc, method, None)


@deadline()
def mark_working(
    X: Any, text: str, roc: Any, method: str | None, ask: int | str | None
) -> MarkedWorking:
    """`ask` is None for x[n], a number of samples, "real", "poles", "expansion" or "transform"."""
    if not isinstance(text, str):
        raise ZTransformError(f"The working must be text, not a {type(text).__name__}.")
    typed = [line.strip() for line in text.splitlines() if line.strip()]
    if len(typed) > MAX_WORKING_LINES or len(text) > MAX_CHARACTERS:
        raise ZTransformError(
            f"The working is too long; the limits are {MAX_WORKING_LINES} lines and "
            f"{MAX_CHARACTERS:,} characters."
        )
    first, *others = (_marked(task, typed) for task in tasks_of(X, text, roc, method, ask))
    lines, is_finished = list(first.lines), first.is_finished
    for other in others:
        for place, line in enumerate(other.lines):
            if lines[place].verdict in RIGHT and line.verdict in ("wrong", "follows"):
                hint = _SOMETIMES if line.verdict == "wrong" else None
                lines[place] = replace(line, hint=hint)
        is_finished = is_finished and other.is_finished
    return MarkedWorking(tuple(lines), is_finished, first._progress)


def _marked(task: Task, typed: list[str]) -> MarkedWorking:
    marker, groups, entries = LineMarker(task), _wrapped(typed), []
    for place, group in enumerate(groups):
        later = "\n".join(line for other in groups[place + 1 :] for line in other)
        entries.append(read_line(marker, " ".join(group), later))
    lines = (
        _line(text, entry, marker)
        for group, entry in zip(groups, entries, strict=True)
        for text in group
    )
    return MarkedWorking(tuple(lines), marker.progress.is_finished, marker.progress)


def _wrapped(lines: list[str]) -> list[list[str]]:
    """A long formula may go on in the next line, before or after a sign."""
    groups: list[list[str]] = []
    for line in lines:
        before = groups[-1] if groups else [""]
        is_joined = re.match(r"\+|- ", line) or before[-1].endswith(("+", "-", "="))
        if "=" in before[0] and is_joined and is_formula(line):
            before.append(line)
        else:
            groups.append([line])
    return groups


def _line(text: str, entry: Entry, marker: LineMarker) -> Line:
    if not entry.findings:
        return Line(text, "unread", is_remark=True)
    worst = max(entry.findings, key=lambda finding: VERDICTS.index(finding.verdict))
    if worst.verdict == "wrong" and not worst.hint and worst.claim:
        worst.hint = hint_for(worst.claim, marker.examiner, marker.task)
    shown = r", \quad ".join(entry.shown).replace(r"\colon, ", r"\colon ")
    shown = "" if worst.verdict == "unread" else shown
    return Line(text, worst.verdict, worst.hint or None, False, entry.mark, shown)


def _escaped(prose: str) -> str:
    prose = re.sub(r"[\\*_<>`$&#|~!]", r"\\\g<0>", prose)
    return prose.replace("[", "&#91;").replace("]", "&#93;")  # \[ would open a formula
