"""The one exception that the package raises on purpose."""


class ZTransformError(ValueError):
    """A refusal, worded for a student: it names the cause and, where it can, the remedy."""
