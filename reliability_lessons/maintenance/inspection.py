"""How often to inspect (section 9.2): the hidden-failure model, and the book's cost beside it."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._results import View
from reliability_lessons.maintenance._ages import TimeWorked, ages_of, life_of, lowest, lowest_by_zoom
from reliability_lessons.maintenance.policy import Policy, decide

TERMS = 128  # inspections summed one by one; the later ones are integrated


@dataclass(frozen=True, eq=False)
class Inspection(Policy):
    """The cheapest period of inspections; None when none pays."""

    period: float | None

    def _view(self) -> View:
        return self._table("Inspection for hidden failures", ("period", self.period))


@dataclass(frozen=True, eq=False)
class BookInspection(Inspection):
    """The true minimum of the book's cost, and the period that the book's closed form gives."""

    closed_form: float | None

    def _view(self) -> View:
        rate = None if self.closed_form is None else self.cost_rate_at(self.closed_form)
        book = ("period by the book's closed form", self.closed_form), ("its cost rate", rate)
        return self._table("Inspection by the book's cost (reconstructed)", ("period", self.period), *book)


def _hidden_cost(worked: TimeWorked, visit: float, repair: float, hourly: float, period: Floats) -> Floats:
    """``cycle`` is the mean time from a renewal to the next; Euler and Maclaurin's formula sums its tail."""
    life, end = worked.law, TERMS * period
    early = 1 + life.reliability(period[..., None] * np.arange(1, TERMS)).sum(axis=-1)
    edge = life.reliability(end) / 2 + period * life.density(end) / 12
    cycle = period * (early + edge) + worked.mean_life - worked(end)
    return visit / period + (repair + hourly * (cycle - worked.mean_life)) / cycle


def _book_cost(
    life: Any, failed: float, sound: float, wasted: float, m: float, stop: float, period: Any
) -> Any:
    q = life.failure_probability
    return (sound + (failed - sound) * q(period) + wasted * q(m * period)) / period + stop * q(period)


def inspection_period(law: Any, cost_inspection: float, cost_repair: float, hourly_loss: float) -> Inspection:
    """The cheapest period τ for inspections that find failures which nobody would otherwise notice.

    A failed unit loses ``hourly_loss`` until the next inspection, and is then renewed for ``cost_repair``.
    An inspection leaves a sound unit as old as it was. A life takes n = Σ P(kτ) inspections on average, so
    the cost rate is (n c_i + c_r + loss × (nτ - mean life)) / (nτ). A unit that is never inspected ends up
    failed for good, so running to failure costs ``hourly_loss``.

    >>> from reliability_lessons import life
    >>> round(inspection_period(life.Exponential(0.002), 300, 5000, 100).period, 2)
    60.08
    """
    life = life_of(law)
    visit = check.single(check.positive, "cost_inspection", cost_inspection)
    repair = check.single(check.non_negative, "cost_repair", cost_repair)
    hourly = check.single(check.positive, "hourly_loss", hourly_loss)
    worked = TimeWorked(life)
    cost = partial(_hidden_cost, worked, visit, repair, hourly)
    shortest = visit / hourly  # below this, the inspections alone cost more than a dead unit loses
    grid = np.union1d(worked.ages, np.geomspace(shortest / 2, 2 * worked.ages[-1], 500))
    period, rate = lowest_by_zoom(cost, grid[grid >= shortest / 2], hourly)
    return Inspection(decide("inspect", period), rate, hourly, cost, period)


def book_inspection_period(
    law: Any,
    *,
    cost_exchange: float,
    hourly_loss: float,
    cost_inspection: float,
    cost_repair: float,
    exchange_time: float,
    inspection_time: float,
    unused_life: float,
    shares: tuple[float, float] | None = None,
    times: tuple[float, float] | None = None,
) -> BookInspection:
    """The book's inspection model (eqs. 9.5-9.24, reconstructed). Prefer ``inspection_period`` for real work.

    The four costs are the book's a1-a4. The time to the next move and the time of a running repair are given
    either as ``shares`` (m, k) of the period, which leads to eq. 9.22, or as fixed ``times``, which leads to
    eq. 9.24. ``period`` is the true minimum of the cost (9.16) for the given distribution. ``closed_form`` is the
    book's formula with λ = 1 / mean life; it does not minimise that cost. The cost charges at most one
    failure a period, so it flatters long periods, and with fixed ``times`` it falls to zero.
    """
    life = life_of(law)
    hourly = check.single(check.positive, "hourly_loss", hourly_loss)

    def amount(name: str, value: float) -> float:
        return check.single(check.non_negative, name, value)

    failed = amount("cost_exchange", cost_exchange) + amount("cost_repair", cost_repair)
    failed += hourly * amount("exchange_time", exchange_time)
    sound = check.single(check.positive, "cost_inspection", cost_inspection)
    sound += hourly * amount("inspection_time", inspection_time)
    wasted = hourly * amount("unused_life", unused_life)
    if times is not None and shares is None:
        move, repair = _pair("times", check.non_negative("times", times))
        return _with_fixed_times(
            life, failed + hourly * repair, sound, wasted * life.failure_probability(move)
        )
    if shares is None or times is not None:
        raise InputError(
            "Give either shares=(m, k) or times=(time to the next move, repair time): one of the two."
        )
    m, k = _pair("shares", check.open_probability("shares", shares))
    cost = partial(_book_cost, life, failed, sound, wasted, m, k * hourly)

    def slope(period: Any) -> Any:
        growth = (failed - sound + k * hourly * period) * life.density(period)
        spent = _book_cost(life, failed, sound, wasted, m, 0, period) * period
        return period * (growth + m * wasted * life.density(m * period)) - spent

    period, rate = lowest(cost, slope, ages_of(life), k * hourly)
    linear, square = failed - sound + m * wasted, k * hourly * life.mean
    root = math.sqrt(linear**2 + 4 * square * sound)
    x = 2 * sound / (root + linear) if linear > 0 else (root - linear) / (2 * square)  # neither cancels
    return BookInspection(decide("inspect", period), rate, k * hourly, cost, period, x * life.mean)


def _pair(name: str, values: Floats) -> tuple[float, float]:
    if values.shape != (2,):
        raise InputError(f"{name} must be two numbers: one for the next move, one for a running repair.")
    return float(values[0]), float(values[1])


def _with_fixed_times(life: Any, failed: float, sound: float, wasted: float) -> BookInspection:
    cost = partial(_book_cost, life, failed + wasted, sound + wasted, 0, 0, 0)
    closed_form = life.mean * (sound + wasted) / (failed - sound) if failed > sound else None
    return BookInspection(decide("inspect", None), 0.0, 0.0, cost, None, closed_form)
