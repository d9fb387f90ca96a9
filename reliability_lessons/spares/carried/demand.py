"""How many spares of one kind a period takes (section 9.5.2)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._results import Result, View

LARGEST_DEMAND = 1e9


@dataclass(frozen=True, eq=False)
class PeriodStock(Result):
    """The exact ``stock`` beside the book's two shortcuts. A sufficiency is the chance of not running out."""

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


def period_stock(
    failure_rate: ArrayLike,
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

    >>> period_stock(0.01025, 3504).stock
    44
    """
    from scipy.stats import poisson

    rate, hours, goal, parts, fleet = check.together(
        failure_rate=check.non_negative("failure_rate", failure_rate),
        time=check.non_negative("time", time),
        target=check.open_probability("target", target),
        installed=check.counts("installed", installed, least=1),
        machines=check.counts("machines", machines, least=1),
    )
    mean = np.asarray(rate * hours * parts * fleet)
    rule = f"at most {LARGEST_DEMAND:g} (are the rate and the time in one unit?)"
    check.require("The mean demand", mean, mean <= LARGEST_DEMAND, rule)

    def judged(amount: Floats) -> tuple[Any, Any]:
        # The factor keeps a whole number that rounding has nudged upwards from costing one more part.
        stock = np.ceil(np.maximum(amount, 0) * (1 - 1e-14)).astype(np.int64)
        return stock if stock.ndim else int(stock), check.plain(special.pdtr(stock, mean))

    normal = mean + special.ndtri(goal) * np.sqrt(mean)
    return PeriodStock(check.plain(mean), *judged(poisson.ppf(goal, mean)), *judged(normal), *judged(mean))
