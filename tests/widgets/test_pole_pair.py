import math
from fractions import Fraction

import numpy as np
import pytest
from formulas import value
from hypothesis import example, given, settings
from hypothesis import strategies as st
from widgets.drawn import drawn, markers, stems

import zt_helpers as zt
from zt_helpers.widgets.pole_pair_panel import COUNT, envelope, f0_formula, samples


def exact(a, b, k, A, B, count=COUNT):
    """Pass Az + B through the quadratic's difference equation k times, in fractions."""
    a, b, A, B = (Fraction(str(number)) for number in (a, b, A, B))
    x = [0] * (2 * k - 1) + [A, B] + [0] * count
    for _ in range(k):
        y = [0, 0]
        for sample in x[:count]:
            y.append(sample + 2 * a * y[-1] - (a * a + b * b) * y[-2])
        x = y[2:]
    return np.array([float(sample) for sample in x])


def assert_close(values, expected):
    np.testing.assert_allclose(values, expected, rtol=1e-9, atol=1e-11 * np.abs(expected).max())


def steps(low, high, per_unit):
    return st.integers(low, high).map(lambda count: count / per_unit)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(steps(-120, 120, 100), steps(0, 120, 100), st.integers(1, 8), *[steps(-30, 30, 10)] * 2)
@example(0.9, 0, 8, 0, 1)
@example(0, 0, 3, 2, 1)
@example(0.9, 0.01, 8, 0, 1)
@example(-1.2, 1e-9, 8, 1, 1)
@example(0.5, 1e-40, 8, 1, 0)
@example(0.6, 0.8, 4, 1, 0)
@example(1.2, 1.2, 8, 3, -3)
@example(0.5, 0.5, 2, 0, 0)
def test_samples_are_right_and_lie_inside_the_envelope(a, b, k, A, B):
    x = exact(a, b, k, A, B)
    assert_close(samples(a, b, k, A, B, COUNT), x)
    bound = envelope(a, b, k, A, B, COUNT)
    assert np.isfinite(bound[2 * k :]).all()
    assert (np.abs(x) <= np.nan_to_num(bound) * (1 + 1e-9) + 1e-11 * np.abs(x).max()).all()


def test_the_envelope_of_a_simple_pair_is_the_amplitude_of_its_sine():
    n = np.arange(2, 20)
    assert_close(envelope(0.3, 0.4, 1, 0, 1, 20)[2:], 0.5 ** (n - 2) / 0.8)


def test_the_envelope_of_a_repeated_pair_touches_the_peaks():
    ratio = np.abs(exact(0.7, 0.6, 3, 1, 2)) / envelope(0.7, 0.6, 3, 1, 2, COUNT)
    assert 0.99 < np.nanmax(ratio) <= 1 + 1e-9


@pytest.mark.parametrize("k", range(1, 9))
@pytest.mark.parametrize(("a", "b"), [(0.5, 0.8), (-0.6, 0.8), (0, 1.1), (-0.9, 0), (0, 0)])
def test_the_displayed_formula_gives_the_samples(a, b, k):
    formula, polar = f0_formula(a, b, k), {"r": math.hypot(a, b), "theta": math.atan2(b, a)}
    shown = [float(value(formula, n=n, a=a, **polar)) for n in range(2 * k, 24)]
    assert_close(shown, exact(a, b, k, 0, 1, 24)[2 * k :])
    assert formula.endswith(f"[n-{2 * k}]")


@pytest.mark.parametrize(
    ("numerator", "A", "B", "shown"),
    [
        ("f0", 0, 1, r"\frac{1}{(z^2 - 1.2z + 1)^{2}}$$ $$x[n] = f_0[n]$"),
        ("f1", 1, 0, r"\frac{z}{(z^2 - 1.2z + 1)^{2}}$$ $$x[n] = f_1[n] = f_0[n+1]$"),
        ("Az+B", 2, -3, r"\frac{2z - 3}{(z^2 - 1.2z + 1)^{2}}$$ $$x[n] = 2f_0[n+1] - 3f_0[n]$"),
    ],
)
def test_the_picture_and_the_caption_follow_the_controls(numerator, A, B, shown):
    panel = zt.widgets.pole_pair(A=2, B=-3)
    panel.move(a=0.6, b=0.8, k=2, numerator=numerator)
    assert_close(stems(panel, "x[n]"), exact(0.6, 0.8, 2, A, B))
    assert markers(panel, "pole") == [0.6 + 0.8j, 0.6 - 0.8j]
    assert markers(panel, "zero") == ([-B / A] if A else [])
    assert drawn(panel, "x[n]").axes.get_ylim()[1] > np.abs(exact(0.6, 0.8, 2, A, B)).max()
    assert shown in " ".join(panel.snapshot().caption.split())
    assert "lie on the unit circle" in panel.snapshot().caption
