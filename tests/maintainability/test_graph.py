import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability_lessons import InputError, book
from reliability_lessons import maintainability as mt
from reliability_lessons.maintainability import AccessGraph

DIAMOND = AccessGraph([(0, "a"), ("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")])
REDESIGNED = AccessGraph(book.table("graph-redesigned-external"))
quick = settings(max_examples=40, derandomize=True, deadline=None)


@st.composite
def access_lists(draw):
    size = draw(st.integers(1, 8))
    return {i: sorted(draw(st.sets(st.integers(1, i - 1)))) if i > 1 else [] for i in range(1, size + 1)}


def everything_before(lists, part):
    return {part}.union(*(everything_before(lists, blocker) for blocker in lists[part]))


def longest(lists, part, times):
    return times[part] + max((longest(lists, blocker, times) for blocker in lists[part]), default=0)


@quick
@given(access_lists())
def test_matrix_levels_and_times_equal_plain_recursion(lists):
    graph, times = AccessGraph.from_lists(lists), {part: 1.5**part for part in lists}
    matrix, alone, crowd = (
        graph.access_matrix(),
        mt.access_times(graph, times),
        mt.access_times(graph, times, "unlimited"),
    )
    for part in lists:
        needed = everything_before(lists, part)
        assert set(graph.removals(part)) == set(graph.leading_to(part).parts) == needed
        assert matrix.removals[part] == len(needed)
        assert matrix.involved[part] == sum(part in everything_before(lists, other) for other in lists)
        assert graph.levels[part] == longest(lists, part, dict.fromkeys(lists, 1))
        assert alone[part] == pytest.approx(sum(times[item] for item in needed))
        assert crowd[part] == pytest.approx(longest(lists, part, times))


@quick
@given(access_lists())
def test_full_and_nearest_lists_give_one_graph(lists):
    full = {part: everything_before(lists, part) - {part} for part in lists}
    assert set(AccessGraph.from_lists(full).arcs) == set(AccessGraph.from_lists(lists).arcs)


@quick
@given(access_lists(), st.floats(0.05, 3))
def test_score_is_the_sum_over_arcs_and_zones_are_ordered(lists, gamma):
    graph = AccessGraph.from_lists(lists)
    criteria = [1 - (graph.levels[tail] / len(lists)) ** gamma for tail, _ in graph.arcs]
    score, zones = mt.design_score(graph, gamma), mt.score_zones(graph)
    assert score == pytest.approx(200 * np.mean(criteria) - 100, abs=1e-9)
    assert list(zones.limits) == sorted(zones.limits)
    assert abs(score) < 1e-6 or (zones.zone(gamma) == 1) == (score < 0)


def test_the_recovered_graph():
    matrix = REDESIGNED.access_matrix(permanent=[2])
    assert list(matrix.removals.values()) == [1, 2, 2, 2, 2, 6]
    assert list(matrix.accessibility.values()) == pytest.approx([1, 0, 0.5, 0.5, 0.5, 1 / 6])
    assert list(matrix.interference.values()) == pytest.approx([5 / 6, 0.5, 0.5, 0.5, 0.5, 0])
    zones = mt.score_zones(REDESIGNED)
    assert zones.limits == pytest.approx((0.40491587, 0.9, 2.5))
    assert [zones.zone(gamma) for gamma in (0.3, 0.61, 0.9, 2.5)] == [1, 2, 3, 4]
    assert zones.advice(3) == "accept"


@pytest.mark.parametrize("n", [1, 2, 7, 3000])
def test_chain_and_fan_are_the_extremes(n):
    assert mt.design_score(AccessGraph(itertools.pairwise(range(n + 1)))) == pytest.approx(100 / n)
    fan = AccessGraph([(0, part) for part in range(1, n + 1)])
    assert mt.design_score(fan, [0, 0.5, 2]).tolist() == [100] * 3
    assert mt.score_zones(fan).zone(1) == 4


