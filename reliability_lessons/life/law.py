"""What every life distribution can do. A distribution is its cumulative hazard and its density; the rest follows.

The methods with an underscore check nothing, and are for distributions to implement and to call on one another. Other
models use the functions below the class.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats, Seed
from reliability_lessons._errors import InputError
from reliability_lessons.life.quadrature import log_integral

FAR = 500.0  # a cumulative hazard beyond which P(t) comes near the smallest float
_TAIL = 15.0  # and one beyond which 1 - F(t) has fewer than ten digits
SCIPY_TWINS: dict[str, Callable[..., "Law | None"]] = {}  # scipy's laws that we have too; laws.py fills it


class Law(ABC):
    """A probability distribution of the time to failure. Methods take one time or an array of times."""

    @abstractmethod
    def _cumulative_hazard(self, time: Floats) -> Floats: ...

    @abstractmethod
    def _log_density(self, time: Floats) -> Floats: ...

    @abstractmethod
    def _time_at(self, hazard: Floats) -> Floats:
        """The inverse of the cumulative hazard."""

    @abstractmethod
    def _rescaled(self, factor: float) -> Self:
        """The law of ``factor`` times the life."""

    @property
    @abstractmethod
    def mean(self) -> float:
        """Mean time to failure, MTTF (eq. 2.3)."""

    @property
    @abstractmethod
    def std(self) -> float:
        """Standard deviation σ (eq. 2.7)."""

    @property
    def variation(self) -> float:
        """Coefficient of variation CV = σ / mean (eq. 2.8)."""
        return self.std / self.mean

    def _failure_rate(self, time: Floats) -> Floats:
        hazard = self._cumulative_hazard(time)
        rate = np.array(np.exp(self._log_density(time) + hazard))
        if (far := np.asarray(hazard > FAR)).any():  # ln f and H cancel out here, so take the slope of ln H.
            late = np.asarray(time)[far]
            ratio = self._cumulative_hazard(late * np.exp(1e-6)) / self._cumulative_hazard(
                late * np.exp(-1e-6)
            )
            rate[far] = np.asarray(hazard)[far] / late * np.log(ratio) / 2e-6
        return rate

    def _draw(self, size: Any, rng: np.random.Generator) -> Floats:
        return self._time_at(rng.standard_exponential(size))

    def _at(self, time: ArrayLike, function: Callable[[Floats], Floats]) -> Any:
        times = check.non_negative("time", time)
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            values = function(times)
        check.require(
            "time", times, ~np.isnan(values), "within the range where this distribution can be computed"
        )
        return check.plain(values)

    def cumulative_hazard(self, time: ArrayLike) -> Any:
        """H(t), the integral of the hazard rate up to ``time``, which is -ln R(t)."""
        return self._at(time, self._cumulative_hazard)

    def reliability(self, time: ArrayLike) -> Any:
        """R(t), the probability of no failure up to ``time``."""
        return self._at(time, lambda t: np.exp(-self._cumulative_hazard(t)))

    def failure_probability(self, time: ArrayLike) -> Any:
        """F(t) = 1 - R(t), accurate also where it is tiny."""
        return self._at(time, lambda t: -np.expm1(-self._cumulative_hazard(t)))

    def density(self, time: ArrayLike) -> Any:
        """f(t) = -dP/dt (eq. 2.9)."""
        return self._at(time, lambda t: np.exp(self._log_density(t)))

    def failure_rate(self, time: ArrayLike) -> Any:
        """λ(t) = f(t) / R(t), the hazard rate (eq. 2.13)."""
        return self._at(time, self._failure_rate)

    def quantile(self, share_failed: ArrayLike) -> Any:
        """The time by which this share has failed: ``quantile(0.1)`` is the B10 life."""
        return check.plain(self._time_at(-np.log1p(-check.open_probability("share_failed", share_failed))))

    def gamma_percent_life(self, percent: ArrayLike) -> Any:
        """The time that ``percent`` per cent *survive*: ``gamma_percent_life(90)`` is the B10 life."""
        return check.plain(self._time_at(hazard_at_percent(percent)))

    def sample(self, size: int | tuple[int, ...], seed: Seed = None) -> Floats:
        """Random lives. ``seed`` is a number or a numpy generator."""
        shape = tuple(int(n) for n in np.ravel(check.counts("size", size)))
        return self._draw(shape, check.generator(seed))


@dataclass(frozen=True)
class _ScipyLaw(Law):
    """One of scipy's frozen distributions, with its times multiplied by ``factor``."""

    frozen: Any
    factor: float = 1.0

    @cached_property
    def _end(self) -> float:
        return float(self.frozen.support()[1])

    @cached_property
    def _far_rates(self) -> tuple[Floats, Floats]:
        """ln t and ln λ in an endless tail, from the density, which keeps the digits that many a P(t) loses."""
        x = self.frozen.ppf(-np.expm1(-_TAIL)) * np.exp(np.append(0, np.geomspace(1e-4, 100, 300)))
        rates = self._log_pdf(x) - log_integral(self._log_pdf, x[:, None] * (1, 1.01, 3, 1e4, 1e16))
        return np.log(x[np.isfinite(rates)]), rates[np.isfinite(rates)]

    def _cumulative_hazard(self, time: Floats) -> Floats:
        x = np.ravel(time) / self.factor
        with np.errstate(all="ignore"):
            hazard = -np.log1p(-self.frozen.cdf(x))
            if (late := ~(hazard <= _TAIL)).any() and self._end < np.inf:
                hazard[late] = -self.frozen.logsf(x[late])
            elif late.any():
                rate = np.interp(np.log(x[late]), *self._far_rates)
                hazard[late] = np.maximum(rate - self._log_pdf(x[late]), _TAIL)
        return hazard.reshape(np.shape(time))

    def _log_pdf(self, x: Floats) -> Floats:
        return np.fmax(self.frozen.logpdf(x), -np.inf)

    def _log_density(self, time: Floats) -> Floats:
        return self._log_pdf(time / self.factor) - np.log(self.factor)

    def _failure_rate(self, time: Floats) -> Floats:
        return np.where(time / self.factor >= self._end, np.inf, super()._failure_rate(time))

    def _time_at(self, hazard: Floats) -> Floats:
        times = self.factor * self.frozen.ppf(-np.expm1(-np.minimum(hazard, _TAIL)))
        return np.minimum(with_far_times(self, hazard, times, _TAIL), self.factor * self._end)

    def _draw(self, size: Any, rng: np.random.Generator) -> Floats:
        return self.factor * self.frozen.rvs(size, random_state=rng)

    def _rescaled(self, factor: float) -> Self:
        return type(self)(self.frozen, self.factor * factor)

    @property
    def mean(self) -> float:
        return self.factor * float(self.frozen.mean())

    @property
    def std(self) -> float:
        return self.factor * float(np.nan_to_num(self.frozen.std(), nan=np.inf, posinf=np.inf))

    def __str__(self) -> str:
        return f"scipy's {self.frozen.dist.name}(mean = {self.mean:.5g})"


