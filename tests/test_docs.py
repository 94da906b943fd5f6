"""The examples in the README and in docs/ run, and the links lead somewhere."""

import re
from pathlib import Path

import pytest

import zt_helpers as zt

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [p for p in PAGES if examples(p)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    names = {}
    for example in examples(page):
        exec(compile(example, page.name, "exec"), names)
    assert names["zt"] is zt


def test_the_readme_shows_the_answer_that_its_example_gives():
    example, names = examples(ROOT / "README.md")[0], {}
    exec(example, names)
    assert f"# {repr(names['x']).splitlines()[0]}\n" in example


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_to_files(page):
    targets = re.findall(r'(?:\]\(|src=")([\w./-]+\.\w+)[)"#]', page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_public_name_is_documented():
    index = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert [name for name in dir(zt) if f"`{name}`" not in index] == []
