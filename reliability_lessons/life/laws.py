"""The distributions of section 3.2, in the usual parameters; ``from_book`` and ``book_params`` give the book's."""

import dataclasses
import math
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._results import Result, View, text
from reliability_lessons.life._tails import LOG_ROOT_2PI, gamma_cumulative_hazard, normal_hazard
from reliability_lessons.life.law import SCIPY_TWINS, Law, with_far_times
from reliability_lessons.life.names import spelled


def _exp(x: float) -> float:
    """exp that gives infinity, not an error, beyond the range of floats."""
    return math.exp(x) if x < 709.7 else math.inf


class Parametric(Law, Result):
    """A distribution with named parameters. All are positive except ``mu``."""

    name: ClassVar[str]

    def __post_init__(self) -> None:
        for key, value in self.params.items():
            if not (type(value) is float and 0 < value < math.inf):
                rule = check.finite if key == "mu" else check.positive
                object.__setattr__(self, key, check.single(rule, key, value))

    @property
    def params(self) -> dict[str, float]:
        """The usual parameters, by name."""
        return dict(vars(self))

    @property
    def book_params(self) -> dict[str, float]:
        """The same distribution in the book's parameters."""
        raise NotImplementedError

    def _rescaled(self, factor: float) -> Self:
        scaled = {key: value * factor for key, value in self.params.items() if key != "shape"}
        return dataclasses.replace(self, **scaled)  # type: ignore[type-var]

    def __str__(self) -> str:
        return f"{self.name}({text(self.params)})"

    def _view(self) -> View:
        rows = [("parameters", self.params), ("in the book", self.book_params)]
        return View(
            f"Distribution: {spelled(self.name)}", [*rows, ("mean", self.mean), ("CV", self.variation)]
        )


@dataclass(frozen=True)
class Exponential(Parametric):
    """A constant failure rate: R(t) = exp(-rate · t) (eqs. 3.11-3.13).

    >>> Exponential(rate=0.001).mean
    1000.0
    """

    rate: float
    name = "exponential"

    @property
    def book_params(self) -> dict[str, float]:
        return {"λ": self.rate}

    @property
    def mean(self) -> float:
        return 1 / self.rate

    @property
    def std(self) -> float:
        return 1 / self.rate

    def _cumulative_hazard(self, time: Floats) -> Floats:
        return self.rate * time

    def _log_density(self, time: Floats) -> Floats:
        return math.log(self.rate) - self.rate * time

    def _failure_rate(self, time: Floats) -> Floats:
        return np.full(np.shape(time), self.rate)

    def _time_at(self, hazard: Floats) -> Floats:
        return hazard / self.rate

    def _rescaled(self, factor: float) -> Self:
        return type(self)(self.rate / factor)


class _PowerHazard(Parametric):
    """Cumulative hazard (t / scale) ** shape."""

    @property
    def _power(self) -> tuple[float, float]:
        raise NotImplementedError

    @property
    def _alpha(self) -> float:
        shape, scale = self._power
        return _exp(-shape * math.log(scale))

    @property
    def mean(self) -> float:
        shape, scale = self._power
        return _exp(math.log(scale) + math.lgamma(1 + 1 / shape))

    @property
    def variation(self) -> float:
        shape, _ = self._power
        if shape > 3e4:  # The two logarithms cancel, so take the first terms of their difference.
            return math.sqrt(math.pi**2 / 6 - 2 * special.zeta(3) / shape) / shape
        return math.sqrt(special.expm1(math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape)))

    @property
    def std(self) -> float:
        return self.mean * self.variation

    def _cumulative_hazard(self, time: Floats) -> Floats:
        shape, scale = self._power
        return (time / scale) ** shape

    def _log_density(self, time: Floats) -> Floats:
        shape, scale = self._power
        return math.log(shape / scale) + special.xlogy(shape - 1, time / scale) - (time / scale) ** shape

    def _failure_rate(self, time: Floats) -> Floats:
        shape, scale = self._power
        return shape / scale * (time / scale) ** (shape - 1)

    def _time_at(self, hazard: Floats) -> Floats:
        shape, scale = self._power
        return scale * hazard ** (1 / shape)


