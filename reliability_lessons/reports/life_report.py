"""A report on life data: one HTML page with no script, and with nothing to fetch."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reliability_lessons import life
from reliability_lessons._results import Result
from reliability_lessons.files import LifeData
from reliability_lessons.files.writing import PathLike, write_whole
from reliability_lessons.life.names import spelled
from reliability_lessons.reports.advice import replacement
from reliability_lessons.reports.assessment import Assessment
from reliability_lessons.reports.findings import Findings, rounded, span
from reliability_lessons.reports.page import render
from reliability_lessons.reports.report_figures import pictures
from reliability_lessons.reports.study import study

MOST_PARTS = 30
LESSONS = {
    "02a_one_life": ("2a. The life of one part", "reliability, hazard rate, B10 and mean life"),
    "03c_censored_data": (
        "3c. When most units have not failed",
        "survivors, maximum likelihood and confidence bounds",
    ),
    "03d_choosing_a_distribution": ("3d. Choosing a distribution", "probability plots, AIC and tests of fit"),
    "09a1_when_to_replace": ("9a1. When to replace and when to service", "the best replacement age"),
    "10a_estimation_tests": ("10a. Estimation tests", "how many failures are enough"),
    "17a1_late_entry": ("17a1. Field records and late entry", "ages at entry, and the failures to expect"),
    "17a2_modes_and_suppliers": (
        "17a2. Failure modes, suppliers and few failures",
        "modes, the log-rank test, a known shape and a threshold",
    ),
    "17c_capstone": ("17c. Capstone", "from a log of many parts to a recommendation"),
}


@dataclass(frozen=True, eq=False)
class Report(Result):
    """The findings on one file. ``save`` writes them as a page."""

    found: Findings

    def save(self, path: PathLike) -> None:
        """Write the page whole or not at all, and never over the file that was read."""
        write_whole(path, self.html(Path(path).parent), filter(None, [self.found.data.path]))

    def html(self, folder: Path | None = None) -> str:
        """The page. Its lessons are named, and linked too if a copy of the course lies near ``folder``."""
        found, data = self.found, self.found.data
        laws = [_compared(found, fit) for fit in found.ranking.fits] if isinstance(found, Assessment) else []
        return render(
            "life_report.html" if laws else "findings.html",
            LESSONS,
            folder,
            {"rounded": rounded, "span": span, "spelled": spelled},
            found=found,
            data=data,
            laws=laws,
            parts=[data.part(name) for name in data.parts[:MOST_PARTS]] if data.parts[1:] else [],
            pictures=pictures(found),
        )

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, [self.found, *self.found.breakdowns]))

    def _repr_html_(self) -> str:
        return "".join(part._repr_html_() for part in [self.found, *self.found.breakdowns])


def prepare(
    data: LifeData,
    law: str | None = None,
    *,
    confidence: float = 0.9,
    cost_planned: float | None = None,
    cost_failure: float | None = None,
    mode: str | None = None,
    shape: float | None = None,
    use: float | None = None,
    period: float | None = None,
) -> Report:
    """Assess what ``files.read_life_data`` read, by the best distribution or the named one, with each mode and group.

    With both costs, the report also gives the best replacement age. ``mode`` picks one failure mode, and ``shape``
    is a known Weibull shape. ``use`` is the stress at which to answer, for lives at several stresses. ``period``
    adds the failures to expect among the survivors in so much further running.
    """
    asked: dict[str, Any] = {"mode": mode, "shape": shape, "use": use, "period": period}
    return Report(
        study(data, law, confidence=confidence, cost_planned=cost_planned, cost_failure=cost_failure, **asked)
    )


def _compared(found: Assessment, fit: life.Fit) -> dict[str, Any]:
    test, policy = found.ranking.tests.get(fit.name), replacement(fit, found.costs)
    return {
        "name": fit.name,
        "params": ", ".join(f"{name}\u00a0{value:.4g}" for name, value in fit.params.items()),
        "behind": f"{fit.aic - found.ranking.fits[0].aic:.1f}",
        "p_value": f"{test.p_value:.2g}" if test else "–",
        "outcome": found.outcome(fit),
        "b10": rounded(fit.gamma_percent_life(90)),
        "mean": rounded(fit.law.mean),
        "age": "–" if policy is None else "never" if policy.age is None else rounded(policy.age),
    }
