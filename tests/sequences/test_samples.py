from fractions import Fraction
from math import comb

import numpy as np
import pytest
import sympy as sp
from oracles import recurrence

import zt_helpers as zt


@pytest.mark.parametrize(
    "X",
    [
        "1/((z - 0.9)(z - 0.9 - 1e-12)(z - 0.9 + 1e-12))",
        "1/((z - 1)(z - 1 - 1e-70))",
        "1/(z^2 - 1.8z + 0.81 + 1e-18)^8",
        "1/((z - 0.9)^6 + 3e-30 z)",
        "1/(z^2 - z - 1)^40",
        "1/(z^3 - z - 1)^20",
        "(1 + z^-1)^40/(1 - 0.1z^-1)",
        "1/((z^10 - 1)(z^2 + z + 1))",
    ],
)
def test_each_sample_is_accurate_despite_cancellation(X):
    top, bottom = (
        sp.Poly(part, zt.z).all_coeffs() for part in sp.fraction(sp.together(zt.parse(X)))
    )
    b, a = ([Fraction(int(c)) for c in p] for p in ([0] * (len(bottom) - len(top)) + top, bottom))
    expected = np.array(recurrence(b, a, 130), float)
    assert np.allclose(zt.inverse(X).samples(0, 130), expected, rtol=1e-9, atol=0)


def test_far_samples_keep_their_phase():
    start = 6 * 10**11
    samples = zt.inverse("z(z - 1/2)/(z^2 - z + 1)").samples(start, start + 70_002)
    assert np.allclose(samples, np.tile([1, 0.5, -0.5, -1, -0.5, 0.5], 11_667), rtol=1e-12)


def test_samples_overflow_and_underflow_quietly():
    assert zt.inverse("z/(z^2 - z - 1)").samples(5000, 5002).tolist() == [np.inf, np.inf]
    assert zt.inverse("z/(z - 1/2)").samples(1073, 1077).tolist() == [2.0**-1073, 5e-324, 0, 0]


def test_complex_sequences_give_complex_samples():
    assert np.allclose(zt.inverse("z/(z - j)").samples(-1, 4), [0, 1, 1j, -1, -1j])
    assert zt.inverse("z/(z - 1)").samples(3, 3).shape == (0,)


def test_exact_values_far_out():
    assert zt.inverse("z/(z^2 - z - 1)")[1000] == sp.fibonacci(1000)
    assert zt.inverse("z/(z - a)^3")[40] == comb(40, 2) * sp.Symbol("a") ** 38
    assert zt.inverse("z/(z + 1)")[10**12 + 1] == -1
    with pytest.raises(zt.ZTransformError, match="limit"):
        zt.inverse("z/(z - 3)")[10**12]
