import importlib
import subprocess
import sys
from base64 import b64decode
from fractions import Fraction

import ipywidgets
import pytest
import sympy

import zt_helpers as zt


def test_a_blitted_picture_equals_one_drawn_afresh():
    panel = zt.widgets.pole_pair(a=-1.2, b=1.2, k=8, numerator="f1")
    first = panel.snapshot().png
    panel.move(a=0.5, b=0.3, k=2, numerator="f0")
    panel.move(a=0.51)
    assert panel.snapshot().png == zt.widgets.pole_pair(a=0.51, b=0.3, k=2).snapshot().png != first


def test_a_slider_replaces_the_picture_and_makes_nothing_new():
    panel = zt.widgets.pole_pair()

    def census():
        return len(ipywidgets.widgets.widget._instances), len(panel._canvas.figure.findobj())

    before, frames = census(), set()
    for k in range(2, 9):
        panel._controls["k"].value = k
        frames.add(bytes(panel._image.value))
    assert len(frames) == 7
    assert census() == before


def test_moving_several_controls_draws_one_frame():
    panel, frames = zt.widgets.pole_pair(), []
    panel._image.observe(frames.append, "value")
    panel.move(a=0.1, b=0.2, k=3)
    assert len(frames) == 1


def test_the_output_holds_the_widget_a_still_picture_and_the_positions():
    panel = zt.widgets.one_pole(r=0.1 + 0.2, angle=sympy.Rational(1, 4))
    bundle = panel._repr_mimebundle_()
    assert bundle["text/plain"] == "one_pole(r=0.3, angle=0.25)"
    assert b64decode(bundle["image/png"]).startswith(b"\x89PNG")
    assert "application/vnd.jupyter.widget-view+json" in bundle
    assert repr(panel.snapshot()) == "Snapshot of one_pole(r=0.3, angle=0.25)"


@pytest.mark.parametrize(
    ("positions", "message"),
    [
        ({"a": 2}, "a must be a number from -1.2 to 1.2"),
        ({"a": float("nan")}, "a must be a number"),
        ({"a": 10**400}, "a must be a number"),
        ({"a": 1j}, "a must be a number"),
        ({"a": sympy.Symbol("a")}, "a must be a number"),
        ({"k": Fraction(3, 2)}, "k must be a whole number from 1 to 8"),
        ({"numerator": "f2"}, "'f0' or 'f1' or 'Az\\+B'"),
        ({"c": 1}, "no control 'c'"),
    ],
)
def test_a_position_that_does_not_exist_is_refused_and_nothing_moves(positions, message):
    panel = zt.widgets.pole_pair()
    before = repr(panel)
    with pytest.raises(zt.ZTransformError, match=message):
        panel.move(b=0.1, **positions)
    assert repr(panel) == before


@pytest.mark.parametrize("name", zt.widgets.__all__)
def test_no_module_hides_the_function_of_the_same_name(name):
    importlib.import_module(getattr(zt.widgets, name).__module__)
    assert callable(getattr(zt.widgets, name))


def test_the_heavy_libraries_load_only_when_a_panel_is_made():
    code = "import sys, zt_helpers as zt; zt.widgets; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib", "ipywidgets"} & set(loaded)
