"""The exercise box: a problem, a text area for the working, a mark for each line, and hints."""

from collections.abc import Hashable
from contextlib import suppress
from math import inf
from time import monotonic
from typing import Any

import ipywidgets as ipw
from matplotlib.figure import Figure

from ..errors import ZTransformError
from ..tutor.practice.problems import Problem
from ..tutor.working import Line, MarkedWorking
from . import form
from .assignment import Assignment, quoted
from .exercise_question import Question, for_choice, for_label, for_value
from .form import Form, button, errors_to, named, write
from .panel import _DRAWING

_MARKS = {
    "correct": "✓ correct",
    "rounded": "≈ rounded",
    "wrong": "✗ wrong",
    "follows": "→ follows",
    "unread": "? not read",
}
# The browser holds back keystrokes while the kernel is busy, but not a click. Text that arrives
# this soon after Check was typed before it, and is marked in its turn.
_STRAGGLER_SECONDS = 0.4
# What was typed into each exercise. It outlives the box, so that a cell can be run again.
_TYPED: dict[Hashable, str] = {}


def exercise(
    X: Any = None,
    method: str | None = None,
    roc: Any = None,
    ask: int | str | None = None,
    working: str = "",
    *,
    question: str | None = None,
    given: str | None = None,
    choices: list[str] | None = None,
    answer: Any = None,
    reason: str = "",
) -> "Exercise":
    """A box that states a problem, marks the working line by line, and gives hints.

    X: as for zt.check_working, or a zt.problem. method: the one to practise, of the five.
    ask: None for x[n], a number of samples, "real", "poles", "expansion" or "transform".
    working: the text that the box opens with.
    question: Markdown, in place of the usual sentence.
    given: a working with a wrong line, which the student names or mends.
    answer: one of `choices`, or else a value. The box then asks for that alone.
    reason: Markdown, shown with the right answer.
    """
    if not all(isinstance(text, str) for text in (working, question or "", given or "", reason)):
        raise ZTransformError("working, question, given and reason must be text.")
    is_question = choices is not None or answer is not None
    if (is_question and not question) or (X is None and not is_question):
        raise ZTransformError(
            'Give a problem, as in exercise("z/(z - 2)"), or both question= and answer=.'
        )
    task = Assignment(X, method, roc, ask, question, given)
    return Exercise(task, working, choices, answer, reason)


class Exercise(Form):
    def __init__(
        self,
        task: Assignment,
        working: str = "",
        choices: Any = None,
        answer: Any = None,
        reason: str = "",
        key: Hashable = None,
    ) -> None:
        self.question, listed = None, list[str]()
        if choices is not None:
            self.question, listed = for_choice(choices, answer, reason)
        elif answer is not None:
            self.question = for_value(answer, reason)
        elif task.given:
            self.question, listed = _wrong_line(task.mark(task.given), reason)
        elif isinstance(task.X, Problem) and task.X.question:
            judge = task.X.check_question
            self.question = Question(task.X.question, lambda text: judge(text).to_markdown())
        self.statement = "\n\n".join([task.statement(), *listed])
        parts = [named(ipw.Output(), "statement")]
        write(parts[0], self.statement)
        if self.question:
            parts.append(self.question.box)
        if answer is None:
            self.sheet = Sheet(task, working, key or (self.statement, working))
            parts.append(self.sheet.box)
        self.box = form.column("exercise", *parts)

    def _still(self) -> str:
        return (
            f"{self.statement}\n\n*Run this cell to answer here, and to have your answer marked.*"
        )

    def __repr__(self) -> str:
        return "<exercise box>"


def _wrong_line(marked: MarkedWorking, reason: str) -> tuple[Question, list[str]]:
    if marked.first_wrong is None:
        raise ZTransformError("The given working has no wrong line to find.")
    labels = [f"Line {k + 1}" for k in range(len(marked.lines))]
    listed = [f"**{a}.** &ensp; {_shown(b)}" for a, b in zip(labels, marked.lines, strict=True)]
    reason = reason or "Now mend that line in the box below, and then the lines after it."
    question = for_label(labels, labels[marked.first_wrong - 1], reason)
    return question, [*listed, "Which is the first wrong line?"]


