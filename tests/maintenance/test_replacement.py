"""Age and block replacement against independent quadrature, closed forms and simulation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from reliability_lessons import InputError, life, maintenance


def by_quadrature(survival, planned, failure):
    def cost(age):
        return (failure - (failure - planned) * survival(age)) / integrate.quad(survival, 0, age)[0]

    return cost


@pytest.mark.parametrize(
    ("shape", "decision", "age", "cost_rate"),
    [(0.9, "run to failure", None, 0.950404363938), (2.5, "replace", 354.57440963, 0.475054679898)],
)
def test_no_optimal_age_still_has_a_cost(shape, decision, age, cost_rate):
    plan = maintenance.age_replacement(life.Weibull(shape, 1000), cost_planned=100, cost_failure=1000)
    assert plan.decision == decision
    assert plan.age == (age and pytest.approx(age, rel=1e-8))
    assert plan.cost_rate == pytest.approx(cost_rate, rel=1e-10)
    assert decision in repr(plan) and "nan" not in plan._repr_html_()


@pytest.mark.parametrize(
    ("law", "reference"),
    [
        (life.Gamma(3, 300), stats.gamma(3, scale=300)),
        (life.Lognormal(7, 0.3), stats.lognorm(0.3, scale=np.exp(7))),
        (life.TruncatedNormal(800, 400), stats.truncnorm(-2, np.inf, 800, 400)),
        (life.Rayleigh(700), stats.rayleigh(scale=700)),
    ],
)
def test_age_agrees_with_scipy(law, reference):
    cost = by_quadrature(reference.sf, 1, 10)
    best = optimize.minimize_scalar(cost, bounds=(50, 1500))
    plan = maintenance.age_replacement(law, 1, 10)
    assert (plan.age, plan.cost_rate) == (pytest.approx(best.x, rel=1e-5), pytest.approx(best.fun, rel=1e-9))
    assert plan.cost_rate_at([100, 2000]) == pytest.approx([cost(100), cost(2000)])
    assert plan.saving == pytest.approx(1 - best.fun * reference.mean() / 10)


@pytest.mark.parametrize(("failure", "low", "high"), [(10, 1000, 2000), (100, 50, 200)])
def test_the_deeper_of_two_minima_wins(failure, low, high):
    law = life.Mixture([0.3, 0.7], [life.Weibull(8, 200), life.Weibull(8, 2000)])
    cost = by_quadrature(
        lambda t: 0.3 * np.exp(-((t / 200) ** 8)) + 0.7 * np.exp(-((t / 2000) ** 8)), 1, failure
    )
    plan = maintenance.age_replacement(law, 1, failure)
    assert low < plan.age < high
    assert plan.cost_rate == pytest.approx(cost(plan.age))
    assert plan.cost_rate <= min(map(cost, np.geomspace(20, 3000, 40)))


def test_a_local_minimum_that_loses_to_doing_nothing_is_refused():
    law = life.Mixture([0.3, 0.7], [life.Weibull(8, 200), life.Exponential(1e-4)])
    plan = maintenance.age_replacement(law, 1, 10)
    assert plan.cost_rate_at(130) < min(plan.cost_rate_at([60, 220]))
    assert (plan.decision, plan.cost_rate) == ("run to failure", pytest.approx(10 / law.mean))


@pytest.mark.parametrize("policy", [maintenance.age_replacement, maintenance.block_replacement])
@pytest.mark.parametrize(
    ("law", "planned"),
    [
        (life.Exponential(0.01), 1),
        (life.Weibull(1, 100), 1e-4),
        (life.Weibull(0.3, 100), 1),
        (life.Lognormal(3, 2.5), 1),
        (life.Weibull(4, 100), 10),
        (life.Weibull(4, 100), 25),
    ],
)
def test_running_to_failure_costs_one_failure_a_life(policy, law, planned):
    plan = policy(law, planned, 10)
    assert (plan.decision, plan.saving) == ("run to failure", 0)
    assert plan.cost_rate == plan.run_to_failure_cost_rate == pytest.approx(10 / law.mean)


def test_a_fit_and_a_sum_are_taken_like_their_laws():
    fit = life.fit([100, 200, 300, 350])
    assert maintenance.age_replacement(fit, 1, 10).age == maintenance.age_replacement(fit.law, 1, 10).age
    stages = life.Mixture([1], [life.Sum([life.Exponential(0.01)] * 2)])
    best = optimize.minimize_scalar(by_quadrature(stats.gamma(2, scale=100).sf, 1, 10), bounds=(10, 500))
    assert maintenance.age_replacement(stages, 1, 10).age == pytest.approx(best.x, rel=1e-4)


def test_block_agrees_with_the_two_stage_renewal_function():
    best = optimize.minimize_scalar(
        lambda t: (1 + 10 * (t / 2 - (1 - np.exp(-2 * t)) / 4)) / t, bounds=(0.1, 3)
    )
    plan = maintenance.block_replacement(life.Gamma(2, 1), 1, 10)
    assert (plan.period, plan.cost_rate) == (
        pytest.approx(best.x, rel=1e-4),
        pytest.approx(best.fun, rel=1e-6),
    )
    # For this law a period pays only if a planned replacement costs under a quarter of a failure.
    assert maintenance.block_replacement(life.Gamma(2, 1), 2.6, 10).period is None


def test_both_costs_agree_with_simulation():
    law, lives = life.Weibull(2.5, 1000), 1000 * np.random.default_rng(0).weibull(2.5, (400_000, 4))
    age, block = maintenance.age_replacement(law, 1, 4), maintenance.block_replacement(law, 1, 4)
    spent = np.where(lives < age.age, 4, 1).sum() / np.minimum(lives, age.age).sum()
    assert age.cost_rate == pytest.approx(spent, rel=0.003)
    failures = (lives.cumsum(axis=1) < block.period).sum(axis=1).mean()
    assert block.cost_rate == pytest.approx((1 + 4 * failures) / block.period, rel=0.005)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.floats(0.5, 12), st.floats(1.2, 300), st.floats(-6, 9))
def test_age_beats_block_and_units_do_not_matter(shape, failure, power):
    plan, unit = maintenance.age_replacement(life.Weibull(shape, 1), 1, failure), 10**power
    scaled = maintenance.age_replacement(life.Weibull(shape, unit), 7, 7 * failure)
    assert scaled.cost_rate == pytest.approx(7 * plan.cost_rate / unit, rel=1e-9)
    assert plan.cost_rate <= plan.cost_rate_at(np.geomspace(0.01, 20, 50)).min() * (1 + 1e-8)
    assert (
        plan.cost_rate
        <= maintenance.block_replacement(life.Weibull(shape, 1), 1, failure).cost_rate * 1.00001
    )


def test_the_books_running_repair_solves_its_rate_equation_and_comes_early():
    law = life.Weibull(2.5, 1000)
    plan = maintenance.running_repair(law, cost_replacement=100, hourly_loss=300, stoppage=3)
    assert plan.book_age == pytest.approx(1000 * (100 / (law.mean * 900) * 1000 / 2.5) ** (1 / 1.5))
    assert plan.book_age < plan.age == pytest.approx(354.57440963)
    cost = by_quadrature(stats.weibull_min(2.5, scale=1000).sf, 100, 1000)
    assert plan.book_cost_rate == pytest.approx(cost(plan.book_age))
    assert "9.44" in repr(plan)


def test_an_overrun_makes_planned_repairs_dearer():
    late = maintenance.running_repair(life.Weibull(2.5, 1000), 100, 300, 3, overrun=1)
    cost = by_quadrature(stats.weibull_min(2.5, scale=1000).sf, 400, 1000)
    assert late.age == pytest.approx(optimize.minimize_scalar(cost, bounds=(100, 2000)).x, rel=1e-5)
    steady = maintenance.running_repair(life.Exponential(0.001), 100, 300, 3)
    assert (steady.age, steady.book_age, steady.book_cost_rate) == (None, None, pytest.approx(1))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((1000, 1, 10), "must be a life distribution"),
        ((life.Weibull(2, 1), 0, 10), "cost_planned"),
        ((life.Weibull(2, 1), 1, np.nan), "cost_failure"),
        ((life.Weibull(2, 1), [1, 2], 10), "one number"),
        ((life.Normal(100, 80), 1, 10), "truncated normal"),
        ((life.Weibull(0.001, 1), 1, 10), "mean life"),
    ],
)
@pytest.mark.parametrize("policy", [maintenance.age_replacement, maintenance.block_replacement])
def test_bad_input_is_named(policy, arguments, message):
    with pytest.raises(InputError, match=message):
        policy(*arguments)
