"""Samples and envelope of (Az + B)/(z² - 2az + a² + b²)^k in floating point, for any a and b."""

from math import comb, hypot

import numpy as np


def samples(a: float, b: float, k: int, A: float, B: float, count: int) -> np.ndarray:
    """x[n] = A f0[n+1] + B f0[n] for 0 <= n < count."""
    f0 = _f0(a, a * a + b * b, k, count + 1)
    return A * f0[1:] + B * f0[:-1]


def envelope(a: float, b: float, k: int, A: float, B: float, count: int) -> np.ndarray:
    """A bound on |x[n]|, or NaN before the sequence starts.

    It is the amplitude of the oscillation. That grows without limit as b goes to 0, so once it
    dwarfs the samples it is capped by the sequence of the same poles turned onto the real axis.
    """
    start = 2 * k - bool(A)
    bound = sizes = np.abs(samples(a, b, k, A, B, count))
    if b:
        with np.errstate(all="ignore"):
            residue = _residues(complex(a, b), k, count + 1)
            bound = 2 * np.abs(A * residue[1:] + B * residue[:-1])
        if not bound[start:].max() <= 3 * sizes.max():
            bound = np.fmin(bound, samples(hypot(a, b), 0, k, abs(A), abs(B), count))
    bound[:start] = np.nan
    return bound


def _f0(a: float, r_squared: float, k: int, count: int) -> np.ndarray:
    """By the recurrence of the Gegenbauer polynomials, since f0[m + 2k] = r^m C_m^(k)(cos θ).

    The closed form divides by sin(θ)^(2k-1), and loses every digit near the real axis.
    """
    values = [0.0] * (2 * k) + [1.0]
    for m in range(1, count - 2 * k):
        latest, before = values[-1], values[-2]
        values.append((2 * a * (m + k - 1) * latest - r_squared * (m + 2 * k - 2) * before) / m)
    return np.array(values[:count])


def _residues(pole: complex, k: int, count: int) -> np.ndarray:
    """Of z^(n-1)/((z - pole)(z - conj pole))^k at the pole, by Leibniz's rule."""
    n = np.arange(count)
    gap = np.complex128(-2j * pole.imag)
    total = np.zeros(count, dtype=complex)
    binomial = np.ones(count)  # C(n - 1, t)
    for t in range(k):
        total += binomial * comb(2 * k - 2 - t, k - 1) * (gap / pole) ** t
        binomial = binomial * (n - 1 - t) / (t + 1)
    return (-1) ** k * total * pole ** (n - 1.0) / gap ** (2 * k - 1)
