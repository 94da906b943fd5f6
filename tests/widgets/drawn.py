"""Read back what a panel has drawn, by the labels in its legends."""

import numpy as np


def drawn(panel, label):
    (line,) = [
        line for ax in panel._canvas.figure.axes for line in ax.lines if line.get_label() == label
    ]
    return line


def stems(panel, label):
    return drawn(panel, label).get_ydata()[1::3]


def markers(panel, label):
    return [complex(*point) for point in drawn(panel, label).get_xydata()]


def indices(panel):
    return [int(n) for n in panel._canvas.indices]


def series(panel, label):
    """The stems called `label`, whether they are drawn as one series or as Re and Im."""
    if any(line.get_label() == label for line in panel._canvas.diagram.lines):
        return stems(panel, label)
    return stems(panel, f"Re {label}") + 1j * np.nan_to_num(stems(panel, f"Im {label}"))


def positions(panel, name):
    """Move a counter through all its positions."""
    control = panel._controls[name]
    for position in range(control.min, control.max + 1):
        panel.move(**{name: position})
        yield position
