"""Vaez, Hosseini and Jamshidi, "An Alternative Approach to Inverse Z-Transform of Rational
Functions": what it gets right, where it slips, and that the package follows the right form.

The oracle is `divided`, a recurrence in plain fractions that shares nothing with the package.
"""

from fractions import Fraction
from functools import reduce
from itertools import combinations
from math import atan2, comb, factorial, hypot, perm, prod, sin

import pytest
import sympy as sp
from sympy import I, Rational

import zt_helpers as zt
from zt_helpers import n, z
from zt_helpers.widgets.pole_pair_panel import samples

METHODS = ["real_pfe", "complex_pfe", "juric", "residues"]
HALF, THIRD = Fraction(1, 2), Fraction(1, 3)
# a ± ib with a rational radius, so that every sine is rational too. One pair to a quadrant.
PAIRS = [(Fraction(3, 10), Fraction(2, 5)), (Fraction(-5, 4), Fraction(-3))]

every_method = pytest.mark.parametrize("method", METHODS)
small_k = pytest.mark.parametrize("k", range(1, 6))


def times(p, q):
    result = [0] * (len(p) + len(q) - 1)
    for i, c in enumerate(p):
        for j, d in enumerate(q):
            result[i + j] += c * d
    return result


def raised(p, k):
    return reduce(times, [p] * k, [1])


def quadratic(a, b, k):
    return raised([1, -2 * a, a * a + b * b], k)


def divided(top, bottom, indices):
    """The causal sequence of top/bottom, with coefficients from the highest power of z."""
    first, found = len(bottom) - len(top), []
    for i in range(max(indices) - first + 1):
        known = sum(c * earlier for c, earlier in zip(bottom[1:], reversed(found), strict=False))
        found.append((Fraction(top[i] if i < len(top) else 0) - known) / bottom[0])
    return [found[m - first] if m >= first else 0 for m in indices]


def ratio(top, bottom):
    return sp.Poly(top, z).as_expr() / sp.Poly(bottom, z).as_expr()


def values(formula, indices):
    """Floats from a closed form. x[n] would not do: the package gets that by a recurrence."""
    return [float(formula.xreplace({n: sp.Integer(m)}).evalf(30, chop=True)) for m in indices]


def close_to(exact):
    return pytest.approx([float(value) for value in exact], rel=1e-12, abs=1e-20)


def assert_package_inverts(top, bottom, method, indices=range(-3, 16)):
    x, expected = zt.inverse(ratio(top, bottom), method), divided(top, bottom, indices)
    assert values(x.expr, indices) == close_to(expected)
    assert [x[m] for m in indices] == expected


def paper_binomial(top, k):
    return 0 if k > top else comb(top, k)


def polynomial_binomial(top, k):
    return sp.expand_func(sp.binomial(top, k))


def exact_polar(a, b):
    """r, and the function m -> sin(mθ)."""
    r = sp.sqrt(Rational(a * a + b * b))
    turn = (Rational(a) + I * Rational(b)) / r
    return r, lambda m: sp.sign(m) * sp.im(sp.expand(turn ** abs(m)))


def f0(m, k, r, sine, binomial=paper_binomial):
    """The main theorem as printed, with no unit step."""
    total = sum(
        (-1) ** j * binomial(m - 1, j) * binomial(m - k - 1 - j, k - 1 - j) * sine(m - 2 * j - 1)
        for j in range(k)
    )
    return 2 * (-1) ** (k - 1) * r ** (m - 2 * k) / (2 * sine(1)) ** (2 * k - 1) * total


