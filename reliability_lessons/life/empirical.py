"""Estimates that assume no distribution: life tables, Kaplan-Meier, and plain sample moments."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._labels import aligned
from reliability_lessons._results import Result, View
from reliability_lessons.life.data import Observations


@dataclass(frozen=True)
class Summary(Result):
    """Sample moments and range."""

    size: int
    mean: float
    std: float
    least: float
    most: float

    @property
    def sample_std(self) -> float:
        """The standard deviation with the divisor N - 1, which ``trials.mean_bounds`` takes."""
        if self.size < 2:
            raise InputError("One value has no sample standard deviation. Give at least two.")
        return self.std * (self.size / (self.size - 1)) ** 0.5


@aligned
def describe(values: ArrayLike, counts: ArrayLike | None = None) -> Summary:
    """Mean and standard deviation of a sample (eqs. 2.4-2.7), with the divisor N, as in the book."""
    x = check.finite("values", check.numbers("values", values))
    weights = np.ones(x.size) if counts is None else check.counts("counts", counts)
    check.same_length(values=x, counts=weights)
    if not weights.any():
        raise InputError("All counts are zero, so there is no sample to describe.")
    mean = float(np.average(x, weights=weights))
    std = float(np.hypot.reduce(np.abs(x - mean) * np.sqrt(weights / weights.sum())))
    return Summary(int(weights.sum()), mean, std, float(x[weights > 0].min()), float(x[weights > 0].max()))


@aligned
def variation(mean: ArrayLike, std: ArrayLike) -> Any:
    """The coefficient of variation CV = σ / mean (eq. 2.8). It is 1 for the exponential distribution."""
    means, deviations = check.together(mean=check.positive("mean", mean), std=check.non_negative("std", std))
    return check.plain(deviations / means)


@dataclass(frozen=True, eq=False)
class LifeTable(Result):
    """Grouped failures. ``failed_before``, ``at_risk`` and ``reliability`` belong to an interval's start."""

    edges: Floats
    failures: Floats
    failed_before: Floats
    at_risk: Floats
    frequency: Floats
    density: Floats
    reliability: Floats
    failure_rate: Floats

    def _view(self) -> View:
        counts = (column.astype(int) for column in (self.failures, self.failed_before, self.at_risk))
        shares = (self.reliability.round(4), [float(f"{rate:.3g}") for rate in self.failure_rate])
        rows = list(zip(self.edges[:-1], self.edges[1:], *counts, *shares, strict=True))
        header = ("from", "to", "failures", "failed before", "at risk", "R at start", "hazard rate")
        return View(f"Life table of {self.at_risk[0]:.0f} units", rows, header)


def life_table(
    edges: ArrayLike,
    failures: ArrayLike,
    units: int | None = None,
    at_risk: Literal["start", "average"] = "start",
) -> LifeTable:
    """P*, f* and λ* from failures counted between ``edges`` (eqs. 2.10, 2.11, 2.14).

    ``units`` is the number that started, by default the number that failed. The book's formula divides by the
    units working at the ``"start"`` of an interval, which runs low; its words describe the ``"average"``.
    """
    bounds, failed = check.non_negative("edges", edges), check.counts("failures", failures)
    check.same_length(failures=failed)
    check.one_of("at_risk", at_risk, ("start", "average"))
    if bounds.shape != (failed.size + 1,):
        raise InputError(
            f"{failed.size} intervals need {failed.size + 1} edges, but {bounds.size} were given."
        )
    widths = np.diff(bounds)
    check.require("Each of the edges", bounds, np.append(True, widths > 0), "above the one before")
    total = failed.sum() if units is None else check.whole("units", units, least=int(failed.sum()))
    before = np.cumsum(failed) - failed
    alive = total - before
    if not alive.all():
        start = bounds[np.argmin(alive)]
        raise InputError(f"No unit is left at {start:g}, so later intervals have no hazard rate. End there.")
    exposed = alive if at_risk == "start" else alive - failed / 2
    frequency = failed / total
    rate = failed / (exposed * widths)
    return LifeTable(bounds, failed, before, alive, frequency, frequency / widths, alive / total, rate)


