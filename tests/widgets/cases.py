"""Transforms for the panels that take one, and their sequences by numerical integration."""

import numpy as np
import sympy as sp

import zt_helpers as zt

TRANSFORMS = [
    "1/(z^2 + 1)",
    "(z + 1)/((z - 1/3)(z^2 - z + 1/2)^2)",
    "(z^5 + 2)/(z^2 (z - 1/2)^2)",
    "(z + 1)/(z - 3/4)^5",
    "z/(z^2 - z - 1)",
    "1/(z^3 - z/2 - 1/3)",
    "z/((z - i/2)^2 (z + 1))",
    "z^-9/(1 - 0.5z^-1)",
    "z + 2 + 3z^-2",
]


def integral(X, radius, indices):
    """The inversion integral round |z| = radius, by the trapezoidal rule."""
    circle = radius * np.exp(2j * np.pi * np.arange(4096) / 4096)
    values = sp.lambdify(zt.z, zt.parse(X) if isinstance(X, str) else X)(circle)
    return np.array([np.mean(values * circle**n) for n in indices])


def radii(X):
    """Of the poles away from the origin, rising."""
    denominator = sp.Poly(sp.denom(sp.cancel(zt.parse(X))), zt.z).sqf_part()
    return sorted({round(abs(complex(root)), 9) for root in denominator.nroots()} - {0})


def causal(X, indices):
    return integral(X, 1.1 * max([0.9, *radii(X)]), indices)


def assert_close(values, expected):
    scale = max(1, np.abs(expected).max())
    np.testing.assert_allclose(values, expected, rtol=1e-7, atol=1e-8 * scale)