class TestMainResults:
    @small_k
    @pytest.mark.parametrize(("a", "b"), [*PAIRS, (HALF, THIRD)])
    def test_f0_and_f1(self, a, b, k):
        polar, bottom, indices = exact_polar(a, b), quadratic(a, b, k), range(25)
        assert [f0(m, k, *polar) for m in indices] == divided([1], bottom, indices)
        assert [f0(m + 1, k, *polar) for m in indices] == divided([1, 0], bottom, indices)

    @small_k
    @every_method
    def test_the_package_has_the_same_f0_and_f1(self, method, k):
        assert_package_inverts([1], quadratic(HALF, THIRD, k), method)
        assert_package_inverts([1, 0], quadratic(HALF, THIRD, k), method)

    @small_k
    def test_real_pole(self, k):
        formula = [paper_binomial(m - 1, k - 1) * (-THIRD) ** (m - k) for m in range(-3, 15)]
        assert formula == divided([1], raised([1, THIRD], k), range(-3, 15))

    @pytest.mark.parametrize("gap", range(4))
    def test_leading_terms_of_a_division(self, gap):
        top, bottom = [7, -2], [1, 3, -1, 4, 5][: 2 + gap]
        terms = list(zt.long_division(ratio(top, bottom), terms=8).terms.values())
        assert terms == divided(top, bottom, range(8))
        assert terms[: gap + 1] == [0] * gap + [7]

    def test_the_real_method_saves_work_in_some_cases_and_not_in_others(self):
        """The margins are the ones that lesson 9 puts into words."""

        def against_best_rival(X):
            work = zt.compare(X).operations
            return work["real_pfe"] / min(work[method] for method in METHODS[1:])

        q = z**2 - Rational(6, 5) * z + Rational(17, 20)
        assert all(0.3 < against_best_rival(1 / q**k) < 0.7 for k in (1, 2, 4, 16))
        assert all(0.3 < against_best_rival((z**2 / q) ** k) < 0.7 for k in (1, 2, 4, 16))
        assert against_best_rival((z + 1) ** 31 / q**16) > 1.5
        assert against_best_rival(z / (z - Rational(3, 5)) ** 4) > 1


class TestRemarkOnBinomials:
    def test_sympys_binomial_spoils_the_first_sample(self):
        assert [sp.binomial(-1, k) for k in range(4)] == [1, -1, 1, -1]
        first = f0(0, 1, *exact_polar(HALF, THIRD), sp.binomial)
        assert float(first) == pytest.approx(-2.769, abs=5e-4)
        assert sp.binomial(0 - 1, 0) * Rational(1, 2) ** (0 - 1) == 2
        assert divided([1], quadratic(HALF, THIRD, 1), [0]) == divided([1], [1, -HALF], [0]) == [0]

    @small_k
    def test_written_steps_mend_it(self, k):
        polar, bottom, indices = exact_polar(*PAIRS[0]), quadratic(*PAIRS[0], k), range(-4, 14)
        plain = [f0(m, k, *polar, sp.binomial) * int(m >= 2 * k) for m in indices]
        advanced = [f0(m + 1, k, *polar, sp.binomial) * int(m >= 2 * k - 1) for m in indices]
        real = [sp.binomial(m - 1, k - 1) * HALF ** (m - k) * int(m >= k) for m in indices]
        assert plain == divided([1], bottom, indices)
        assert advanced == divided([1, 0], bottom, indices)
        assert real == divided([1], raised([1, -HALF], k), indices)

    @every_method
    @pytest.mark.parametrize("k", [1, 3])
    def test_the_package_writes_the_step(self, method, k):
        assert_package_inverts([1], raised([1, -HALF], k), method)


class TestFirstExample:
    INDICES = range(9)
    EXPECTED = divided([1], [1, 0, 1], INDICES)

    def residues(self, poles):
        return [
            sum(sp.residue(z ** (m - 1) / (z**2 + 1), z, pole) for pole in poles)
            for m in self.INDICES
        ]

    def test_the_poles_of_x_alone_give_a_wrong_first_sample(self):
        assert self.residues([I, -I]) == [-1, *self.EXPECTED[1:]]

    def test_the_origin_mends_it(self):
        assert self.residues([I, -I, 0]) == self.EXPECTED
        assert self.EXPECTED[0] == 0

    def test_the_coefficient_of_minus_i_is_taken_at_minus_i(self):
        upper, lower = (1 / (z * (z + I))).subs(z, I), 1 / (z * (z - I))
        assert lower.subs(z, I) == sp.zoo
        mended = [int(m == 0) + upper * I**m + lower.subs(z, -I) * (-I) ** m for m in self.INDICES]
        assert mended == self.EXPECTED

    def test_both_printed_answers_are_right(self):
        cosines = [sp.cos(sp.pi * m / 2) for m in self.INDICES]
        assert [-c * int(m >= 2) for m, c in enumerate(cosines)] == self.EXPECTED
        assert [int(m == 0) - c for m, c in enumerate(cosines)] == self.EXPECTED

    @every_method
    def test_the_package(self, method):
        assert_package_inverts([1], [1, 0, 1], method)


