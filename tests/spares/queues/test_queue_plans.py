"""Crews, shelves and funds, against enumeration and independent reference values."""

import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from reliability_lessons import InputError, life
from reliability_lessons.spares import queues
from tests.support import ROOT

REFERENCE = json.loads((ROOT / "tests/book/recomputed/papers.json").read_text(encoding="utf-8"))
COSTS = {"spare_cost": 100, "downtime_cost": 0.7, "horizon": 5000}


def idle_by_hand(load, machines, stock, crews, method):
    weights = [1.0]
    for k in range(machines + stock):
        running = machines if method == "paper" else min(machines, machines + stock - k)
        weights.append(weights[-1] * load * running / min(k + 1, crews))
    return sum(max(k - stock, 0) * weight for k, weight in enumerate(weights)) / sum(weights)


@settings(max_examples=40)
@given(
    st.floats(0.05, 1.5),
    st.integers(1, 4),
    st.floats(1, 10),
    st.floats(1, 30),
    st.floats(0, 25),
    st.sampled_from(["exact", "paper"]),
)
def test_the_crew_plan_equals_enumeration(load, machines, price, wage, loss, method):
    costs = {"spare_cost": price, "crew_cost": wage, "downtime_cost": loss, "horizon": 1}
    plan = queues.crew_plan(load, 1, machines=machines, method=method, **costs)
    best = min(
        n * price + c * wage + loss * idle_by_hand(load, machines, n, c, method)
        for n in range(40)
        for c in range(1, 16)
    )
    assert plan.cost == pytest.approx(best)
    assert plan.idle_machines == pytest.approx(idle_by_hand(load, machines, plan.spares, plan.crews, method))


def test_an_overloaded_crew_gets_a_finite_stock_of_cheap_spares():
    plan = queues.crew_plan(2, 1, spare_cost=1e-3, downtime_cost=1e3, horizon=1, crews=1)
    assert plan.spares == min(range(60), key=lambda n: n / 1e3 + 1e3 * idle_by_hand(2, 1, n, 1, "exact"))
    assert plan.output == pytest.approx(0.5, abs=1e-5)


def test_the_best_crew_for_a_fixed_stock():
    plan = queues.crew_plan(1, 1, crew_cost=0.01, spares=1, **COSTS)
    assert (plan.spares, plan.crews, plan.cost) == (1, 2, pytest.approx(100 + 100 + 3500 / 5))


@pytest.mark.parametrize(("load", "stands", "printed"), [(0.4, 1, 5), (1.4, 2, 10), (0.4, 2, 3), (1.4, 3, 7)])
def test_the_tail_rule_keeps_its_promise(load, stands, printed):
    due, row = REFERENCE["stands-spares"], f"rho={load}, stands={stands}"
    stock = queues.shelf_stock(load, 1, stands, 0.99)
    assert stock.spares == due[f"{row}: spares, tail rule"] and stock.empty_share <= 0.01
    empty = queues.waiting_queue(load, 1, stands).at_least(printed)
    assert empty == pytest.approx(due[f"{row}: probability of an empty shelf at the printed spares"])


def test_the_papers_rule_says_when_it_misses():
    assert "misses the target" in repr(queues.shelf_stock(1.4, 1, 2, 0.99, rule="paper"))
    assert "misses" not in repr(queues.shelf_stock(1.4, 1, 2, 0.99))
    assert queues.shelf_stock(1, 1, 5000, 0.99, rule="paper").spares == 5000


def test_the_wait_for_a_spare_with_one_stand():
    stock = queues.shelf_stock(0.02, 20, 1, 0.99)
    assert stock.mean_delay == pytest.approx(0.4**6 * 20 / 0.6)


def test_the_reference_fund():
    due, shop = REFERENCE["fund-own"], queues.waiting_queue(3, 1, 4)
    fund = queues.exchange_fund(shop, 1, 25, last_state=40)
    assert (shop.probability(0), fund.size, fund.cost) == pytest.approx(
        (due["p0"], due["best fund"], due["yearly cost"])
    )


@given(
    st.floats(0.1, 3.6), st.floats(0, 200), st.sampled_from(["all", "shelf"]), st.none() | st.integers(1, 30)
)
def test_the_fund_equals_enumeration(load, fine, holding, last):
    shop, count, sizes = queues.waiting_queue(load, 1, 4), np.arange(500), np.arange(90)[:, None]
    chances = shop.probability(count)
    kept = sizes[:, 0] if holding == "all" else np.maximum(sizes - count, 0) @ chances
    costs = kept + fine * np.maximum(count - sizes, 0) @ (chances * (count <= (last or 500)))
    fund = queues.exchange_fund(shop, 1, fine, holding=holding, last_state=last)
    assert (fund.cost, costs[fund.size]) == pytest.approx((costs.min(), costs.min()), abs=1e-9)
    other = queues.exchange_fund(shop, 1, fine, holding=holding, last_state=last, size=7)
    assert other.cost == pytest.approx(costs[7], abs=1e-9)


