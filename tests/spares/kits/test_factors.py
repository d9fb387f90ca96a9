"""One part's availability against the paper's formulas in high precision, and against simulated stores."""

import heapq
import json
import math
import random
import re

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from reliability_lessons import InputError, life
from reliability_lessons.spares.kits import FleetProblem, _wear, part_availability
from tests.support import ROOT


def test_reference_values():
    cases = json.loads((ROOT / "tests/book/recomputed/papers.json").read_text(encoding="utf-8"))
    assert len(cases["kit-factors"]) == 12
    for name, value in cases["kit-factors"].items():
        policy, load, stock = re.fullmatch(r"(\w+), a=(.+), stock=(\d+)", name).groups()
        assert part_availability(int(stock), float(load), policy) == pytest.approx(value, abs=1e-8)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.floats(-8, 2.3), st.floats(0, 1.6))
def test_the_papers_formulas_in_high_precision(exponent, share):
    load = 10**exponent
    stock = int(share * (load + 4))
    with mp.workdps(60):
        a = mp.mpf(load)
        terms = [a**j / mp.factorial(j) for j in range(stock + 2)]
        continuous = 1 - terms[-1] / sum(terms)
        periodic = sum(1 - mp.exp(-a) * sum(terms[: j + 1]) for j in range(stock + 1)) / a
    assert part_availability(stock, load) == pytest.approx(float(continuous), rel=1e-12)
    assert part_availability(stock, load, "periodic") == pytest.approx(float(periodic), rel=1e-12)


@pytest.mark.parametrize("policy", ["continuous", "periodic"])
def test_extreme_loads(policy):
    assert part_availability([0, 10**30], 0, policy).tolist() == [1, 1]
    factors = part_availability([0, 499_999, 2_000_000], 1e6, policy)
    assert factors == pytest.approx([1e-6, 0.5, 1], rel=1e-5)


def one_part(load, **cells):
    """A fleet problem with a lead time and a period of one year, so that the load is the yearly demand."""
    row = {
        "id": "x",
        "quantity": 1,
        "mtbf_h": 6000 / load,
        "repairable": False,
        "price": 1,
        "delivery_days": 365,
    }
    ages = cells.pop("ages", "mixed")
    return FleetProblem({name: [cell] for name, cell in (row | cells).items()}, 6, 1000, 12, ages)


def agrees(runs, expected):
    runs = np.asarray(runs, dtype=float)
    error = stats.sem(runs)
    assert abs(runs.mean() - expected) < 3.9 * error and error < 0.03 * abs(expected)


def failures(rng, load, shape, until):
    """The sorted failure times of six positions that start new. Times are in lead times or periods."""
    count = int(1.3 * load / 6 * until) + 60
    times = (rng.weibull(shape, (6, count)) * 6 / load / math.gamma(1 + 1 / shape)).cumsum(axis=1)
    assert times[:, -1].min() > until
    return np.sort(times[times < until])


@pytest.mark.parametrize(
    "repair", [lambda rng: 1, lambda rng: rng.expovariate(1)], ids=["fixed", "exponential"]
)
def test_continuous_store_with_any_repair_law(repair):
    def run(rng):
        now, away, down = 0, [], 0
        for _ in range(1500):
            now += rng.expovariate(3)
            while away and away[0] < now:
                heapq.heappop(away)
            heapq.heappush(away, now + repair(rng))
            if len(away) > 3:
                back = heapq.heappop(away)
                down, now = down + back - now, back
        return down / now

    agrees([run(random.Random(seed)) for seed in range(30)], 1 - part_availability(3, 3))


@pytest.mark.parametrize(("stock", "load", "delay"), [(0, 5, 0.1), (3, 12, 0.07), (4, 6, 0.4), (5, 6, 2)])
def test_emergency_deliveries(stock, load, delay):
    def period(rng):
        now, shelf, down, calls = 0, stock, 0, 0
        while (now := now + rng.expovariate(load)) < 1:
            if shelf:
                shelf -= 1
            else:
                down, calls, now, shelf = down + min(delay, 1 - now), calls + 1, now + delay, stock
        return down, calls

    rng = random.Random(1)
    down, calls = np.transpose([period(rng) for _ in range(12_000)])
    agrees(down, 1 - part_availability(stock, load, "emergency", emergency_share=delay))
    problem = one_part(load, emergency_days=365 * delay)
    agrees(down, 1 - problem.kit([stock]).availability)
    agrees(calls, problem.emergency_orders([stock])[0])


