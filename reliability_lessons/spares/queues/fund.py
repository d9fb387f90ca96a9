"""The rotable pool that costs least, now and as the fleet ages (lesson 15)."""

import bisect
import math
from dataclasses import dataclass
from typing import Any

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.spares.queues._times import law_or_times
from reliability_lessons.spares.queues.models import least_channels, waiting_queue
from reliability_lessons.spares.queues.solver import Occupancy, as_occupancy
from reliability_lessons.spares.queues.transit import with_transit

HOLDINGS = ("all", "shelf")
MOST_YEARS = 200


@dataclass(frozen=True)
class Fund(Result):
    """A rotable pool and its yearly cost."""

    size: int
    on_shelf: float
    idle_machines: float
    shortage_probability: float
    cost_of_holding: float
    cost_of_shortage: float
    cost: float


def exchange_fund(
    out: Occupancy,
    holding_cost: float,
    shortage_cost: float,
    *,
    holding: str = "all",
    size: int | None = None,
    last_state: int | None = None,
) -> Fund:
    """The rotable pool that costs least, or the cost of one of a given ``size``.

    ``out`` is the distribution of the number of units away: any queue, or the result of ``with_transit``. A year costs
    ``shortage_cost`` (d) for each idle machine, and ``holding_cost`` (h) for each unit of the pool
    (``holding="all"``, equation 19 of the exchange-fund paper) or only for those on the ``"shelf"`` (18). The best
    size is the least q with P(out > q) ≤ h/d, or h/(h + d) for the shelf. The paper stops its sums at the number of
    installed units, which ignores the worst shortages; give that number as ``last_state`` to do the same.

    >>> exchange_fund(waiting_queue(3, 1, channels=4), holding_cost=1, shortage_cost=25).size
    12
    """
    out = as_occupancy(out)
    keep, fine = _costs(holding_cost, shortage_cost, holding)
    last = None if last_state is None else check.whole("last_state", last_state, 1)
    ignored = 0.0 if last is None else out.at_least(last + 1)

    def enough(q: int) -> bool:
        """One more unit would save no more than it costs."""
        short = out.at_least(q + 1)
        return fine * (short - ignored) <= keep * (1 if holding == "all" else 1 - short) * (1 + 1e-12)

    if size is None:
        ample = out.spares_for(min(keep / (keep + fine), 0.5))
        size = bisect.bisect_left(range(ample), True, key=enough)
    size = check.whole("size", size)
    idle = out.shortage(size)
    on_shelf = max(size - out.mean + idle, 0.0)
    if last is not None:
        idle = max(idle - out.shortage(last) - (last - size) * ignored, 0.0) if size < last else 0.0
    costs = keep * (size if holding == "all" else on_shelf), fine * idle
    return Fund(size, on_shelf, idle, out.at_least(size + 1), *costs, sum(costs))


def _costs(holding_cost: float, shortage_cost: float, holding: str) -> tuple[float, float]:
    check.one_of("holding", holding, HOLDINGS)
    keep = check.single(check.positive, "holding_cost", holding_cost)
    return keep, check.single(check.non_negative, "shortage_cost", shortage_cost)


@dataclass(frozen=True)
class AgeingFund(Result):
    """The rotable pool for years 1, 2, ...; ``funds`` holds ``None`` for a year with no steady state.

    ``overload_time`` is the age at which the load reaches the number of channels (``None`` if it never does), and
    ``overload_year`` is the year of the plan in which that happens, if any.
    """

    channels: int
    rates: tuple[float, ...]
    loads: tuple[float, ...]
    funds: tuple[Fund | None, ...]
    overload_time: float | None
    overload_year: int | None

    @property
    def message(self) -> str:
        """Whether the shop lasts out the plan, and what to do if not."""
        if self.overload_year is None:
            return f"The load stays below the number of channels, {self.channels}, in every year."
        return (
            f"In year {self.overload_year} the load reaches the number of channels, {self.channels}. From then on "
            "the queue grows without limit and no pool is large enough. Repair faster or add channels: "
            f"year {len(self.loads)} needs at least {least_channels(self.loads[-1])}."
        )

    def _view(self) -> View:
        rows = [
            (year, rate, load, *((fund.size, fund.idle_machines, fund.cost) if fund else (None,) * 3))
            for year, (rate, load, fund) in enumerate(zip(self.rates, self.loads, self.funds, strict=True), 1)
        ]
        header = ("year", "failures a year", "load", "pool", "idle machines", "yearly cost")
        return View("The rotable pool, year by year", rows, header, [self.message], MOST_YEARS)


def ageing_fund(
    arrival_rate: float,
    repair_time: float,
    channels: int,
    holding_cost: float,
    shortage_cost: float,
    *,
    onset: float,
    growth: float,
    years: int,
    holding: str = "all",
    transit_time: Any = 0,
) -> AgeingFund:
    """The best rotable pool in each year, for a fleet whose ROCOF grows steadily from the age ``onset``.

    The ROCOF is arrival_rate + growth·max(t − onset, 0), equation (25) of the exchange-fund paper, for the whole fleet.
    All times are in years. Each year is taken as a steady state at the ROCOF of its last day. That errs on the safe
    side, and markedly so just before an overload, when the real queue lags behind its steady state.

    >>> ageing_fund(60, 0.05, 4, 1, 25, onset=3, growth=4, years=10).overload_year
    8
    """
    start = check.single(check.positive, "arrival_rate", arrival_rate)
    time = check.single(check.positive, "repair_time", repair_time)
    onset = check.single(check.non_negative, "onset", onset)
    growth = check.single(check.non_negative, "growth", growth)
    channels, years = check.whole("channels", channels, 1), check.whole("years", years, 1)
    if years > MOST_YEARS:
        raise InputError(
            f"years must be at most {MOST_YEARS}, but {years} was given. All times are in years."
        )
    _costs(holding_cost, shortage_cost, holding)
    law_or_times("transit_time", transit_time)

    def best(rate: float) -> Fund | None:
        if channels < least_channels(rate * time):
            return None
        out = with_transit(waiting_queue(rate, time, channels), rate, transit_time)
        return exchange_fund(out, holding_cost, shortage_cost, holding=holding)

    rates = tuple(start + growth * max(year - onset, 0) for year in range(1, years + 1))
    loads = tuple(check.finite("The load", [rate * time for rate in rates]).tolist())
    funds = tuple(map(best, rates))
    age = 0.0
    if channels >= least_channels(start * time):
        age = onset + (channels / time - start) / growth if growth else math.inf
    year = funds.index(None) + 1 if None in funds else None
    return AgeingFund(channels, rates, loads, funds, age if age < math.inf else None, year)
