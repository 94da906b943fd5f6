"""Sequences as sums of typed terms, and their values."""