def test_emergency_deliveries_too_slow_to_help_leave_the_periodic_policy():
    slow = part_availability(np.arange(30), 9, "emergency", emergency_share=1)
    assert slow == pytest.approx(part_availability(np.arange(30), 9, "periodic"), abs=1e-14)


@pytest.mark.parametrize(
    ("level", "batch", "shape"), [(3, 4, 1), (4, 1, 1), (0, 9, 1), (3, 2, 3), (4, 3, 0.7)]
)
def test_reorder_level(level, batch, shape):
    def run(rng):
        demands, moments = failures(rng, 4, shape, 600), rng.uniform(50, 600, 3000)
        position, arrivals = level + batch, []
        for time in demands:
            if (position := position - 1) == level:
                position += batch
                arrivals.append(time + 1)
        net = level + batch - np.searchsorted(demands, moments) + batch * np.searchsorted(arrivals, moments)
        return np.mean(net < 0), np.mean(np.maximum(-net, 0))

    short, waiting = np.transpose([run(np.random.default_rng(seed)) for seed in range(40)])
    stock = level + batch
    for rule in (
        {"reorder_level": level},
        {"order_quantity": batch},
        {"reorder_level": level, "order_quantity": batch},
    ):
        agrees(short, 1 - part_availability(stock, 4, "reorder", shape=shape, positions=6, **rule))
        problem = one_part(4, shape=shape, **rule)
        agrees(short, 1 - problem.kit([stock]).availability)
        agrees(waiting, problem.backorders([stock])[0])


@pytest.mark.parametrize("ages", ["new", "mixed"])
@pytest.mark.parametrize(("shape", "load", "stock"), [(1, 8, 7), (3, 8, 4), (0.6, 8, 9), (6, 40, 33)])
def test_periodic_store_with_wear(shape, load, stock, ages):
    rng, start = np.random.default_rng(2), 0 if ages == "new" else 25
    waiting = []
    for _ in range(2500):
        demands = failures(rng, load, shape, start + 1)
        late = start + 1 - demands[demands > start][stock:]
        waiting.append((late[:1].sum(), late.sum()))
    short, backorders = np.transpose(waiting)
    agrees(1 - short, part_availability(stock, load, "periodic", shape=shape, positions=6, ages=ages))
    problem = one_part(load, shape=shape, ages=ages)
    assert backorders.mean() == pytest.approx(problem.backorders([stock])[0], abs=3.9 * stats.sem(backorders))


@pytest.mark.parametrize(("load", "positions"), [(0.01, 40), (7, 3), (300, 4), (3000, 900)])
@pytest.mark.parametrize("new", [False, True])
def test_the_renewal_solver_gives_poisson_for_a_shape_of_one(load, positions, new):
    tails = _wear.tails(load, 1.0, positions, new, True)
    assert 1 - tails == pytest.approx(part_availability(np.arange(tails.size), load, "periodic"), abs=2e-4)


@pytest.mark.parametrize("shape", [0.5, 2, 10])
def test_mean_demand_is_the_renewal_function(shape):
    law = life.Weibull(shape, 1 / math.gamma(1 + 1 / shape))
    assert _wear.tails(15, shape, 6, True, False).sum() == pytest.approx(
        6 * life.renewal_function(law, 2.5), rel=2e-3
    )
    assert _wear.tails(15, shape, 6, False, False).sum() == pytest.approx(15, rel=1e-4)


def test_wear_under_continuous_replenishment_is_ordering_one_by_one():
    wear = {"shape": 2, "positions": 5}
    ones = part_availability(np.arange(9), 3, "reorder", order_quantity=1, **wear)
    assert part_availability(np.arange(9), 3, **wear) == pytest.approx(ones)
    assert part_availability(4, 3, "reorder", order_quantity=1) == pytest.approx(stats.poisson.cdf(4, 3))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"policy": "yearly"}, "policy must be one of"),
        ({"policy": "emergency"}, "emergency_share"),
        ({"order_quantity": 3}, "reorder policy"),
        ({"shape": 30}, "from 0.5 to 10"),
        ({"shape": 2, "policy": "emergency", "emergency_share": 0.1}, "not solved"),
        ({"load": 1e9}, "packs"),
        ({"stock": 1.5}, "whole number"),
    ],
)
def test_bad_input(arguments, words):
    with pytest.raises(InputError, match=words):
        part_availability(**{"stock": 1, "load": 2} | arguments)
