"""FMEA ranking, and rate updating against Bayes' rule on a grid."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from reliability_lessons import InputError, design

MODES = {"lamp": (2, 10, 4), "rope": (9, 3, 3), "brake": (10, 2, 4), "gear": (6, 6, 6)}


def test_ranking_breaks_ties_by_severity_and_flags_the_severe():
    ranked = design.fmea_ranking(MODES)
    assert list(ranked.priorities.items()) == [("gear", 216), ("rope", 81), ("brake", 80), ("lamp", 80)]
    assert ranked.action_order == ["brake", "rope", "gear", "lamp"]
    assert design.fmea_ranking(pd.DataFrame(MODES).T) == ranked


@pytest.mark.parametrize("failures", [[0, 0], [3, 9]])
def test_updating_is_bayes_rule(failures):
    rates, hours = (np.arange(200_000) + 0.5) * 1e-7, np.array([1500, 2500])
    weights = stats.gamma(2, scale=1 / 1000).pdf(rates) * stats.poisson(np.outer(rates, hours)).pmf(
        failures
    ).prod(1)
    weights /= weights.sum()
    prior = design.RateBelief(2, 1000)
    belief = prior.update(failures, hours)
    assert belief == prior.update(failures[1], 2500).update(failures[0], 1500)
    assert belief.rate == pytest.approx(weights @ rates)
    assert belief.reliability(300) == pytest.approx(weights @ np.exp(-300 * rates))
    assert belief.chance_below(0.002) == pytest.approx(weights[rates < 0.002].sum())
    limits = belief.bounds().lower, belief.bounds().upper, belief.bounds(sides="upper").upper
    assert [weights[rates < limit].sum() for limit in limits] == pytest.approx([0.05, 0.95, 0.9], abs=1e-4)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: design.fmea_ranking({"a": (11, 1, 1)}), "from 1 to 10"),
        (lambda: design.fmea_ranking({"a": (0, 1, 1)}), "1 or more"),
        (lambda: design.fmea_ranking({"a": (1, 1)}), "2 scores"),
        (lambda: design.fmea_ranking([(1, 1, 1)]), "map names"),
        (lambda: design.fmea_ranking({}), "empty"),
        (lambda: design.RateBelief(0, 100), "failures"),
        (lambda: design.RateBelief(1, 100).update([1, 2], 100), "one length"),
        (lambda: design.RateBelief(1, 100).update(-1, 100), "whole number"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()
