"""The three-parameter Weibull distribution, in which nothing fails before a threshold, and its maximum likelihood."""

import dataclasses
import math
from dataclasses import dataclass

import numpy as np

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import NoEstimateError
from reliability_lessons.life._solvers import Solution, weibull
from reliability_lessons.life.data import Observations
from reliability_lessons.life.laws import Parametric, Weibull
from reliability_lessons.life.newton import NoMaximum


@dataclass(frozen=True)
class ThresholdWeibull(Parametric):
    """A life of ``threshold`` plus a Weibull life. It is not in the book.

    >>> round(ThresholdWeibull(shape=1, scale=500, threshold=1000).mean)
    1500
    """

    shape: float
    scale: float
    threshold: float
    name = "weibull_threshold"

    def __post_init__(self) -> None:
        for key, value in self.params.items():
            rule = check.non_negative if key == "threshold" else check.positive
            object.__setattr__(self, key, check.single(rule, key, value))

    @property
    def _rest(self) -> Weibull:
        return Weibull(self.shape, self.scale)

    @property
    def book_params(self) -> dict[str, float]:
        return self._rest.book_params | {"threshold": self.threshold}

    @property
    def mean(self) -> float:
        return self.threshold + self._rest.mean

    @property
    def std(self) -> float:
        return self._rest.std

    def _cumulative_hazard(self, time: Floats) -> Floats:
        return self._rest._cumulative_hazard(np.maximum(time - self.threshold, 0))

    def _log_density(self, time: Floats) -> Floats:
        return np.where(
            time < self.threshold, -np.inf, self._rest._log_density(np.abs(time - self.threshold))
        )

    def _failure_rate(self, time: Floats) -> Floats:
        return np.where(time < self.threshold, 0, self._rest._failure_rate(np.abs(time - self.threshold)))

    def _time_at(self, hazard: Floats) -> Floats:
        return self.threshold + self._rest._time_at(hazard)


def beyond(data: Observations, threshold: float) -> Observations:
    """The data with all ages counted from the threshold."""
    keys = ("failed", "survived", "lower", "upper", "entry")
    ages = {key: np.maximum(getattr(data, key) - threshold, 0) for key in keys}
    return dataclasses.replace(data, **ages).divided_by(1)


def _at(data: Observations, threshold: float) -> tuple[float, Floats, Floats]:
    """The best log-likelihood for this threshold, with its (ln shape, ln scale) and their spread."""
    try:
        values, value, spread = weibull(beyond(data, threshold))
        return value, np.log(values), spread
    except (NoMaximum, ZeroDivisionError):
        return -math.inf, np.zeros(2), np.eye(2)


def profile(data: Observations) -> tuple[Floats, Floats]:
    """Thresholds from 0 up to the first failure, ever closer to it, and the best log-likelihood for each."""
    first = np.append(data.failed, data.upper).min()
    closest = 1e-5 * min(first, data.longest - first)
    thresholds = np.insert(first - np.geomspace(0.999 * first, closest, 60), 0, 0)
    return thresholds, np.array([_at(data, threshold)[0] for threshold in thresholds])


def solve(data: Observations) -> Solution:
    """The highest peak between 0 and the first failure.

    At the first failure itself the likelihood is infinite for any shape below 1. That spike is no estimate.
    """
    from scipy import optimize

    thresholds, values = profile(data)
    middle = values[1:-1]
    peaks = 1 + np.flatnonzero((middle > values[:-2]) & (middle > values[2:]) & np.isfinite(values[2:]))
    if not peaks.size or values[peaks].max() < values[0]:
        cause = "greatest at a threshold of 0, so the data show no age before which nothing fails"
        if values[1] > values[0]:
            cause = "still rising as the threshold reaches the first failure, where it becomes infinite"
        raise NoEstimateError(
            f"The three-parameter Weibull distribution has no estimate for these data: the likelihood is {cause}. "
            "Fit the two-parameter Weibull or the lognormal distribution."
        )
    best = peaks[values[peaks].argmax()]
    low, high = thresholds[best - 1], thresholds[best + 1]
    threshold = optimize.minimize_scalar(
        lambda x: -_at(data, x)[0],
        bounds=(low, high),
        method="bounded",
        options={"xatol": 1e-9 * (high - low)},
    ).x
    step = 0.02 * (high - low)
    (less, before, _), (value, point, spread), (more, after, _) = (
        _at(data, threshold + k * step) for k in (-1, 0, 1)
    )
    if not (bend := (2 * value - less - more) / step**2) > 0:
        raise NoMaximum
    # One standard error in the threshold carries the other two parameters along their ridge.
    ridge = np.append((after - before) / (2 * step), 1 / threshold) / math.sqrt(bend)
    return (
        [*np.exp(point).tolist(), float(threshold)],
        value,
        np.column_stack([np.vstack([spread, [0, 0]]), ridge]),
    )
