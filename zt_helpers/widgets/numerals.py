"""Floating-point numbers as LaTeX, for captions that change too often to go through SymPy."""


def decimal(value: float, digits: int = 12) -> str:
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    return rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else mantissa


def equals(value: float, digits: int = 4) -> str:
    """`= 0.5` or `≈ 0.7071`, whichever is true."""
    short = decimal(value, digits)
    return f"= {short}" if short == decimal(value) else rf"\approx {short}"


def combination(*terms: tuple[float, str]) -> str:
    """The sum of coefficient × symbol, without the zero terms and the factors of 1."""
    written = ""
    for coefficient, symbol in terms:
        if coefficient:
            size = "" if abs(coefficient) == 1 and symbol else decimal(abs(coefficient))
            written += f" {'-' if coefficient < 0 else '+'} {size}{symbol}"
    return written.removeprefix(" +").strip() or "0"


def times_pi(multiple: float) -> str:
    return combination((multiple, r"\pi"))


def side_of_unit_circle(radius: float) -> str:
    return "on" if abs(radius - 1) < 1e-14 else "inside" if radius < 1 else "outside"
