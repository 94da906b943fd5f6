"""Worked solutions, written on demand from the values that a method recorded."""

from .outline import opening, worked_solution

__all__ = ["opening", "worked_solution"]
