"""Replacing a part before it fails: at a set age, or at set dates (the two strategies of section 9.1)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._results import Result, View
from reliability_lessons.maintenance._ages import TimeWorked, life_of, lowest


@dataclass(frozen=True, eq=False)
class AgeReplacement(Result):
    """When to replace a working part. Cost rates are per unit of running time."""

    decision: str
    age: float | None
    cost_rate: float
    run_to_failure_cost_rate: float
    _cost: Callable[[Floats], Floats] = field(repr=False)

    @property
    def saving(self) -> float:
        """The share of the cost of running to failure that the decision saves."""
        return 1 - self.cost_rate / self.run_to_failure_cost_rate

    def cost_rate_at(self, age: ArrayLike) -> Any:
        """The cost rate of replacing at any other age."""
        return check.plain(self._cost(check.positive("age", age)))

    def _view(self) -> View:
        rows = [
            ("decision", self.decision),
            ("age", self.age),
            ("cost rate", self.cost_rate),
            ("cost rate of running to failure", self.run_to_failure_cost_rate),
            ("saving", f"{self.saving:.1%}"),
        ]
        return View("Age replacement", rows)


def age_replacement(law: Any, cost_planned: float, cost_failure: float) -> AgeReplacement:
    """The cheapest age at which to replace a part, when a failure restarts the clock.

    Minimises (c_p P(t) + c_f q(t)) / ∫ P du over all ages. ``cost_failure`` is the whole cost of a
    replacement after a failure, the part included. Where no age beats waiting for the failure, as when the
    failure rate does not rise, the decision is "run to failure" and ``age`` is None.

    >>> from reliability_lessons import life
    >>> round(age_replacement(life.Weibull(2.5, 1000), 100, 1000).age)
    355
    """
    life = life_of(law)
    planned = check.single(check.positive, "cost_planned", cost_planned)
    failure = check.single(check.positive, "cost_failure", cost_failure)
    worked = TimeWorked(life)

    def spent(age: Any) -> Any:
        return planned + (failure - planned) * life.failure_probability(age)

    def cost(age: Any) -> Any:
        return spent(age) / worked(age)

    def slope(age: Any) -> Any:
        return (failure - planned) * life.failure_rate(age) * worked(age) - spent(age)

    # A very heavy tail outruns the grid; a normal law's few negative lives lower its mean but not the integral.
    limit = failure / max(life.mean, float(worked(worked.ages[-1])))
    age, rate = lowest(cost, slope, worked.ages, limit)
    return AgeReplacement("run to failure" if age is None else "replace", age, rate, limit, cost)
