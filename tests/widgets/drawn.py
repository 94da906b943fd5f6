"""Read back what a panel has drawn, by the labels in its legends."""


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
