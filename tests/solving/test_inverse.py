import subprocess
import sys

import pytest

import zt_helpers as zt
from zt_helpers import limits


def test_an_unknown_method_is_refused_with_the_choices():
    with pytest.raises(zt.ZTransformError, match="'juric'.*long_division"):
        zt.inverse("z", method="pfe")


def test_a_sequence_is_indexed_by_whole_numbers_and_not_iterated():
    x = zt.inverse("z/(z - 2)")
    assert x[3] == 8 and x[zt.n - 1].subs(zt.n, 4) == 8
    with pytest.raises(zt.ZTransformError, match="whole number"):
        x[0.5]
    with pytest.raises(TypeError, match="samples"):
        list(x)


def test_endless_algebra_ends_in_a_refusal(monkeypatch):
    def endless(*arguments):
        while True:
            pass

    monkeypatch.setattr(limits, "MAX_SECONDS", 0.05)
    monkeypatch.setattr("zt_helpers.sequences.solution.solve", endless)
    with pytest.raises(zt.ZTransformError, match="limit"):
        zt.inverse("z/(z - a)")


def test_solving_loads_no_plotting_library():
    program = (
        "import sys, zt_helpers as zt; repr(zt.inverse('1/(z^2+1)').steps);"
        "print(sorted({'matplotlib', 'ipywidgets', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"


@pytest.mark.parametrize(
    ("X", "roc", "initial", "final"),
    [
        ("z^2/((z - 1)(z - 1/2))", None, "1", "2"),
        ("1/(z - 1/2)", None, "0", "0"),
        ("(1 - z^-9)/(1 - z^-1)", None, "1", "0"),
        ("z^-20/(1 - z^-1) + z/(z - 1)", None, "1", "2"),
        ("z^2/(z - 1)", None, None, "1"),
        ("z/((z - 1)(z - 2))", None, "0", None),
        ("z/((z - 1)(z - 2))", (1, 2), None, "-1"),
        ("z/(z - 1)", "anticausal", None, "0"),
        ("z/(z - 1)^2", None, "0", None),
        ("z/(z + 1)", None, "1", None),
        ("z^2/(z^2 + 1)", None, "1", None),
        ("1/(z^6 + z^5/2 + z^3/3 + z/2 + 1)", None, "0", None),
        ("1/(z^6 + z^5/2 + z^3/3 + z/2 + 1 - 10^-60)", "stable", "0", "0"),
        ("K z^2/((z - 1)(z - 1/2))", None, "K", "2 K"),
        ("z^2/((z - 1)(z - a))", None, "1", None),
    ],
)
def test_initial_and_final_values(X, roc, initial, final):
    x = zt.inverse(X, roc=roc)
    assert x.initial_value == (initial and zt.parse(initial))
    assert x.final_value == (final and zt.parse(final))
