"""The look that plots and widgets share: colours, markers, and the two kinds of axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

# Okabe and Ito's colours stay distinct for colour-blind readers. Shapes differ as well.
BLUE, VERMILION, GREEN, SKY, GREY = "#0072B2", "#D55E00", "#009E73", "#56B4E9", "#666666"
LABEL_SIZE, TICK_SIZE = 14, 12

Style = dict[str, Any]
POLE: Style = {"ls": "", "marker": "x", "ms": 11, "mew": 3, "color": VERMILION}
ZERO: Style = {"ls": "", "marker": "o", "ms": 11, "mew": 2, "color": BLUE, "mfc": "none"}
REGION: Style = {"facecolor": SKY, "alpha": 0.3, "linewidth": 0}
REAL: Style = {"marker": "o", "ms": 5.5, "color": BLUE}
IMAGINARY: Style = {"marker": "s", "ms": 4.5, "color": VERMILION}
GUIDE: Style = {"ls": "--", "lw": 1.6, "color": GREY}
ORDER: Style = {"fontsize": TICK_SIZE, "bbox": {"fc": "white", "alpha": 0.8, "lw": 0, "pad": 0.5}}
TARGET: Style = {"ls": "", "marker": "o", "ms": 10, "mew": 1.3, "color": GREY, "mfc": "none"}


def plane_axes(ax: Axes, reach: float) -> None:
    """The z-plane out to `reach` on each side, with the unit circle."""
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    ax.add_patch(Circle((0, 0), 1, fill=False, ls="--", lw=1.3, color=GREY))
    ax.axvline(0, color=GREY, lw=0.6)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], symmetric=True))
    _label(ax, "Re z", "Im z")


def sequence_axes(ax: Axes, label: str) -> None:
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    _label(ax, "n", label)


def _label(ax: Axes, across: str, up: str) -> None:
    ax.axhline(0, color=GREY, lw=0.6)
    ax.set_xlabel(across, fontsize=LABEL_SIZE)
    ax.set_ylabel(up, fontsize=LABEL_SIZE)
    ax.tick_params(labelsize=TICK_SIZE)


def mark_orders(ax: Axes, points: Sequence[tuple[complex, int]], style: Style) -> None:
    """Write the order beside each repeated pole or zero."""
    for point, order in points:
        if order > 1:
            ax.annotate(
                f"({order})",
                (point.real, point.imag),
                xytext=(7, 7 if style is POLE else -16),
                textcoords="offset points",
                color=style["color"],
                **ORDER,
            )


def stem_path(indices: ArrayLike, values: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """All stems as one broken line, whose points 1, 4, 7, ... are the heads."""
    across = np.repeat(np.asarray(indices, dtype=float), 3)
    up = np.full(across.size, np.nan)
    up[0::3] = 0
    up[1::3] = values
    return across, up
