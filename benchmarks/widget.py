"""The a, b, k panel: time per move and memory in a kernel, then a fast drag in Chromium."""

import json
import statistics
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "tests"))
from browser.lab import chromium, notebook_of, opened, serve, slider  # noqa: E402

DRAGS = 5


def in_kernel() -> None:
    notebook = nbformat.v4.new_notebook()
    notebook.cells = [nbformat.v4.new_code_cell("import widget_moves; widget_moves.report()")]
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": HERE}}).execute()
    figures = json.loads(notebook.cells[0].outputs[-1].text.splitlines()[-1])
    panel, rebuilt = figures["panel"], figures["rebuilt"]
    print(f"One move in the kernel, image included (mean of {figures['moves']} moves)")
    print(f"  rebuilt under interact  {rebuilt:6.1f} ms")
    print(f"  pole_pair               {panel:6.1f} ms, {rebuilt / panel:.1f} times faster")
    print("Resident memory of the kernel")
    print(f"  with the panel open     {figures['before']:6.0f} MB")
    print(f"  after 500 moves         {figures['after']:6.0f} MB")


def in_browser() -> None:
    with tempfile.TemporaryDirectory() as folder:
        notebook_of(
            Path(folder, "drag.ipynb"), "import zt_helpers as zt\nzt.widgets.pole_pair(k=4)"
        )
        with (
            serve(folder) as server,
            chromium() as browser,
            opened(browser, server, "drag.ipynb") as notebook,
        ):
            notebook.run_all()
            panel = notebook.page.locator(".zt-pole_pair")
            drags = [
                notebook.timed_drag(panel, slider(panel, "a"), 0, 1, 0, 1, 0.3 + 0.1 * attempt)
                for attempt in range(DRAGS)
            ]
    rate = statistics.median(drag["frames"] / drag["seconds"] for drag in drags)
    print(f"A drag of 100 pointer moves in Chromium ({DRAGS} drags)")
    print(f"  frames a second         {rate:6.0f} (median)")
    print(f"  frames after release    {max(drag['late_frames'] for drag in drags):6} at most")
    print(f"  release to last frame   {max(drag['lag_ms'] for drag in drags):6.0f} ms at most")


if __name__ == "__main__":
    in_kernel()
    in_browser()
