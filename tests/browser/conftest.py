import shutil
from pathlib import Path

import pytest
from browser import lab


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    """A copy of the lessons, since JupyterLab saves what it runs."""
    copy = tmp_path_factory.mktemp("lessons")
    for lesson in Path(__file__).parents[2].glob("notebooks/*.ipynb"):
        shutil.copy(lesson, copy)
    return copy


@pytest.fixture(scope="session")
def open_notebook(folder):
    with lab.serve(folder) as server, lab.chromium() as browser:
        yield lambda name: lab.opened(browser, server, name)
