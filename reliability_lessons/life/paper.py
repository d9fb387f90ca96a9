"""Probability paper: axes on which a fitted distribution is a straight line, and where the data fall on them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._results import Result, View
from reliability_lessons.life.data import Observations
from reliability_lessons.life.empirical import risk_sets
from reliability_lessons.life.fitted import Fit, as_fit


@dataclass(frozen=True, eq=False)
class ProbabilityPaper(Result):
    """The points of a probability plot. ``teaching.probability_plot(fit)`` draws them."""

    paper: str
    log_time: bool
    times: Floats
    share_failed: Floats

    def height(self, share_failed: ArrayLike) -> Floats:
        """Where a share of failed units lies on the vertical axis."""
        share = check.open_probability("share_failed", share_failed)
        return np.log(-np.log1p(-share)) if self.paper == "Weibull" else special.ndtri(share)

    def _view(self) -> View:
        rows = list(zip(self.times, self.share_failed, strict=True))
        return View(f"Points on {self.paper} paper", rows, ("time", "share failed"))


def probability_paper(fit: Fit) -> ProbabilityPaper:
    """The data of a fit as points on its distribution's paper, or on the nearest paper if it has none.

    An exact failure is put at the middle of its Kaplan-Meier step. With intervals, the points are Turnbull's
    estimate at the intervals' ends, which for a plain life table is the share failed so far.

    With late entry the share that failed before the earliest entry is taken from the fitted distribution, and the steps
    are Nelson and Aalen's, which do not fall to 0 when the only unit at risk fails.
    """
    data = as_fit(fit)._data
    if data.lower.size:
        times, share = _turnbull(data)
    else:
        times, failed, at_risk = risk_sets(data)
        after = np.cumprod(np.exp(-failed / at_risk) if data.entry.size else 1 - failed / at_risk)
        share = 1 - (after + np.append(1, after[:-1])) / 2
    if data.entry.size and data.entry.min() > 0:
        share = 1 - (1 - share) * fit.reliability(data.entry.min())
    paper = {"lognormal": "lognormal", "normal": "normal", "truncated_normal": "normal"}.get(
        fit.name, "Weibull"
    )
    shown = (share > 0) & (share < 1 - 1e-9) & (times < np.inf)
    log_time = paper != "normal" and bool(times[shown].all())
    return ProbabilityPaper(paper, log_time, times[shown], share[shown])


def _turnbull(data: Observations) -> tuple[Floats, Floats]:
    """Spread each unit over the end points that its interval contains, until the shares reproduce themselves.

    A unit that entered late stands also for those like it that failed before they could enter.
    """
    ends = np.unique(np.concatenate([data.failed, data.upper, [np.inf]]))
    after = np.searchsorted(ends, np.concatenate([data.survived, data.lower]), side="right")
    first = np.concatenate([np.searchsorted(ends, data.failed), after])
    last = 1 + np.searchsorted(ends, np.concatenate([data.failed, data.survived + np.inf, data.upper]))
    counts, (entered, late) = data.rough()[1], data.late()
    unseen = np.searchsorted(ends, entered, side="right")
    mass = np.full(ends.size, 1 / ends.size)
    for _ in range(2000):
        total = np.append(0, np.cumsum(mass))
        pull = counts / counts.sum() / (total[last] - total[first])
        reach = np.bincount(first, pull, ends.size + 1) - np.bincount(last, pull, ends.size + 1)
        ghosts = late / counts.sum() / np.maximum(1 - total[unseen], 1e-12)
        reach -= np.bincount(unseen, ghosts, ends.size + 1)
        mass, before = mass * (np.cumsum(reach)[:-1] + ghosts.sum()), mass
        mass /= mass.sum()
        if np.abs(mass - before).sum() < 1e-7:
            break
    kept = mass > 1e-3 / counts.sum()
    return ends[kept], np.cumsum(mass[kept]) / mass[kept].sum()
