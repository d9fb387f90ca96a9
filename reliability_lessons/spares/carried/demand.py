"""How many spares of one kind a period takes (section 9.5.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._labels import aligned
from reliability_lessons._results import Result, View
from reliability_lessons.life import RateBelief

LARGEST_DEMAND = 1e9
LARGEST_STOCK = 1e13


@dataclass(frozen=True, eq=False)
class PeriodStock(Result):
    """The exact ``stock`` beside the book's two shortcuts. ``sufficiency`` is the probability of no stock-out."""

    mean: Any
    stock: Any
    sufficiency: Any
    normal_stock: Any
    normal_sufficiency: Any
    mean_stock: Any
    mean_sufficiency: Any

    def _view(self) -> View:
        rows = list(zip(*map(np.ravel, vars(self).values()), strict=True))
        header = ("mean demand", "stock", "suffices", "by eq. 9.56", "suffices", "by the mean", "suffices")
        return View("Stock for one period", rows, header)


@aligned
def period_stock(
    failure_rate: ArrayLike | RateBelief | Sequence[float | RateBelief],
    time: ArrayLike,
    target: ArrayLike = 0.9,
    *,
    installed: ArrayLike = 1,
    machines: ArrayLike = 1,
) -> PeriodStock:
    """The least stock that lasts ``time`` with probability ``target``, with no delivery in between (eq. 9.61).

    Each of ``machines`` machines has ``installed`` such parts, each of which fails at the constant
    ``failure_rate`` for ``time`` running hours, so demand is Poisson. ``mean_stock`` is the mean demand (eqs. 9.53,
    9.55) and ``normal_stock`` the normal approximation (9.56), both rounded up. Any argument may be an array.

    An uncertain rate is a ``life.RateBelief`` (our extension). All the parts share that one unknown rate, so demand
    is negative binomial. The two shortcuts take the mean rate as known, and their probabilities of no stock-out show
    what that costs.

    >>> period_stock(0.01025, 3504).stock
    44
    >>> period_stock(2 / 60_000, 150_000, 0.95).stock, period_stock(RateBelief(2, 60_000), 150_000, 0.95).stock
    (9, 13)
    """
    rate, firmness = _rate_and_firmness(failure_rate)
    rate, hours, goal, parts, fleet = check.together(
        failure_rate=rate,
        time=check.non_negative("time", time),
        target=check.open_probability("target", target),
        installed=check.counts("installed", installed, least=1),
        machines=check.counts("machines", machines, least=1),
    )
    mean = np.asarray(rate * hours * parts * fleet)
    rule = f"at most {LARGEST_DEMAND:g} (are the rate and the time in one unit?)"
    check.require("The mean demand", mean, mean <= LARGEST_DEMAND, rule)

    exact = _least_stock(goal, mean, firmness)

    def judged(amount: Floats) -> tuple[Any, Any]:
        # The factor keeps a whole number that rounding has nudged upwards from costing one more part.
        stock = np.ceil(np.maximum(amount, 0) * (1 - 1e-14)).astype(np.int64)
        return stock if stock.ndim else int(stock), check.plain(_sufficiency(stock, mean, firmness))

    normal = mean + special.ndtri(goal) * np.sqrt(mean)
    return PeriodStock(check.plain(mean), *judged(exact), *judged(normal), *judged(mean))


def _rate_and_firmness(failure_rate: Any) -> tuple[Floats, Floats]:
    """The mean rate, and the failures that a belief in it is worth: infinitely many, if the rate is known."""
    if isinstance(failure_rate, RateBelief):
        return np.array(failure_rate.rate), np.array(failure_rate.failures)
    if np.iterable(failure_rate) and any(isinstance(item, RateBelief) for item in failure_rate):
        rates = [item.rate if isinstance(item, RateBelief) else item for item in failure_rate]
        worth = [item.failures if isinstance(item, RateBelief) else np.inf for item in failure_rate]
        return check.non_negative("failure_rate", rates), np.array(worth)
    return check.non_negative("failure_rate", failure_rate), np.array(np.inf)


def _sufficiency(stock: Any, mean: Floats, firmness: Floats) -> Floats:
    """P(demand <= stock): Poisson for a known rate, and negative binomial for a belief."""
    known = np.isinf(firmness)
    shape = np.where(known, 1, firmness)
    mixed = special.betaincc(stock + 1, shape, mean / (shape + mean))
    return np.where(known, special.pdtr(stock, mean), mixed)


def _least_stock(target: Floats, mean: Floats, firmness: Floats) -> Floats:
    """By bisection, between no stock and Cantelli's bound, which is enough for any law with this variance."""
    variance = mean + mean**2 / firmness
    short, enough = np.full(mean.shape, -1.0), np.ceil(mean + np.sqrt(variance * target / (1 - target)))
    enough = np.minimum(enough, LARGEST_STOCK)
    while (enough - short > 1).any():
        middle = np.ceil((short + enough) / 2)
        reached = (middle == enough) | (_sufficiency(middle, mean, firmness) >= target)
        short, enough = np.where(reached, short, middle), np.where(reached, middle, enough)
    rule = f"below {LARGEST_STOCK:g} (is the belief too vague, or the target too high?)"
    return check.require("The stock", enough, enough < LARGEST_STOCK, rule)
