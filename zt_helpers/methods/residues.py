"""The inversion integral by residues: x[n] is the sum of the residues of X(z) z^(n-1).

At a pole p of order m, with G(z) = (z - p)^m X(z), the derivative formula and Leibniz's rule give

    Res = 1/(m-1)! d^(m-1)/dz^(m-1) [G(z) z^(n-1)]
        = Σ_j G^(m-1-j)(p)/(m-1-j)! × C(n-1, j) p^(n-1-j).

For small n the integrand has a pole at the origin too, whose order depends on n.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ..algebra import polynomials as poly
from ..algebra.polynomials import Number
from ..algebra.rational import RationalFunction
from ..algebra.sites import Site
from .shared import Outcome, binomial_mode


@dataclass(frozen=True)
class Working:
    derivatives: dict[Site, list[Number]]  # G(p), G'(p)/1!, ...; for a pair, at a + ib
    outcome: Outcome  # its impulses are the residues at the origin


def solve(X: RationalFunction, sites: Sequence[Site]) -> Working:
    # Before `start` the integrand dies away so fast that a large contour gives 0.
    start = min(0, X.first)
    derivatives = {site: derivatives_at(site.complex, X) for site in sites}
    modes = {site: binomial_mode(site, derivatives[site][::-1], shift=1) for site in sites}
    return Working(derivatives, Outcome(origin_residues(X, start), modes, start))


def derivatives_at(pole: Site, X: RationalFunction) -> list[Number]:
    factor = pole.real_factor
    cancelled = poly.deflate(pole.lifted(X.denominator), factor, pole.order)
    return poly.quotient_taylor(pole.lifted(X.numerator), cancelled, factor, pole.order)


def origin_residues(X: RationalFunction, start: int) -> dict[int, Number]:
    """The integrand is top/bottom over z^m, with m = settled - n: take derivative m - 1 at 0."""
    derivatives = poly.series_quotient(X.top[::-1], X.bottom[::-1], X.settled - start)
    return {X.settled - order: value for order, value in enumerate(derivatives, 1)}
