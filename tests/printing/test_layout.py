import pytest
import sympy as sp
from sympy import I, Rational

from zt_helpers import n, z
from zt_helpers.printing import text
from zt_helpers.printing.layout import Power, Product, in_decimals

POLE = Rational(46, 125)


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        (POLE * z / (z - POLE), "0.368 z/(z - 0.368)"),
        (z + Rational(1, 3), "z + 1/3"),
        (POLE - I / 4, "0.368 - 0.25 i"),
        (sp.sqrt(POLE, evaluate=False), "√(0.368)"),
        (Product(POLE, 1), "0.368 · 1"),  # a line of arithmetic keeps its shape
    ],
)
def test_decimals_change_the_look_and_not_the_value(formula, shown):
    written = in_decimals(formula)
    assert text(written) == shown
    assert sp.simplify(written.doit() - formula.doit()) == 0


def test_constants_are_rounded_only_on_request():
    formula = Product(sp.sqrt(2), Power(POLE, n))
    assert text(in_decimals(formula)) == "√2 (0.368)^n"
    assert text(in_decimals(formula, 6)) == "1.41421 (0.368)^n"
