"""A depot and its bases against published values, enumeration and a simulation."""

import itertools
import json
import re

import numpy as np
import pytest
from scipy import stats

from reliability_lessons import InputError
from reliability_lessons.spares.kits import DepotProblem, base_backorders
from tests.support import ROOT, public_data

EXAMPLE = {
    "demand": [30, 18, 12],
    "ship_time": 0.015,
    "depot_time": 0.06,
    "base_repair_share": 0.25,
    "base_repair_time": 0.02,
}


def test_reference_values():
    cases = json.loads((ROOT / "tests/book/recomputed/papers.json").read_text(encoding="utf-8"))
    assert len(cases["kit-two-level"]) == 12
    for name, value in cases["kit-two-level"].items():
        depot, bases, model = re.fullmatch(r".*depot=(\d+), bases=(.+), (\S+)", name).groups()
        used, within = ("vari-metric", 0.006) if model == "exact" else (model.lower(), 1e-7)
        ours = base_backorders(int(depot), json.loads(bases), **EXAMPLE, model=used)
        assert ours.sum() == pytest.approx(value, rel=within)


def test_sherbrookes_example():
    case = public_data("sherbrooke_metric")
    given = case["input"]
    row = {
        "id": "x",
        "quantity": 1,
        "mtbf_h": 10_000 / given["demand_per_base"],
        "repairable": True,
        "repair_days": 365 * given["depot_repair_time"],
        "price": 1,
        "base_repair_share": given["base_repair_probability"],
        "base_repair_days": 365 * given["base_repair_time"],
    }
    bases = {f"base {j}": 10 for j in range(given["bases"])}
    problem = DepotProblem({k: [v] for k, v in row.items()}, bases, 1000, 365 * given["ship_time"], "metric")
    for best in case["computed"]["best"]:
        kit = problem.best(best["total_stock"])
        shared = problem.allocation(kit.stock)
        assert shared.at_depot[0] == best["depot_stock"]
        assert shared.backorders.sum() == pytest.approx(best["expected_backorders"], rel=1e-9)
        assert kit.availability == pytest.approx(1 - best["expected_backorders"] / 50)


def test_a_simulated_depot_agrees_with_vari_metric_and_not_with_metric():
    def run(rng, depot=3, stock=(2, 1, 1), size=20_000):
        times, base = rng.exponential(1 / 60, size).cumsum(), rng.choice(3, size, p=[0.5, 0.3, 0.2])
        sent, back = rng.random(size) < 0.75, times + 0.02
        ready = np.append(np.zeros(depot), times[sent] + 0.06)[: sent.sum()]
        back[sent] = np.maximum(times[sent], ready) + 0.015
        waits = []
        for j, spares in enumerate(stock):
            asked = times[base == j]
            met = np.append(np.zeros(spares), np.sort(back[base == j]))[: asked.size]
            waits.append(np.maximum(met - asked, 0).sum() / times[-1])
        return waits

    runs = np.array([run(np.random.default_rng(seed)) for seed in range(30)])
    vari, plain = (
        base_backorders(3, [2, 1, 1], **EXAMPLE, model=model) for model in ("vari-metric", "metric")
    )
    assert runs.mean(axis=0) == pytest.approx(vari, rel=0.03)
    assert runs.sum(axis=1).mean() - plain.sum() > 10 * stats.sem(runs.sum(axis=1))


TWO = {
    "id": ["pump", "seal"],
    "quantity": [2, 1],
    "mtbf_h": [2000, 900],
    "repairable": [True, False],
    "repair_days": [30, None],
    "delivery_days": [10, 50],
    "price": [900, 350],
}


@pytest.mark.parametrize("model", ["vari-metric", "metric"])
def test_stock_over_parts_and_sites_matches_enumeration(model):
    machines, ship = np.array([6, 3]), [4, 12]
    problem = DepotProblem(TWO, {"North": 6, "South": 3}, 1500, ship, model)
    splits, factors = list(itertools.product(range(8), range(5), range(5))), []
    for quantity, mtbf, days in ((2, 2000, 40), (1, 900, 50)):
        daily = machines * quantity * 1500 / mtbf / 365
        waiting = [base_backorders(s[0], s[1:], daily, ship, days, model=model).sum() for s in splits]
        factors.append((1 - np.array(waiting) / (9 * quantity)) ** quantity)
    totals = np.sum(splits, axis=1)
    costs, levels = np.add.outer(900 * totals, 350 * totals), np.multiply.outer(*factors)
    for target in (0.7, 0.9, 0.97, 0.99):
        kit = problem.cheapest(target)
        assert kit.proven and kit.cost == costs[levels >= target].min()
        shared = problem.allocation(kit.stock)
        rows = [
            splits.index((depot, *bases))
            for depot, bases in zip(shared.at_depot, shared.at_bases, strict=True)
        ]
        assert levels[tuple(rows)] == pytest.approx(kit.availability) and costs[tuple(rows)] == kit.cost
    plenty = problem.allocation([500, 0])
    assert plenty.at_depot[0] + plenty.at_bases[0].sum() == 500 and "North" in repr(plenty)


def test_large_and_empty_pipelines():
    assert base_backorders(0, 0, 4000, 0.25, 1) == pytest.approx([5000])
    direct = stats.poisson.sf(np.arange(4000, 6000), 4000).sum()
    assert base_backorders(4000, 0, 4000, 0, 1) == pytest.approx([direct], rel=1e-6)
    assert base_backorders(10**6, [0, 3], [0, 5], 0, 1) == pytest.approx([0, 0], abs=1e-200)


@pytest.mark.parametrize(
    ("change", "bases", "ship", "words"),
    [
        ({"delivery_days": [10, None]}, {"N": 1}, 1, "Row 2 .* delivery_days"),
        ({"base_repair_share": [0.2, 0]}, {"N": 1}, 1, "Row 1 .* base_repair_days"),
        ({"base_repair_share": [0, 0.2], "base_repair_days": [1, 1]}, {"N": 1}, 1, "Row 2 .* not repairable"),
        ({"mtbf_h": [2000, 0.01]}, {"N": 1}, 1, "Row 2 .* packs"),
        ({}, [6, 3], 1, "machines at each base"),
        ({}, {"N": 0}, 1, "1 or more"),
        ({}, {"N": 1}, [1, 2], "one length"),
    ],
)
def test_bad_input(change, bases, ship, words):
    with pytest.raises(InputError, match=words):
        DepotProblem(TWO | change, bases, 1500, ship)
