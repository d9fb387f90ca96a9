import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from reliability_lessons import InputError, life


def test_values_worked_out_independently():
    assert life.availability(370, 99) == pytest.approx(0.788913, abs=5e-7)
    assert life.transient_availability(-370 * math.log(0.9), 370, 99) == pytest.approx(0.917055, abs=5e-7)
    assert life.mission_availability(life.Exponential(1 / 370), 99, 24) == pytest.approx(0.739364, abs=5e-7)
    valve = (0.99, 1e-5, 1e-3)
    assert life.actuation_readiness(*valve, demands=5) == pytest.approx(0.904834, abs=5e-7)
    assert life.actuation_readiness(*valve, test_interval=168) == pytest.approx(0.989192, abs=5e-7)
    assert life.mean_actuations(life.actuation_readiness(*valve)) == pytest.approx(50.5)
    assert life.environmental_protection([0.5, 1], [0.25, 0.1], [4, 2], 8760) == pytest.approx(
        0.99992009, abs=5e-9
    )
    assert life.safe_operation(1, -math.log(0.7), 0.9) == pytest.approx(0.964961, abs=5e-7)
    assert life.mean_safe_time(100, 0.9) == pytest.approx(1000)
    assert life.technical_utilisation(80, 5, 6, 4, 5) == 0.8


def test_installability():
    result = life.installability([30, 10], [15, 5], 30, 10, prices=[60, 30], installation_cost=10)
    assert list(vars(result).values()) == pytest.approx([100, 90, 40 / 70, 40 / 80, 0.9])


@given(st.floats(0.5, 5), st.floats(0, 900))
def test_mission_availability_is_the_integral(shape, mission):
    law = stats.weibull_min(shape, scale=400)
    expected = integrate.quad(law.sf, mission, np.inf, epsabs=1e-12)[0] / (law.mean() + 50)
    assert life.mission_availability(life.Weibull(shape, 400), 50, mission) == pytest.approx(
        expected, abs=1e-7
    )


@given(st.floats(0, 1), st.integers(1, 6), st.integers(1, 6))
def test_voting_is_a_binomial_tail(readiness, needed, spare):
    expected = stats.binom.sf(needed - 1, needed + spare, readiness)
    assert life.protection_success(readiness, needed + spare, needed) == pytest.approx(expected)


@pytest.mark.parametrize(("shape", "tolerance"), [(0.5, 1e-3), (1, 1e-5), (3, 1e-5), (40, 1e-5)])
def test_renewal_function_is_the_sum_of_convolutions(shape, tolerance):
    times = np.array([0, 0.01, 0.7, 2, 30]) * shape
    expected = sum(stats.gamma.cdf(times, shape * n) for n in range(1, 200))
    assert life.renewal_function(life.Gamma(shape, 1), times) == pytest.approx(expected, rel=tolerance)


def test_dispersion_and_trend():
    counts = [3, 9, 4, 12, 2]
    assert life.dispersion_test(counts).p_value == pytest.approx(stats.chisquare(counts).pvalue)
    assert life.trend_test([60, 80, 100], end=100).statistic == pytest.approx((80 - 50) / (100 / 6))
    assert life.trend_test([25, 75, 100]).p_value == 1


@pytest.mark.parametrize(
    ("plan", "units", "options", "total"),
    [
        ("NUN", 2, {}, 40),
        ("[NUT]", 5, {"duration": 50}, 190),
        ("NUr", 5, {}, 130),
        ("NUz", 4, {"withdrawals": [5, 70]}, 115),
        ("NRT", 5, {"duration": 50}, 250),
        ("NMT", 1, {"duration": 50}, 50),
        ("NRr", 5, {}, 150),
        ("NMr", 5, {}, 150),
    ],
)
def test_total_time(plan, units, options, total):
    assert life.total_time_on_test(plan, units, [10, 30], **options) == total


@given(st.integers(1, 500), st.floats(0.5, 0.99))
def test_chi_square_bounds_invert_the_poisson_law(failures, confidence):
    bounds, tail = life.mtbf_bounds(1000, failures, confidence), (1 - confidence) / 2
    assert stats.poisson.cdf(failures, 1000 / bounds.lower) == pytest.approx(tail)
    assert stats.poisson.sf(failures - 1, 1000 / bounds.upper) == pytest.approx(tail)
    stopped = life.mtbf_bounds(1000, failures, confidence, stop="failure", sides="lower")
    assert stopped.lower == pytest.approx(2000 / stats.chi2.ppf(confidence, 2 * failures))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: life.total_time_on_test("NUT", 5, [10]), "needs duration"),
        (lambda: life.total_time_on_test("NUT", 5, [60], duration=50), "within the test's duration"),
        (lambda: life.total_time_on_test("NUN", 5, [10]), "5 units cannot give 1"),
        (lambda: life.mtbf_bounds(10, 0, stop="failure"), "0 failures"),
        (lambda: life.mtbf(100, 0), "lower bound"),
        (lambda: life.availability([1, 2], [1, 2, 3]), "one length"),
        (lambda: life.actuation_readiness(1.2, 0, 1), "probability"),
        (lambda: life.protection_success(0.9, 2, needed=3), "at most"),
        (lambda: life.environmental_protection(1, 10, 5, period=20), "period"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()
