"""Crow-AMSAA against the NIST/SEMATECH e-Handbook (section 8.4.5.2), Bessel functions and simulation."""

import math

import mpmath
import numpy as np
import pytest

from reliability_lessons import InputError, design

NIST = [5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478]  # hours; the test ended at 1500


def test_the_published_answers():
    fit = design.reliability_growth(NIST, 1500)
    assert [fit.exponent, fit.coefficient, fit.mtbf] == pytest.approx(
        [0.483506, 0.2913003, 310.234], rel=1e-6
    )
    bounds = fit.mtbf_bounds(0.8, method="nist")
    assert [bounds.lower, bounds.upper] == pytest.approx([157.7138, 548.5566], rel=1e-6)
    assert design.reliability_growth(NIST, 1500, unbiased=False).mtbf == pytest.approx(279.210611126)


def test_mtbf_is_one_over_the_slope_of_the_failures():
    fit = design.reliability_growth(NIST, 1500)
    assert fit.mtbf_at(3000) == pytest.approx(1 / np.diff(fit.expected_failures([2999.5, 3000.5]))[0])


def test_time_stopped_bounds_solve_crows_equations():
    fit = design.reliability_growth(NIST, 1500)
    bounds, scale = fit.mtbf_bounds(0.8), 1500 * sum(math.log(1500 / t) for t in NIST)

    def at_most(count, mtbf):
        x = mpmath.mpf(scale / mtbf)
        terms = (x**n / (math.factorial(n) * math.factorial(n - 1)) for n in range(1, count + 1))
        return float(sum(terms) / (mpmath.sqrt(x) * mpmath.besseli(1, 2 * mpmath.sqrt(x))))

    assert [at_most(10, bounds.lower), at_most(9, bounds.upper)] == pytest.approx([0.1, 0.9])


@pytest.mark.parametrize("count", [3, 12, 3000])
def test_failure_stopped_bounds_cover_the_truth(count):
    rng = np.random.default_rng(count)
    times = (rng.exponential(size=(max(1500, 120_000 // count), count)).cumsum(axis=1) / 0.3) ** 2  # b = 0.5
    end, fit = times[:, -1], design.reliability_growth(times[0])
    estimates, truth = end * np.log(end[:, None] / times).sum(axis=1) / (count * (count - 2)), end**0.5 / 0.15
    assert fit.mtbf == pytest.approx(estimates[0])
    bounds, within = fit.mtbf_bounds(0.8), 3.5 * 0.3 / len(times) ** 0.5
    assert np.mean(truth < estimates * bounds.lower / fit.mtbf) == pytest.approx(0.1, abs=within)
    assert np.mean(truth > estimates * bounds.upper / fit.mtbf) == pytest.approx(0.1, abs=within)


@pytest.mark.parametrize("timed", [True, False])
def test_at_a_constant_rate_the_exponent_is_unbiased_and_the_test_honest(timed):
    records = np.sort(np.random.default_rng(0).uniform(0, 100, (3000, 8)), axis=1)
    fits = [design.reliability_growth(times, 100 if timed else None) for times in records]
    assert np.mean([fit.exponent for fit in fits]) == pytest.approx(1, abs=0.025)
    assert np.mean([fit.trend.p_value < 0.1 for fit in fits]) == pytest.approx(0.1, abs=0.018)


def test_no_failures_give_a_one_sided_bound():
    fit = design.reliability_growth([], 1000)
    bounds = fit.mtbf_bounds(0.9)
    assert (bounds.lower, bounds.upper) == (pytest.approx(1000 / math.log(10)), math.inf)
    assert fit.trend is None and "one-sided" in repr(fit)
    assert "Too few" in repr(design.reliability_growth([300], 1000))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: design.reliability_growth([5, 35, 3]), "running total"),
        (lambda: design.reliability_growth(NIST, 1000), "no later than"),
        (lambda: design.reliability_growth([]), "Give its length"),
        (lambda: design.reliability_growth([0, 5]), "above 0"),
        (lambda: design.reliability_growth([9, 9, 9]), "just before the end"),
        (lambda: design.reliability_growth(NIST).mtbf_bounds(method="nist"), "stopped by the clock"),
        (lambda: design.reliability_growth(NIST).mtbf_bounds(90), "strictly between"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()
