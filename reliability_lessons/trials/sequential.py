"""Wald's sequential probability ratio test (SPRT) of an exponential mean life (section 10.2.1)."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.trials.acceptance import WIDEN, Plan, levels, risks

WIDEST = 100  # failures between the two lines; at this width the exact risks already take seconds


@dataclass(frozen=True)
class Decision(Result):
    """``verdict`` is "accept", "reject" or "continue". The other fields belong to the moment it was reached.

    ``still_needed`` is the further total time without a failure that would bring acceptance.
    """

    verdict: str
    time: float
    total_time: float
    failures: int
    still_needed: float | None = None
    note: str = ""

    def _view(self) -> View:
        row = (self.time, self.total_time, self.failures)
        notes = (
            [f"Accept after a further total time of {self.still_needed:.5g} with no failure."]
            if self.still_needed
            else []
        )
        header = ("time on the clock", "total time on test", "failures")
        return View(f"Verdict: {self.verdict}", [row], header, [*notes, *filter(None, [self.note])])


@dataclass(frozen=True)
class SequentialPlan(Plan):
    """Plot failures r against x = total time / ``acceptable``. Reject at r ≥ a x + r₀; accept at r ≤ a (x - x₀).

    ``alpha`` and ``beta`` are the nominal risks that place the lines; ``producer_risk`` and ``consumer_risk`` are
    the true ones. ``most_failures`` truncates the test: it rejects at that failure, or accepts at x = that
    number / a. The book gives no truncation rule; this is the customary one.

    >>> SequentialPlan(acceptable=2000, rejectable=1000).decide([], time=5000).verdict
    'accept'
    """

    alpha: float = 0.1
    beta: float = 0.1
    most_failures: int | None = None

    def __post_init__(self) -> None:
        (good, bad), (alpha, beta) = (
            levels(self.acceptable, self.rejectable, life=True),
            risks(self.alpha, self.beta),
        )
        self._set(acceptable=good, rejectable=bad, alpha=alpha, beta=beta)
        if self.most_failures is not None:
            self._set(most_failures=check.whole("most_failures", self.most_failures, least=1))
        if self.reject_intercept + self.slope * self.accept_intercept > WIDEST:
            raise InputError(
                f"Telling {good:g} from {bad:g} at these risks could take thousands of failures. {WIDEN}"
            )

    @property
    def _ratio(self) -> float:
        return self.acceptable / self.rejectable

    @property
    def slope(self) -> float:
        """a = (D - 1) / ln D, where D is the ratio of the two levels."""
        return (self._ratio - 1) / math.log(self._ratio)

    @property
    def reject_intercept(self) -> float:
        """r₀ = ln((1 - β) / α) / ln D."""
        return math.log((1 - self.beta) / self.alpha) / math.log(self._ratio)

    @property
    def accept_intercept(self) -> float:
        """x₀ = ln((1 - α) / β) / (D - 1)."""
        return math.log((1 - self.alpha) / self.beta) / (self._ratio - 1)

    @property
    def longest(self) -> float:
        """The total time at which a truncated test accepts; infinite without truncation."""
        return self.acceptable * (self.most_failures or math.inf) / self.slope

    def _accepts_at(self, failures: int) -> float:
        return min(self.acceptable * (self.accept_intercept + failures / self.slope), self.longest)

    def _rejects_until(self, failures: int) -> float:
        """Failure number ``failures`` rejects if it comes by this total time."""
        if failures == self.most_failures:
            return math.inf
        return self.acceptable * (failures - self.reject_intercept) / self.slope

    def decide(self, failures: ArrayLike, time: float, units: int = 1, replaced: bool = True) -> Decision:
        """Walk through a log of failure times, as read on the test's clock, which now shows ``time``.

        ``units`` run side by side. Failed ones are repaired or replaced at once, or else left out (eq. 10.15).
        If the log is already in total time on test, leave ``units`` at 1. Acceptance can come between failures.
        """
        log, now = (
            np.sort(np.ravel(check.non_negative("failures", failures))),
            check.single(check.non_negative, "time", time),
        )
        units = check.whole("units", units, least=1)
        check.require("failures", log, log <= now, f"no later than the time now, {now:g}")
        if not check.flag("replaced", replaced) and log.size > units:
            raise InputError(
                f"{units} units that are not replaced cannot fail {log.size} times. Check units."
            )
        clock = total = 0.0
        for seen, moment in enumerate([*log.tolist(), now]):
            running, goal = units if replaced else units - seen, self._accepts_at(seen)
            if total + running * (moment - clock) >= goal:
                return Decision(
                    "accept", clock + (goal - total) / running, goal, seen, note=_later(log.size - seen)
                )
            clock, total = moment, total + running * (moment - clock)
            if seen < log.size and total <= self._rejects_until(seen + 1):
                return Decision("reject", clock, total, seen + 1, note=_later(log.size - seen - 1))
        note = "" if running else "Every unit has failed: add units to go on."
        return Decision("continue", now, total, log.size, goal - total, note)

    def acceptance_probability(self, mean: ArrayLike) -> Any:
        """The exact operating characteristic at this true mean life, truncation included."""
        return self._each(mean, 0)

    def expected_failures(self, mean: ArrayLike) -> Any:
        """The exact mean number of failures before a verdict."""
        return self._each(mean, 1)

    def expected_time(self, mean: ArrayLike) -> Any:
        """The exact mean total time on test, which by Wald's identity is the mean life times the mean failures."""
        return check.plain(check.positive("mean", mean) * self.expected_failures(mean))

    def _each(self, mean: ArrayLike, item: int) -> Any:
        means = check.positive("mean", mean)
        return check.plain(np.reshape([_outcome(self, float(x))[item] for x in means.flat], means.shape))

    def _view(self) -> View:
        end = f"Truncated at failure {self.most_failures}, or at a total time of {self.longest:.6g}."
        return self._described(
            f"With x = total time / {self.acceptable:g}: reject at r ≥ {self.slope:.4g} x + "
            f"{self.reject_intercept:.4g}, accept at r ≤ {self.slope:.4g} (x - {self.accept_intercept:.4g})",
            end if self.most_failures else "Not truncated.",
        )


def _later(count: int) -> str:
    return f"The log goes on after the verdict; later failures ({count}) do not change it." if count else ""


@lru_cache(maxsize=256)
def _outcome(plan: SequentialPlan, mean: float) -> tuple[float, float]:
    """The chance of acceptance and the mean failures, by carrying the law of the count from corner to corner.

    Between two times at which a line crosses a whole number, the counts that keep the test going are fixed:
    ``fewest`` and up, short of ``fatal``. Over such a stretch the count grows by a Poisson number.
    """
    fewest, fatal = 0, 1
    alive, time, accepted, failures = np.ones(1), 0.0, 0.0, 0.0
    while alive.sum() > 1e-12:
        accept, relax = plan._accepts_at(fewest), plan._rejects_until(fatal)
        if (end := min(accept, relax)) > time:
            load, counts = (end - time) / mean, np.arange(alive.size)
            failures += fatal * alive[::-1] @ special.gammainc(counts + 1, load)
            poisson = np.exp(special.xlogy(counts, load) - load - special.gammaln(counts + 1))
            alive, time = np.convolve(alive, poisson)[: alive.size], end
        if relax <= accept:
            alive, fatal = np.append(alive, 0.0), fatal + 1
        else:
            accepted, failures = accepted + alive[0], failures + fewest * alive[0]
            alive, fewest = alive[1:], fewest + 1
    return min(float(accepted), 1.0), float(failures)