@dataclass(frozen=True)
class Weibull(_PowerHazard):
    """R(t) = exp(-(t / scale) ** shape) (eqs. 3.8-3.10).

    >>> round(Weibull.from_book(alpha=1e-6, m=2).scale)
    1000
    """

    shape: float
    scale: float
    name = "weibull"

    @classmethod
    def from_book(cls, alpha: float, m: float) -> Self:
        """From R(t) = exp(-α t^m)."""
        shape = check.single(check.positive, "m", m)
        return cls(shape, _exp(-math.log(check.single(check.positive, "alpha", alpha)) / shape))

    @classmethod
    def from_moments(cls, mean: float, variation: float) -> Self:
        """The Weibull distribution with this mean and coefficient of variation."""
        from scipy.optimize import brentq

        target = np.array(
            check.share("variation", check.single(check.positive, "variation", variation), below=10)
        )
        check.require("variation", target, target > 1e-4, "above 0.0001")
        shape = math.exp(brentq(lambda x: cls(math.exp(x), 1.0).variation - target, -4, 10, xtol=1e-14))
        return cls(shape, check.single(check.positive, "mean", mean) / math.gamma(1 + 1 / shape))

    @property
    def book_params(self) -> dict[str, float]:
        return {"α": self._alpha, "m": self.shape}

    @property
    def _power(self) -> tuple[float, float]:
        return self.shape, self.scale


@dataclass(frozen=True)
class Rayleigh(_PowerHazard):
    """A hazard rate that grows in proportion to age: R(t) = exp(-t² / (2 scale²)), as in scipy."""

    scale: float
    name = "rayleigh"

    @classmethod
    def from_book(cls, alpha: float) -> Self:
        """From R(t) = exp(-α t²)."""
        return cls((2 * check.single(check.positive, "alpha", alpha)) ** -0.5)

    @property
    def book_params(self) -> dict[str, float]:
        return {"α": self._alpha}

    @property
    def _power(self) -> tuple[float, float]:
        return 2.0, self.scale * math.sqrt(2)


@dataclass(frozen=True)
class Gamma(Parametric):
    """For a whole ``shape``, the time to that many shocks that come ``scale`` apart (eqs. 3.14-3.16)."""

    shape: float
    scale: float
    name = "gamma"

    @classmethod
    def from_book(cls, lambda0: float, k: float) -> Self:
        """From the shock rate λ0 and the number of shocks k."""
        return cls(k, 1 / check.single(check.positive, "lambda0", lambda0))

    @property
    def book_params(self) -> dict[str, float]:
        return {"λ0": 1 / self.scale, "k": self.shape}

    @property
    def mean(self) -> float:
        return self.shape * self.scale

    @property
    def std(self) -> float:
        return math.sqrt(self.shape) * self.scale

    def _cumulative_hazard(self, time: Floats) -> Floats:
        return gamma_cumulative_hazard(self.shape, time / self.scale)

    def _log_density(self, time: Floats) -> Floats:
        x = time / self.scale
        return special.xlogy(self.shape - 1, x) - x - math.lgamma(self.shape) - math.log(self.scale)

    def _time_at(self, hazard: Floats) -> Floats:
        early = special.gammaincinv(self.shape, -np.expm1(-hazard))
        times = np.where(hazard < 1, early, special.gammainccinv(self.shape, np.exp(-hazard)))
        return with_far_times(self, hazard, self.scale * times)

    def _draw(self, size: Any, rng: np.random.Generator) -> Floats:
        return rng.gamma(self.shape, self.scale, size)


@dataclass(frozen=True)
class Normal(Parametric):
    """The normal distribution. It gives negative lives a probability, so prefer ``TruncatedNormal`` if mu < 3 sigma."""

    mu: float
    sigma: float
    name = "normal"

    @property
    def book_params(self) -> dict[str, float]:
        return {"a": self.mu, "σ": self.sigma}

    @property
    def mean(self) -> float:
        return self.mu

    @property
    def std(self) -> float:
        return self.sigma

    @property
    def variation(self) -> float:
        return self.sigma / self.mu if self.mu else math.inf

    def _cumulative_hazard(self, time: Floats) -> Floats:
        return -special.log_ndtr((self.mu - time) / self.sigma)

    def _log_density(self, time: Floats) -> Floats:
        return -0.5 * ((time - self.mu) / self.sigma) ** 2 - LOG_ROOT_2PI - math.log(self.sigma)

    def _failure_rate(self, time: Floats) -> Floats:
        return normal_hazard((time - self.mu) / self.sigma) / self.sigma

    def _time_at(self, hazard: Floats) -> Floats:
        return self.mu - self.sigma * special.ndtri_exp(-hazard)


