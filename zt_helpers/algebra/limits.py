"""How large a problem may be. docs/input.md states the same limits."""

from ..errors import ZTransformError

MAX_POLES = 100
MAX_DEGREE = 1000
MAX_DIGITS = 20_000  # of one coefficient, once the powers are multiplied out
MAX_SYMBOLIC_TERMS = 3000  # likewise, where the coefficients hold symbols or constants


def enforce(size: int, limit: int, what: str) -> None:
    if size > limit:
        shown = f"{size:,}" if size < 10**12 else "over a million million"
        raise ZTransformError(f"X(z) is too large: {what} is {shown}, and the limit is {limit:,}.")
