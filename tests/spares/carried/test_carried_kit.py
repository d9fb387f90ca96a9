"""Carried kits against the book's step table and against enumeration."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from reliability_lessons import InputError, spares

PLUNGER_PUMP = [3, 3, 6, 3], [0.05, 0.05, 0.10, 0.01], [230, 110, 450, 180]
MUD_PUMP = [2, 2, 8, 2], [0.15, 0.10, 0.15, 0.05], [210, 520, 480, 290]


def test_the_step_table_of_the_plunger_pump():
    steps = spares.carried_kit(*PLUNGER_PUMP, names=["plunger", "seal", "valve", "rod"]).steps()
    assert steps.added == ("valve", "seal", "plunger", "valve")
    assert steps.cost.tolist() == [0, 450, 560, 790, 1240]
    assert steps.sufficiency == pytest.approx([0.379055, 0.631758, 0.731510, 0.847011, 0.941124], abs=1e-6)
    assert steps.gains[0] == pytest.approx([6.865e-4, 1.435e-3, 1.481e-3, 1.684e-4], rel=5e-4)
    assert steps.gains[3] == pytest.approx([3.120e-5, 6.525e-5, 2.469e-4, 1.684e-4], rel=5e-4)
    assert "1, 1, 2, 0" in repr(steps)


@pytest.mark.parametrize(
    ("pump", "target", "book", "cheapest"),
    [
        (PLUNGER_PUMP, 0.9, 1240, 1240),
        (PLUNGER_PUMP, 0.85, 1240, 900),
        (PLUNGER_PUMP, 0.75, 790, 740),
        (PLUNGER_PUMP, 0.3, 0, 0),
        (MUD_PUMP, 0.7, 1690, 1460),
        (MUD_PUMP, 0.9, 2460, 2460),
    ],
)
def test_the_books_method_is_not_always_cheapest(pump, target, book, cheapest):
    greedy, best = (spares.carried_kit(*pump, target, method=method) for method in ("book", "optimal"))
    assert (greedy.cost, best.cost, greedy.proven, best.proven) == (book, cheapest, False, True)
    assert f"cost {book:,}" in repr(greedy) and "Pr(no stock-out)" in repr(greedy.steps())


def test_poisson_demand_lets_a_spare_fail_too():
    kit = spares.carried_kit(*PLUNGER_PUMP, demand="poisson")
    assert (list(kit.stock.values()), kit.sufficiency) == ([1, 1, 2, 0], pytest.approx(0.924578, abs=1e-6))


parts = st.tuples(st.integers(1, 5), st.floats(0.005, 0.4), st.integers(1, 500))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.lists(parts, min_size=1, max_size=3), st.floats(0.3, 0.99), st.sampled_from(["binomial", "poisson"])
)
def test_kit_front_and_steps_agree_with_enumeration(rows, target, demand):
    n, q, price = map(np.array, zip(*rows, strict=True))
    kits = np.array(list(itertools.product(range(13), repeat=len(rows))))
    law = stats.binom(n, q) if demand == "binomial" else stats.poisson(-n * np.log(1 - q))
    chances, costs = law.cdf(kits).prod(axis=1), kits @ price
    best = spares.carried_kit(n, q, price, target, demand=demand)
    assert best.cost == costs[chances >= target * (1 - 1e-12)].min()
    assert spares.kit_sufficiency(n, q, list(best.stock.values()), demand) == pytest.approx(best.sufficiency)
    front, steps = best.front(target), best.steps()
    assert front.availability == pytest.approx([chances[costs <= cost].max() for cost in front.cost])
    held = steps.stock[:-1]
    assert steps.gains == pytest.approx((law.cdf(held + 1) / law.cdf(held) - 1) / price, abs=1e-12)
    assert steps.gains[np.diff(steps.stock, axis=0) == 1] == pytest.approx(steps.gains.max(axis=1))
    assert (
        spares.carried_kit(n, q, price, target, demand=demand, method="book").cost
        == steps.cost[-1]
        >= best.cost
    )


@pytest.mark.parametrize("method", ["book", "optimal"])
def test_parts_that_never_fail_always_fail_or_are_very_many(method):
    kit = spares.carried_kit([4, 3, 50_000], [0, 1, 0.3], [1, 1, 1], 0.95, method=method)
    assert list(kit.stock.values()) == [0, 3, stats.binom.ppf(0.95, 50_000, 0.3)]
    assert np.isfinite(kit.steps().gains).all()
    assert [spares.kit_sufficiency([3], [1], [n]) for n in (2, 3, 99)] == [0, 1, 1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"target": 1}, "target of 1"),
        ({"target": 90}, "between 0 and 1"),
        ({"installed": [3, 0]}, r"installed.*item 2"),
        ({"failure_probability": [0.1, 5]}, r"failure_probability.*item 2"),
        ({"failure_probability": [0.1, 1], "demand": "poisson"}, "below 1"),
        ({"prices": [0, 1]}, r"prices.*item 1"),
        ({"prices": [1]}, "prices has 1"),
        ({"names": "ab"}, "names must be a flat list"),
        ({"names": ["a", "a"]}, "twice"),
        ({"demand": "normal"}, "demand"),
        ({"method": "greedy"}, "method"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        spares.carried_kit(
            **{"installed": [3, 2], "failure_probability": [0.1, 0.2], "prices": [5, 6]} | change
        )
