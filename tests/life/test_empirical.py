import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from reliability_lessons import InputError, life

times = st.lists(st.integers(1, 30), min_size=1, max_size=25)


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")  # scipy, before the first failure
@given(times, times)
def test_kaplan_meier_equals_scipy(failures, survivors):
    survivors = [*survivors, 31]
    ours, theirs = (
        life.kaplan_meier(failures, survivors),
        stats.ecdf(stats.CensoredData(failures, right=survivors)).sf,
    )
    assert ours.at(np.arange(32)) == pytest.approx(theirs.evaluate(np.arange(32)))
    band = theirs.confidence_interval(method="log-log")
    assert ours.lower == pytest.approx(band.low.evaluate(ours.times))
    assert ours.upper == pytest.approx(band.high.evaluate(ours.times))


def test_kaplan_meier_at_its_ends():
    complete = life.kaplan_meier([1, 2, 3])
    assert complete.at(99) == 0 and np.isfinite([complete.lower, complete.upper]).all()
    assert complete.cumulative_hazard == pytest.approx(np.cumsum([1 / 3, 1 / 2, 1]))
    assert life.kaplan_meier([], [5]).at(5) == 1
    with pytest.raises(InputError, match="longest time observed"):
        life.kaplan_meier([1], [5]).at(6)


def test_life_table_by_both_denominators():
    start, average = (
        life.life_table([1000, 1100], [45], 82, basis).failure_rate[0] for basis in ("start", "average")
    )
    assert (start, average) == pytest.approx((0.005488, 0.007563), abs=5e-7)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([0, 1], [1, 2]), "need 3 edges"),
        (([0, 2, 1], [1, 2]), "above the one before"),
        (([0, 1, 2], [1, 2], 2), "3 or more"),
        (([0, 1, 2], [4, 0]), "No unit is left"),
    ],
)
def test_bad_life_tables(arguments, words):
    with pytest.raises(InputError, match=words):
        life.life_table(*arguments)


def test_probability_paper_points():
    assert life.probability_paper(life.fit([1, 2, 3, 4])).share_failed == pytest.approx(
        [1 / 8, 3 / 8, 5 / 8, 7 / 8]
    )
    grouped = life.probability_paper(life.fit(intervals=[(0, 1, 2), (1, 2, 5), (2, 4, 6), (4, 8, 3)]))
    assert (*grouped.times, *grouped.share_failed) == pytest.approx((1, 2, 4, 2 / 16, 7 / 16, 13 / 16))
    # Survivors withdrawn on the way: 2 of 10 fail, 4 leave, then 1 of the last 4 fails.
    rows = [(0, 1, 2), (1, np.inf, 4), (1, 2, 1), (2, np.inf, 3)]
    assert life.probability_paper(life.fit(intervals=rows)).share_failed == pytest.approx(
        [0.2, 0.4], abs=1e-5
    )


def test_fleet_keeps_a_unit_that_never_failed():
    fleet = life.fleet_summary([100, 300, 600], [0, 1, 4], [0, 10, 20], [5, 5, 10])
    assert (fleet.pooled.mtbf, fleet.mean_of_units.mtbf, fleet.pooled.utilisation) == (200, 225, 1000 / 1050)
    assert "never failed (1)" in str(fleet)


def test_pareto_orders_and_escapes():
    ranked = life.pareto({"a": 1, "<b>": 3})
    assert list(ranked.shares.items()) == [("<b>", 0.75), ("a", 0.25)]
    assert "&lt;b&gt;" in ranked._repr_html_()