def bisected(law: Law, hazard: Floats) -> Floats:
    """Invert the cumulative hazard by bisecting the logarithm of time, over the whole range of floats."""
    low, high = np.full(np.shape(hazard), -700.0), np.full(np.shape(hazard), 700.0)
    with np.errstate(all="ignore"):
        for _ in range(62):
            middle = (low + high) / 2
            early = law._cumulative_hazard(np.exp(middle)) < hazard
            low, high = np.where(early, middle, low), np.where(early, high, middle)
    return np.exp(high)


def with_far_times(law: Law, hazard: Floats, times: Floats, beyond: float = FAR) -> Floats:
    """Times found from P, with those put right at which P is too small to tell."""
    if (far := np.asarray((hazard > beyond) & (hazard < np.inf))).any():
        times = np.array(times)
        times[far] = bisected(law, np.asarray(hazard)[far])
    return times


def hazard_at(law: Law, time: Floats) -> Floats:
    """The cumulative hazard, for a model that has checked its times already."""
    return law._cumulative_hazard(time)


def time_at(law: Law, hazard: Floats) -> Floats:
    """The time at which the cumulative hazard has this value. It reaches further into the tail than a quantile."""
    return law._time_at(hazard)


def rescaled(law: Law, factor: float) -> Law:
    """The distribution of ``factor`` times the life."""
    return law._rescaled(factor)


def hazard_at_percent(percent: ArrayLike) -> Floats:
    """The cumulative hazard at which ``percent`` per cent survive."""
    values = check.finite("percent", percent)
    rule = "a percentage from 1 to under 100 (90, not 0.9; for rarer survivors use quantile)"
    return -np.log(check.require("percent", values, (values >= 1) & (values < 100), rule) / 100)


def is_law(source: Any) -> bool:
    """Whether this is meant as a distribution, and not as numbers."""
    law = getattr(source, "law", source)
    return (
        isinstance(law, Law) or callable(getattr(law, "logsf", None)) or (law is not source and callable(law))
    )


def as_law(source: Any, name: str = "law") -> Law:
    """A ``Law`` from itself, from a fit, or from one of scipy's frozen distributions."""
    law = getattr(source, "law", source)
    if isinstance(law, Law):
        return law
    if callable(getattr(law, "logsf", None)):
        return _from_scipy(law, name)
    if law is not source and callable(law):
        raise InputError(f"{name} has a different distribution at each stress. Choose one with .law(stress).")
    shown = "a ranking (take its .best)" if hasattr(source, "fits") else f"{source!r:.60}"
    raise InputError(
        f"{name} must be a life distribution, such as life.Weibull(2, 1000), or a fit, not {shown}."
    )


def _from_scipy(frozen: Any, name: str) -> Law:
    if not (hasattr(frozen, "dist") and hasattr(frozen.dist, "logpdf")):
        raise InputError(
            f"{name} must be a continuous distribution with its parameters given, "
            "as in stats.weibull_min(2, scale=1000)."
        )
    ends = np.array(frozen.support())
    if ends.shape != (2,) or np.isnan(ends).any():
        raise InputError(f"The parameters of {name} must be single numbers that scipy allows. Check them.")
    keys = [*(frozen.dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = {"loc": 0, "scale": 1, **dict(zip(keys, frozen.args, strict=False)), **frozen.kwds}
    twin = SCIPY_TWINS.get(type(frozen.dist).__name__.removesuffix("_gen"))
    return (twin and twin(**given)) or _ScipyLaw(frozen)


def as_life(source: Any, name: str = "law") -> Law:
    """``as_law``, for uses that integrate from time zero and so cannot have negative lives."""
    law = as_law(source, name)
    if (negative := law.failure_probability(0)) > 1e-4:
        raise InputError(
            f"{law} gives {negative:.2%} of lives a negative length. Use the truncated normal distribution."
        )
    return law
