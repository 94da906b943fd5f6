"""zt.check: mark a typed answer against the inverse transform."""

from .marker import check
from .result import Mark

__all__ = ["Mark", "check"]
