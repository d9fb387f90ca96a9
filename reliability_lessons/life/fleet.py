"""Field records of a fleet, summed up as in section 3.4."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._labels import aligned, by_label
from reliability_lessons._results import Result, View
from reliability_lessons.life import indicators
from reliability_lessons.life.estimate import Significance
from reliability_lessons.life.flows import dispersion_test


@dataclass(frozen=True, eq=False)
class Indicators(Result):
    """MTBF, MTTR, availability and technical utilisation."""

    mtbf: Any
    restoration_time: Any
    availability: Any
    utilisation: Any


@dataclass(frozen=True, eq=False)
class FleetSummary(Result):
    """A fleet's indicators: arrays by unit, and two kinds of mean.

    ``pooled`` divides totals by totals, as eqs. 2.17 and 2.29 ask. ``mean_of_units`` averages the units' own
    ratios. A unit that never failed has no MTBF or MTTR: it is masked in those arrays, and counts in ``pooled``.
    """

    units: Indicators
    pooled: Indicators
    mean_of_units: Indicators
    common_rate: Significance | None

    def _view(self) -> View:
        labels = ("MTBF", "MTTR", "availability", "technical utilisation")
        rows = [
            (label, getattr(self.pooled, key), getattr(self.mean_of_units, key), values.min(), values.max())
            for label, (key, values) in zip(labels, vars(self.units).items(), strict=True)
        ]
        notes = []
        if self.common_rate:
            notes.append(f"Test of one failure rate common to all units: p = {self.common_rate.p_value:.2g}.")
        if spared := np.ma.count_masked(self.units.mtbf):
            notes.append(
                f"Units that never failed ({spared}) enter the MTBF and MTTR through the totals only."
            )
        header = ("indicator", "ratio of totals", "mean of units", "lowest", "highest")
        return View(f"Fleet of {self.units.mtbf.size} units", rows, header, notes)


@aligned
def fleet_summary(
    operating_time: ArrayLike, failures: ArrayLike, repair_time: ArrayLike, maintenance_time: ArrayLike
) -> FleetSummary:
    """The indicators of table 3.3, from each unit's hours, failures, unplanned and planned downtime."""
    up, count = check.positive("operating_time", operating_time), check.counts("failures", failures)
    repair = check.non_negative("repair_time", repair_time)
    planned = check.non_negative("maintenance_time", maintenance_time)
    check.same_length(operating_time=up, failures=count, repair_time=repair, maintenance_time=planned)
    pooled = Indicators(
        indicators.mtbf(up, count),
        indicators.mean_restoration_time(repair, count),
        indicators.availability(up.sum(), repair.sum()),
        indicators.technical_utilisation(up.sum(), repair.sum(), planned.sum()),
    )
    divisor = count if count.all() else np.ma.masked_equal(count, 0)
    shares = indicators.availability(up, repair), indicators.technical_utilisation(up, repair, planned)
    units = Indicators(up / divisor, repair / divisor, *shares)
    means = Indicators(*(float(values.mean()) for values in vars(units).values()))
    return FleetSummary(units, pooled, means, dispersion_test(count, up) if up.size > 1 else None)


@dataclass(frozen=True)
class Pareto(Result):
    """Items from the largest to the smallest, each with its share of the total."""

    total: float
    shares: dict[str, float]

    def _view(self) -> View:
        running = np.cumsum(list(self.shares.values()))
        rows = [
            (name, share * self.total, round(100 * share, 1), round(100 * so_far, 1))
            for (name, share), so_far in zip(self.shares.items(), running, strict=True)
        ]
        return View(f"Shares of a total of {self.total:g}", rows, ("item", "amount", "share, %", "so far, %"))


def pareto(amounts: Mapping[str, float]) -> Pareto:
    """Rank assemblies by their failures, downtime or cost."""
    if (named := by_label("amounts", amounts)) is None:
        raise InputError("amounts must map names to numbers, as in {'winch': 22, 'gearbox': 21}.")
    values = {name: check.single(check.non_negative, f"The amount of {name}", x) for name, x in named.items()}
    total = check.single(check.positive, "The sum of the amounts", sum(values.values()))
    return Pareto(total, {name: values[name] / total for name in sorted(values, key=lambda n: -values[n])})
