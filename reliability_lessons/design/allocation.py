"""Sharing a system's reliability target among parts in series, at constant failure rates (section 5.2).

Values for the parts come as a mapping or a pandas column by name, or as a list.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.design._named import beside, by_name, distinct, named


@dataclass(frozen=True)
class Allocation(Result):
    """What each part must achieve. ``achieved`` is the system's reliability if every part just does.

    ``shares`` divide the system's -ln R. ``gains`` are today's rates over the allocated ones, ``book_rates`` are
    AGREE's first-order rates (eq. 5.19), and ``cost`` is the least cost; each is None where it has no meaning.
    """

    method: str
    target: float
    shares: dict[str, float]
    rates: dict[str, float]
    reliabilities: dict[str, float]
    achieved: float
    gains: dict[str, float] | None = None
    book_rates: dict[str, float] | None = None
    cost: float | None = None

    def _view(self) -> View:
        columns = {
            "share": self.shares,
            "failure rate": self.rates,
            "rate by (5.19)": self.book_rates,
            "reliability": self.reliabilities,
            "times better than today": self.gains,
        }
        shown = {label: column for label, column in columns.items() if column}
        rows = [(name, *(column[name] for column in shown.values())) for name in self.rates]
        rule = "1 - importance × (1 - reliability)" if self.book_rates else "the reliabilities"
        notes = [f"Check: the product of {rule} is {self.achieved:.10g}."]
        if self.cost is not None:
            notes.append(f"Cost of building the parts: {self.cost:.6g}.")
        if self.gains and max(self.gains.values()) <= 1:
            notes.append("Today's rates already meet the target.")
        return View(f"{self.method} allocation of {self.target:.10g}", rows, ("part", *shown), notes)


def allocation_check(reliabilities: Any, importance: Any = 1) -> float:
    """The system's reliability, Π[1 - ω (1 - R)]. The plain product is right only if every importance ω is 1.

    >>> round(allocation_check([0.9782, 0.9871, 0.9822]), 4)
    0.9484
    """
    names, values = named(check.probability, "reliabilities", reliabilities)
    return float(np.prod(1 - beside(check.probability, "importance", importance, names) * (1 - values)))


def _goal(target: float, mission_time: float) -> tuple[float, float]:
    time = check.single(check.positive, "mission_time", mission_time)
    return check.single(check.open_probability, "target", target), time


def _divide(method: str, target: float, mission_time: float, names: list[str], weights: Floats) -> Allocation:
    goal, time = _goal(target, mission_time)
    shares = weights / weights.sum()
    hazards = -math.log(goal) * shares
    rates, reliabilities = by_name(names, hazards / time), by_name(names, np.exp(-hazards))
    return Allocation(
        method, goal, by_name(names, shares), rates, reliabilities, allocation_check(reliabilities)
    )


def _with_gains(allocation: Allocation, today: Floats) -> Allocation:
    return replace(allocation, gains=by_name(list(allocation.rates), today / list(allocation.rates.values())))


def allocate_equal(target: float, mission_time: float, parts: int | Sequence[str]) -> Allocation:
    """Give every part the same reliability. ``parts`` is their number or their names."""
    if isinstance(parts, str) or not hasattr(parts, "__iter__"):
        parts = [str(i + 1) for i in range(check.whole("parts", parts, least=1))]
    names = distinct("parts", list(parts))
    return _divide("Equal", target, mission_time, names, np.ones(len(names)))


def allocate_proportional(target: float, mission_time: float, elements: Any) -> Allocation:
    """Share the target by the parts' numbers of elements (eq. 5.14). With known rates, eq. 5.15 is ARINC."""
    return _divide("Proportional", target, mission_time, *named(check.positive, "elements", elements))


def allocate_arinc(target: float, mission_time: float, rates: Any) -> Allocation:
    """Share the target by today's failure rates, so that all improve by one factor (eqs. 5.16-5.18).

    >>> round(allocate_arinc(0.95, 25, {"valves": 0.005, "others": 0.007}).rates["valves"], 6)
    0.000855
    """
    names, today = named(check.positive, "rates", rates)
    return _with_gains(_divide("ARINC", target, mission_time, names, today), today)


def allocate_agree(
    target: float, mission_time: float, elements: Any, importance: Any = 1, running_time: Any = None
) -> Allocation:
    """Share the target by numbers of elements, and ease it by importance and idle time (eqs. 5.19, 5.20).

    ``importance`` ω is the chance that the system fails when the part does. ``running_time`` is the part's own
    time at work during the mission, by default all of it. The rates are those that agree exactly with eq. 5.20.
    """
    goal, time = _goal(target, mission_time)
    names, counts = named(check.positive, "elements", elements)
    weights = beside(check.probability, "importance", importance, names)
    hours = beside(check.positive, "running_time", time if running_time is None else running_time, names)
    check.require("running_time", hours, hours <= time, f"at most the mission time, {time:g}")
    shares = counts / counts.sum()
    allowed = -np.expm1(shares * math.log(goal))
    for name, weight, least in zip(names, weights, allowed, strict=True):
        if weight <= least:
            raise InputError(
                f"The importance of {name!r} is {weight:g}, no more than its allowance of {least:.4g}: it could fail "
                "on every mission, and eq. 5.20 gives no reliability. Leave it out and allocate among the rest."
            )
    reliabilities = 1 - allowed / weights
    return Allocation(
        "AGREE",
        goal,
        by_name(names, shares),
        by_name(names, -np.log1p(-allowed / weights) / hours),
        by_name(names, reliabilities),
        allocation_check(reliabilities, weights),
        book_rates=by_name(names, -shares * math.log(goal) / (weights * hours)),
    )


def allocate_least_cost(
    target: float, mission_time: float, rates: Any, costs: Any, exponents: Any, lowest_rates: Any = 0
) -> Allocation:
    """Meet the target at the least Σ C (λ / λ*)^ε: our completion of the book's rational method.

    No part is made worse than today, nor better than its entry in ``lowest_rates``. Between those limits every
    part ends at the same marginal cost, which is found by a root search; the problem is convex.
    """
    from scipy.optimize import brentq

    goal, time = _goal(target, mission_time)
    names, today = named(check.positive, "rates", rates)
    price, power = (
        beside(check.positive, "costs", costs, names),
        beside(check.positive, "exponents", exponents, names),
    )
    floor = beside(check.non_negative, "lowest_rates", lowest_rates, names)
    check.require("lowest_rates", floor, floor <= today, "no higher than today's rates")
    allowed = -math.log(goal) / time
    if floor.sum() >= allowed:
        raise InputError(
            f"The target allows a total rate of {allowed:.4g}, but lowest_rates add up to {floor.sum():.4g}. "
            "Lower the target, shorten the mission or add redundancy."
        )
    marginal = np.log(power * price / today)

    def at(log_multiplier: float) -> Floats:
        return np.maximum(today * np.exp(np.minimum((marginal - log_multiplier) / (1 + power), 0)), floor)

    best = today
    if today.sum() > allowed:
        dearest = np.max(marginal + (1 + power) * (1 + math.log(today.sum() / (allowed - floor.sum()))))
        best = at(brentq(lambda x: at(x).sum() - allowed, marginal.min(), dearest, xtol=1e-14))
    reliabilities = np.exp(-best * time)
    return Allocation(
        "Least-cost",
        goal,
        by_name(names, best / best.sum()),
        by_name(names, best),
        by_name(names, reliabilities),
        allocation_check(reliabilities),
        gains=by_name(names, today / best),
        cost=float(np.sum(price * (today / best) ** power)),
    )
