"""A machine as subsystems in series, and whether their records may be pooled (sections 11.2 and 11.2.1)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.design._named import beside, by_name, named
from reliability_lessons.life import CompetingRisks
from reliability_lessons.life.law import time_at
from reliability_lessons.life.quadrature import LANDMARKS, integral

LEAST_EXPECTED = 5


@dataclass(frozen=True)
class Moments(Result):
    """Time to the first failure, or to the end of the period."""

    mean: float
    std: float


def series_moments(laws: Iterable[Any], period: float | None = None) -> Moments:
    """The mean and deviation of the time until a new machine's first subsystem fails, or ``period`` ends.

    For exponential distributions these are eqs. 11.2 and 11.3 (reconstructed). Any distributions will do: the mean is
    ∫ Π R dt.
    """
    machine = CompetingRisks(laws)
    if period is None:
        return Moments(machine.mean, machine.std)
    marks = np.concatenate([[0], *(time_at(law, np.append(LANDMARKS, 300)) for law in machine.laws)])
    end = check.single(check.positive, "period", period)
    edges = np.unique(np.clip(np.append(marks, end), 0, end))
    mean = float(integral(machine.reliability, edges))
    # Deviations are summed on each side of the mean, so that a short period loses no digits.
    early = integral(lambda t: (mean - t) * machine.failure_probability(t), np.minimum(edges, mean))
    late = integral(lambda t: (t - mean) * machine.reliability(t), np.maximum(edges, mean))
    return Moments(mean, math.sqrt(2 * (early + late)))


@dataclass(frozen=True)
class Machine(Result):
    """Long-run indicators of a machine. ``book_restoration_time`` is eq. 11.4 with no time limit."""

    mtbf: float
    restoration_time: float
    availability: float
    failure_shares: dict[str, float]
    downtime_shares: dict[str, float]
    book_restoration_time: float

    def _view(self) -> View:
        rows = [(name, share, self.downtime_shares[name]) for name, share in self.failure_shares.items()]
        title = f"MTBF {self.mtbf:.4g}, MTTR {self.restoration_time:.4g}"
        header = ("subsystem", "share of failures", "share of downtime")
        return View(f"{title}, availability {self.availability:.5g}", rows, header)


def series_indicators(mtbf: Any, restoration_time: Any) -> Machine:
    """MTBF, MTTR and availability (eq. 11.1) of a machine that stops while any one subsystem is repaired.

    They hold for any distributions. The MTTR is the mean of the subsystems' times, weighted by their failures. The
    book's eq. 11.4 adds the repair rates instead, which gives the shortest of simultaneous repairs.

    >>> round(series_indicators([51.46, 687.5], [2, 10]).restoration_time, 3)
    2.557
    """
    names, lives = named(check.positive, "mtbf", mtbf)
    repairs = beside(check.positive, "restoration_time", restoration_time, names)
    rate, down = float(np.sum(1 / lives)), float(np.sum(repairs / lives))
    shares = by_name(names, 1 / lives / rate), by_name(names, repairs / lives / down)
    return Machine(1 / rate, down / rate, 1 / (1 + down), *shares, float(1 / np.sum(1 / repairs)))


@dataclass(frozen=True, eq=False)
class Homogeneity(Result):
    """Pearson's test that several groups share one distribution. ``terms`` holds each cell's part of the statistic."""

    statistic: float
    degrees_of_freedom: int
    p_value: float
    expected: Floats
    terms: Floats

    def _view(self) -> View:
        row, column = np.unravel_index(self.terms.argmax(), self.terms.shape)
        notes = [f"The largest term, {self.terms.max():.3g}, is in row {row + 1}, column {column + 1}."]
        if few := int(np.sum(self.expected < LEAST_EXPECTED)):
            notes.append(f"Cells that expect fewer than {LEAST_EXPECTED}, and make the p-value rough: {few}.")
        rows = [(self.statistic, self.degrees_of_freedom, float(f"{self.p_value:.3g}"))]
        return View(
            "Chi-square test of homogeneity", rows, ("statistic", "degrees of freedom", "p-value"), notes
        )


def homogeneity_test(counts: ArrayLike) -> Homogeneity:
    """May these groups be pooled? ``counts`` has a row for each class of time and a column for each group (11.6)."""
    seen = check.counts("counts", counts)
    if seen.ndim != 2 or min(seen.shape) < 2:
        raise InputError(
            f"counts must be a table of at least 2 rows and 2 columns, but its shape is {seen.shape}."
        )
    rows, columns = seen.sum(axis=1), seen.sum(axis=0)
    for kind, totals in (("Row", rows), ("Column", columns)):
        if not totals.all():
            raise InputError(f"{kind} {totals.argmin() + 1} of counts holds no failures. Leave it out.")
    expected = np.outer(rows, columns) / seen.sum()
    terms, freedom = (seen - expected) ** 2 / expected, (rows.size - 1) * (columns.size - 1)
    return Homogeneity(
        float(terms.sum()), freedom, float(special.chdtrc(freedom, terms.sum())), expected, terms
    )
