"""Floating-point numbers as LaTeX, for captions that change too often to go through SymPy."""

from cmath import isfinite


def decimal(value: float, digits: int = 12) -> str:
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    return rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else mantissa


def complex_decimal(value: complex, digits: int = 4) -> str:
    noise = 1e-11 * abs(value)
    real, imaginary = (
        decimal(p, digits) if abs(p) > noise else "" for p in (value.real, value.imag)
    )
    imaginary = {"1": "i", "-1": "-i", "": ""}.get(imaginary, rf"{imaginary}\,i")
    return " + ".join(filter(None, [real, imaginary])).replace("+ -", "- ") or "0"


def equals(value: complex) -> str:
    """`= 0.5` or `≈ 0.7071`, whichever is true."""
    if not isfinite(value):
        return r"\text{ is beyond the range of floating point}"
    short = complex_decimal(value)
    return f"= {short}" if short == complex_decimal(value, 11) else rf"\approx {short}"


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