@dataclass(frozen=True, eq=False)
class KaplanMeier(Result):
    """The product-limit estimate just after each failure time, with pointwise bounds.

    ``cumulative_hazard`` is the Nelson-Aalen estimate. ``start`` is the earliest age at entry.
    """

    times: Floats
    failures: Floats
    at_risk: Floats
    reliability: Floats
    lower: Floats
    upper: Floats
    cumulative_hazard: Floats
    confidence: float
    longest: float
    start: float = 0.0

    def _halved(self, curve: Floats) -> float:
        down = self.times[(curve <= 0.5 + 1e-12) | (self.reliability == 0)]
        return float(down[0]) if down.size else math.inf

    @property
    def median(self) -> float | None:
        """The first time at which the estimate is 0.5 or less; ``None`` if it stays above."""
        time = self._halved(self.reliability)
        return time if time < math.inf else None

    @property
    def median_bounds(self) -> tuple[float, float]:
        """Where the two bounds reach 0.5. The median lies beyond the data if the lower one never does."""
        return min(self._halved(self.lower), self.longest), self._halved(self.upper)

    @property
    def emptied(self) -> bool:
        """Whether all units at risk failed before later ones entered, which leaves the estimate at 0 too soon."""
        return bool((self.times[self.reliability == 0] < self.longest).any())

    def at(self, time: ArrayLike) -> Any:
        """The estimate of R(t). Beyond the longest time observed it is known only if nothing survived."""
        times, steps = check.non_negative("time", time), np.append(1.0, self.reliability)
        if steps[-1] > 0:
            rule = f"at most {self.longest:g}, the longest time observed (fit a distribution to look further)"
            check.require("time", times, times <= self.longest, rule)
        return check.plain(steps[np.searchsorted(self.times, times, side="right")])

    def _view(self) -> View:
        shares = (column.round(4) for column in (self.reliability, self.lower, self.upper))
        rows = list(
            zip(self.times, self.at_risk.astype(int), self.failures.astype(int), *shares, strict=True)
        )
        title = f"Kaplan-Meier estimate, with {100 * self.confidence:g} % bounds (Greenwood, on ln(-ln R))"
        notes = [] if rows else ["No unit failed, so the estimate stays at 1."]
        if self.start:
            notes.append(
                f"No unit was watched before age {self.start:g}, so this is for one that has reached it."
            )
        if self.emptied:
            notes.append(
                "The estimate fell to 0 before later units entered. Start from a later age, or fit a distribution."
            )
        return View(title, rows, ("time", "at risk", "failures", "R(t)", "lower", "upper"), notes)


def at_risk_before(data: Observations, times: Floats) -> Floats:
    """The units that had entered before each of these sorted times, and had not left before it."""

    def reached(ages: Floats, counts: Floats) -> Floats:
        gone = np.bincount(np.searchsorted(times, ages, side="right"), counts, times.size + 1)
        return np.cumsum(gone[::-1])[::-1][1:]

    return reached(*data.rough()) - (reached(*data.late()) if data.entry.size else 0)


def risk_sets(data: Observations) -> tuple[Floats, Floats, Floats]:
    """The distinct failure times, the failures at each, and the units at risk just before."""
    times, place = np.unique(data.failed, return_inverse=True)
    return times, np.bincount(place, data.failed_counts, times.size), at_risk_before(data, times)


def kaplan_meier(
    failures: ArrayLike | None = None,
    right_censored: ArrayLike | None = None,
    confidence: float = 0.95,
    *,
    entered: ArrayLike | None = None,
    intervals: ArrayLike | None = None,
) -> KaplanMeier:
    """Estimate R(t) from failures and survivors, given as for ``fit``. Rows must have exact times.

    A survivor tied with a failure counts as at risk for it, and a unit that enters at that age does not. With late
    entry the estimate is for a unit that has reached the earliest age at entry. Where the last unit at risk fails,
    Greenwood's variance is undefined: the bounds are then 0 and the last upper bound.

    >>> kaplan_meier([10, 30], right_censored=[20, 40]).at(35)
    0.375
    """
    data = Observations.of(failures, right_censored, intervals, entered)
    if data.lower.size:
        raise InputError(
            "Kaplan-Meier needs the times of the failures, but some are known only to an interval. "
            "life.probability_paper(fit) gives Turnbull's estimate for such data."
        )
    confidence = check.single(check.open_probability, "confidence", confidence)
    times, failed, at_risk = risk_sets(data)
    reliability = np.cumprod(1 - failed / at_risk)
    lower, upper, some = np.zeros(times.size), np.ones(times.size), reliability > 0
    variance = np.cumsum(failed[some] / (at_risk * (at_risk - failed))[some])
    power = np.exp(special.ndtri((1 - confidence) / 2) * np.sqrt(variance) / np.log(reliability[some]))
    lower[some], upper[some] = reliability[some] ** power, reliability[some] ** (1 / power)
    if some.any():
        upper[~some] = upper[some][-1]
    hazard, start = np.cumsum(failed / at_risk), float(data.entry.min()) if data.entry.size else 0.0
    return KaplanMeier(
        times, failed, at_risk, reliability, lower, upper, hazard, confidence, data.longest, start
    )