class Sheet:
    """The text area and all that answers to it. Its text is remembered under `key`."""

    def __init__(self, task: Assignment, working: str, key: Hashable) -> None:
        self._task, self._key = task, key
        self._marked: list[str] = []
        self._checked_at, self._stage = -inf, 0
        self.area = ipw.Textarea(
            _TYPED.get(key, working or task.given or ""),
            description="Mend the working here" if task.given else "Your working",
            placeholder="Type one step on each line, as on paper, or only the answer. "
            "Enter marks the line.",
            **form.LABELLED,
        )
        self._check = button("Check", self._submit, button_style="primary")
        self._hint = button("Hint", self._help)
        self._lines, self._status = named(ipw.HTMLMath(), "lines"), named(ipw.HTMLMath(), "status")
        self._notice, self._keep = named(ipw.HTML(), "error"), named(ipw.HTML(), "keep")
        self._hints, self._picture = named(ipw.Output(), "hints"), form.picture(640)
        # What changes as one types stands below the buttons, so that none moves under the pointer.
        top = [self.area, form.row(self._check, self._hint), self._notice, self._hints]
        self.box = ipw.VBox([*top, self._lines, self._status, self._picture, self._keep])
        self._fit()
        if self._is_attempted():
            self._mark(_lines_of(self.area.value))
        self.area.observe(self._typed, "value")

    def _is_attempted(self) -> bool:
        return _lines_of(self.area.value) != _lines_of(self._task.given or "")

    def _fit(self) -> None:
        """The height of the text area, and the note on keeping its text."""
        text = self.area.value
        self.area.rows = min(max(text.count("\n") + 2, 3), 20)
        code = self._task.call(text)
        how = "paste it into a code cell" if code else "add it as the last argument in the cell"
        title = (
            "Your working is <b>not saved</b> with the notebook, and does not survive a restart "
            f"of the kernel. To keep it, open this note, copy the code and {how}."
        )
        note = form.to_copy(title, code or f"working={quoted(text)}")
        self._keep.value = note if self._is_attempted() else ""

    def _typed(self, change: Any) -> None:
        _TYPED[self._key] = text = change.new
        self._fit()
        lines = _lines_of(text)
        if monotonic() - self._checked_at < _STRAGGLER_SECONDS or not lines:
            self._mark(lines)
        elif text.count("\n") > change.old.count("\n"):
            is_half_typed = text.rpartition("\n")[2].strip() not in ("", *self._marked)
            self._mark(lines[:-1] if is_half_typed else lines)
        if lines != self._marked and self._is_attempted():
            self._preview([line for line in lines if line not in self._marked])
        elif self._marked:
            self._status.value = self._summary

    def _preview(self, changed: list[str]) -> None:
        """How the line in hand is read. It may be half typed, so it gets no verdict."""
        reading = ""
        with errors_to(self._notice), suppress(ZTransformError):
            for line in self._task.mark(changed[-1]).lines if changed else ():
                if line.to_latex():
                    reading = f"Read as {_shown(line)} &ensp; "
        self._status.value = f"{reading}<i>Press Check to mark your changes.</i>"

    def _submit(self) -> None:
        self._mark(_lines_of(self.area.value))
        if not self._is_attempted():
            self._status.value = "Change a line first." if self._task.given else "No answer yet."
        self._checked_at = monotonic()

    def _mark(self, lines: list[str]) -> None:
        if lines != self._marked:
            self._stage, self._hint.description = 0, "Hint"
            write(self._hints, "")
        self._marked = lines
        self._lines.value = self._status.value = self._summary = ""
        form.show(self._picture, None)
        if not self._is_attempted():
            return
        with errors_to(self._notice):
            working = self._task.mark("\n".join(lines))
            rows = (_row(k, line) for k, line in enumerate(working.lines, 1))
            self._lines.value = "".join(rows)
            self._status.value = self._summary = f'<p role="status">{_summary(working)}</p>'
            self._plot(working)

    def _plot(self, working: MarkedWorking) -> None:
        marks = [line.mark for line in working.lines if line.mark is not None]
        if marks and marks[-1].first_mismatch is not None:
            with _DRAWING:
                figure = Figure(figsize=(7.5, 3), layout="constrained")
                marks[-1].plot(figure.subplots())
                form.show(self._picture, figure)

    def _help(self) -> None:
        if (lines := _lines_of(self.area.value)) != self._marked:
            self._mark(lines)
        with errors_to(self._notice):
            hints = self._task.mark("\n".join(lines)).hints
            self._stage = min(self._stage + 1, len(hints))
            stages = enumerate(hints[: self._stage], 1)
            write(
                self._hints, "\n\n".join(f"**Hint {k} of {len(hints)}**\n\n{h}" for k, h in stages)
            )
            is_last = self._stage == len(hints) - 1
            self._hint.description = "Show the solution" if is_last else "Hint"


def _lines_of(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def _shown(line: Line) -> str:
    latex = line.to_latex().replace("<", r"\lt ").replace(">", r"\gt ")
    return form.breakable(latex) if latex else form.literal(line.text)


def _row(number: int, line: Line) -> str:
    verdict, mark = ("remark", "") if line.is_remark else (line.verdict, _MARKS[line.verdict])
    hint = form.notice(line.hint) if line.hint and not line.is_remark else ""
    cells = f"<span>{number}</span><span>{_shown(line)}</span><b>{mark}</b>{hint}"
    return f'<div class="zt-line zt-{verdict}">{cells}</div>'


def _summary(working: MarkedWorking) -> str:
    verdicts = [line.verdict for line in working.lines if not line.is_remark]
    if working.first_wrong is not None:
        summary = f"<b>Line {working.first_wrong} is the first wrong line.</b> "
        if working.is_finished:
            summary += "Your answer is right all the same. "
        if "follows" in verdicts:
            summary += "A line that “follows” would be right but for an earlier mistake."
        return summary
    if working.is_finished:
        return "<b>✓ Solved.</b> Your answer is correct."
    if "unread" in verdicts or not verdicts:
        return "A line that was not read as mathematics is not marked."
    return "Right so far. Go on, or press Hint."
