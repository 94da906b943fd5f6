"""Floats, coefficient lists and systems."""

import control
import numpy as np
import pytest
import sympy as sp
from scipy import signal
from sympy import Rational

from zt_helpers import ZTransformError, z
from zt_helpers.reading import from_coefficients, read


def test_coefficients_ascend_in_powers_of_one_over_z():
    a = sp.Symbol("a")
    assert from_coefficients([0, "1/2", a], (1, -2)) == (1 / (2 * z) + a / z**2) / (1 - 2 / z)


@pytest.mark.parametrize(
    "roots",
    [["0.9"] * 3, ["0.95"] * 10, ["0.123"] * 8, ["1/3"] * 12, ["0.9"] * 20, ["0.1", "0.2", "-0.3"],
     ["0.9"] * 5 + ["0.85"] * 4, ["0.7"] * 6 + ["-0.7"] * 6, ["0.99"] * 7 + ["-0.35"] * 3 + ["2"],
     ["0.6+0.35*I", "0.6-0.35*I"] * 5, ["0.9", "0.9001"], ["0.3+0.7*I"] * 4, ["0.9", "0.9", "0"],
     ["0.35+0.71*I"] * 8],
    ids=str,
)  # fmt: skip
def test_np_poly_of_short_roots_means_those_roots(roots):
    exact = [sp.sympify(root, rational=True) for root in roots]
    X = from_coefficients(np.poly([complex(root) for root in exact]))
    assert sp.expand(X - sp.prod(1 - root / z for root in exact)) == 0


@pytest.mark.parametrize(
    "design",
    [signal.butter(10, 0.1), signal.butter(8, 0.5), signal.cheby1(6, 1, 0.3),
     signal.ellip(7, 1, 60, 0.2), (signal.firwin(31, 0.5), [1.0])],
)  # fmt: skip
def test_a_designed_filter_keeps_every_digit(design):
    for coefficients in design:
        X = from_coefficients(coefficients)
        assert [float(X.coeff(z, -k)) for k in range(len(coefficients))] == list(coefficients)


def test_the_notes_say_what_was_snapped_and_only_there():
    assert "-0.3333333333333333 as -1/3" in read(from_coefficients([1], [1, -1 / 3])).notes[0]
    assert read(from_coefficients([1], [1, "-1/3"])).notes == ()


def test_floats_in_an_expression():
    assert read(z / (z - 1 / 3) + (0.1 + 0.2) * z**-2.0).expr == (
        z / (z - Rational(1, 3)) + Rational(3, 10) / z**2
    )
    assert read(sp.expand((z - 0.95) ** 10)).expr == sp.expand((z - Rational(19, 20)) ** 10)
    assert read(z - 0.81000001).expr == z - Rational(81000001, 10**8)


def test_single_precision():
    assert from_coefficients(np.float32([0.9, 1 / 3])) == Rational(9, 10) + 1 / (3 * z)


NUM, DEN = [2.0, 0.5], [1.0, -0.9, 0.7, -0.25]
scipy_tf, control_tf = signal.dlti(NUM, DEN), control.tf(NUM, DEN, 0.1)


@pytest.mark.parametrize(
    "system", [scipy_tf, scipy_tf.to_ss(), control_tf, control.ss(control_tf)], ids=type
)
def test_a_system_has_the_impulse_response_that_scipy_simulates(system):
    w = sp.Symbol("w")
    series = sp.series(sp.cancel(read(system).expr.subs(z, 1 / w)), w, 0, 6)
    _, (response,) = signal.dimpulse(scipy_tf, n=6)
    assert np.allclose([float(series.coeff(w, k)) for k in range(6)], response.ravel())


def test_zeros_poles_and_gain_give_real_factors():
    X = read(signal.dlti([-1], [0.5 + 0.5j, 0.5 - 0.5j, 1 / 3], 0.1)).expr
    assert sp.cancel(X - (z + 1) / 10 / (z**2 - z + Rational(1, 2)) / (z - Rational(1, 3))) == 0
    assert not read(signal.dlti(*signal.butter(10, 0.1, output="zpk"))).expr.has(sp.I)


@pytest.mark.parametrize(
    ("system", "cause"),
    [(signal.lti([1], [1, 1]), "continuous"), (control.tf([1], [1, 1]), "continuous"),
     (signal.dlti([[1, 0], [1, 1]], [1, 2]), "single"),
     (control.ss(np.eye(2), np.eye(2), np.eye(2), 0, 1), "single")],
)  # fmt: skip
def test_unsuitable_systems(system, cause):
    with pytest.raises(ZTransformError, match=cause):
        read(system)


@pytest.mark.parametrize(
    ("b", "a", "cause"),
    [([], [1], "empty"), ([1], [0, 0.0], "zero"), ([np.nan], [1], "NaN"), ([[1, 2]], [1], "flat"),
     ([1], [1, z], "constant"), ([None], [1], "number"), (range(10**9), [1], "limit")],
)  # fmt: skip
def test_bad_coefficients(b, a, cause):
    with pytest.raises(ZTransformError, match=cause):
        from_coefficients(b, a)
