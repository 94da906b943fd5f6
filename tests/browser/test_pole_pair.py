import pytest
from browser.lab import notebook_of, picture, slider

import zt_helpers as zt

REACH = 1.45  # half the width of the panel's z-plane


@pytest.fixture(scope="module", params=[0, 150], ids=["local", "delayed"])
def notebook(open_notebook, folder, request):
    name = f"pair_{request.param}.ipynb"
    notebook_of(folder / name, "import zt_helpers as zt\nzt.widgets.pole_pair()")
    with open_notebook(name, delay_ms=request.param) as opened:
        opened.run_all()
        yield opened


@pytest.fixture
def panel(notebook):
    return notebook.page.locator(".zt-pole_pair")


def positions(panel):
    readouts = {name: slider(panel, name).locator(".widget-readout").inner_text() for name in "abk"}
    return {name: float(text.replace("−", "-")) for name, text in readouts.items()}


def expected_picture(panel):
    """A new panel's picture for the positions that the page's sliders show."""
    return zt.widgets.pole_pair(**positions(panel))._picture.frame


def assert_no_backlog_and_no_typesetting(drag):
    assert drag["frames"] >= 2
    # A frame that is being decoded, two positions that await theirs, and the release itself.
    assert drag["late_frames"] <= 4
    assert drag["captions"] == 0


def test_the_sliders_and_the_caption_follow_the_dragged_pole(notebook, panel):
    path = [pole / REACH for pole in (1 + 0.2j, 1j, -1 + 0.2j, -0.6 - 0.3j)]
    drag = notebook.timed(panel, lambda: notebook.drag_pole(panel, *path, steps=15))
    assert_no_backlog_and_no_typesetting(drag)
    assert positions(panel) == pytest.approx({"a": -0.6, "b": 0.3, "k": 1}, abs=0.011)
    assert picture(panel) == expected_picture(panel)
    assert "θ/π≈0.85" in panel.locator("mjx-assistive-mml").all_text_contents()[2]


def test_a_fast_drag_of_a_slider_ends_on_its_last_position(notebook, panel):
    drag = notebook.timed(panel, lambda: notebook.drag(slider(panel, "a"), 0, 1, 0.75, steps=20))
    assert_no_backlog_and_no_typesetting(drag)
    assert positions(panel)["a"] == pytest.approx(0.6, abs=0.05)
    assert picture(panel) == expected_picture(panel)


@pytest.mark.parametrize("name", "bk")
def test_the_other_sliders_change_the_plot(notebook, panel, name):
    before = picture(panel)
    notebook.drag(slider(panel, name), 0.6, steps=3)
    notebook.settle()
    assert before != picture(panel) == expected_picture(panel)
    assert notebook.faults() == []