@pytest.mark.parametrize("shop", [queues.waiting_queue(3.9, 1, 4), queues.loss_queue(3.9, 1, 4)])
@pytest.mark.parametrize("journey", [2, [1, 3], life.Weibull.from_moments(2, variation=0.7)])
def test_units_on_the_road_are_poisson_whatever_the_law(shop, journey):
    count, out = np.arange(400), queues.with_transit(shop, 3.9, journey)
    due = np.convolve(shop.probability(count), stats.poisson.pmf(count, 7.8))[:400]
    assert out.probability(count) == pytest.approx(due, rel=1e-9, abs=1e-30)
    assert (out.mean, out.std**2) == pytest.approx((shop.mean + 7.8, shop.std**2 + 7.8))


@pytest.mark.parametrize(("shape", "mean"), [(0.5, 3), (1, 6), (4, 900), (400, 2)])
def test_the_papers_mixture_over_a_gamma_journey_is_negative_binomial(shape, mean):
    empty, count = queues.birth_death([0], [1]), np.arange(3000)
    road = queues.with_transit(empty, 1, life.Gamma(shape, mean / shape), method="paper")
    assert road.probability(count) == pytest.approx(
        stats.nbinom.pmf(count, shape, shape / (shape + mean)), abs=1e-9
    )


def test_the_papers_mixture_over_other_journeys():
    empty = queues.birth_death([0], [1])
    due = integrate.quad(lambda t: stats.poisson.pmf(4, 3 * t) * stats.lognorm.pdf(t, 0.8), 0, np.inf)[0]
    assert queues.with_transit(empty, 3, life.Lognormal(0, 0.8), "paper").probability(4) == pytest.approx(due)
    assert queues.with_transit(empty, 3, [0, 1, 1], "paper").probability(0) == pytest.approx(
        (1 + 2 / math.e**3) / 3
    )
    assert queues.with_transit(empty, 3, life.Normal(10, 1), "paper").std ** 2 == pytest.approx(30 + 9)


def test_the_ageing_fund_names_the_year_of_overload():
    plan = queues.ageing_fund(5, 0.1, 1, 1, 25, onset=2.5, growth=2, years=7)
    assert plan.loads == pytest.approx([0.5, 0.5, 0.6, 0.8, 1, 1.2, 1.4])
    sizes = [math.ceil(math.log(1 / 25) / math.log(load)) - 1 for load in (0.5, 0.5, 0.6, 0.8)]
    assert [fund and fund.size for fund in plan.funds] == [*sizes, None, None, None]
    assert (plan.overload_time, plan.overload_year) == (5, 5)
    assert "In year 5" in repr(plan) and "year 7 needs at least 2" in plan.message


def test_a_shop_that_lasts_and_one_that_never_coped():
    lasting = queues.ageing_fund(5, 0.1, 1, 1, 25, onset=0, growth=0, years=2)
    assert (lasting.overload_time, lasting.overload_year) == (None, None) and "every year" in lasting.message
    swamped = queues.ageing_fund(50, 0.1, 1, 1, 25, onset=3, growth=1, years=2)
    assert (swamped.overload_time, swamped.overload_year, swamped.funds) == (0, 1, (None, None))


SHOP = queues.waiting_queue(3, 1, 4)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: queues.crew_plan(1, 1, **COSTS), "Give crew_cost, or fix crews"),
        (lambda: queues.crew_plan(1, 1, crews=1, **COSTS | {"spare_cost": 0}), "Give spare_cost"),
        (lambda: queues.crew_plan(1, 1, crews=0, **COSTS), "crews"),
        (lambda: queues.crew_plan(1, 1, crews=1, method="book", **COSTS), "exact, paper"),
        (lambda: queues.shelf_stock(1, 1, 2, 1), "required"),
        (lambda: queues.shelf_stock(1, 1, 2, 99), "required"),
        (lambda: queues.exchange_fund(3, 1, 25), "must be a queue"),
        (lambda: queues.exchange_fund(SHOP, 0, 25), "holding_cost"),
        (lambda: queues.with_transit(SHOP, 3, [1, -1]), "item 2"),
        (lambda: queues.with_transit(SHOP, 3, []), "transit_time"),
        (lambda: queues.with_transit(SHOP, 3, 1e9), "one unit of time"),
        (lambda: queues.ageing_fund(5, 0.1, 1, 1, 25, onset=1, growth=1, years=8760), "in years"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()
