import numpy as np
import pytest
import sympy as sp
from widgets.cases import TRANSFORMS, assert_close, causal, integral, radii
from widgets.drawn import indices, positions, series

import zt_helpers as zt
from zt_helpers.reading import read
from zt_helpers.solving.division import working_of
from zt_helpers.widgets.division_panel import _last_rounds


@pytest.mark.parametrize("roc", ["causal", "anticausal"])
@pytest.mark.parametrize("X", TRANSFORMS)
def test_each_row_reveals_more_of_the_sequence(X, roc):
    panel = zt.widgets.division(X, terms=6, roc=roc)
    inner = 0.9 * min([1, *radii(X)])
    x = causal(X, indices(panel)) if roc == "causal" else integral(X, inner, indices(panel))
    counts = []
    for _ in positions(panel, "rows"):
        found = series(panel, "found so far")
        assert_close(found[~np.isnan(found)], x[~np.isnan(found)])
        counts.append(np.count_nonzero(~np.isnan(found)))
    assert counts == sorted(set(counts))
    assert counts[-1] == len(x)


@pytest.mark.parametrize("roc", ["causal", "anticausal"])
@pytest.mark.parametrize("X", [*TRANSFORMS, "1/(1 - z^-8)"])
def test_a_tableau_without_its_early_rows_is_still_a_true_division(X, roc):
    function, working = working_of(read(X, roc), 20)
    for rounds in range(1, len(working.rows) + 1, 3):
        part, _ = _last_rounds(function, working, rounds, 4)
        quotient, dividend, *_, rest = (sum(t.doit() for t in line.terms) for line in part.lines)
        assert sp.expand(quotient * part.divisor.doit() + rest - dividend) == 0
        assert part.lines[-2].column < part.fitting_columns()


@pytest.mark.parametrize("terms", [0, 41, 2.5, "8"])
def test_a_bad_number_of_terms_is_refused(terms):
    with pytest.raises(zt.ZTransformError, match="terms must be a whole number from 1 to 40"):
        zt.widgets.division("1/(z - 1)", terms=terms)