class TestJuric:
    # X(z)/z = N/D. A root of order 4 reaches past the three coefficients that are printed.
    ORDERS = {sp.S.Zero: 2, Rational(1, 2): 4, sp.S.NegativeOne: 1}
    N = z**2 + 3
    D = prod((z - root) ** order for root, order in ORDERS.items())
    TOP, BOTTOM = [1, 0, 3], times(raised([1, -HALF], 4), [1, 1, 0])

    def coefficients(self, root, D_k):
        c = []
        for j in range(self.ORDERS[root]):
            known = sum(c[i] * perm(j, i) * D_k.diff(z, j - i) for i in range(j))
            top, bottom = self.N.diff(z, j) - known, factorial(j) * D_k
            c.append(top.subs(z, root) / bottom.subs(z, root))
        return c

    def test_the_printed_d_k_divides_by_zero(self):
        for root, order in self.ORDERS.items():
            assert self.coefficients(root, self.D * (z - root) ** order)[0] == sp.zoo

    def test_the_recursion_is_right_once_d_k_is_a_quotient(self):
        x = [0] * 16
        for root, order in self.ORDERS.items():
            c = self.coefficients(root, self.D / (z - root) ** order)
            for j, weight in enumerate(reversed(c)):
                for m in range(16):
                    x[m] += weight * (comb(m, j) * root ** (m - j) if root else int(m == j))
        assert x == divided(self.TOP, self.BOTTOM, range(16))

    def test_the_three_coefficients_that_are_written_out(self):
        root = Rational(1, 2)
        D_k = self.D / (z - root) ** 4
        N, D = ([p.diff(z, j).subs(z, root) for j in range(3)] for p in (self.N, D_k))
        c0 = N[0] / D[0]
        c1 = (N[1] - c0 * D[1]) / D[0]
        c2 = (N[2] - c0 * D[2] - 2 * c1 * D[1]) / (2 * D[0])
        assert [c0, c1, c2] == self.coefficients(root, D_k)[:3]

    def test_the_package(self):
        assert_package_inverts(self.TOP, self.BOTTOM, "juric")


def printed_second_example(m, A, B, r, sine):
    S0 = A * r * comb(m - 3, 2) * sine(m - 1) + B * comb(m - 4, 2) * sine(m)
    S1 = A * r * m * (m - 4) * sine(m - 3) + B * (m - 1) * (m - 5) * sine(m - 2)
    S2 = A * r * comb(m, 2) * sine(m - 5) + B * comb(m - 1, 2) * sine(m - 5)
    return r ** (m - 6) * (S0 + S1 + S2) / (16 * sine(1) ** 5)


def mended_second_example(m, A, B, r, sine):
    if m < 6:
        return A * int(m == 5)
    S0 = A * r * comb(m - 3, 2) * sine(m) + B * comb(m - 4, 2) * sine(m - 1)
    S1 = A * r * m * (m - 4) * sine(m - 2) + B * (m - 1) * (m - 5) * sine(m - 3)
    S2 = A * r * comb(m, 2) * sine(m - 4) + B * comb(m - 1, 2) * sine(m - 5)
    return r ** (m - 6) * (S0 - S1 + S2) / (16 * sine(1) ** 5)


