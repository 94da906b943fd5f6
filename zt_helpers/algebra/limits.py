"""How large a problem may be. docs/input.md states the same limits."""

from ..errors import ZTransformError

MAX_POLES = 100
MAX_DEGREE = 1000
MAX_DIGITS = 20_000  # of one coefficient, once the powers are multiplied out
MAX_SYMBOLIC_TERMS = 3000  # in one coefficient, where there are symbols or constants such as e
MAX_SYMBOLIC_SIZE = 300  # terms in the whole numerator or denominator, if the poles hold those


def enforce(size: int, limit: int, what: str) -> None:
    if size > limit:
        shown = f"{size:,}" if size < 10**12 else "over a million million"
        raise ZTransformError(f"X(z) is too large: {what} is {shown}, and the limit is {limit:,}.")