@pytest.mark.parametrize(("unit", "sizes"), [("winch", (48, 59, 21)), ("gearbox", (94, 113, 28))])
def test_the_synthetic_stand_ins_stack_to_their_stated_sizes(unit, sizes):
    outer, inner = (AccessGraph(book.table(f"standin-{unit}-{kind}")) for kind in ("external", "internal"))
    general = outer.then(inner, prefix="inner ")
    assert (len(general.parts), len(general.arcs), general.depth) == sizes
    assert general.profile == outer.profile + inner.profile
    assert general.violations() == []
    assert "Synthetic" in book.table(f"standin-{unit}-external").attrs["note"]


def test_the_audit_claims_no_score_of_a_stand_in():
    assert [f.quantity for f in book.audit(6) if "score" in f.quantity and f.unit == "%"] == [
        "external score"
    ]


def test_each_broken_rule_is_named():
    assert DIAMOND.violations() == []
    assert "unnecessary" in AccessGraph([*DIAMOND.arcs, ("a", "d")]).violations()[0]
    assert (
        "jumps from level 1 to level 3" in AccessGraph([*DIAMOND.arcs, (0, "e"), ("e", "d")]).violations()[0]
    )
    tangle = [(0, a) for a in "abc"] + list(itertools.product("abc", "xyz"))
    assert "not planar" in repr(AccessGraph(tangle))


def test_mean_repair_time_by_hand():
    times = pd.Series({"a": 1, "b": 2, "c": 4, "d": 8})
    found = mt.predict_repair_time(DIAMOND, times, {"b": 3, "d": 1}, refit=0.5)
    assert found.mean == pytest.approx(1.5 * (3 * 3 + 15) / 4)
    assert found.time_shares == pytest.approx({"d": 15 / 24, "b": 9 / 24})
    assert mt.predict_repair_time(DIAMOND, 0, {"b": 1}).time_shares == {"b": 0}


def test_ranks_are_row_sums_of_the_dominance_matrix():
    upper = np.triu(np.random.default_rng(0).random((9, 9)) < 0.5, 1).astype(int)
    a = upper + upper.T
    assert mt.structural_ranks(np.argwhere(a)) == dict(enumerate((a + a @ a).sum(axis=1)))


def test_names_are_escaped_in_html():
    assert "<i>" not in AccessGraph([(0, "<i>крышка")])._repr_html_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: AccessGraph([(0, "a"), ("a", "b"), ("b", "a")]), "cycle, a → b → a"),
        (lambda: AccessGraph.from_lists({"a": ["b"], "b": ["a"]}), "cycle"),
        (lambda: AccessGraph([(0, "a"), ("a", "a")]), "cycle, a → a"),
        (lambda: AccessGraph([(0, "guard"), ("gaurd", "b")]), "root to 'gaurd'"),
        (lambda: AccessGraph([("a", "b")]), "No arc leaves the root"),
        (lambda: AccessGraph([]), "empty"),
        (lambda: AccessGraph(["ab"]), "pairs"),
        (lambda: AccessGraph(pd.DataFrame([(0, 1), (1, None)])), "cell empty"),
        (lambda: AccessGraph.from_lists({"a": ["z"]}), "no list of its own"),
        (lambda: DIAMOND.removals("z"), "no part 'z'"),
        (lambda: DIAMOND.then(DIAMOND), "prefix"),
        (lambda: AccessGraph([(0, 1), (0, 2)]).then(DIAMOND), "leading_to"),
        (lambda: mt.design_score(DIAMOND, -1), "gamma"),
        (lambda: mt.design_score([1, 2]), "AccessGraph"),
        (lambda: mt.profile_score([1, 4, 4], parts=2), "from 3 to 9"),
        (lambda: mt.score_zones(DIAMOND, 0.5, 5), "Swap"),
        (lambda: mt.access_times(DIAMOND, {"a": 1}), "no value for 'b'"),
        (lambda: mt.predict_repair_time(DIAMOND, 1, {"z": 1}), "not a part"),
        (lambda: mt.predict_repair_time(DIAMOND, 1, {"a": 0}), "sum of the failure rates"),
        (lambda: mt.structural_ranks([("a", "a")]), "itself"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(InputError, match=message):
        call()
