"""Subsystems, ranks and the programme, against the book, scipy and simulation."""

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from reliability_lessons import InputError, book, design, life


@pytest.mark.parametrize("period", [1e-4, 1, 100, 1e7])
def test_series_moments_are_equations_11_2_and_11_3(period):
    with mpmath.workdps(50):
        rate = mpmath.mpf(1) / 51.46 + mpmath.mpf(1) / 687.5
        left = mpmath.exp(-rate * period)
        mean, std = (1 - left) / rate, mpmath.sqrt((1 - left**2) / rate**2 - 2 * period * left / rate)
    result = design.series_moments([life.Exponential(1 / 51.46), life.Exponential(1 / 687.5)], period)
    assert [result.mean, result.std] == pytest.approx([float(mean), float(std)], rel=1e-9)


@pytest.mark.parametrize("period", [500, None])
def test_series_moments_of_other_laws(period):
    rng = np.random.default_rng(0)
    times = np.minimum(600 * rng.weibull(2, 200_000), rng.normal(700, 100, 200_000)).clip(0, period)
    result = design.series_moments([life.Weibull(2, 600), life.Normal(700, 100)], period)
    assert [result.mean, result.std] == pytest.approx([times.mean(), times.std()], rel=0.005)


def test_indicators_against_a_simulated_machine():
    rng, hours = np.random.default_rng(0), 4e6
    counts = [
        np.searchsorted(lives.cumsum(), hours)
        for lives in (rng.exponential(50, 10**5), rng.normal(700, 180, 10**4))
    ]
    down = rng.exponential(2, counts[0]).sum() + rng.exponential(10, counts[1]).sum()
    machine = design.series_indicators({"I": 50, "II": 700}, {"II": 10, "I": 2})
    expected = hours / sum(counts), down / sum(counts), down / (hours + down)
    assert (machine.mtbf, machine.restoration_time, 1 - machine.availability) == pytest.approx(
        expected, rel=0.015
    )
    assert machine.book_restoration_time == pytest.approx(5 / 3)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.lists(st.integers(1, 200), min_size=3, max_size=3), min_size=2, max_size=6))
def test_homogeneity_is_scipys(counts):
    ours, theirs = design.homogeneity_test(counts), stats.chi2_contingency(counts, correction=False)
    assert (ours.statistic, ours.p_value, ours.degrees_of_freedom) == pytest.approx(theirs[:3], abs=1e-10)


def test_small_cells_are_pointed_out():
    assert "make the p-value rough: 2" in repr(design.homogeneity_test([[1, 2], [30, 30]]))


def test_groups_are_the_books():
    units = book.table("11.4").set_index("unit")
    labour = units["repair labour [person-h]"], units["overhaul labour [person-h]"]
    ranked = design.repair_cost_ranks(*labour)
    assert ranked.groups == units["rank group"].to_dict()
    assert set(ranked.subsystem("easier repair")) == set(units.index[units["rank group"] <= 2])
    assert set(ranked.subsystem("fewer failures")) == set(units.index[units["rank group"] >= 3])
    assert design.repair_cost_ranks(*labour, divisor="machine").members(1, 2) == []


def test_bundles_close_at_exactly_one_and_a_short_rest_is_noted():
    ranked = design.repair_cost_ranks([500, 7, 2, 1, 0.5], [100, 10, 10, 10, 10])
    assert list(ranked.groups.values()) == [1, 3, 3, 3, 4]
    assert "only 0.050" in repr(ranked)


def test_the_checklist_keeps_track_and_never_changes_in_place():
    blank = design.programme("prototype", "technical proposal")
    plan = blank.assign("A1", "<chief>", "2031-05-01", "R 50-109-89").complete("A2", "brief")
    plan = plan.add("technical proposal", "Visit a rig").add("technical proposal", "Ask the crew")
    assert plan.outstanding[:5] == ("A1", "A3", "A4", "A+1", "A+2")
    assert plan.unassigned == plan.outstanding[1:]
    assert plan.records()[0]["deadline"] == "2031-05-01"
    assert "&lt;chief&gt;" in plan._repr_html_()
    assert len(blank.unassigned) == len(blank.measures) == len(plan.measures) - 2
    assert len({row["stage"] for row in design.programme().records()}) == 11


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: design.series_moments([life.Exponential(1)], 0), "period"),
        (lambda: design.series_moments([], 5), "empty"),
        (lambda: design.series_indicators({"a": 1}, {"b": 1}), "same parts"),
        (lambda: design.homogeneity_test([1, 2, 3]), "at least 2 rows"),
        (lambda: design.homogeneity_test([[1, 2], [3]]), "counts"),
        (lambda: design.homogeneity_test([[1, 0], [3, 0]]), "Column 2"),
        (lambda: design.homogeneity_test([[0.2, 0.3], [0.1, 0.4]]), "whole number"),
        (lambda: design.repair_cost_ranks([1, 2], [1, 0]), "overhaul"),
        (lambda: design.repair_cost_ranks([1], [1]).subsystem("speed"), "easier repair"),
        (lambda: design.programme("design"), "draft design"),
        (lambda: design.programme("operation").complete("A1", "report"), "H1"),
        (lambda: design.programme("operation").complete("H1", " "), "document is empty"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()