class TestSecondExample:
    TEXT = "(Az + B)/(z^2 - 2az + a^2 + b^2)^3"
    CASES = [(2, 3, HALF, THIRD), (-1, 4, *PAIRS[0]), (5, 0, *PAIRS[1]), (0, 1, 0, 1)]
    INDICES = range(-2, 18)

    def test_a_and_b_are_swapped_in_print(self):
        polar, expected = exact_polar(HALF, THIRD), divided([2, 3], quadratic(HALF, THIRD, 3), [5])
        assert [2 * f0(5, 3, *polar) + 3 * f0(6, 3, *polar)] == [3] != expected
        mended = [2 * f0(m + 1, 3, *polar) + 3 * f0(m, 3, *polar) for m in self.INDICES]
        assert mended == divided([2, 3], quadratic(HALF, THIRD, 3), self.INDICES)

    def test_the_printed_sums_are_wrong(self):
        printed = printed_second_example(6, 2, 3, *exact_polar(HALF, THIRD))
        assert float(printed) == pytest.approx(60.74, abs=5e-3)
        assert divided([2, 3], quadratic(HALF, THIRD, 3), [5, 6, 7]) == [2, 9, Fraction(113, 6)]

    @pytest.mark.parametrize(("A", "B", "a", "b"), CASES)
    def test_the_mended_sums_are_right(self, A, B, a, b):
        mended = [mended_second_example(m, A, B, *exact_polar(a, b)) for m in self.INDICES]
        assert mended == divided([A, B], quadratic(a, b, 3), self.INDICES)

    @every_method
    def test_the_symbolic_answer_is_real_and_right(self, method):
        x = zt.inverse(self.TEXT, method)
        assert not x.expr.has(I)
        symbols = {symbol.name: symbol for symbol in x.expr.free_symbols}
        for A, B, a, b in self.CASES:
            chosen = {symbols[s]: Rational(v) for s, v in zip("ABab", (A, B, a, b), strict=True)}
            expected = divided([A, B], quadratic(a, b, 3), self.INDICES)
            assert values(x.expr.xreplace(chosen), self.INDICES) == close_to(expected)

    def test_the_complex_coefficients_that_are_left_to_the_reader(self):
        p = Rational(1, 2) + I / 3
        cancelled = (2 * z + 3) / (z * (z - p.conjugate()) ** 3)
        weights = [cancelled.diff(z, 2 - j).subs(z, p) / factorial(2 - j) for j in range(3)]
        x = [
            3 / abs(p) ** 6 * int(m == 0)
            + 2
            * sp.re(sp.expand(sum(w * comb(m, j) * p ** (m - j) for j, w in enumerate(weights))))
            for m in range(10)
        ]
        assert x == divided([2, 3], quadratic(HALF, THIRD, 3), range(10))


class TestPowersOfZ:
    @every_method
    @pytest.mark.parametrize("k", [-3, 0, 1, 2])
    def test_a_power_is_one_impulse(self, method, k):
        assert values(zt.inverse(z**k, method).expr, range(-4, 5)) == [
            int(m == -k) for m in range(-4, 5)
        ]

    @every_method
    def test_a_positive_power_starts_before_zero_and_the_steps_say_so(self, method):
        assert_package_inverts([1, 0, 0, 0], [1, -HALF], method)
        assert "before" in " ".join(s.text for s in zt.inverse("z^3/(z - 1/2)", method).steps)

    def test_a_unilateral_sum_would_lose_that_impulse(self):
        x = divided([1, 0, 2], [1], range(-2, 6))
        assert sum(value * z**-m for m, value in enumerate(x, -2)) == z**2 + 2
        assert sum(value * z**-m for m, value in enumerate(x[2:])) == 2


class TestNearTheRealAxis:
    def test_the_formula_cancels_in_floating_point(self):
        a, b = Fraction(9, 10), Fraction(1, 10**5)
        theta, indices = atan2(b, a), range(8, 20)
        rough = [f0(m, 4, hypot(a, b), lambda j: sin(j * theta)) for m in indices]
        exact = divided([1], quadratic(a, b, 4), indices)
        assert max(abs(got / true - 1) for got, true in zip(rough, exact, strict=True)) > 1

    @pytest.mark.parametrize("k", [1, 2, 3])
    def test_its_limit_is_a_real_pole_of_twice_the_order(self, k):
        theta, r, indices = sp.Symbol("theta"), Rational(9, 10), range(2 * k, 2 * k + 3)
        limits = [sp.limit(f0(m, k, r, lambda j: sp.sin(j * theta)), theta, 0) for m in indices]
        assert limits == [comb(m - 1, 2 * k - 1) * r ** (m - 2 * k) for m in indices]
        assert limits == divided([1], quadratic(Fraction(9, 10), 0, k), indices)

    @pytest.mark.parametrize("k", [1, 4, 8])
    @pytest.mark.parametrize("a", [Fraction(9, 10), Fraction(-1), 0])
    @pytest.mark.parametrize("b", [Fraction(1, 100), Fraction(1, 10**8), 0])
    def test_plotted_values_are_right_there_and_nearby(self, a, b, k):
        exact = divided([1], quadratic(a, b, k), range(50))
        expected = pytest.approx([float(value) for value in exact], rel=1e-9)
        assert list(zt.inverse(1 / ((z - a) ** 2 + b * b) ** k).samples(0, 50)) == expected
        assert list(samples(float(a), float(b), k, 0, 1, 50)) == expected

    @every_method
    def test_substituting_zero_into_the_symbolic_answer(self, method):
        x, indices = zt.inverse("1/(z^2 - 2az + a^2 + b^2)^2", method), range(-2, 12)
        real_pole = divided([1], raised([1, -HALF], 4), indices)
        assert values(x.subs(a="1/2", b=0).expr, indices) == close_to(real_pole)
        assert values(x.subs(a=0, b=0).expr, indices) == [int(m == 4) for m in indices]


