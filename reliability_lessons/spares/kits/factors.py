"""One part's availability under each replenishment policy."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons.spares.kits import _poisson, _wear
from reliability_lessons.spares.kits._tables import Layout, from_the_end
from reliability_lessons.spares.kits.catalogue import POLICIES, SHAPES

MOST_STOCK = 10_000_000


@dataclass(frozen=True)
class Supply:
    """A part whose factor comes from the distribution of its demand: one that wears, or that is ordered in batches.

    ``level`` and ``batch`` are NaN where they follow from the stock, which is their sum.
    """

    policy: str
    load: float
    level: float
    batch: float
    shape: float
    positions: int
    new: bool

    def tails(self) -> Floats:
        """P(N > k) for the demand in a lead time, or since the last periodic delivery."""
        if self.shape == 1:
            load = np.array([self.load])
            return np.minimum(_poisson.tails(Layout(_poisson.table_size(load)), load), 1)
        periodic = self.policy == "periodic"
        return _wear.tails(self.load, self.shape, self.positions, self.new and periodic, periodic)

    def batches(self, stock: Any) -> Any:
        """The order quantity at each stock; 0 where the stock does not suit the given level and batch."""
        if self.policy != "reorder":
            return np.ones_like(stock)
        if math.isnan(self.level):  # A level of -1 orders when a demand is already waiting.
            return np.where(stock >= self.batch - 1, int(self.batch), 0)
        batch = np.maximum(stock - int(self.level), 0)
        return batch if math.isnan(self.batch) else np.where(batch == self.batch, batch, 0)

    def log_factors(self, stock: Any) -> Floats:
        short = self._mean_over_positions(self.tails(), stock)
        with np.errstate(divide="ignore"):
            return np.log1p(-np.where(self.batches(stock) > 0, np.minimum(short, 1), 1))

    def table(self, largest_order: int) -> Floats:
        size = self.tails().size
        if self.policy == "reorder" and math.isnan(self.level):
            size += int(self.batch)
        elif self.policy == "reorder":
            size = int(self.level) + 1 + (largest_order if math.isnan(self.batch) else int(self.batch))
        return self.log_factors(np.arange(size))

    def backorders(self, stock: Any) -> Floats:
        return self._mean_over_positions(from_the_end(self.tails()), stock)

    def _mean_over_positions(self, values: Floats, stock: Any) -> Floats:
        """Stock on the shelf and on order, less waiting demands, is equally often each of level + 1 ... stock."""
        batch, sums = np.maximum(self.batches(stock), 1), np.append(from_the_end(values), 0)
        ends = [sums[np.clip(place, 0, values.size)] for place in (stock - batch + 1, stock + 1)]
        return (ends[0] - ends[1]) / batch


def part_availability(
    stock: ArrayLike,
    load: float,
    policy: str = "continuous",
    *,
    emergency_share: float | None = None,
    reorder_level: int | None = None,
    order_quantity: int | None = None,
    shape: float = 1,
    positions: int = 1,
    ages: str = "mixed",
) -> Any:
    """K, the share of time in which no demand for one part is waiting, at one stock or an array of them.

    ``load`` is the mean demand in one lead time, or in one period for "periodic" and "emergency". The policies:

    - "continuous" (the fleet-kit paper's eq. 4): each failure is replaced after a lead time of any distribution.
      Failures stop while a demand waits.
    - "periodic" (its eq. 5): the stock is restored at the end of each period.
    - "emergency" (our extension): the same, but a demand that finds no spare calls a delivery that meets it and
      restores the stock, after the fixed ``emergency_share`` of a period. Failures stop meanwhile. The regular
      delivery cancels the call.
    - "reorder" (our extension): whenever the units on the shelf and on order, less waiting demands, fall to
      ``reorder_level``, a batch of ``order_quantity`` is ordered and comes a fixed lead time later. Failures go on.
      The stock is level plus batch, so give one of the two. A stock too small for it gets K = 0.

    A Weibull ``shape`` other than 1 (our extension) makes each of the ``positions`` a renewal process that never
    stops, so "continuous" then means "reorder" with batches of 1. ``ages`` is "mixed" for a fleet long in service,
    or "new" for the first period of a new one; it matters to "periodic" only.

    >>> part_availability([0, 1], 0.5).round(4).tolist(), round(part_availability(1, 0.5, "periodic"), 4)
    ([0.6667, 0.9231], 0.9673)
    """
    stocks = np.minimum(check.counts("stock", stock), 1e15).astype(np.int64)
    mean = max(check.single(check.non_negative, "load", load), _poisson.LEAST_LOAD)
    if mean > MOST_STOCK:
        raise InputError(
            f"load must be at most {MOST_STOCK:,}, but {mean:g} was given. Count the part in packs."
        )
    check.one_of("policy", policy, POLICIES)
    if (policy == "emergency") != (emergency_share is not None):
        raise InputError(
            "The emergency policy, and no other, takes emergency_share: its delay over the period."
        )
    if (policy == "reorder") != (reorder_level is not None or order_quantity is not None):
        raise InputError("The reorder policy, and no other, takes a reorder_level or an order_quantity.")
    supply = Supply(
        policy,
        mean,
        math.nan if reorder_level is None else check.whole("reorder_level", reorder_level),
        math.nan if order_quantity is None else check.whole("order_quantity", order_quantity, least=1),
        check.single(check.positive, "shape", shape),
        check.whole("positions", positions, least=1),
        check.one_of("ages", ages, _wear.AGES) == "new",
    )
    if supply.shape != 1:
        if not SHAPES[0] <= supply.shape <= SHAPES[1]:
            raise InputError(f"shape must be from {SHAPES[0]} to {SHAPES[1]}, but {shape:g} was given.")
        if policy == "emergency" or not wear_is_solvable(mean, supply.positions):
            raise InputError(f"{WEAR_LIMITS} Use a shape of 1.")
    if supply.shape != 1 or policy == "reorder":
        return check.plain(np.exp(supply.log_factors(stocks)))
    loads = np.array([mean])
    layout = Layout(_poisson.table_size(loads))
    if policy == "emergency":
        delay = check.single(check.positive, "emergency_share", emergency_share)
        check.share("emergency_share", delay, below=3)
        table = _poisson.emergency(layout, loads, np.array([delay]))
    else:
        table = (_poisson.continuous if policy == "continuous" else _poisson.periodic)(layout, loads)
    return check.plain(np.exp(table[np.minimum(stocks, table.size - 1)]))


WEAR_LIMITS = (
    f"Wear-out is not solved for the emergency policy, a load above {_wear.MOST_LOAD:,}, or more than "
    f"{_wear.MOST_LIVES} lives of one part in a period or lead time."
)


def wear_is_solvable(load: Any, positions: Any) -> Any:
    return (load <= _wear.MOST_LOAD) & (load <= _wear.MOST_LIVES * positions)


def log_working(backorders: Any, machines: Any, quantity: Any) -> Floats:
    """ln of the share of machines that lack none of a part, if its waiting demands fall on positions at random."""
    with np.errstate(divide="ignore"):
        return quantity * np.log1p(-np.minimum(backorders / (machines * quantity), 1))
