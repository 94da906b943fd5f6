import pytest
import sympy as sp
from oracles import contour, mismatches

import zt_helpers as zt


def test_the_terms_start_at_zero_or_earlier():
    assert zt.long_division("1/(z^2 + 1)", 5).terms == {0: 0, 1: 0, 2: 1, 3: 0, 4: -1}
    assert zt.long_division("z^3/(z - 2)", 3).terms == {-2: 1, -1: 2, 0: 4}
    assert repr(zt.long_division("z/(2z - 1)", 2)) == "x[0] = 1/2, x[1] = 1/4, …"


@pytest.mark.parametrize("X", ["z/(z - 2)", "(z + 1)/(z^2 (z^2 + 3))", "z^4/(z^3 + z + 5)"])
@pytest.mark.parametrize("roc", ["anticausal", "stable"])
def test_anticausal_division(X, roc):
    terms = zt.long_division(X, 9, roc).terms
    assert len(terms) == 9 and max(terms) >= 0
    assert not mismatches(lambda k: complex(terms[k]), contour(zt.parse(X), 0.5, terms, 96))


def test_division_needs_no_poles():
    a, b = sp.symbols("a b")
    assert zt.long_division("z^3/(z^3 + az + b)", 5).terms == {0: 1, 1: 0, 2: -a, 3: -b, 4: a**2}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [({"terms": 0}, "terms"), ({"terms": 2.5}, "terms"), ({"roc": "stable"}, "two-sided")],
)
def test_refusals_name_their_cause(arguments, cause):
    with pytest.raises(zt.ZTransformError, match=cause):
        zt.long_division("z/((z - 1/2)(z - 2))", **arguments)
