"""A newcomer can tell from a name what it is: no two modules or classes share one."""

import ast
from collections import Counter
from pathlib import Path

import zt_helpers

MODULES = [*Path(zt_helpers.__file__).parent.rglob("*.py")]


def repeated(names):
    return {name for name, count in Counter(names).items() if count > 1}


def test_modules_have_their_own_names():
    # A module of explain/ is named after the one whose steps it writes.
    assert repeated(path.stem for path in MODULES if path.parent.name != "explain") == {"__init__"}


def test_classes_have_their_own_names():
    nodes = (node for path in MODULES for node in ast.parse(path.read_text("utf-8")).body)
    names = (node.name for node in nodes if isinstance(node, ast.ClassDef))
    # Each method calls its record `Working`.
    assert repeated(name for name in names if not name.startswith("_")) == {"Working"}
