from pathlib import Path

import pytest
from browser.lab import notebook_of, picture

LESSONS = sorted(path.name for path in Path(__file__).parents[2].glob("notebooks/*.ipynb"))


@pytest.mark.parametrize("name", LESSONS)
def test_the_lesson_runs_and_renders_and_its_panels_respond(open_notebook, name):
    with open_notebook(name) as notebook:
        notebook.run_all()
        assert notebook.faults() == []
        for panel in notebook.page.locator(".zt-panel").all():
            for slider in panel.locator(".widget-slider:has(.noUi-target:not([disabled]))").all()[
                :1
            ]:
                pictures = set()
                for end in (0, 1):
                    notebook.drag(slider, end, steps=3)
                    notebook.settle()
                    pictures.add(picture(panel))
                assert len(pictures) == 2
        assert notebook.faults() == []


def test_each_kind_of_fault_is_noticed(open_notebook, folder):
    notebook_of(
        folder / "faulty.ipynb",
        'display({"application/vnd.jupyter.widget-view+json": {"model_id": "0"}}, raw=True)',
        "1 / 0",
        markdown=["$x^2$", r"$\nosuchthing$", "$a^b^c$", r"\frac{1}{2}", f"$${'x + ' * 60} x$$"],
    )
    with open_notebook("faulty.ipynb") as notebook:
        notebook.run_all()
        faults = notebook.faults()
    kinds = ["MathJax", "MathJax", "raw LaTeX", "too wide", "unrendered widget", "error output"]
    assert len(faults) == len(kinds), faults
    for cell, (fault, kind) in enumerate(zip(faults, kinds, strict=True), start=1):
        assert fault.startswith(f"cell {cell}:") and kind in fault
