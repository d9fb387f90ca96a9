"""Inspection periods against closed forms, plain sums and simulation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from reliability_lessons import InputError, life, maintenance

STEADY = life.Exponential(0.002)
COSTS = {"cost_exchange": 5000, "hourly_loss": 100, "cost_inspection": 100, "cost_repair": 500}
BOOK = COSTS | {"exchange_time": 20, "inspection_time": 2, "unused_life": 10}


def test_hidden_failures_at_a_constant_rate():
    plan = maintenance.inspection_period(STEADY, 300, 5000, 100)
    assert (plan.decision, plan.period) == ("inspect", pytest.approx(60.0824, abs=1e-4))
    periods = np.array([0.01, 1, 5, 60, 5000])
    q = -np.expm1(-0.002 * periods)
    assert plan.cost_rate_at(periods) == pytest.approx((300 + 5000 * q + 100 * (periods - 500 * q)) / periods)


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.floats(0.8, 40), st.floats(5, 2000))
def test_no_period_beats_the_answer_by_the_plain_sum(shape, visit):
    reference = stats.weibull_min(shape, scale=1000)

    def cost(period):
        visits = np.exp(-(np.minimum(np.arange(0, 60_000, period) / 1000, 700 ** (1 / shape)) ** shape)).sum()
        return (visit * visits + 5000 + 100 * (visits * period - mean)) / (visits * period)

    mean, plan = reference.mean(), maintenance.inspection_period(life.Weibull(shape, 1000), visit, 5000, 100)
    assert plan.cost_rate == pytest.approx(cost(plan.period), rel=1e-7)
    assert plan.cost_rate <= min(map(cost, np.geomspace(8, 3000, 150))) * (1 + 1e-7)


def test_hidden_failures_agree_with_simulation():
    plan = maintenance.inspection_period(life.Gamma(3, 300), 300, 5000, 100)
    lives = np.random.default_rng(1).gamma(3, 300, 500_000)
    visits = np.ceil(lives / plan.period)
    spent = 300 * visits + 5000 + 100 * (visits * plan.period - lives)
    assert plan.cost_rate == pytest.approx(spent.sum() / (visits.sum() * plan.period), rel=0.003)


@pytest.mark.parametrize("costs", [(300, 50_000), (46_000, 5000), (1e12, 0)])
def test_a_unit_that_earns_less_than_its_upkeep_is_not_inspected(costs):
    plan = maintenance.inspection_period(STEADY, *costs, hourly_loss=100)
    assert (plan.decision, plan.period, plan.cost_rate) == ("run to failure", None, 100)


def test_the_books_closed_form_misses_its_own_minimum():
    plan = maintenance.book_inspection_period(STEADY, **BOOK, shares=(0.5, 0.3))
    found = plan.closed_form, plan.cost_rate_at(plan.closed_form), plan.period, plan.cost_rate
    assert found == pytest.approx((18.1912, 32.6955, 90.2376, 22.4099), abs=1e-4)
    assert "reconstructed" in repr(plan)


def test_the_books_cost_may_have_no_minimum():
    plan = maintenance.book_inspection_period(STEADY, **BOOK, shares=(0.5, 0.1))
    assert (plan.decision, plan.cost_rate, plan.closed_form) == (
        "run to failure",
        10,
        pytest.approx(19.0111, 1e-5),
    )
    fixed = maintenance.book_inspection_period(STEADY, **BOOK, times=(50, 8))
    assert fixed.closed_form == pytest.approx((300 + 1000 * (1 - np.exp(-0.1))) / (0.002 * (8300 - 300)))
    assert fixed.period is None and (np.diff(fixed.cost_rate_at(np.geomspace(1, 1e5, 99))) < 0).all()
    dear = maintenance.book_inspection_period(STEADY, **BOOK | {"cost_inspection": 1e5}, times=(50, 8))
    assert dear.closed_form is None and "nan" not in repr(dear)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({}, "either shares"),
        ({"shares": (0.5, 0.3), "times": (1, 1)}, "either shares"),
        ({"shares": 0.5}, "two numbers"),
        ({"shares": (0.5, 3)}, "between 0 and 1"),
        ({"times": (5, -1)}, "times"),
        ({"times": (5, 1), "unused_life": -1}, "unused_life"),
    ],
)
def test_bad_input_is_named(more, message):
    with pytest.raises(InputError, match=message):
        maintenance.book_inspection_period(STEADY, **BOOK | more)
