"""The optimiser against enumeration, an integer programme and published kits."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from reliability_lessons import InputError
from reliability_lessons.spares.kits import KitProblem, _search
from tests.support import public_data


def every_kit(tables, prices):
    stocks = np.array(list(itertools.product(*(range(len(table)) for table in tables))))
    logs = sum(np.asarray(table)[stocks[:, i]] for i, table in enumerate(tables))
    allowed = np.isfinite(logs)
    return stocks[allowed] @ prices, logs[allowed]


def small_problem(seed):
    """Concave, lumpy, unsorted or tied tables, some with forbidden stocks; whole, decimal or odd prices."""
    rng = np.random.default_rng(seed)
    tables = []
    for _ in range(rng.integers(1, 6)):
        size = rng.integers(1, 7)
        table = [
            stats.poisson.logcdf(np.arange(size), rng.uniform(0.1, 3)),
            np.sort(np.log(rng.uniform(0.3, 1, size))),
            np.log(rng.uniform(0.3, 1, size)),
            np.sort(-rng.integers(0, 4, size) / 8),
        ][seed % 4]
        if size > 2 and rng.random() < 0.2:
            table[rng.integers(size)] = -np.inf
        tables.append(table)
    prices = rng.lognormal(2, 1.5, len(tables))
    return tables, [np.ceil(prices / 10), prices.round(2) + 0.01, prices][seed % 3], rng


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.integers(0, 10**6))
def test_target_and_budget_match_enumeration(seed):
    tables, prices, rng = small_problem(seed)
    problem, (costs, logs) = KitProblem(tables, prices), every_kit(tables, prices)

    need = rng.uniform(logs.min() - 0.1, logs.max() - 1e-6)
    kit, rough = (problem.cheapest(math.exp(need), method) for method in ("optimal", "marginal"))
    assert kit.proven and kit.cost == kit.lower_bound == pytest.approx(costs[logs >= need].min())
    assert kit.cost == pytest.approx(kit.counts @ prices)
    assert sum(table[s] for table, s in zip(tables, kit.counts, strict=True)) >= need
    assert rough.lower_bound - 1e-9 <= kit.cost <= rough.cost + 1e-9 and rough.availability >= math.exp(need)

    budget = rng.choice(costs) if seed % 5 else rng.uniform(costs.min(), costs.max() + 5)
    kit, rough = (problem.best(budget, method) for method in ("optimal", "marginal"))
    assert kit.proven and kit.availability == pytest.approx(np.exp(logs[costs <= budget + 1e-10].max()))
    assert max(kit.cost, rough.cost) <= budget + 1e-9
    assert rough.availability - 1e-12 <= kit.availability <= rough.upper_bound + 1e-12


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.integers(0, 10**6))
def test_front_and_path_are_efficient(seed):
    tables, prices, _ = small_problem(seed)
    problem, (costs, logs) = KitProblem(tables, prices), every_kit(tables, prices)
    front, path = problem.front(up_to=1 - 1e-12), problem.path()
    for cost, log in zip(costs, logs, strict=True):
        assert front.availability[front.cost <= cost + 1e-9].max() >= math.exp(log) - 1e-12
    assert (np.diff(front.cost) > 0).all() and (np.diff(front.availability) >= 0).all()
    assert front.stock @ prices == pytest.approx(front.cost)
    assert [problem.kit(row).availability for row in front.stock] == pytest.approx(front.availability)
    for step, (cost, log) in enumerate(zip(path.cost, path.log_availability, strict=True)):
        assert log == pytest.approx(logs[costs <= cost + 1e-9].max(), abs=1e-12)
        assert path.stock(step) @ prices == pytest.approx(cost)


def medium_problem(seed, parts=40):
    rng = np.random.default_rng(seed)
    tables = [stats.poisson.logcdf(np.arange(22), load) for load in rng.uniform(0.1, 5, parts)]
    return np.array(tables), np.ceil(rng.lognormal(5, 1.5, parts))


@pytest.mark.parametrize("seed", range(3))
def test_forty_parts_match_an_integer_programme(seed):
    tables, prices = medium_problem(seed)
    gains = 1e4 * np.diff(tables).ravel()
    cover = optimize.LinearConstraint(gains, lb=1e4 * (math.log(0.9) - tables[:, 0].sum()))
    solved = optimize.milp(
        np.repeat(prices, 21), constraints=cover, integrality=1, bounds=(0, 1), options={"mip_rel_gap": 0}
    )
    problem = KitProblem(tables, prices)
    kit = problem.cheapest(0.9)
    assert kit.proven and kit.cost == pytest.approx(solved.fun, abs=0.01)
    assert problem.best(kit.cost).availability >= 0.9 > problem.best(kit.cost - 1).availability


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.integers(0, 10**6))
def test_sixty_parts_match_a_dynamic_programme_over_every_budget(seed):
    rng = np.random.default_rng(seed)
    prices = np.ceil(rng.lognormal(1.5, 1.4, 60)).clip(max=400).astype(int)
    tables = stats.poisson.logcdf(np.arange(9), rng.uniform(0.05, 2, (60, 1)))
    if seed % 2:
        tables *= rng.uniform(0.2, 1, tables.shape)
    best = np.zeros(8 * prices.sum() + 1)
    for table, price in zip(tables, prices, strict=True):
        padded = np.append(np.full(8 * price, -np.inf), best)
        best = np.max([padded[(8 - s) * price :][: best.size] + table[s] for s in range(9)], axis=0)
    problem = KitProblem(tables, prices)
    for budget in rng.integers(0, 6 * prices.sum(), 3):
        assert math.log(problem.best(budget).availability) == pytest.approx(best[budget], rel=1e-10)
        need = best[budget] * 1.001
        assert problem.cheapest(math.exp(need)).cost == np.argmax(best >= need)


def test_a_search_cut_short_keeps_an_honest_bound(monkeypatch):
    problem = KitProblem(*medium_problem(1))
    least = problem.cheapest(0.9).cost
    hurried, loose = problem.cheapest(0.9, time_limit=0), problem.cheapest(0.9, gap=0.002)
    assert not hurried.proven and "before a proof" in hurried.verdict and hurried.gap > 0
    assert loose.gap <= 0.002
    monkeypatch.setattr(_search, "MOST_KEPT", 1)
    cramped = problem.cheapest(0.9)
    assert not cramped.proven
    for kit in (hurried, loose, cramped):
        assert kit.lower_bound <= least <= kit.cost and kit.availability >= 0.9


def test_weighing_in_chunks_changes_nothing(monkeypatch):
    problem = KitProblem(*medium_problem(2))
    whole = problem.cheapest(0.9)
    monkeypatch.setattr(_search, "MOST_AT_ONCE", 60)
    assert problem.cheapest(0.9).cost == whole.cost


def test_thousands_of_identical_parts():
    table = stats.poisson.logcdf(np.arange(15), 1.0)
    kit = KitProblem([table] * 3000, [7.0] * 3000).cheapest(0.9)
    upgraded = math.ceil((math.log(0.9) - 3000 * table[6]) / (table[7] - table[6]))
    assert kit.proven and kit.cost == 7 * (6 * 3000 + upgraded)


def test_barlow_and_proschan():
    case = public_data("barlow_proschan_kit")
    loads = np.multiply(case["input"]["demand_rate"], case["input"]["turnaround"])[:, None]
    stock, prices = np.arange(35), case["input"]["unit_cost"]
    waiting = loads * stats.poisson.sf(stock - 1, loads) - stock * stats.poisson.sf(stock, loads)
    unfilled = stats.poisson.sf(stock - 1, loads) * np.c_[case["input"]["demand_rate"]] / 0.07
    measures = {
        "max_probability_no_backorder": (stats.poisson.logcdf(stock, loads), lambda p: p),
        "min_expected_backorders": (-waiting, lambda p: -math.log(p)),
        "max_fill_rate": (-unfilled, lambda p: 1 + math.log(p)),  # not concave
    }
    for row in case["computed"]["best"]:
        for name, (tables, value) in measures.items():
            kit = KitProblem(tables, prices).best(row["budget"])
            assert kit.counts.tolist() == row[name]["stock"]
            assert value(kit.availability) == pytest.approx(row[name]["value"])


def test_the_books_carried_kit():
    fitted, q = np.c_[[3, 3, 6, 3]], np.c_[[0.05, 0.05, 0.1, 0.01]]
    ids = ["plunger", "seal", "valve", "rod"]
    problem = KitProblem(stats.binom.logcdf(np.arange(7), fitted, q), [230, 110, 450, 180], ids)
    path = problem.path("relative").until(0.9)
    assert [ids[i] for i in path.part] == ["valve", "seal", "plunger", "valve"]
    assert path.availability[1:] == pytest.approx([0.6318, 0.7315, 0.8471, 0.9412], abs=1e-4)
    assert path.ratio[0] == pytest.approx(1.481e-3, abs=1e-6)
    assert ids[problem.path().part[0]] == "seal" and "1 × valve" in repr(path)
    assert problem.cheapest(0.85).stock == {"plunger": 1, "seal": 2, "valve": 1, "rod": 0}


def test_a_target_met_exactly_is_met():
    assert KitProblem(np.log([[0.5, 0.9, 1], [0.5, 0.9, 1]]), [1, 1]).cheapest(0.81).cost == 2


TWO = KitProblem([[-np.inf, -0.5, -0.1], [-0.2, -0.1]], [3, 2], ["a", "b"])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: TWO.cheapest(1), "target of 1"),
        (lambda: TWO.cheapest(95), "0.95 for 95"),
        (lambda: TWO.cheapest(0.9), "most on offer is 0.818"),
        (lambda: TWO.cheapest(0.5, "greedy"), "optimal, marginal"),
        (lambda: TWO.best(2), "least stock allowed costs 3"),
        (lambda: TWO.kit([0, 0]), "not allowed for a"),
        (lambda: TWO.kit({"a": 1, "c": 1}), "differs in 'b'"),
        (lambda: KitProblem([[0.5]], [1]), "logarithms"),
        (lambda: KitProblem([[np.nan]], [1]), "logarithms"),
        (lambda: KitProblem([[-np.inf]], [1]), "finite number"),
        (lambda: KitProblem([[0]], [1, 2]), "one length"),
        (lambda: KitProblem([[0], [0]], [1, 2], ["a", "a"]), "twice"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()
