import pytest
from browser.lab import notebook_of, picture, slider

import zt_helpers as zt


@pytest.fixture(scope="module")
def notebook(open_notebook, folder):
    notebook_of(folder / "pair.ipynb", "import zt_helpers as zt\nzt.widgets.pole_pair()")
    with open_notebook("pair.ipynb") as opened:
        opened.run_all()
        yield opened


@pytest.fixture
def panel(notebook):
    return notebook.page.locator(".zt-pole_pair")


def expected_picture(panel):
    """A new panel's picture for the positions that the page's sliders show."""
    readouts = {name: slider(panel, name).locator(".widget-readout").inner_text() for name in "abk"}
    positions = {name: float(text.replace("−", "-")) for name, text in readouts.items()}
    return bytes(zt.widgets.pole_pair(**positions)._image.value)


@pytest.mark.parametrize("name", "abk")
def test_each_slider_changes_the_plot(notebook, panel, name):
    before = picture(panel)
    notebook.drag(slider(panel, name), 0.6)
    notebook.settle()
    assert before != picture(panel) == expected_picture(panel)
    assert notebook.page.locator(".jp-OutputArea-output img").count() == 1
    assert notebook.faults() == []


def test_a_fast_drag_ends_on_the_last_position_with_no_backlog(notebook, panel):
    drag = notebook.timed_drag(panel, slider(panel, "a"), 0, 1, 0, 1, 0.3)
    assert drag["frames"] - drag["late_frames"] >= 3
    # The frame under way, the value held back meanwhile, and the release itself.
    assert drag["late_frames"] <= 3
    assert picture(panel) == expected_picture(panel)
