"""A short question: a few choices, or one value."""

from collections.abc import Callable, Sequence
from functools import partial
from string import ascii_uppercase
from typing import Any

import ipywidgets as ipw

from ..errors import ZTransformError
from ..printing import latex
from ..reading import read_value
from ..tutor.marking import check
from .form import button, errors_to, literal, named, row, text_box, write


class Question:
    """`prompt` is the label of a text box, or the labels of buttons. The rest is Markdown."""

    def __init__(
        self, prompt: str | Sequence[str], judge: Callable[[str], str], solution: str = ""
    ) -> None:
        self._judge = judge
        self._verdict, self._notice = named(ipw.Output(), "verdict"), named(ipw.HTML(), "error")
        if isinstance(prompt, str):
            typed = text_box(prompt, "")
            typed.observe(lambda change: self._answer(change.new), "value")
            controls = [typed, button("Check", lambda: self._answer(typed.value))]
        else:
            controls = [button(label, partial(self._answer, label)) for label in prompt]
        if solution:
            controls.append(button("Show the answer", partial(write, self._verdict, solution)))
        self.box = named(ipw.VBox([row(*controls), self._notice, self._verdict]), "question")

    def _answer(self, text: str) -> None:
        write(self._verdict, "")
        with errors_to(self._notice):
            write(self._verdict, self._judge(text) if text.strip() else "No answer yet.")


def for_label(labels: Sequence[str], right: str, reason: str) -> Question:
    def judge(label: str) -> str:
        return _verdict(label, "correct" if label == right else "wrong", reason)

    return Question(labels, judge, f"**The answer is {right}.** {reason}")


def for_choice(choices: Any, answer: Any, reason: str) -> tuple[Question, list[str]]:
    """The question, and its choices as paragraphs."""
    if not isinstance(choices, list | tuple) or not 2 <= len(choices) <= len(ascii_uppercase):
        raise ZTransformError("choices must be a list of 2 to 26 possible answers.")
    if choices.count(answer) != 1:
        raise ZTransformError("answer must be exactly one of the choices, written in the same way.")
    letters = list(ascii_uppercase[: len(choices)])
    listed = [f"**{letter}.** {choice}" for letter, choice in zip(letters, choices, strict=True)]
    return for_label(letters, letters[choices.index(answer)], reason), listed


def for_value(answer: Any, reason: str) -> Question:
    right = read_value(answer)
    if right.is_infinite:
        raise ZTransformError("answer must be finite. Offer infinity as one of a few choices.")

    def judge(text: str) -> str:
        text = text.rpartition("=")[2]
        value = read_value(text)
        # As the one sample of a sequence, a decimal is treated as zt.check treats it.
        verdict = "wrong" if value.is_infinite else check(right, f"({text}) delta[n]").verdict
        return _verdict(f"${latex(value)}$" if "." not in text else literal(text), verdict, reason)

    return Question("Your answer", judge, f"**The answer is ${latex(right)}$.** {reason}")


def _verdict(shown: str, verdict: str | None, reason: str) -> str:
    if verdict == "wrong":
        return f"**✗ Not right yet.** Your answer was {shown}."
    return f"**✓ Correct{', up to rounding' if verdict == 'rounded' else ''}.** {reason}"