@dataclass(frozen=True)
class TruncatedNormal(Parametric):
    """The normal distribution cut at zero (eqs. 3.4-3.6). ``mu`` and ``sigma`` belong to the uncut distribution.

    >>> round(TruncatedNormal(mu=100, sigma=100).mean, 2)
    128.76
    """

    mu: float
    sigma: float
    name = "truncated_normal"

    @classmethod
    def from_book(cls, a0: float, sigma0: float) -> Self:
        """From a0 and σ0, which are ``mu`` and ``sigma``."""
        return cls(a0, sigma0)

    @property
    def book_params(self) -> dict[str, float]:
        return {"a0": self.mu, "σ0": self.sigma}

    @property
    def _parent(self) -> Normal:
        return Normal(self.mu, self.sigma)

    @property
    def _cut(self) -> float:
        """ln C: what the parent's cumulative hazard has reached at time zero."""
        return -float(special.log_ndtr(self.mu / self.sigma))

    @property
    def mean(self) -> float:
        return self.mu + self.sigma * float(normal_hazard(-self.mu / self.sigma))

    @property
    def std(self) -> float:
        return self.sigma * math.sqrt(
            1 - float(normal_hazard(-self.mu / self.sigma)) * self.mean / self.sigma
        )

    def _cumulative_hazard(self, time: Floats) -> Floats:
        return np.maximum(self._parent._cumulative_hazard(time) - self._cut, 0)

    def _log_density(self, time: Floats) -> Floats:
        return self._parent._log_density(time) + self._cut

    def _failure_rate(self, time: Floats) -> Floats:
        return self._parent._failure_rate(time)

    def _time_at(self, hazard: Floats) -> Floats:
        return np.maximum(self._parent._time_at(hazard + self._cut), 0)


@dataclass(frozen=True)
class Lognormal(Parametric):
    """ln t is normal with mean ``mu`` and standard deviation ``sigma`` (eq. 3.7)."""

    mu: float
    sigma: float
    name = "lognormal"

    @classmethod
    def from_book(cls, a: float, sigma: float) -> Self:
        """From the median a and the standard deviation σ of the base-10 logarithm."""
        median = check.single(check.positive, "a", a)
        return cls(math.log(median), check.single(check.positive, "sigma", sigma) * math.log(10))

    @property
    def book_params(self) -> dict[str, float]:
        return {"a": _exp(self.mu), "σ of lg t": self.sigma / math.log(10)}

    @property
    def mean(self) -> float:
        return _exp(self.mu + self.sigma**2 / 2)

    @property
    def variation(self) -> float:
        return math.sqrt(special.expm1(self.sigma**2))

    @property
    def std(self) -> float:
        return self.mean * self.variation

    def _cumulative_hazard(self, time: Floats) -> Floats:
        return -special.log_ndtr((self.mu - np.log(time)) / self.sigma)

    def _log_density(self, time: Floats) -> Floats:
        log_time = np.log(time)
        return np.where(time > 0, Normal(self.mu, self.sigma)._log_density(log_time) - log_time, -np.inf)

    def _time_at(self, hazard: Floats) -> Floats:
        return np.exp(self.mu - self.sigma * special.ndtri_exp(-hazard))

    def _rescaled(self, factor: float) -> Self:
        return type(self)(self.mu + math.log(factor), self.sigma)


SCIPY_TWINS.update(
    expon=lambda loc, scale: None if loc else Exponential(1 / scale),
    weibull_min=lambda c, loc, scale: None if loc else Weibull(c, scale),
    rayleigh=lambda loc, scale: None if loc else Rayleigh(scale),
    gamma=lambda a, loc, scale: None if loc else Gamma(a, scale),
    lognorm=lambda s, loc, scale: None if loc else Lognormal(math.log(scale), s),
    norm=lambda loc, scale: Normal(loc, scale),
)
