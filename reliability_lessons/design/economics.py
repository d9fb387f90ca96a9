"""What failures cost, and what an improvement or an offer is worth (section 11.3 and lesson 12)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._labels import aligned
from reliability_lessons._results import Result, View


def _rate(name: str, value: float) -> float:
    rate = np.array(check.single(check.non_negative, name, value))
    return float(check.require(name, rate, rate < 1, "a share below 1 (0.15, not 15)"))


def _annuity(rate: float, years: float) -> float:
    """What 1 at the end of each year is worth today."""
    return -math.expm1(-years * math.log1p(rate)) / rate if rate else years


@dataclass(frozen=True)
class FailureLoss(Result):
    """Mean loss per failure, by kind. ``per_hour_down`` is None if no downtime was logged."""

    failures: int
    restoration: float
    damage: float
    spoiled_task: float
    downtime: float
    total: float
    per_hour_down: float | None

    def _view(self) -> View:
        kinds = ("restoration", "damage", "spoiled_task", "downtime", "total")
        rows = [(kind.replace("_", " "), getattr(self, kind)) for kind in kinds]
        notes = [] if self.per_hour_down is None else [f"An hour of downtime costs {self.per_hour_down:.5g}."]
        return View(f"Mean loss per failure, over {self.failures} failures", rows, notes=notes)


@aligned
def failure_loss(
    restoration: ArrayLike,
    damage: ArrayLike = 0,
    spoiled_task: ArrayLike = 0,
    downtime_loss: ArrayLike = 0,
    hours_down: ArrayLike = 0,
) -> FailureLoss:
    """The mean loss per failure from a log with one amount for each failure (eqs. 11.10-11.14).

    ``restoration`` is the cost of the replacement or the repair, ``damage`` that of what else broke, and
    ``spoiled_task`` what had been spent on work that must be done again. ``downtime_loss`` is in money, and with
    ``hours_down`` gives the hourly loss of eq. 11.12. A single number stands for every failure.
    """
    repair, broken, spoiled, idle, hours = check.together(
        restoration=check.non_negative("restoration", restoration),
        damage=check.non_negative("damage", damage),
        spoiled_task=check.non_negative("spoiled_task", spoiled_task),
        downtime_loss=check.non_negative("downtime_loss", downtime_loss),
        hours_down=check.non_negative("hours_down", hours_down),
    )
    check.same_length(restoration=np.atleast_1d(repair))
    mending, damaged, wasted, waiting = (float(column.mean()) for column in (repair, broken, spoiled, idle))
    hourly = float(idle.sum() / hours.sum()) if hours.any() else None
    return FailureLoss(
        repair.size, mending, damaged, wasted, waiting, mending + damaged + wasted + waiting, hourly
    )


@dataclass(frozen=True)
class YearlyEffect(Result):
    """The worth of an improved machine: the base price plus four ``terms``, against what it costs."""

    base_price: float
    terms: dict[str, float]
    break_even_price: float
    price: float
    effect: float

    def _view(self) -> View:
        rows = [("base machine", self.base_price), *self.terms.items()]
        rows += [("break-even price", self.break_even_price), ("price", self.price)]
        rows.append(("effect of one year's production", self.effect))
        return View("Worth of the improved machine", [(name, round(x, 2)) for name, x in rows])


def yearly_effect(
    base_price: float,
    price: float,
    *,
    service_life: float,
    output_ratio: float = 1,
    running_saving: float = 0,
    new_service_life: float | None = None,
    extra_investment: float = 0,
    units: int = 1,
    capital_rate: float = 0.15,
    depreciation: Literal["straight line", "sinking fund"] = "straight line",
) -> YearlyEffect:
    """The book's yearly economic effect (eq. 11.16, reconstructed), and the price at which it vanishes.

    It is the lifetime gain on the ``units`` built in one year, not a yearly cash flow. Prices are the book's reduced
    costs C + E K; lives are in years. ``output_ratio`` is B2 / B1. ``running_saving`` (a year) and the user's
    ``extra_investment`` compare the machines at the improved one's output. With ``"sinking fund"`` depreciation,
    equal lives and no extra investment, the effect is a net present value at ``capital_rate``.

    >>> round(yearly_effect(100_000, 104_000, service_life=9, running_saving=2000).break_even_price)
    107660
    """
    given = {
        "base_price": base_price,
        "price": price,
        "output_ratio": output_ratio,
        "service_life": service_life,
    }
    base, asked, output, old_life = (check.single(check.positive, *item) for item in given.items())
    life = old_life if new_service_life is None else new_service_life
    lives = old_life, check.single(check.positive, "new_service_life", life)
    rate = _rate("capital_rate", capital_rate)
    straight = (
        check.one_of("depreciation", depreciation, ("straight line", "sinking fund")) == "straight line"
    )
    old_charge, charge = (1 / years + rate if straight else 1 / _annuity(rate, years) for years in lives)
    terms = {
        "more output": base * (output - 1),
        "longer life": base * output * (old_charge / charge - 1),
        "lower running costs": check.single(check.finite, "running_saving", running_saving) / charge,
        "user's investment": 0
        - rate * check.single(check.finite, "extra_investment", extra_investment) / charge,
    }
    worth = base + sum(terms.values())
    return YearlyEffect(base, terms, worth, asked, (worth - asked) * check.whole("units", units, least=1))


@dataclass(frozen=True)
class LifeCycleCost(Result):
    """The present value of owning a machine. ``std`` is its scatter if failures form a Poisson process."""

    price: float
    service: float
    failures: float
    total: float
    std: float
    mtbf: float

    def break_even_price(self, rival: "LifeCycleCost") -> float:
        """The price at which this offer costs as much as the rival. Below zero, it would lose even as a gift."""
        return _total_of(rival) - self.service - self.failures

    def break_even_mtbf(self, rival: "LifeCycleCost") -> float:
        """The MTBF at which this offer costs as much as the rival; infinite if no MTBF is enough."""
        room = _total_of(rival) - self.price - self.service
        return self.failures * self.mtbf / room if room > 0 else math.inf

    def _view(self) -> View:
        rows = [(name, getattr(self, name)) for name in ("price", "service", "failures", "total")]
        return View("Life-cycle cost, as a present value", [*rows, ("standard deviation", self.std)])


def _total_of(rival: LifeCycleCost) -> float:
    if not isinstance(rival, LifeCycleCost):
        raise InputError(f"rival must be a result of life_cycle_cost, not {rival!r:.60}.")
    return rival.total


def life_cycle_cost(
    price: float,
    mtbf: float,
    *,
    loss_per_failure: float,
    hours_per_year: float,
    years: int,
    service_cost: float = 0,
    discount_rate: float = 0,
) -> LifeCycleCost:
    """The price, plus each year's ``service_cost`` and failure losses discounted from that year's end.

    This is an extension of chapter 12. Compare offers over the same years and hours.

    >>> life_cycle_cost(1000, mtbf=500, loss_per_failure=50, hours_per_year=2000, years=3).total
    1600.0
    """
    given = {"price": price, "loss_per_failure": loss_per_failure, "service_cost": service_cost}
    bought, loss, upkeep = (check.single(check.non_negative, *item) for item in given.items())
    hours = np.array(check.single(check.positive, "hours_per_year", hours_per_year))
    check.require("hours_per_year", hours, hours <= 366 * 24, "at most 8784, a whole year")
    between = check.single(check.positive, "mtbf", mtbf)
    rate, span, yearly = (
        _rate("discount_rate", discount_rate),
        check.whole("years", years, 1),
        float(hours) / between,
    )
    service, failures = upkeep * _annuity(rate, span), loss * yearly * _annuity(rate, span)
    std = loss * math.sqrt(yearly * _annuity(rate * (2 + rate), span))
    return LifeCycleCost(bought, service, failures, bought + service + failures, std, between)
