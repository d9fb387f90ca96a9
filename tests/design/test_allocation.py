"""Allocations against their definitions, simulation and a general optimiser."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize

from reliability_lessons import InputError, design

RATES = {"valves": 0.005, "plungers": 0.003, "seals": 0.004}


def values(mapping):
    return np.array(list(mapping.values()))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.floats(0.6, 1 - 1e-9), st.lists(st.floats(1e-3, 1e3), min_size=1, max_size=12))
def test_every_method_meets_the_target(target, weights):
    for result in (
        design.allocate_equal(target, 25, len(weights)),
        design.allocate_proportional(target, 25, weights),
        design.allocate_arinc(target, 25, weights),
        design.allocate_agree(target, 25, weights),
        design.allocate_least_cost(target, 25, np.add(weights, 1), 100, np.linspace(0.1, 3, len(weights))),
    ):
        assert 25 * values(result.rates).sum() == pytest.approx(-np.log(target), rel=1e-9)
        assert result.achieved == pytest.approx(target, rel=1e-12)


def test_the_simple_splits():
    assert design.allocate_equal(0.81, 1, ["a", "b"]).reliabilities == pytest.approx({"a": 0.9, "b": 0.9})
    assert design.allocate_proportional(0.729, 1, [2, 1]).reliabilities == pytest.approx(
        {"1": 0.81, "2": 0.9}
    )
    assert values(design.allocate_arinc(np.exp(-0.1), 25, RATES).gains) == pytest.approx(3)
    assert "already meet" in repr(design.allocate_arinc(0.5, 25, RATES))


def test_agree_by_simulated_missions():
    importance, hours = np.array([1, 0.5, 0.3]), np.array([25, 10, 20])
    result = design.allocate_agree(0.8, 25, [6, 3, 3], importance, hours)
    rng = np.random.default_rng(0)
    failed = rng.exponential(1 / values(result.rates), (400_000, 3)) < hours
    stopped = failed & (rng.random(failed.shape) < importance)
    assert 1 - stopped.any(axis=1).mean() == pytest.approx(0.8, abs=0.002)
    assert design.allocation_check(result.reliabilities) < 0.7
    assert (values(result.book_rates) <= values(result.rates) * (1 + 1e-12)).all()


@pytest.mark.filterwarnings("ignore:Values in x were outside bounds")  # from the optimiser of scipy 1.14
@pytest.mark.parametrize("seed", range(12))
def test_least_cost_against_a_general_optimiser(seed):
    rng = np.random.default_rng(seed)
    today, costs, powers = 10 ** rng.uniform(-4, -2, 5), 10 ** rng.uniform(2, 4, 5), rng.uniform(0.2, 2, 5)
    floor, allowed = today * rng.uniform(0.01, 0.35, 5), 0.4 * today.sum()
    result = design.allocate_least_cost(np.exp(-25 * allowed), 25, today, costs, powers, floor)
    found = optimize.minimize(
        lambda x: costs @ x**-powers / costs.sum(),
        np.full(5, 0.4),
        bounds=[(low, 1) for low in floor / today],
        constraints={"type": "ineq", "fun": lambda x: 1 - x @ today / allowed},
        tol=1e-12,
    )
    assert result.cost == pytest.approx(found.fun * costs.sum(), rel=1e-6)
    assert values(result.rates) == pytest.approx(found.x * today, rel=1e-3)


def test_least_cost_leaves_a_good_enough_design_alone():
    result = design.allocate_least_cost(0.5, 25, RATES, 100, 0.5)
    assert (result.rates, result.cost) == (RATES, 300)
    assert result.achieved == pytest.approx(np.exp(-0.3))


def test_columns_are_matched_by_name_and_shown_as_text():
    counts = pd.Series({"<b>": 6, "seals": 3})
    result = design.allocate_agree(0.95, 25, counts, {"seals": 0.5, "<b>": 1})
    assert result.reliabilities["<b>"] == pytest.approx(0.95 ** (2 / 3))
    assert "&lt;b&gt;" in result._repr_html_()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: design.allocate_arinc(1, 25, RATES), "strictly between"),
        (lambda: design.allocate_arinc(95, 25, RATES), "strictly between"),
        (lambda: design.allocate_arinc(0.9, 25, {"a": -1}), "rates for 'a'"),
        (lambda: design.allocate_arinc(0.9, 25, {}), "empty"),
        (lambda: design.allocate_arinc(0.9, 25, 0.1), "flat list"),
        (lambda: design.allocate_arinc(0.9, 25, pd.Series([1, 2], ["a", "a"])), "more than once"),
        (lambda: design.allocate_equal(0.9, 25, "valves"), "parts"),
        (lambda: design.allocate_equal(0.9, 0, 3), "mission_time"),
        (lambda: design.allocate_agree(0.9, 25, [1, 1], [1, 0.01]), "fail on every mission"),
        (lambda: design.allocate_agree(0.9, 25, [1, 1], [1, 1.2]), "probability"),
        (lambda: design.allocate_agree(0.9, 25, [1, 1], [1]), "1 values for 2"),
        (lambda: design.allocate_agree(0.9, 25, [1, 1], 1, 30), "at most the mission"),
        (lambda: design.allocate_agree(0.9, 25, RATES, {"valves": 1, "seals": 1}), "'plungers'"),
        (lambda: design.allocate_least_cost(0.95, 25, RATES, 1, 1, 0.001), "Lower the target"),
        (lambda: design.allocate_least_cost(0.5, 25, RATES, 1, 1, 0.004), "no higher"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()
