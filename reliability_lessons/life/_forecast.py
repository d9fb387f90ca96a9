"""The number of failures to come among units of known ages."""

from collections.abc import Callable
from typing import Any

import numpy as np

from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._results import text
from reliability_lessons.life.data import Observations
from reliability_lessons.life.estimate import Estimate
from reliability_lessons.life.law import Law

DRAWS = 20_000
MOST_GROUPS = 50  # of units with about the same chance to fail


def failures_within(
    period: float, now: Observations, law: Law, delta: Callable[..., Any], confidence: float
) -> Estimate:
    """Each survivor fails with the chance 1 - P(age + period) / P(age), independently of the others.

    The error of the fit multiplies all their hazards by one lognormal factor, whose spread ``delta`` gives.
    """
    ages, counts = now.survived, now.survived_counts

    def chances(law: Law) -> Floats:
        return -np.expm1(law._cumulative_hazard(ages) - law._cumulative_hazard(ages + period))

    with np.errstate(all="ignore"):
        each = chances(law)
        if np.isnan(each).any():
            raise InputError(
                "Under this distribution no unit reaches some of these ages. Check their unit of time."
            )
        _, error = delta(lambda law: np.log(-np.log1p(-np.average(chances(law), weights=counts))))
        group = np.searchsorted(np.quantile(each, np.linspace(0, 1, MOST_GROUPS)), each)
        sizes = np.bincount(group, counts)
        hazards = -np.log1p(-np.minimum(np.bincount(group, counts * each)[sizes > 0] / sizes[sizes > 0], 1))
        rng = np.random.default_rng(0)
        factors = np.exp(min(float(error), 20) * rng.standard_normal((DRAWS, 1)))
        drawn = rng.binomial(sizes[sizes > 0].astype(np.intp), -np.expm1(-hazards * factors)).sum(axis=1)
    lower, upper = np.quantile(drawn, [(1 - confidence) / 2, (1 + confidence) / 2], method="inverted_cdf")
    quantity = f"failures of {now.survivors} running units within {text(period)}"
    return Estimate(
        quantity, float(counts @ each), int(lower), int(upper), confidence, "prediction, simulated"
    )
