"""Can a used unit take one more site? (section 9.3.3)"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.life.law import hazard_at, time_at
from reliability_lessons.life.quadrature import LANDMARKS, integral
from reliability_lessons.maintenance._ages import life_of

OLDEST_HAZARD = 1e6  # beyond this, what a job adds to the cumulative hazard is lost in its rounding


@dataclass(frozen=True)
class ResidualLife(Result):
    """The further running time that has the required reliability, and the verdict on a job if one was given."""

    residual: float
    mean_residual: float
    job_reliability: float | None
    decision: str | None

    def _view(self) -> View:
        rows: list[tuple[str, Any]] = [
            ("residual life at the required reliability", self.residual),
            ("mean residual life", self.mean_residual),
        ]
        if self.decision:
            rows += [("chance of finishing the job", self.job_reliability), ("decision", self.decision)]
        return View("Residual life", rows)


def residual_life(law: Any, age: float, reliability: float = 0.9, job: float | None = None) -> ResidualLife:
    """The time T' for which R(age + T') / R(age) equals ``reliability`` (eqs. 9.45-9.51).

    The unit works now but keeps its age. With the length of the next ``job``, the decision is "go on" if the
    job fits into T' and "repair first" if only a renewed unit would be reliable enough. Where a renewed unit
    would fall short too, it is "job too long".

    >>> from reliability_lessons import life
    >>> round(residual_life(life.Weibull.from_book(1e-7, 2), age=1000).residual, 3)
    433.041
    """
    life, now = life_of(law), check.single(check.non_negative, "age", age)
    allowed = -math.log(check.single(check.open_probability, "reliability", reliability))
    used = life.cumulative_hazard(now)
    if used > OLDEST_HAZARD:
        raise InputError(
            f"Under {life} no unit reaches the age {now:g}. Check that both use one unit of time."
        )
    residual = max(float(time_at(life, np.array(used + allowed))) - now, 0.0)
    edges = np.maximum(time_at(life, used + np.append(LANDMARKS, 100)), now)
    mean = float(integral(lambda t: np.exp(used - hazard_at(life, t)), np.append(now, edges)))
    if job is None:
        return ResidualLife(residual, mean, None, None)
    length = check.single(check.positive, "job", job)
    renewed = "repair first" if life.cumulative_hazard(length) <= allowed else "job too long"
    chance = math.exp(used - life.cumulative_hazard(now + length))
    return ResidualLife(residual, mean, chance, "go on" if length <= residual else renewed)
