"""What every analysis of a file of life data reports, whichever model it used."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from reliability_lessons import life
from reliability_lessons._errors import NoEstimateError
from reliability_lessons._results import Result, View
from reliability_lessons.files.life_data import LifeData
from reliability_lessons.life.choice import OVER_SEVERAL
from reliability_lessons.life.groups import LogRank
from reliability_lessons.life.names import spelled

SIGNIFICANCE = 0.05


def rounded(value: float) -> str:
    """Three digits, which is all that life data can support."""
    if not math.isfinite(value):
        return "no limit"
    return f"{float(f'{value:.3g}'):.0f}" if 100 <= abs(value) < 1e9 else f"{value:.3g}"


def span(estimate: life.Estimate) -> str:
    return f"{rounded(estimate.lower)} to {rounded(estimate.upper)}"


def bounded(estimate: life.Estimate | None) -> str:
    """An estimate with its bounds, for a cell of a table."""
    if estimate is None:
        return "unknown"
    if math.isinf(estimate.value):
        return f"at least {rounded(estimate.lower)}"
    return f"{rounded(estimate.value)} ({span(estimate)})"


def if_possible(estimate: Callable[[], Any]) -> Any:
    try:
        return estimate()
    except NoEstimateError:
        return None


@dataclass(frozen=True, eq=False, kw_only=True)
class Findings(Result):
    """``verdict`` says which model gave the figures. What the data do not determine is ``None``.

    ``bounds`` are on the parameters, and ``shape`` is the Weibull shape. ``remarks`` are further findings in words.
    """

    data: LifeData
    law: str
    verdict: str
    confidence: float
    bounds: dict[str, life.Estimate]
    b10: life.Estimate | None
    mean: life.Estimate | None
    shape: life.Estimate | None = None
    remarks: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    modes: "Breakdown | None" = None
    groups: "Breakdown | None" = None

    @property
    def longest(self) -> float:
        ages = self.data.intervals[self.data.intervals[:, 2] > 0, :2]
        return float(ages[ages < math.inf].max())

    @property
    def breakdowns(self) -> list["Breakdown"]:
        return [breakdown for breakdown in (self.modes, self.groups) if breakdown]

    def age(self, value: float) -> str:
        return f"{rounded(value)} {self.data.unit}".strip()

    def _view(self) -> View:
        named = {"B10 life": self.b10, "mean life (MTTF)": self.mean}
        unit = f", {self.data.unit}" if self.data.unit else ""
        found = self.bounds | {name + unit: estimate for name, estimate in named.items() if estimate}
        rows = [
            (name, e.value if math.isfinite(e.value) else None, e.lower, e.upper, e.method)
            for name, e in found.items()
        ]
        notes = [*self.remarks, *(f"Warning: {words}" for words in self.warnings)]
        title = f"The {spelled(self.law)} distribution, with {100 * self.confidence:g} % bounds"
        return View(title, rows, ("", "estimate", "lower", "upper", "method"), notes)


@dataclass(frozen=True, eq=False)
class Breakdown(Result):
    """The findings on each failure mode or group. ``skipped`` gives the reason for each one that has none."""

    title: str
    samples: dict[str, LifeData]
    found: dict[str, Findings]
    skipped: dict[str, str]
    verdict: str
    test: LogRank | None = None

    @property
    def table(self) -> View:
        rows = []
        for name, data in self.samples.items():
            one = self.found.get(name)
            figures = (spelled(one.law), *map(bounded, (one.shape, one.b10, one.mean))) if one else ("–",) * 4
            rows.append((name, data.failures, data.survivors, *figures))
        unit = f", {data.unit}" if data.unit else ""
        header = (
            "",
            "failures",
            "survivors",
            "distribution",
            "Weibull shape",
            f"B10 life{unit}",
            f"MTTF{unit}",
        )
        reasons = [f"Not fitted ({name}): {reason}" for name, reason in self.skipped.items()]
        if any(one.b10 and OVER_SEVERAL in one.b10.method for one in self.found.values()):
            reasons.insert(
                0,
                "The shape is from a Weibull fit, and the lives' bounds range over all distributions that fit.",
            )
        return View(self.title, rows, header, [self.verdict, *reasons[:6]])

    def _view(self) -> View:
        return self.table
