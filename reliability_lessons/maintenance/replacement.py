"""Replacing a part before it fails: at a set age, at set dates, or in a pause (sections 9.1 and 9.3.2)."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from reliability_lessons import _checks as check
from reliability_lessons._results import View
from reliability_lessons.life import Law
from reliability_lessons.life.flows import LONGEST_RENEWAL, renewal_function
from reliability_lessons.maintenance._ages import TimeWorked, life_of, lowest, lowest_by_zoom
from reliability_lessons.maintenance.policy import Policy, decide

RENEWAL_ERROR = 1e-4  # a smaller saving could be an error of the renewal function's grid


@dataclass(frozen=True, eq=False)
class AgeReplacement(Policy):
    """The age at which to replace a working part; None when it should run to failure."""

    age: float | None

    def _view(self) -> View:
        return self._table("Age replacement", ("age", self.age))


@dataclass(frozen=True, eq=False)
class BlockReplacement(Policy):
    """The period at which to replace a part whatever its age; None when it should run to failure."""

    period: float | None

    def _view(self) -> View:
        return self._table("Block replacement", ("period", self.period))


@dataclass(frozen=True, eq=False)
class RunningRepair(AgeReplacement):
    """The cheapest age for a running repair, and the age that the book's rule (9.44) gives."""

    book_age: float | None
    book_cost_rate: float

    def _view(self) -> View:
        book = ("age by eq. 9.44 (reconstructed)", self.book_age), ("its cost rate", self.book_cost_rate)
        return self._table("Running repair", ("age", self.age), *book)


def _age_cost(worked: TimeWorked, planned: float, failure: float, age: Any) -> Any:
    return (planned + (failure - planned) * worked.law.failure_probability(age)) / worked(age)


def _block_cost(life: Law, planned: float, failure: float, period: Any) -> Any:
    return (planned + failure * renewal_function(life, period)) / period


def age_replacement(law: Any, cost_planned: float, cost_failure: float) -> AgeReplacement:
    """The cheapest age at which to replace a part, when a failure restarts the clock.

    Minimises (c_p R(t) + c_f F(t)) / ∫ R du over all ages. ``cost_failure`` is the whole cost of a
    replacement after a failure, the part included. Where no age beats waiting for the failure, as when the
    hazard rate does not rise, the decision is "run to failure" and ``age`` is None.

    >>> from reliability_lessons import life
    >>> round(age_replacement(life.Weibull(2.5, 1000), 100, 1000).age)
    355
    """
    life = life_of(law)
    planned = check.single(check.positive, "cost_planned", cost_planned)
    failure = check.single(check.positive, "cost_failure", cost_failure)
    worked = TimeWorked(life)
    cost = partial(_age_cost, worked, planned, failure)

    def slope(age: Any) -> Any:
        return (failure - planned) * (
            life.failure_rate(age) * worked(age) - life.failure_probability(age)
        ) - planned

    limit = failure / worked.mean_life
    age, rate = lowest(cost, slope, worked.ages, limit)
    return AgeReplacement(decide("replace", age), rate, limit, cost, age)


def block_replacement(law: Any, cost_planned: float, cost_failure: float) -> BlockReplacement:
    """The cheapest period for replacing a part at fixed times, and also whenever it fails in between.

    Minimises (c_p + c_f H(t)) / t, where H is the renewal function, over periods up to ten mean lives. This
    never costs less than age replacement at the same prices, but it needs no record of ages.
    """
    life = life_of(law)
    planned = check.single(check.positive, "cost_planned", cost_planned)
    failure = check.single(check.positive, "cost_failure", cost_failure)
    cost = partial(_block_cost, life, planned, failure)
    limit = failure / life.mean
    shortest = planned / limit  # below this, the planned replacements alone cost more than all failures
    longest = min(10 * life.mean, LONGEST_RENEWAL * life.std)
    if planned >= failure or shortest >= longest:
        return BlockReplacement(decide("replace", None), limit, limit, cost, None)
    period, rate = lowest_by_zoom(cost, np.geomspace(shortest / 2, longest, 1500), limit, RENEWAL_ERROR)
    return BlockReplacement(decide("replace", period), rate, limit, cost, period)


def running_repair(
    law: Any, cost_replacement: float, hourly_loss: float, stoppage: float, overrun: float = 0
) -> RunningRepair:
    """When to change a wearing part in a pause of the process (section 9.3.2).

    A change costs ``cost_replacement``, planned or not. A failure also stops the work for ``stoppage`` hours,
    and a planned change for ``overrun`` hours, by which it outlasts the pause; each costs ``hourly_loss``.

    ``age`` minimises the cost per hour. ``book_age`` minimises the book's loss per part, unused life plus
    expected stoppage, and so solves λ(t) = cost_replacement / (mean life × hourly_loss × stoppage). That is
    our reconstruction of eq. 9.44, which is unreadable in the scan; it knows nothing of an overrun.
    """
    life = life_of(law)
    change = check.single(check.positive, "cost_replacement", cost_replacement)
    hourly = check.single(check.positive, "hourly_loss", hourly_loss)
    lost = hourly * check.single(check.positive, "stoppage", stoppage)
    late = hourly * check.single(check.non_negative, "overrun", overrun)
    best, worked = age_replacement(life, change + late, change + lost), TimeWorked(life)

    def loss(age: Any) -> Any:
        return change * (1 - worked(age) / worked.mean_life) + lost * life.failure_probability(age)

    def slope(age: Any) -> Any:
        return lost * life.failure_rate(age) - change / worked.mean_life

    book_age, _ = lowest(loss, slope, worked.ages, lost)
    limit = best.run_to_failure_cost_rate
    book_rate = limit if book_age is None else best.cost_rate_at(book_age)
    return RunningRepair(best.decision, best.cost_rate, limit, best._cost, best.age, book_age, book_rate)
