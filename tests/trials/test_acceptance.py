import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from reliability_lessons import InputError
from reliability_lessons.trials import LifePlan, RepairPlan, SequentialPlan

quick = settings(max_examples=30, derandomize=True, deadline=None)
ratios, risks = st.floats(1.4, 15), st.floats(0.02, 0.3)


@quick
@given(ratios, risks, risks)
def test_single_stage_plans_keep_their_risks_and_no_smaller_one_does(ratio, alpha, beta):
    plan = LifePlan.design(ratio, 1, alpha, beta)
    assert stats.poisson.sf(plan.allowed, plan.total_time / ratio) == pytest.approx(alpha)
    assert stats.poisson.cdf(plan.allowed, plan.total_time) == pytest.approx(plan.consumer_risk)
    assert plan.consumer_risk <= beta
    assert (
        not plan.allowed or stats.gamma.sf(ratio * stats.gamma.ppf(alpha, plan.allowed), plan.allowed) > beta
    )
    repair = RepairPlan.design(1, ratio, alpha, beta)
    m = repair.repairs
    assert stats.chi2.sf(2 * m * repair.limit, 2 * m) == pytest.approx(repair.producer_risk) == alpha
    assert repair.consumer_risk <= beta
    assert m == 1 or stats.gamma.cdf(stats.gamma.isf(alpha, m - 1) / ratio, m - 1) > beta


def test_the_repair_example():
    plan = RepairPlan.design(4.5, 11.3)
    assert (plan.repairs, plan.limit, plan.consumer_risk) == pytest.approx((9, 6.497356, 0.080110), abs=1e-6)
    assert plan.accepts([6.4] * 9) and not plan.accepts([6.6] * 9)


def test_a_plan_may_allow_no_failure():
    plan = LifePlan(5000, 1000, total_time=2000, allowed=0)
    assert plan.consumer_risk == pytest.approx(math.exp(-2))
    assert plan.accepts(0) and not plan.accepts(1)


def test_walds_lines():
    plan = SequentialPlan(2, 1)
    assert (plan.slope, plan.reject_intercept, plan.accept_intercept) == pytest.approx(
        (1.442695, 3.169925, 2.197225)
    )


@quick
@given(ratios, risks, risks)
def test_exact_risks_obey_walds_identities(ratio, alpha, beta):
    plan = SequentialPlan(ratio, 1, alpha, beta)
    # The accept line is reached with no overshoot, so the likelihood ratio on it is exact.
    assert plan.consumer_risk / (1 - plan.producer_risk) == pytest.approx(beta / (1 - alpha))
    assert plan.producer_risk / (1 - plan.consumer_risk) <= alpha / (1 - beta)


@pytest.mark.parametrize("most", [None, 1, 4, 15])
@pytest.mark.parametrize("mean", [1000, 2000])
def test_exact_performance_equals_decisions_on_simulated_logs(most, mean):
    plan = SequentialPlan(2000, 1000, most_failures=most)
    logs = np.random.default_rng(5).exponential(mean, (2000, 150)).cumsum(axis=1)
    ends = [plan.decide(log, log[-1]) for log in logs]
    found = np.array([(end.verdict == "accept", end.failures, end.total_time) for end in ends])
    exact = plan.acceptance_probability(mean), plan.expected_failures(mean), plan.expected_time(mean)
    assert (np.abs(found.mean(axis=0) - exact) < 4 * found.std(axis=0) / math.sqrt(len(logs))).all()


def test_decisions_by_hand():
    plan, first = SequentialPlan(2000, 1000), 2000 * math.log(9)
    waiting = plan.decide([], time=100, units=10)
    assert (waiting.verdict, waiting.still_needed) == ("continue", pytest.approx(first - 1000))
    early = plan.decide([4500, 4600, 4700], time=4700)
    assert (early.verdict, early.failures, early.time) == ("accept", 0, pytest.approx(first))
    assert plan.decide([40, 10, 30, 20, 50], time=60).failures == 4
    assert plan.decide([100, 300], time=400, units=5, replaced=False).total_time == 100 + 300 + 3 * 400
    assert "add units" in repr(plan.decide([100, 300], time=9000, units=2, replaced=False))


def test_extreme_means_are_certain():
    assert SequentialPlan(2, 1).acceptance_probability([1e-9, 1e12]) == pytest.approx([0, 1])


@pytest.mark.parametrize(
    "make", [LifePlan.design, SequentialPlan, lambda a, b, *r: RepairPlan.design(b, a, *r)]
)
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((1, 2), "Swap them"),
        ((2, 2), "Move them apart"),
        ((2, 1, 0, 0.1), "producer's risk"),
        ((2, 1, 0.1, 10), "consumer's risk"),
        ((2, 1, 0.9, 0.9), "confidence levels"),
        ((1 + 1e-9, 1), "further apart"),
    ],
)
def test_bad_plans_are_explained(make, arguments, message):
    with pytest.raises(InputError, match=message):
        make(*arguments)


def test_bad_logs_are_explained():
    with pytest.raises(InputError, match="no later"):
        SequentialPlan(2, 1).decide([5], time=4)
    with pytest.raises(InputError, match="cannot fail 2 times"):
        SequentialPlan(2, 1).decide([1, 2], time=4, replaced=False)
    with pytest.raises(InputError, match="9 repair times"):
        RepairPlan.design(4.5, 11.3).accepts([1, 2])
