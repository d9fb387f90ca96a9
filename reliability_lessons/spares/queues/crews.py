"""The cheapest spares and repair crew together (lesson 13)."""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result
from reliability_lessons.spares.queues.models import Queue, finite_source_queue, limited_queue

Span = tuple[int, float]  # the least and the greatest value of a count, which may be infinite


@dataclass(frozen=True)
class CrewPlan(Result):
    """Spares and crews, with their cost over the horizon."""

    spares: int
    crews: int
    idle_machines: float
    output: float
    cost_of_spares: float
    cost_of_crews: float
    cost_of_downtime: float
    cost: float
    shop: Queue = field(repr=False, compare=False)


def crew_plan(
    failure_rate: float,
    repair_time: float,
    *,
    spare_cost: float,
    downtime_cost: float,
    horizon: float,
    crew_cost: float = 0,
    machines: int = 1,
    spares: int | None = None,
    crews: int | None = None,
    method: str = "exact",
) -> CrewPlan:
    """The cheapest numbers of ``spares`` and ``crews``; give either, or both, to hold it fixed.

    The cost is spares·spare_cost + (crews·crew_cost + idle machines·downtime_cost)·horizon, equation (9) of the
    repair-crews paper. ``failure_rate`` is that of one running machine, all its blocks together; ``crew_cost`` and
    ``downtime_cost`` are for one crew or one idle machine over a unit of time. ``method="paper"`` lets idle
    machines go on failing, as the paper's second model does; for one machine the methods coincide.

    >>> plan = crew_plan(1, 1, spare_cost=100, downtime_cost=0.7, horizon=5000, crews=2)
    >>> plan.spares, round(plan.cost, 1)
    (3, 452.2)
    """
    rate = check.single(check.positive, "failure_rate", failure_rate)
    time = check.single(check.positive, "repair_time", repair_time)
    horizon = check.single(check.positive, "horizon", horizon)
    price = check.single(check.non_negative, "spare_cost", spare_cost)
    wage = check.single(check.non_negative, "crew_cost", crew_cost) * horizon
    loss = check.single(check.non_negative, "downtime_cost", downtime_cost) * horizon
    machines = check.whole("machines", machines, 1)
    check.one_of("method", method, ("exact", "paper"))
    check.finite("The cost over the horizon", wage + loss * machines)

    def shop(stock: int, staff: int) -> Queue:
        if method == "paper":
            return limited_queue(machines * rate, time, staff, machines + stock)
        return finite_source_queue(rate, time, staff, machines, stock)

    @cache
    def idle(stock: float, staff: float) -> float:
        if (
            stock == math.inf
        ):  # however many spares there are, the crews must keep up with the running machines
            return max(machines - staff / rate / time, 0.0)
        return shop(int(stock), int(min(staff, machines + stock))).shortage(stock)

    stock, staff = _cheapest(
        lambda n, c: n * price + c * wage,
        lambda n, c: loss * idle(n, c),
        _span("spares", spares, 0, "spare_cost", price),
        _span("crews", crews, 1, "crew_cost", wage),
    )
    standing = idle(stock, staff)
    costs = stock * price, staff * wage, standing * loss
    return CrewPlan(stock, staff, standing, 1 - standing / machines, *costs, sum(costs), shop(stock, staff))


def _span(name: str, fixed: int | None, least: int, cost_name: str, cost: float) -> Span:
    if fixed is not None:
        count = check.whole(name, fixed, least)
        return count, count
    if not cost:
        raise InputError(
            f"With a {cost_name} of 0, more {name} are never worse. Give {cost_name}, or fix {name}."
        )
    return least, math.inf


def _cheapest(
    outlay: Callable[[int, int], float], loss: Callable[[float, float], float], spares: Span, crews: Span
) -> tuple[int, int]:
    """Branch and bound over boxes of (spares, crews).

    The outlay rises and the loss falls with each count, so nothing in a box costs less than the outlay at its low
    corner plus the loss at its high one. The box with the least such bound is halved until it is a single plan,
    which is therefore the optimum: no convexity is assumed and no range has to be guessed.
    """
    boxes = [(0.0, spares, crews)]
    while True:
        _, spares, crews = heapq.heappop(boxes)
        if spares[0] == spares[1] and crews[0] == crews[1]:
            return spares[0], crews[0]
        if _width(spares) >= _width(crews):
            halves = [(half, crews) for half in _halves(spares)]
        else:
            halves = [(spares, half) for half in _halves(crews)]
        for n, c in halves:
            heapq.heappush(boxes, (outlay(n[0], c[0]) + loss(n[1], c[1]), n, c))


def _width(span: Span) -> float:
    return span[0] + 1 if span[1] == math.inf else span[1] - span[0]


def _halves(span: Span) -> tuple[Span, Span]:
    low, high = span
    middle = 2 * low if high == math.inf else (low + int(high)) // 2
    return (low, middle), (middle + 1, high)
