"""The interval between scheduled services (sections 9.3 and 9.3.1)."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.life.law import Law, as_law, time_at
from reliability_lessons.life.tabulated import quick
from reliability_lessons.maintenance._ages import LEAST_SAVING, ages_of, life_of, lowest, upward_roots
from reliability_lessons.maintenance.policy import Policy, decide

LIVES_IN_HORIZON = 100


@dataclass(frozen=True, eq=False)
class Service(Policy):
    """The best period between services; None when none pays. The cost rate is the loss ratio K."""

    period: float | None
    horizon: float
    _measure = "loss ratio"

    @property
    def availability(self) -> float:
        """The share of the time spent running, 1 / (1 + K), if the costs were given as times."""
        return 1 / (1 + self.cost_rate)

    def _view(self) -> View:
        more = ("availability", self.availability), ("horizon for running to failure", self.horizon)
        return self._table("Scheduled service", ("period", self.period), *more)


def _loss_ratio(life: Law, service: float, repair: float, period: Any) -> Any:
    return (service + repair * life.cumulative_hazard(period)) / period


def service_interval(
    law: Any, service_time: float, repair_time: float, horizon: float | None = None
) -> Service:
    """The period with the fewest hours of service and repair per running hour (eqs. 9.25-9.35).

    A service makes the machine as good as new, and a repair leaves it as old as it was. The loss ratio is
    then K(t) = (service_time + repair_time × H(t)) / t, with H the cumulative hazard. Two costs may stand
    in for the two times. Running to failure means repairs alone, up to ``horizon``: the running time until
    the machine is overhauled or scrapped, by default a hundred mean lives.

    A ``horizon`` that you give is cut into the best number of equal periods, and the last needs no service. So
    ``cost_rate`` is then K(period) - service_time / horizon, while ``cost_rate_at`` is always K.

    >>> from reliability_lessons import life
    >>> round(service_interval(life.Weibull.from_book(1e-6, 2), 8, 20).period, 3)
    632.456
    """
    life = life_of(law)
    service = check.single(check.positive, "service_time", service_time)
    repair = check.single(check.positive, "repair_time", repair_time)
    end = (
        LIVES_IN_HORIZON * life.mean if horizon is None else check.single(check.positive, "horizon", horizon)
    )
    cost = partial(_loss_ratio, life, service, repair)

    def slope(period: Any) -> Any:
        return repair * (period * life.failure_rate(period) - life.cumulative_hazard(period)) - service

    ages = ages_of(life)
    grid = np.union1d(ages[ages < end], np.geomspace(min(ages[-1], end / 2), end, 100))
    limit = repair * life.cumulative_hazard(end) / end
    grid = grid[life.cumulative_hazard(grid) < 1e250]
    if horizon is None:
        period, ratio = lowest(cost, slope, grid, limit)
    else:
        # The best number of stretches lies next to a minimum of K, or is 2. The last one needs no service.
        stretches = np.floor(end / np.array([end, *upward_roots(slope, grid)]))[:, None] + (0, 1)
        periods = end / np.unique(np.maximum(stretches, 2))
        ratio, period = min(zip((cost(periods) - service / end).tolist(), periods.tolist(), strict=True))
        if not ratio < limit * (1 - LEAST_SAVING):
            period, ratio = None, limit
    return Service(decide("service", period), ratio, limit, cost, period, end)


@dataclass(frozen=True)
class PeriodWithoutCosts(Result):
    """Three service periods that need no costs. Only ``period`` guarantees the reliability asked for."""

    period: float
    average_rate_period: float | None
    book_period: float | None

    def _view(self) -> View:
        rows = [
            ("reliability falls to the allowed value", self.period),
            ("hazard rate reaches its average", self.average_rate_period),
            ("the book's formula (tentatively reconstructed)", self.book_period),
        ]
        return View("Service period without cost data", rows, ("rule", "period"))


def period_without_costs(law: Any, reliability: float = 0.9, critical: bool = False) -> PeriodWithoutCosts:
    """A first service period for a design whose costs are not yet known (section 9.3.1).

    ``period`` is the age at which R(t) falls to ``reliability``. ``average_rate_period`` is the first age at
    which the hazard rate climbs through its average over the mean life T, or up to T - σ for a ``critical``
    part. ``book_period`` is our tentative reading of eq. 9.39, or of 9.41 for a critical part, which treat
    the distribution as normal. Either is None where its rule has no answer.
    """
    life = quick(as_law(law))
    allowed = check.single(check.open_probability, "reliability", reliability)
    period = float(time_at(life, np.array(-math.log(allowed))))
    if period <= 0:
        raise InputError(
            f"{life} has a reliability below {allowed:g} at age 0, because it gives some lives a negative "
            "length. Use the truncated normal distribution."
        )
    span = life.mean - life.std if check.flag("critical", critical) else life.mean
    if span <= 0:
        return PeriodWithoutCosts(period, None, None)
    average = (life.cumulative_hazard(span) - life.cumulative_hazard(0)) / span
    ages = ages_of(life)
    # The margin keeps a constant rate from crossing its own average by rounding.
    crossings = upward_roots(lambda t: life.failure_rate(t) - average * (1 + 1e-12), ages)
    share = _book_share(life.variation, allowed, critical)
    return PeriodWithoutCosts(period, crossings[0] if crossings else None, share and share * life.mean)


def _book_share(v: float, allowed: float, critical: bool) -> float | None:
    positive = special.ndtr(1 / v)
    average = math.log(1.19 * positive) / (1 - v) if critical else math.log(2 * positive)
    height = math.sqrt(2 * math.pi) * v * allowed * average
    if not 0 < height <= 1:
        return None
    share = 1 - v * math.sqrt(-2 * math.log(height))
    return share if share > 0 else None
