"""Optimal norms against a numerical minimum and scipy's laws."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from reliability_lessons import InputError, design, life


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.floats(0.05, 4), st.floats(1, 1e5), st.floats(10, 1e5))
def test_optimum_is_the_numerical_minimum(exponent, loss, period):
    def total(mean_life):
        return 10_000 * (mean_life / 200) ** exponent + loss * period / mean_life

    found = optimize.minimize_scalar(lambda x: np.log(total(np.exp(x))), bounds=(-20, 30))
    best = design.optimal_life(10_000, 200, exponent, loss, period)
    assert best.mean_life == pytest.approx(np.exp(found.x), rel=1e-4)
    assert [best.total, best.base_total, best.total_at(77)] == pytest.approx(
        [np.exp(found.fun), total(200), total(77)]
    )


def test_a_design_past_the_optimum_is_told_so():
    assert "already past" in repr(design.optimal_life(10_000, 200, 0.5, 8, 5000))
    assert "already past" not in repr(design.optimal_life(10_000, 200, 0.5, 800, 5000))


def test_cost_exponent_recovers_a_power_law():
    lives = np.array([80, 130, 400])
    assert design.cost_exponent(lives, 7 * lives**0.62) == pytest.approx(0.62)


@pytest.mark.parametrize("mean", [81, 90, 200, 504, 1e6])
def test_truncated_norm_has_the_wanted_moments(mean):
    law = design.norm_law(life.TruncatedNormal(100, 130), mean, uniformity=0.8)
    old = stats.truncnorm(-100 / 130, np.inf, 100, 130)
    new = stats.truncnorm(-law.mu / law.sigma, np.inf, law.mu, law.sigma)
    assert [new.mean(), new.std()] == pytest.approx([mean, 0.8 * old.std()], rel=1e-6)


def test_weibull_norm_keeps_its_shape():
    law = design.norm_law(life.Weibull(2, 200), 503.968)
    assert [law.reliability(250), law.failure_rate(250)] == pytest.approx([0.824260, 1.546156e-3], rel=1e-5)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: design.optimal_life(1, 1, 0, 1, 1), "no optimum"),
        (lambda: design.optimal_life(1, -5, 1, 1, 1), "base_life"),
        (lambda: design.cost_exponent([5, 5], [1, 2]), "lives are equal"),
        (lambda: design.cost_exponent([5, 6], [2, 1]), "costs no more"),
        (lambda: design.norm_law(life.TruncatedNormal(100, 100), 50), "CV below 1"),
        (lambda: design.norm_law(life.TruncatedNormal(100, 100), 500, 1.2), "at most 1"),
        (lambda: design.norm_law(life.Weibull(2, 100), 500, 0.9), "keeps its shape"),
        (lambda: design.norm_law(200, 500), "life distribution"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()