class TestTableOfPairs:
    """Every row is right as printed. A row for a simple pole is the case q = 1."""

    INDICES = range(14)

    @every_method
    def test_pole_at_the_origin(self, method):
        assert divided([5], [1, 0, 0, 0], self.INDICES) == [5 * (m == 3) for m in self.INDICES]
        assert_package_inverts([5], [1, 0, 0, 0], method)

    @pytest.mark.parametrize("q", range(1, 5))
    def test_real_pole(self, q):
        r, bottom = -THIRD, raised([1, THIRD], q)
        row = [
            5 * r ** (m - q + 1) / factorial(q - 1) * prod(m - i for i in range(q - 1))
            for m in self.INDICES
        ]
        assert row == divided([5, 0], bottom, self.INDICES)
        assert_package_inverts([5, 0], bottom, "complex_pfe")

    @pytest.mark.parametrize("q", range(1, 5))
    def test_complex_poles(self, q):
        (a, b), weight = PAIRS[0], 5 - 12 * I
        p = Rational(a) + I * Rational(b)
        half = sp.Poly(weight * z * (z - p.conjugate()) ** q, z).all_coeffs()
        top, bottom = [Fraction(str(2 * sp.re(c))) for c in half], quadratic(a, b, q)
        size = 2 * abs(weight) * abs(p) ** (n - q + 1) / factorial(q - 1)
        wave = sp.cos((n - q + 1) * sp.arg(p) + sp.arg(weight))
        row = size * wave * prod(n - i for i in range(q - 1))
        assert values(row, self.INDICES) == close_to(divided(top, bottom, self.INDICES))
        assert_package_inverts(top, bottom, "complex_pfe")


xi, eta, r, turn = sp.symbols("xi eta r turn")  # turn is e^(iθ)


def weight(t, k):
    return polynomial_binomial(n - 1, t) * perm(2 * k - 2 - t, k - 1)


def inner_sum(j, k):
    return sp.expand(sum(weight(t, k) * comb(t, j) * (-1) ** t for t in range(j, k)))


def leibniz_sum(k, base):
    return sum(weight(t, k) * base**t for t in range(k))


def derivative(k):
    """D over ξ^(n-1), which leaves a rational function of n, ξ and η."""
    D = sp.diff(xi ** (n - 1) / (xi - eta) ** k, xi, k - 1)
    return D.replace(lambda e: e.is_Pow and e.exp.has(n), lambda e: xi ** (e.exp - n + 1))


def is_zero(rational):
    return sp.expand(sp.numer(sp.together(rational))) == 0


