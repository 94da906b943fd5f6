"""What the two forms share: places for typeset text and for errors, and their display."""

from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from io import BytesIO
from typing import Any

import ipywidgets as ipw
from matplotlib.figure import Figure

from ..errors import ZTransformError

LABELLED = {"style": {"description_width": "initial"}}


class Form:
    """A subclass builds `_box`, and says in `_still` what a reader without a kernel sees."""

    _box: ipw.VBox

    def _still(self) -> str:
        raise NotImplementedError

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        still = {"text/plain": repr(self), "text/markdown": self._still()}
        return self._box._repr_mimebundle_(**options) | still


def named(widget: Any, name: str) -> Any:
    """With the CSS class zt-`name`."""
    return widget.add_class(f"zt-{name}")


def row(*controls: ipw.Widget) -> ipw.HBox:
    return ipw.HBox(controls, layout={"flex_flow": "row wrap", "grid_gap": "0 16px"})


def text_box(label: str, example: str, value: str = "", is_live: bool = False) -> ipw.Text:
    layout = {"width": "auto", "flex": "1 1 320px"}
    return ipw.Text(
        value, description=label, placeholder=example, continuous_update=is_live, layout=layout,
        **LABELLED,
    )  # fmt: skip


def menu(label: str, options: dict[str, Any], value: Any) -> ipw.Dropdown:
    pairs, layout = [*options.items()], {"width": "max-content"}
    return ipw.Dropdown(description=label, options=pairs, value=value, layout=layout, **LABELLED)


def write(place: ipw.Output, markdown: str) -> None:
    """Replace what `place` shows. Typed text must not get here except as a parsed formula."""
    output = {"output_type": "display_data", "data": {"text/markdown": markdown}, "metadata": {}}
    place.outputs = (output,) if markdown else ()


def show(image: ipw.Image, figure: Figure | None) -> None:
    if figure is not None:
        file = BytesIO()
        figure.savefig(file, format="png", dpi=110)
        image.value = file.getvalue()
    image.layout.display = "none" if figure is None else "block"


def picture(width: int) -> ipw.Image:
    layout = {"width": "100%", "max_width": f"{width}px", "display": "none"}
    return ipw.Image(format="png", layout=layout)


@contextmanager
def errors_to(line: ipw.HTML, is_urgent: bool = True) -> Iterator[None]:
    """A callback's traceback would go to a log that nobody sees, so every error is caught."""
    line.value = ""
    try:
        yield
    except ZTransformError as error:
        line.value = _notice(str(error), is_urgent)
    except Exception as error:
        fault = f"Sorry, this ran into a fault in zt_helpers ({type(error).__name__}: {error})."
        line.value = _notice(fault[:300], True)


def _notice(message: str, is_urgent: bool) -> str:
    """The lines after the first quote the typed text, with a caret under the place."""
    sentence, _, quoted = message.partition("\n")
    colour = "var(--jp-warn-color1, #D55E00)" if is_urgent else "var(--jp-border-color1, #999)"
    style = f"border-left: 4px solid {colour}; margin: 6px 0; padding: 2px 10px; line-height: 1.5"
    place = f'<pre style="margin: 0; line-height: 1.2">{escape(quoted)}</pre>' if quoted else ""
    return f'<div role="status" style="{style}; font-size: 14px">{escape(sentence)}{place}</div>'
