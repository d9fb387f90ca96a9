"""The random time that a job takes, and the alpha distribution for one worker or crew (section 5.4)."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats, Seed
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons._results import Result, View

TAIL = 1e-11  # the probability that is ignored at each end of a duration


class Duration(Result, ABC):
    """The time that a job, or a network of jobs, takes."""

    @abstractmethod
    def _done(self, time: Floats) -> Floats: ...

    @abstractmethod
    def _time_for(self, probability: Floats) -> Floats: ...

    def _ends(self) -> Floats:
        """The shortest and the longest time that need be reckoned with."""
        return self._time_for(np.array([TAIL, 1 - TAIL]))

    @cached_property
    def _moments(self) -> tuple[float, float]:
        """The mean and the variance, by Gauss's rule between quantiles."""
        edges = self._time_for(special.expit(np.linspace(-1, 1, 201) * -math.log(TAIL)))
        nodes, weights = np.polynomial.legendre.leggauss(12)
        half, median = np.diff(edges)[:, None] / 2, edges[100]
        times = edges[:-1, None] + half * (1 + nodes)
        excess = ((times > median) - self._done(times)) * half * weights
        shift = excess.sum()
        return float(median + shift), float(2 * np.sum((times - median) * excess) - shift**2)

    @property
    def mean(self) -> float:
        """The mean time."""
        return self._moments[0]

    @property
    def std(self) -> float:
        """The standard deviation of the time."""
        return math.sqrt(self._moments[1])

    def on_time(self, time: ArrayLike) -> Any:
        """The timeliness function F(t): the chance of finishing by ``time``."""
        return check.plain(self._done(check.non_negative("time", time)))

    def normal_rule(self, time: ArrayLike) -> Any:
        """The book's approximation of ``on_time`` for many jobs: normal, with the same mean and variance."""
        return check.plain(special.ndtr((check.non_negative("time", time) - self.mean) / self.std))

    def deadline(self, probability: ArrayLike) -> Any:
        """The time by which the work is finished with this probability."""
        return check.plain(self._time_for(check.open_probability("probability", probability)))

    def sample(self, size: int, seed: Seed = None) -> Floats:
        """Random times. ``seed`` is a number or a numpy generator."""
        return self._time_for(check.generator(seed).uniform(TAIL, 1 - TAIL, check.whole("size", size)))

    def _view(self) -> View:
        rows = [("mean", self.mean), ("standard deviation", self.std)]
        return View(str(self), rows + [(f"{p} % deadline", self.deadline(p / 100)) for p in (50, 90, 95, 99)])


@dataclass(frozen=True)
class AlphaLaw(Duration):
    """The time W / b of a job of volume W, when the productivity b follows a truncated normal distribution.

    ``alpha`` is the mean of b over its standard deviation, and ``beta`` is W over that deviation, a time. So
    beta / alpha is the time at mean productivity. b is cut off ``below`` and ``above`` its mean at so many
    deviations, and must stay above zero: otherwise the mean time is infinite.

    >>> round(AlphaLaw(alpha=5, beta=50).mean, 4)
    10.4414
    """

    alpha: float
    beta: float
    below: float = 3
    above: float = 3

    def __post_init__(self) -> None:
        for name in ("alpha", "beta", "below", "above"):
            object.__setattr__(self, name, check.single(check.positive, name, getattr(self, name)))
        if self.below >= self.alpha:
            raise InputError(
                f"With alpha = {self.alpha:g}, a cut {self.below:g} deviations below the mean lets productivity "
                f"reach zero, and the mean time is infinite. Set below to less than {self.alpha:g}."
            )

    @classmethod
    def from_times(cls, times: ArrayLike, below: float = 3, above: float = 3) -> Self:
        """Estimate alpha and beta from timed jobs, by the mean and standard deviation of 1 / time."""
        seen = np.ravel(check.positive("times", times))
        if np.unique(seen).size < 2:
            raise NoEstimateError(
                "The alpha distribution needs at least two different times. Time more jobs."
            )
        spread = float(np.std(1 / seen, ddof=1))
        law = cls(float(np.mean(1 / seen)) / spread, 1 / spread, below, above)
        shortest, longest = law._time_for(np.array([0.0, 1.0]))
        rule = f"from {shortest:.4g} to {longest:.4g} for these cuts (check it, or raise below or above)"
        check.require("times", seen, (seen >= shortest) & (seen <= longest), rule)
        return law

    @property
    def _kept(self) -> float:
        """The share of the bell between the cuts: the book's 1 / c."""
        return float(special.ndtr(self.below) - special.ndtr(-self.above))

    def _score(self, time: Floats) -> Floats:
        """By how many deviations productivity falls short of its mean, if the job takes this long."""
        with np.errstate(divide="ignore", over="ignore"):
            return self.alpha - self.beta / time

    def _done(self, time: Floats) -> Floats:
        score = np.clip(self._score(time), -self.above, self.below)
        return (special.ndtr(score) - special.ndtr(-self.above)) / self._kept

    def _time_for(self, probability: Floats) -> Floats:
        score = special.ndtri(np.minimum(special.ndtr(-self.above) + probability * self._kept, 1))
        return self.beta / (self.alpha - np.clip(score, -self.above, self.below))

    def density(self, time: ArrayLike) -> Any:
        """f(t) = c β exp(-(β/t - α)² / 2) / (t² √(2π)) between the shortest and the longest time."""
        score = self._score(check.non_negative("time", time))
        inside = np.clip(score, -self.above, self.below)
        height = np.exp(-(inside**2) / 2) * (self.alpha - inside) ** 2 / (self.beta * math.sqrt(2 * math.pi))
        return check.plain(np.where(score == inside, height / self._kept, 0))

    def __str__(self) -> str:
        return f"Alpha distribution (alpha = {self.alpha:.5g}, beta = {self.beta:.5g})"
