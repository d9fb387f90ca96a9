"""Age and block replacement against independent quadrature, closed forms and simulation."""

import pytest

from reliability_lessons import life, maintenance


@pytest.mark.parametrize(
    ("shape", "decision", "age", "cost_rate"),
    [(0.9, "run to failure", None, 0.950404363938), (2.5, "replace", 354.57440963, 0.475054679898)],
)
def test_no_optimal_age_still_has_a_cost(shape, decision, age, cost_rate):
    plan = maintenance.age_replacement(life.Weibull(shape, 1000), cost_planned=100, cost_failure=1000)
    assert plan.decision == decision
    assert plan.age == (age and pytest.approx(age, rel=1e-8))
    assert plan.cost_rate == pytest.approx(cost_rate, rel=1e-10)
