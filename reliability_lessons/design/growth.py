"""Reliability growth by the Crow-AMSAA power law: an extension of chapter 11."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons import life
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons._results import Result, View
from reliability_lessons.life import Estimate, Significance


@dataclass(frozen=True)
class Growth(Result):
    """Failures expected by time t are a t^b, where b is ``exponent``. Below 1, reliability grows.

    ``log_sum`` is Σ ln(end / t) over the failures. With too few of them to show a trend, ``trend`` is None and
    the result is that of a constant rate.
    """

    failures: int
    end: float
    stopped_at_failure: bool
    log_sum: float
    exponent: float
    trend: Significance | None

    @property
    def coefficient(self) -> float:
        """The a of a t^b."""
        return self.failures * self.end**-self.exponent

    @property
    def mtbf(self) -> float:
        """The mean time between failures reached at the end of the test."""
        return self.end / (self.failures * self.exponent) if self.failures else math.inf

    def expected_failures(self, time: ArrayLike) -> Any:
        """The fitted number of failures by ``time``."""
        return check.plain(self.failures * (check.non_negative("time", time) / self.end) ** self.exponent)

    def mtbf_at(self, time: ArrayLike) -> Any:
        """One over the fitted ROCOF. Beyond the test, this supposes that fixes go on as before."""
        return check.plain(self.mtbf * (check.positive("time", time) / self.end) ** (1 - self.exponent))

    def mtbf_bounds(self, confidence: float = 0.9, method: Literal["exact", "nist"] = "exact") -> Estimate:
        """Two-sided bounds on ``mtbf``: Crow's, or the approximation in the NIST/SEMATECH e-Handbook.

        Crow's bounds are exact for a test stopped at a failure, and on the safe side for one stopped by the clock.
        With no failure there is a one-sided lower bound, for a constant rate.
        """
        level = check.single(check.open_probability, "confidence", confidence)
        exact, tail = check.one_of("method", method, ("exact", "nist")) == "exact", (1 - level) / 2
        if self.trend is None:
            return life.mtbf_bounds(
                self.end, self.failures, level, "failure" if self.stopped_at_failure else "time"
            )
        if exact:
            roots = _failure_stopped if self.stopped_at_failure else _time_stopped
            largest, least = roots(self.failures, tail)
        else:
            z, r = -float(special.ndtri(tail)), self.failures
            if self.stopped_at_failure or r <= z**2 / 2:
                raise InputError(
                    f"The NIST approximation needs a test stopped by the clock, with more than {z**2 / 2:.3g} "
                    "failures at this confidence. Use method='exact'."
                )
            largest = (r + z**2 / 4 + math.sqrt(r * z**2 / 2 + z**4 / 16)) ** 2
            least = (r - z * math.sqrt(r / 2)) ** 2
        scale, name = self.end * self.log_sum, "Crow" if exact else "NIST approximation"
        return life.Estimate(
            "MTBF at the end of the test", self.mtbf, scale / largest, scale / least, level, name
        )

    def _view(self) -> View:
        title = f"Crow-AMSAA fit to {self.failures} failures in {self.end:g}"
        if self.trend is None:
            bound = f"At a constant rate, the MTBF is above {self.mtbf_bounds().lower:.5g}"
            sides = "the lower end of a 90 % interval" if self.failures else "one-sided, 90 %"
            return View(title, notes=[f"Too few failures to show a trend. {bound} ({sides})."])
        rows = [("exponent b", self.exponent), ("coefficient a", self.coefficient)]
        rows += [("MTBF at the end", self.mtbf), ("MTBF over the whole test", self.end / self.failures)]
        return View(title, rows, notes=[f"Test of a constant rate, two-sided: p = {self.trend.p_value:.2g}."])


def _root(excess: Any, failures: int) -> float:
    from scipy.optimize import brentq

    centre = 2 * math.log(failures)
    return math.exp(brentq(excess, centre - 90, centre + 15, xtol=1e-12))


def _time_stopped(failures: int, tail: float) -> tuple[float, float]:
    """Bounds on x = flow · end · log_sum. Given log_sum, the count n has weights x^n / (n! (n - 1)!)."""
    n = np.arange(1, 2 * failures + 200)
    log_factorials = special.gammaln(n + 1) + special.gammaln(n)

    def share(log_x: float, counts: slice) -> float:
        return float(special.softmax(n * log_x - log_factorials)[counts].sum())

    at_most, at_least = slice(failures), slice(failures - 1, None)
    return _root(lambda x: share(x, at_most) - tail, failures), _root(
        lambda x: share(x, at_least) - tail, failures
    )


def _failure_stopped(failures: int, tail: float) -> tuple[float, float]:
    """Here x is the product of two independent gamma variables, of shapes n and n - 1."""
    levels = special.expit(np.linspace(-30, 30, 601))
    weights = levels * levels[::-1] / np.sum(levels * levels[::-1])
    first = special.gammaincinv(failures, levels)
    return (
        _root(lambda x: weights @ special.gammaincc(failures - 1, math.exp(x) / first) - tail, failures),
        _root(lambda x: weights @ special.gammainc(failures - 1, math.exp(x) / first) - tail, failures),
    )


def reliability_growth(failure_times: ArrayLike, end: float | None = None, unbiased: bool = True) -> Growth:
    """Fit the power law to a development test, and test for a trend.

    Times are the running total of test time at each failure, not the gaps. Without ``end`` the test is taken to
    stop at its last failure. The exponent is corrected for bias; ``unbiased=False`` gives maximum likelihood's.

    >>> round(reliability_growth([10, 50, 200, 700], end=1000).exponent, 3)
    0.314
    """
    times, corrected = (
        np.ravel(check.positive("failure_times", failure_times)),
        check.flag("unbiased", unbiased),
    )
    rule = "a running total that never falls (sort them, or use np.cumsum if they are gaps)"
    check.require("failure_times", times, np.diff(times, prepend=0) >= 0, rule)
    if end is None and not times.size:
        raise InputError("There are no failures to stop the test. Give its length as end.")
    stop = float(times[-1]) if end is None else check.single(check.positive, "end", end)
    check.require("failure_times", times, times <= stop, f"no later than the end, {stop:g}")
    free, log_sum = times.size - (end is None), float(np.log(stop / times).sum())
    if free < 2:
        return Growth(times.size, stop, end is None, log_sum, 1.0, None)
    if log_sum < free / 50:
        raise NoEstimateError(
            f"The failures all lie just before the end, {stop:g}, so the exponent would be over 50. "
            "Count time from the start of the test."
        )
    p_value = 2 * float(min(special.gammainc(free, log_sum), special.gammaincc(free, log_sum)))
    trend = Significance("Chi-square test of a constant rate, two-sided", 2 * log_sum, 2 * free, p_value)
    exponent = (free - 1 if corrected else times.size) / log_sum
    return Growth(times.size, stop, end is None, log_sum, exponent, trend)
