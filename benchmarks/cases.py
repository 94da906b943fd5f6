"""The benchmark's problems: every kind that the package takes, the plain kinds most often."""

from dataclasses import dataclass, field

from scipy import signal

import zt_helpers as zt


@dataclass(frozen=True)
class Case:
    kind: str
    X: object  # text or a SymPy expression
    values: dict = field(default_factory=dict)  # at which a symbolic answer is checked
    roc: tuple | None = None
    radius: float = 10  # of a circle in the ROC, for the check


def _cases(kind, *transforms):
    return [Case(kind, X) for X in transforms]


CASES = [
    *_cases(
        "textbook",
        "1/(z^2 + 4)",
        "(z^2 - z + 2)/(z^2 + 1)^2",
        "3z/(z + 1)",
        "2/(z - 1/3)",
        "z/(z - 2)^2",
        "z/(z^2 - 2z - 1)",
        "z(z + 1)/(z - 1)^3",
        "(2z - 1)/(z^2 (z + 1))",
        "z(2z - 1/4)/((z - 1/2)(z + 1/5))",
        "5z(3z - 1)/((3z - 2)(5z + 1))",
        "z/(z^2 - 3)",
        "(z + 1)/(z^2 - z + 1)",
        "(3z - 1)/(z^2 + z + 1/2)",
        "z^2/((z + 1)(z^2 + 4))",
        "z/(z^2 - 4z + 13)",
        "z^3/((z - 1/3)(z^2 + z + 1))",
    ),
    *_cases(
        "edge",
        "7",
        "z^-5",
        "2 - 1/z + 4z^-3",
        "z^3",
        "(z^3 - z + 1)/(z + 1/4)",
        "(1 - z^-3)/(1 - z^-1)",
        "1/(z^2 (z - 3))",
        "(z^2 - 1/4)/((z - 1/2)(z + 2/3))",
        "z^-9/(1 + 0.25z^-1)",
    ),
    *_cases(
        "repeated",
        "100/(z^2 + 2z + 10)^2",
        "(z - 4)/(z^2 + z + 5/16)^3",
        "(z^2 + 3)/(z^2 + 4)^4",
        "1/(z^2 + z + 1/2)^6",
        "z^3/(z - 0.8)^4",
        "(z - 3)/((z + 1)^9 (z - 3))",
        "(z^2 + 2)/((z + 1/3)^2 (z^2 - z + 1)^2 (z^2 + 1/9)^3)",
        "z/(z^2 - 2z - 1)^3",
        "(1 + 2z^-1 + 5z^-2)/(1 - 3z^-1 + 3z^-2 - z^-3)",
        "(z^2 + 2)^3/((z - 2)^2 (z + 1)^2 (z^2 - z - 1)(z^2 + z - 1))",
    ),
    *_cases(
        "decimal",
        "(1 + z^-1 + z^-2)/(1 - 1.1z^-1 + 0.4123z^-2)",
        "1/(1 - 1.4z^-1 + 0.49z^-2)",
        "z^2/((z - 0.7)(z - 0.7001))",
        "(11z + 40)/((z + 3)(z^2 + 4.9999z + 4))",
        "1/(1 - 2.4z^-1 + 1.92z^-2 - 0.512z^-3)",
        "z/(z^2 - 1.6z + 0.64000001)",
    ),
    *_cases(
        "irreducible",
        "z/(z^3 + z + 1)",
        "z^2/(z^3 - 2z^2 - 1)",
        "z/(z^4 + 16)",
        "(1 + z^-1)/(1 - z^-7)",
        "z^4/(z^5 - 3z^2 + z + 2)",
        "z/(z^3 - 4z + 1)",
        "1/(z^3 - z/3 - 1/2)^2",
        "1/(1 - 0.25z^-6)",
    ),
    *_cases(
        "filter",
        zt.from_coefficients(*signal.butter(4, 0.3)),
        zt.from_coefficients(*signal.cheby1(6, 0.5, 0.25)),
        zt.from_coefficients(*signal.ellip(8, 1, 50, 0.3)),
        zt.from_coefficients(*signal.butter(10, 0.15)),
    ),
    *_cases(
        "constants",
        "z(z - 2cos(1))/(z^2 - 4z cos(1) + 4)",
        "z/(z^2 - sqrt(3) z + 1)",
        "z(1 - exp(-2))/((z - 1)(z - exp(-2)))",
        "z sin(2pi/5)/(z^2 - 2z cos(2pi/5) + 1)",
        "z(z^2 - exp(2)) exp(1) sin(3)/(z^2 - 2z exp(1) cos(3) + exp(2))^2",
    ),
    *_cases(
        "complex",
        "1/(1 + 2j z^-1)",
        "(2 - j + j z^-1)/(1 - 0.5z^-1)",
        "(1 + 2z^-1 + z^-3)/(1 - (1 + 2j)z^-1 + (2j - 1)z^-2 + z^-3)",
        "z^2/(z - 1 + j)^2",
    ),
    Case("symbolic", "z/(z + c)", {"c": "3/4"}),
    Case("symbolic", "z/(z - c)^4", {"c": "-2/5"}),
    Case("symbolic", "z/(z^2 - 2az + a^2 + b^2)", {"a": "1/3", "b": "-3/4"}),
    Case("symbolic", "z/(z^2 - 2az + a^2 + b^2)^2", {"a": "-1/3", "b": "1/2"}),
    Case(
        "symbolic",
        "(Az + B)/(z^2 - 2az + a^2 + b^2)^3",
        {"A": "5", "B": "-1", "a": "1/4", "b": "2/3"},
    ),
    Case("symbolic", "z/((z - c)(z - d))", {"c": "2/3", "d": "-1/4"}),
    Case("symbolic", "r z sin(w)/(z^2 - 2r cos(w) z + r^2)", {"r": "4/5", "w": "1"}),
    Case("symbolic", "z exp(-aT)/(z - exp(-aT))^2", {"a": "3", "T": "1/5"}),
    Case("roc", "z(z + 1)/((z - 1/3)(z - 3))", roc=("1/3", 3), radius=1),
    Case("roc", "z(z + 1)/((z - 1/3)(z - 3))", roc=(0, "1/3"), radius=0.15),
    Case("roc", "1/(z^2 + 3z + 9)^2", roc=(0, 3), radius=1),
    Case("roc", "(z - 2)/(z (z + 1/3)^2 (z^2 + 9))", roc=("1/3", 3), radius=1),
    Case("roc", "z/(z^3 - 5z^2 + 1)", roc=(1, 4), radius=1.5),
]
