"""The forward transform, and the breakdown of a sequence that marking shares with it."""

from .result import Transform, forward

__all__ = ["Transform", "forward"]
