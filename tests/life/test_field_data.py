"""Late entry, a known shape, a threshold, groups and forecasts."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from reliability_lessons import InputError, NoEstimateError, life
from tests.life import reference
from tests.support import shared


def entered_late(rng, size=120, inspected=False):
    """Rows of Weibull(2.5, 600) lives. Two thirds were in use before the watch began, if they lasted that long."""
    entry, lives = rng.uniform(-250, 500, size).clip(0), 600 * rng.weibull(2.5, size)
    entry, lives = entry[lives > entry], lives[lives > entry]
    start, end = np.minimum(lives, entry + 400), np.where(lives < entry + 400, lives, np.inf)
    if inspected:
        cell = (np.arange(end.size) % 2 == 0) & (end < np.inf)
        start[cell] = (entry + 100 * np.floor((lives - entry) / 100))[cell]
        end[cell] = start[cell] + 100
    return np.column_stack([start, end, np.ones(end.size), entry])


def log_likelihood(name, params, rows):
    exact, alive = rows[:, 0] == rows[:, 1], rows[:, 1] == np.inf
    return reference.log_likelihood(
        name, params, rows[exact, 0], rows[alive, 0], rows[~exact & ~alive, :3], rows[:, 3]
    )


@pytest.mark.parametrize("name", reference.SINGLE)
@settings(max_examples=2)
@given(seed=st.integers(0, 10_000), inspected=st.booleans())
def test_late_entry_gives_the_peak_of_the_conditional_likelihood(name, seed, inspected):
    rows = entered_late(np.random.default_rng(seed), inspected=inspected)
    fit = life.fit(intervals=rows, law=name)

    def value(point):
        return log_likelihood(name, dict(zip(fit.params, point, strict=True)), rows)

    point = np.array(list(fit.params.values()))
    gradient, hessian = reference.derivatives(value, point, list(fit.standard_errors.values()))
    assert fit.log_likelihood == pytest.approx(value(point), rel=1e-9)
    assert gradient == pytest.approx(0, abs=3e-3)
    assert np.linalg.inv(-hessian).diagonal() == pytest.approx(1, rel=1e-2)


def test_published_power_transformers():
    table = np.genfromtxt(
        shared("checks/real/power_transformer.csv"), delimiter=",", skip_header=1, dtype=None
    )
    time, failed, entry = (table[name] for name in table.dtype.names) if table.dtype.names else table.T
    failed = failed.astype(bool)
    fit = life.fit(time[failed], time[~failed], entered=[*entry[failed], *entry[~failed]])
    assert fit.params == pytest.approx({"shape": 3.465974, "scale": 81.443}, rel=1e-5)


def test_kaplan_meier_with_late_entry_by_hand():
    # At 4 the units at risk are the first, second and fourth. The one that enters at 4 is not among them.
    steps = life.kaplan_meier([4, 7, 9], [8, 12], entered=[1, 2, 4, 3, 6])
    assert steps.at_risk.tolist() == [3, 4, 2] and steps.start == 1
    assert steps.reliability == pytest.approx([2 / 3, 1 / 2, 1 / 4]) and steps.median == 7
    assert life.kaplan_meier([5, 9], entered=[5, 0]).at_risk.tolist() == [2, 1]
    assert "fell to 0 before" in str(life.kaplan_meier([2, 9], entered=[0, 5]))


def test_the_median_agrees_with_lifelines():
    steps = life.kaplan_meier([3, 7, 7, 12, 19, 26, 41], [7, 15, 33])
    assert (steps.median, steps.median_bounds) == (19, (3, 41))
    assert life.kaplan_meier([3], [7, 15, 33]).median is None


@pytest.mark.parametrize("inspected", [False, True])
def test_the_points_of_a_plot_allow_for_late_entry(inspected):
    rows = entered_late(np.random.default_rng(3), 3000, inspected)
    paper = life.probability_paper(life.fit(intervals=rows[rows[:, 3] > 100]))
    assert paper.share_failed == pytest.approx(stats.weibull_min(2.5, scale=600).cdf(paper.times), abs=0.05)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"failures": [5, 9], "entered": [6, 0]}, "no later than the unit's own age"),
        ({"failures": [5, 9], "right_censored": [7], "entered": [1, 0]}, "must hold 3 ages"),
        ({"intervals": [(5, 5, 1, 7)]}, "age at entry"),
        ({"failures": [5, 9], "entered": [5, 9]}, "under observation"),
        ({"failures": [5, 9, 7, 3], "entered": [1, 0, 0, 0], "law": "two_exponentials"}, "entered late"),
        ({"failures": [310, 420, 505], "right_censored": [1, 0, 1]}, "failure flags"),
        ({"failures": [310, 420, 505], "right_censored": [1, 1, 1]}, "failure flags"),
        ({"failures": [310, 420, 505], "right_censored": [True, False, True]}, "(?i)true"),
        ({"failures": [5], "law": "gamma", "shape": 2}, "belongs to the Weibull distribution"),
    ],
)
def test_bad_input(arguments, words):
    with pytest.raises(InputError, match=words):
        life.fit(**arguments)


def test_survivors_of_one_year_are_not_taken_for_flags():
    assert life.fit([0.2, 0.5, 0.9], [1, 1, 1], law="exponential").mean == pytest.approx(4.6 / 3)


def test_a_known_shape_has_a_closed_form():
    running = np.array([400, 800, 900, 1300, 1500, 1500, 1700, 2000, 2100])
    fit, total = life.fit([1150], running, shape=2.5), 1150**2.5 + (running**2.5).sum()
    assert fit.params == pytest.approx({"shape": 2.5, "scale": total**0.4})
    assert fit.aic == pytest.approx(2 - 2 * reference.log_likelihood("weibull", fit.params, [1150], running))
    bound = fit.bounds(0.9)["scale"]
    for expected in (
        total / bound.lower**2.5,
        total / bound.upper**2.5,
    ):  # the Poisson deviance of one failure
        assert 2 * (expected - 1 - math.log(expected)) == pytest.approx(stats.chi2.ppf(0.9, 1))


def test_no_failures_give_lower_bounds_and_no_law():
    fit = life.fit([], [1500] * 12, shape=2.5)
    scale = fit.bounds(0.9)["scale"].lower
    assert stats.weibull_min(2.5, scale=scale).sf(1500) ** 12 == pytest.approx(0.1)
    assert fit.life_bounds(90, 0.9).lower == pytest.approx(stats.weibull_min(2.5, scale=scale).ppf(0.1))
    assert fit.reliability_bounds(1500, 0.9).lower == pytest.approx(0.1 ** (1 / 12))
    with pytest.raises(NoEstimateError, match="lower bound but no estimate"):
        life.Sum([fit])


WORN = 1000 + 500 * np.random.default_rng(8).weibull(2.2, 60)


def test_a_threshold_agrees_with_scipy():
    fit, (shape, threshold, scale) = (
        life.fit(WORN, law="weibull_threshold"),
        stats.weibull_min.fit(WORN, 2, loc=990),
    )
    assert fit.params == pytest.approx({"shape": shape, "scale": scale, "threshold": threshold}, rel=1e-4)
    point, errors = np.array(list(fit.params.values())), list(fit.standard_errors.values())
    _, hessian = reference.derivatives(
        lambda p: stats.weibull_min.logpdf(WORN, p[0], p[2], p[1]).sum(), point, errors
    )
    assert np.linalg.inv(-hessian).diagonal() == pytest.approx(1, rel=1e-2)


def test_bounds_with_a_threshold_lie_where_the_profile_has_dropped():
    fit = life.fit(WORN, law="weibull_threshold")

    def deviance(scale_and_threshold, start):
        def loss(p):
            scale, threshold = scale_and_threshold(*p)
            return min(-stats.weibull_min.logpdf(WORN, p[0], threshold, scale).sum(), 1e9)

        return 2 * (fit.log_likelihood + optimize.minimize(loss, start, method="Nelder-Mead").fun)

    b10, threshold = fit.life_bounds(90, 0.9), fit.bounds(0.9)["threshold"]
    for end in (b10.lower, b10.upper):
        found = deviance(lambda k, g, end=end: ((end - g) / (-math.log(0.9)) ** (1 / k), g), [2, 990])
        assert found == pytest.approx(2.7055, abs=0.01)
    for end in (threshold.lower, threshold.upper):
        assert deviance(lambda k, s, end=end: (s, end), [2, 500]) == pytest.approx(2.7055, abs=0.01)


@pytest.mark.parametrize(
    ("times", "words"),
    [
        (100 + stats.weibull_min(0.6).ppf(np.linspace(0.02, 0.98, 30)), "still rising"),
        ([20, 70, 85, 90, 95, 99], "of 0"),
    ],
)
def test_a_threshold_with_no_estimate_says_why(times, words):
    with pytest.raises(NoEstimateError, match=words):
        life.fit(times, law="weibull_threshold")


@given(st.integers(0, 10_000))
@settings(max_examples=10)
def test_log_rank_agrees_with_scipy(seed):
    rng = np.random.default_rng(seed)
    groups = {name: (rng.integers(2, 30, 12), rng.integers(2, 40, 5)) for name in "AB"}
    expected = stats.logrank(*(stats.CensoredData(a, right=b) for a, b in groups.values()))
    assert life.log_rank_test(groups).p_value == pytest.approx(expected.pvalue)


@pytest.mark.parametrize("inspected", [False, True])
def test_log_rank_keeps_its_level_with_late_entry(inspected):
    rng = np.random.default_rng(5)
    tests = [
        life.log_rank_test({k: entered_late(rng, 30 * k, inspected) for k in (1, 2, 3)}) for _ in range(150)
    ]
    assert stats.kstest([test.p_value for test in tests], "uniform").pvalue > 0.01
    longer = entered_late(rng, 90, inspected) * [2, 2, 1, 2]
    assert life.log_rank_test({"A": entered_late(rng, 90, inspected), "B": longer}).p_value < 1e-4


def test_a_group_may_have_no_failures():
    assert life.log_rank_test({"A": (range(2, 12), []), "B": ([], [15] * 10)}).p_value < 1e-4


def test_a_forecast_holds_the_failures_that_then_come():
    rng, held, widths = np.random.default_rng(6), 0, []
    for _ in range(60):
        lives, ages = 1000 * rng.weibull(2, 80), rng.uniform(100, 900, 80)
        fit, running = life.fit(lives[lives < ages], ages[lives >= ages]), lives >= ages
        found, law = fit.expected_failures(300), reference.frozen("weibull", fit.params)
        assert found.value == pytest.approx(np.sum(1 - law.sf(ages[running] + 300) / law.sf(ages[running])))
        held += found.lower <= np.sum(running & (lives < ages + 300)) <= found.upper
        widths.append((found.upper - found.lower) / np.ptp(stats.poisson.interval(0.9, found.value)))
    assert stats.binomtest(int(held), 60, 0.9, alternative="less").pvalue > 0.01
    assert 1 < np.median(widths) < 2  # wider than for a known law, but still of use
