"""Installability (section 2.2.4): what it takes to set a machine up at a new site."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._results import Result


@dataclass(frozen=True)
class Installability(Result):
    """Installability: labour in person-hours, and three ratios of which higher is better."""

    total_labour: float
    operative_labour: float
    efficiency: float
    ease_of_assembly: float
    coefficient: float


def installability(
    main: ArrayLike,
    auxiliary: ArrayLike,
    fitting: ArrayLike,
    preparation: ArrayLike,
    prices: ArrayLike,
    installation_cost: float,
) -> Installability:
    """Eqs. 2.25, 2.26 and 2.28, from four kinds of labour and the prices, each a total or a list by assembly.

    The book does not say which total its two labour ratios use; here it is the total of eq. 2.25. Its cost
    formula, eq. 2.27, is unreadable, so ``installation_cost`` is an input.
    """
    given = {"main": main, "auxiliary": auxiliary, "fitting": fitting, "preparation": preparation}
    work, helping, rework, preparing = (float(check.non_negative(*item).sum()) for item in given.items())
    check.positive("The main labour", work)
    price = float(check.positive("The sum of prices", check.non_negative("prices", prices).sum()))
    cost = check.single(check.non_negative, "installation_cost", installation_cost)
    total = work + helping + rework + preparing
    ratios = work / (total - rework), work / (total - helping), price / (price + cost)
    return Installability(total, total - preparing, *ratios)