@small_k
class TestAppendixA:
    def test_the_residues_are_those_of_the_integrand_and_not_of_x(self, k):
        p = Rational(1, 2) + I / 3

        def both_residues(factor):
            upper = sp.diff(factor / (z - p.conjugate()) ** k, z, k - 1).subs(z, p)
            return 2 * sp.re(sp.expand(upper)) / factorial(k - 1)

        indices = range(1, 2 * k + 3)
        assert both_residues(sp.S.One) == 0
        expected = divided([1], quadratic(HALF, THIRD, k), indices)
        assert [both_residues(z ** (m - 1)) for m in indices] == expected

    def test_leibniz_rule(self, k):
        terms = [
            comb(k - 1, t) * sp.ff(n - 1, t) * (-1) ** (k - 1 - t) * sp.rf(k, k - 1 - t)
            for t in range(k)
        ]
        total = sum(c * xi**-t * (xi - eta) ** (t + 1 - 2 * k) for t, c in enumerate(terms))
        assert is_zero(derivative(k) - total)
        assert all(is_zero(c - (-1) ** (k - 1 - t) * weight(t, k)) for t, c in enumerate(terms))

    def test_the_common_factor_taken_out(self, k):
        front = (-1) ** (k - 1) * (xi - eta) ** (1 - 2 * k)
        assert is_zero(derivative(k) - front * leibniz_sum(k, (eta - xi) / xi))

    @pytest.mark.parametrize("side", [1, -1])
    def test_d_and_its_conjugate_in_polar_form(self, k, side):
        two_i_sine = turn - 1 / turn
        front = (-1) ** (k - 1) * r ** (1 - 2 * k) * (side * two_i_sine) ** (1 - 2 * k)
        polar = derivative(k).subs({xi: r * turn**side, eta: r / turn**side})
        assert is_zero(polar - front * leibniz_sum(k, turn ** (-2 * side) - 1))

    def test_the_expansion_needs_the_minus_sign_that_one_sentence_drops(self, k):
        sorted_sum = sum((-1) ** j * inner_sum(j, k) * turn ** (-2 * j) for j in range(k))
        assert is_zero(leibniz_sum(k, turn**-2 - 1) - sorted_sum)
        assert is_zero(leibniz_sum(k, turn**2 - 1) - sorted_sum) == (k == 1)

    def test_the_powers_of_i_cancel(self, k):
        assert (-1) ** (k - 1) * (2 * I) ** (1 - 2 * k) * 2 * I == Rational(1, 2 ** (2 * k - 2))

    def test_the_double_sum_is_the_sequence(self, k):
        radius, sine = exact_polar(*PAIRS[1])
        indices = range(2 * k, 2 * k + 8)
        x = [
            radius ** (m - 2 * k)
            / (factorial(k - 1) * sine(1) ** (2 * k - 1) * 2 ** (2 * k - 2))
            * sum((-1) ** j * sine(m - 2 * j - 1) * inner_sum(j, k).subs(n, m) for j in range(k))
            for m in indices
        ]
        assert x == divided([1], quadratic(*PAIRS[1], k), indices)

    def test_the_inner_sums_roots_and_leading_coefficient(self, k):
        for j in range(k):
            polynomial = sp.Poly(inner_sum(j, k), n)
            assert polynomial.all_roots() == [*range(1, j + 1), *range(k + 1 + j, 2 * k)]
            assert polynomial.LC() == (-1) ** (k - 1) * comb(k - 1, j)

    def test_the_inner_sum_rewritten_as_an_alternating_sum(self, k):
        """Term by term, since at a root both totals are 0 whatever the factor in front."""
        for j, rho in combinations(range(k), 2):
            sigma = k - 1 - j
            nu = sigma + j - rho - 1
            assert -1 <= nu <= sigma - 2
            front = Rational((-1) ** j * factorial(k + rho - 1), factorial(j) * factorial(sigma))
            for w in range(sigma + 1):
                product = prod(2 * sigma + j - w - i for i in range(nu + 1))
                assert product * factorial(sigma + rho - w) == factorial(2 * sigma + j - w)
                term = weight(j + w, k).subs(n, k + rho) * comb(j + w, j) * (-1) ** (j + w)
                assert term == front * product * comb(sigma, w) * (-1) ** w

    def test_too_few_balls_cannot_fill_every_box(self, k):
        ways = [
            sum((k - w) ** balls * comb(k, w) * (-1) ** w for w in range(k + 1))
            for balls in range(k + 1)
        ]
        assert ways == [0] * k + [factorial(k)]

    def test_the_inner_sum_is_a_product_of_two_binomials(self, k):
        for j in range(k):
            product = polynomial_binomial(n - 1, j) * polynomial_binomial(n - k - 1 - j, k - 1 - j)
            assert is_zero(inner_sum(j, k) - (-1) ** (k - 1) * factorial(k - 1) * product)

    def test_without_its_step_the_polynomial_form_holds_from_n_1_only(self, k):
        polar = exact_polar(*PAIRS[0])
        early = [f0(m, k, *polar, sp.binomial) for m in range(2 * k)]
        assert early == [-(polar[0] ** (-2 * k))] + [0] * (2 * k - 1)


@small_k
def test_appendix_b_convolution(k):
    p, indices = Rational(1, 2) + I / 3, range(2 * k + 5)

    def mode(m, pole):
        return comb(m - 1, m - k) * pole ** (m - k)

    x = [
        sp.expand(sum(mode(m, p) * mode(total - m, p.conjugate()) for m in range(k, total - k + 1)))
        for total in indices
    ]
    assert x == divided([1], quadratic(HALF, THIRD, k), indices)
