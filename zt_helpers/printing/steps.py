"""A worked solution: numbered steps, each a sentence and the formulas that it leads to."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Protocol

from ..errors import ZTransformError
from ..limits import deadline
from .formulas import Prose, abridged, in_rows


class Formula(Protocol):
    @property
    def width(self) -> float: ...
    def to_latex(self) -> str: ...
    def to_text(self) -> str: ...


@dataclass(frozen=True, init=False)
class Step:
    """`text` is prose with LaTeX between dollar signs. It must hold nothing that a user typed."""

    text: str
    formulas: tuple[Formula, ...]
    stage: str

    def __init__(self, text: str, *formulas: Formula, stage: str = "") -> None:
        object.__setattr__(self, "text", text)
        object.__setattr__(self, "formulas", formulas)
        object.__setattr__(self, "stage", stage)


def staged(stage: str, steps: Iterable[Step]) -> list[Step]:
    """The steps, as part of the stage with this name."""
    return [Step(step.text, *step.formulas, stage=stage) for step in steps]


def in_stages(**stages: Iterable[Step]) -> list[Step]:
    """The steps of several stages, each given under its name."""
    return [step for stage, steps in stages.items() for step in staged(stage, steps)]


class Steps(Prose):
    """Displays itself in Jupyter. `steps["poles"]` is one stage, and `steps[:3]` three steps."""

    def __init__(self, steps: Iterable[Step], numbers: Iterable[int] | None = None) -> None:
        self._steps = tuple(steps)
        self._numbers = tuple(numbers or range(1, len(self._steps) + 1))

    @property
    def stages(self) -> tuple[str, ...]:
        """The names of the stages, in order."""
        return tuple(dict.fromkeys(step.stage for step in self._steps if step.stage))

    def __len__(self) -> int:
        return len(self._steps)

    def __iter__(self) -> Iterator[Step]:
        return iter(self._steps)

    def __getitem__(self, key: int | slice | str | tuple[str, ...]) -> Steps:
        if isinstance(key, str | tuple):
            positions = self._positions_of((key,) if isinstance(key, str) else key)
        else:
            chosen = range(len(self))[key]
            positions = list(chosen) if isinstance(chosen, range) else [chosen]
        return Steps([self._steps[k] for k in positions], [self._numbers[k] for k in positions])

    def _positions_of(self, stages: tuple[str, ...]) -> list[int]:
        for stage in stages:
            if stage not in self.stages:
                listed = ", ".join(map(repr, self.stages))
                known = f"Their stages are {listed}." if listed else "Choose them by number."
                raise ZTransformError(f"These steps have no stage {stage!r:.40}. {known}")
        return [k for k, step in enumerate(self._steps) if step.stage in stages]

    @deadline()
    def to_markdown(self) -> str:
        blocks = []
        for number, step in zip(self._numbers, self._steps, strict=True):
            blocks.append(f"**{number}.** {_escaped(step.text, r'[*_<>`]')}")
            blocks += [f"$${row}$$" for row in in_rows(list(step.formulas))]
        return "\n\n".join(blocks)

    @deadline()
    def to_latex(self) -> str:
        """An enumerate environment; it needs the amsmath package."""
        lines = [r"\begin{enumerate}"]
        for number, step in zip(self._numbers, self._steps, strict=True):
            lines.append(rf"\item[{number}.] {_escaped(step.text, '[&%#_]')}")
            lines += [rf"\[ {row} \]" for row in in_rows(list(step.formulas))]
        return "\n".join([*lines, r"\end{enumerate}"])

    @deadline()
    def __repr__(self) -> str:
        lines = []
        for number, step in zip(self._numbers, self._steps, strict=True):
            lines.append(f"{number}. {step.text}")
            for formula in step.formulas:
                lines += [f"     {abridged(line)}" for line in formula.to_text().splitlines()]
        return "\n".join(lines)


def _escaped(text: str, special: str) -> str:
    """Escape the prose, and leave the mathematics between dollar signs alone."""
    parts = text.split("$")
    parts[::2] = [re.sub(special, r"\\\g<0>", part) for part in parts[::2]]
    return "$".join(parts)
