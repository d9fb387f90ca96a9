"""Losses, the yearly effect and life-cycle cost, against year-by-year sums."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability_lessons import InputError, design

DUTY = {"loss_per_failure": 900, "hours_per_year": 3000, "years": 8, "discount_rate": 0.1}


def test_loss_is_the_mean_of_the_log_and_the_hourly_loss_a_ratio_of_totals():
    loss = design.failure_loss([100, 300], [0, 50], 10, downtime_loss=[20, 980], hours_down=[1, 9])
    assert (loss.failures, loss.total, loss.per_hour_down) == (2, 200 + 25 + 10 + 500, 100)
    assert design.failure_loss([100, 300]).per_hour_down is None


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.floats(0.5, 2), st.floats(2, 30), st.floats(-5000, 5000), st.floats(0, 9000), st.floats(0, 0.5))
def test_break_even_price_equalises_the_yearly_costs(ratio, years, saving, investment, rate):
    extras = {"new_service_life": years, "extra_investment": investment, "capital_rate": rate, "units": 7}
    result = design.yearly_effect(
        1e5, 1.1e5, service_life=9, output_ratio=ratio, running_saving=saving, **extras
    )
    old = (1 / 9 + rate) * 1e5 * ratio + saving
    assert (1 / years + rate) * result.break_even_price + rate * investment == pytest.approx(old)
    assert result.effect == pytest.approx(7 * (result.break_even_price - 1.1e5))


def test_sinking_fund_gives_the_net_present_value():
    result = design.yearly_effect(
        1e5, 104e3, service_life=9, running_saving=2000, depreciation="sinking fund"
    )
    assert result.effect == pytest.approx(sum(2000 / 1.15**year for year in range(1, 10)) - 4000)


def test_life_cycle_cost_against_simulated_years():
    costs = 900 * np.random.default_rng(0).poisson(3000 / 250, (100_000, 8)) + 400
    totals = 20_000 + costs @ 1.1 ** -np.arange(1, 9)
    result = design.life_cycle_cost(20_000, 250, service_cost=400, **DUTY)
    assert result.total == pytest.approx(totals.mean(), rel=1e-3)
    assert result.std == pytest.approx(totals.std(), rel=0.01)


def test_break_even_values_make_a_tie():
    ours, rival = design.life_cycle_cost(40_000, 500, **DUTY), design.life_cycle_cost(20_000, 250, **DUTY)
    assert design.life_cycle_cost(ours.break_even_price(rival), 500, **DUTY).total == pytest.approx(
        rival.total
    )
    assert design.life_cycle_cost(40_000, ours.break_even_mtbf(rival), **DUTY).total == pytest.approx(
        rival.total
    )
    assert design.life_cycle_cost(1e6, 500, **DUTY).break_even_mtbf(rival) == math.inf


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: design.failure_loss([]), "at least one"),
        (lambda: design.failure_loss([1, 2], [1, 2, 3]), "one length"),
        (lambda: design.failure_loss([1, math.nan]), "item 2"),
        (lambda: design.yearly_effect(1, 1, service_life=9, capital_rate=15), "0.15, not 15"),
        (lambda: design.yearly_effect(1, 1, service_life=0), "service_life"),
        (lambda: design.life_cycle_cost(1, 1, **DUTY | {"hours_per_year": 9000}), "8784"),
        (lambda: design.life_cycle_cost(1, 1, **DUTY | {"years": 0}), "years"),
        (lambda: design.life_cycle_cost(1, 1, **DUTY).break_even_price(5000), "rival"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()
