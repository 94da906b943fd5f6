"""The interactive panels of the lessons. docs/widgets.md lists their arguments."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

_HOMES = {
    "pole_pair": "pair",
    "one_pole": "single_pole",
    "resonator": "resonance",
    "contour": "circle",
    "division": "tableau",
    "complex_shares": "complex_fractions",
    "real_shares": "real_fractions",
    "juric": "recursion",
    "regions": "rings",
    "practice": "practice",
    "workbench": "workbench",
}

__all__ = [*_HOMES]


class _Panels(ModuleType):
    """Loads each panel on first use."""

    def __getattr__(self, name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

    def __setattr__(self, name: str, value: Any) -> None:
        # Importing widgets/practice.py would otherwise hide the function practice().
        if not (name in _HOMES and isinstance(value, ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return __all__


sys.modules[__name__].__class__ = _Panels
