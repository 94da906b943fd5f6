"""Formulas as a lecturer would write them, in LaTeX and in plain text."""

from .latex_printer import latex
from .text_printer import text

__all__ = ["latex", "text"]
