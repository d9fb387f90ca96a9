"""A fitted distribution, with the uncertainty of its parameters and of what follows from them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons._results import Result, View, text
from reliability_lessons.life import _forecast, _profile
from reliability_lessons.life.data import Observations
from reliability_lessons.life.estimate import Estimate, ParameterBounds
from reliability_lessons.life.families import Family, family_of
from reliability_lessons.life.law import Law, hazard_at_percent
from reliability_lessons.life.laws import Normal, Parametric
from reliability_lessons.life.names import b_life, spelled
from reliability_lessons.life.newton import NoMaximum

Method = Literal["likelihood_ratio", "wald"]
Ends = tuple[float, float]
Quantity = Callable[[Law], float]


class _Level(NamedTuple):
    confidence: float
    wald: bool
    z: float


def _level(confidence: float, method: str) -> _Level:
    confidence = check.single(check.open_probability, "confidence", confidence)
    wald = check.one_of("method", method, ("likelihood_ratio", "wald")) == "wald"
    return _Level(confidence, wald, -float(special.ndtri((1 - confidence) / 2)))


@dataclass(frozen=True, eq=False)
class Fit(Result):
    """A maximum-likelihood fit, as ``life.fit`` returns it.

    All bounds are two-sided; for a one-sided 95 % bound ask for ``confidence=0.90``. Likelihood-ratio bounds are the
    default and the better ones for few failures. Wald bounds cost almost nothing, which suits a curve. They are
    symmetric in the logarithm of a positive quantity, and in ln(-ln R) for a reliability. The bounds take the
    distribution to be the right one. Those of ``life.rank`` also allow for the choice of distribution.
    """

    name: str
    law: Law
    params: dict[str, float]
    standard_errors: dict[str, float]
    log_likelihood: float
    failures: int
    survivors: int
    _data: Observations
    _spread: Floats
    known_shape: float | None = None

    @classmethod
    def of(cls, data: Observations, name: str, shape: float | None = None) -> Self:
        """Solve in units of the longest time, so that no scale of time overflows."""
        family, unit = family_of(name, shape), data.longest
        try:
            with np.errstate(all="ignore"):
                values, value, spread = family.solve(data.divided_by(unit))
                values = family.in_unit(values, spread, unit)
            if not all(map(math.isfinite, [*values, value, spread.sum()])):
                raise NoMaximum
            law = family.build(*values)
        except NoEstimateError:
            raise
        except (NoMaximum, OverflowError, ZeroDivisionError, InputError):
            raise NoEstimateError(
                f"The likelihood of the {spelled(name)} distribution has no maximum within reach for these data. "
                "Fit one with fewer parameters, such as the exponential, or collect more failures."
            ) from None
        params, errors = ({}, {}) if shape is None else ({"shape": shape}, {"shape": 0.0})
        for key, x, row in zip(family.names, values, spread.tolist(), strict=True):
            params[key] = x
            errors[key] = math.hypot(*row) * (1 if key == "mu" else x * (1 - x) if key == "weight" else x)
        value -= float(data.failed_counts.sum()) * math.log(unit)
        return cls(name, law, params, errors, value, data.failures, data.survivors, data, spread, shape)

    @property
    def aic(self) -> float:
        """Akaike's criterion, 2k - 2 ln L. Lower is better; a difference under 2 means little."""
        return 2 * len(self._spread) - 2 * self.log_likelihood

    @property
    def mean(self) -> float:
        """The mean life (MTTF) under the fitted distribution."""
        return self.law.mean

    def reliability(self, time: ArrayLike) -> Any:
        """R(t) of the fitted distribution."""
        return self.law.reliability(time)

    def gamma_percent_life(self, percent: ArrayLike) -> Any:
        """The time that ``percent`` per cent survive under the fitted distribution."""
        return self.law.gamma_percent_life(percent)

    def bounds(self, confidence: float = 0.95, method: Method = "likelihood_ratio") -> ParameterBounds:
        """Bounds on each fitted parameter: ``fit.bounds()["shape"].lower``."""
        level, found = _level(confidence, method), {}
        for i, name in enumerate(self._family.names):
            with np.errstate(all="ignore"):
                if level.wald:
                    half = level.z * math.hypot(*self._spread[i])
                    lower, upper = (self._family.natural(i, self._point[i] + step) for step in (-half, half))
                else:
                    lower, upper = self._parameter_ends(i, level.z)
            found[name] = self._estimate(name, self.params[name], lower, upper, level)
        return ParameterBounds(found)

    def reliability_bounds(
        self, time: ArrayLike, confidence: float = 0.95, method: Method = "likelihood_ratio"
    ) -> Estimate:
        """R(t) with bounds, at one time or several."""
        level, times = _level(confidence, method), check.non_negative("time", time)
        with np.errstate(all="ignore"):
            if level.wald:
                centre, error = self._delta(lambda law: np.log(law._cumulative_hazard(times)))
                hazards = np.exp([centre - level.z * error, centre + level.z * error])
            else:
                ends = [self._hazard_ends(one, level.z) for one in times.ravel().tolist()]
                hazards = np.transpose(ends).reshape(2, *times.shape)
            upper, lower = map(check.plain, np.exp(-hazards))
        return self._estimate(f"R({text(check.plain(times))})", self.reliability(times), lower, upper, level)

    def life_bounds(
        self, percent: float = 90, confidence: float = 0.95, method: Method = "likelihood_ratio"
    ) -> Estimate:
        """The age that ``percent`` per cent survive, with bounds. ``percent=90`` is the B10 life."""
        hazard = hazard_at_percent(check.single(check.finite, "percent", percent))
        level = _level(confidence, method)
        return self._time_bounds(b_life(percent), lambda law: float(law._time_at(hazard)), level)

    def mean_bounds(self, confidence: float = 0.95, method: Method = "likelihood_ratio") -> Estimate:
        """The mean life (MTTF) with bounds."""
        return self._time_bounds("mean life", lambda law: law.mean, _level(confidence, method))

    def failure_rate_bounds(self, time: ArrayLike, confidence: float = 0.95) -> Estimate:
        """The hazard rate λ(t) with Wald bounds, at one time or several."""
        level, times = _level(confidence, "wald"), check.positive("time", time)
        with np.errstate(all="ignore"):
            centre, error = self._delta(lambda law: np.log(law._failure_rate(times)))
            lower, upper = (check.plain(np.exp(centre + sign * level.z * error)) for sign in (-1, 1))
        rate = self.law.failure_rate(times)
        return self._estimate(f"λ({text(check.plain(times))})", rate, lower, upper, level)

    def expected_failures(
        self, period: float, ages: ArrayLike | None = None, confidence: float = 0.9
    ) -> Estimate:
        """How many of the units now running will fail within ``period``, with prediction bounds on that count.

        ``ages`` are those units' ages now; by default they are the survivors of the data. Failures of their
        replacements are not counted. The bounds allow for chance and for the error of the fit.
        """
        period, level = check.single(check.positive, "period", period), _level(confidence, "wald")
        now = self._data if ages is None else Observations.of(None, check.non_negative("ages", ages), None)
        if not now.survivors:
            raise InputError("The data hold no survivors. Give the ages of the units that are now running.")
        return _forecast.failures_within(period, now, self.law, self._delta, level.confidence)

    @property
    def _family(self) -> Family:
        return family_of(self.name, self.known_shape)

    @property
    def _point(self) -> Floats:
        return self._family.working([self.params[name] for name in self._family.names])

    def _estimate(self, quantity: str, value: Any, lower: Any, upper: Any, level: _Level) -> Estimate:
        method = "Wald" if level.wald else self._ratio_name(level.z)
        return Estimate(quantity, value, lower, upper, level.confidence, method)

    def _delta(self, quantity: Callable[[Law], Any]) -> tuple[Floats, Floats]:
        """A quantity and its standard error by the delta method; 0 where the quantity is infinite."""
        point, law_at = self._point, self._family.law_at
        slopes = [
            np.subtract(quantity(law_at(point + step)), quantity(law_at(point - step))) / 2e-5
            for step in 1e-5 * self._spread.T
        ]
        error = np.hypot.reduce(np.abs(slopes))
        return np.asarray(quantity(self.law)), np.where(np.isfinite(error), error, 0)

    @property
    def _time_axis(self) -> tuple[Any, Any]:
        """The logarithm of a time and its inverse, except for the normal law, whose times may be negative."""
        return (np.float64, np.float64) if isinstance(self.law, Normal) else (np.log, np.exp)

    def _time_bounds(self, label: str, time_of: Quantity, level: _Level) -> Estimate:
        forward, back = self._time_axis
        with np.errstate(all="ignore"):
            centre, error = self._delta(lambda law: forward(time_of(law)))
            if not error > 0:
                raise NoEstimateError(
                    f"The {label} of this fit is too extreme to compute. The data reach too small a part of "
                    "the life; ask for the reliability within the observed times."
                )
            half = level.z * error
            ends = (
                (back(centre - half), back(centre + half))
                if level.wald
                else self._time_ends(time_of, level.z)
            )
            return self._estimate(label, time_of(self.law), float(ends[0]), float(ends[1]), level)

    # Likelihood-ratio bounds. Laws with more than two parameters replace the next four methods.

    def _ratio_name(self, z: float) -> str:
        return "likelihood ratio"

    def _parameter_ends(self, index: int, z: float) -> Ends:
        error = math.hypot(*self._spread[index])
        reach = 1e4 * error if self._family.names[index] == "mu" else 300
        lower, upper = self._profile(index, None, self._point[index], error, reach, z)
        return self._family.natural(index, lower), self._family.natural(index, upper)

    def _hazard_ends(self, time: float, z: float) -> Ends:
        def pin(law: Law, log_hazard: float) -> Law:
            return _moved(law, float(law._time_at(np.exp(log_hazard))), time)

        centre, error = self._delta(lambda law: np.log(law._cumulative_hazard(np.array(time))))
        lower, upper = self._profile(self._anchor, pin, centre, error, 300, z) if error else (centre, centre)
        return float(np.exp(lower)), float(np.exp(upper))

    def _time_ends(self, time_of: Quantity, z: float) -> Ends:
        forward, back = self._time_axis

        def pin(law: Law, value: float) -> Law:
            return _moved(law, time_of(law), float(back(value)))

        centre, error = self._delta(lambda law: forward(time_of(law)))
        if not error:
            return 0, math.inf
        reach = 1e4 * float(error) if isinstance(self.law, Normal) else 300
        lower, upper = self._profile(self._anchor, pin, centre, error, reach, z)
        return float(back(lower)), float(back(upper))

    @property
    def _anchor(self) -> int:
        """The coordinate that may stay put when the whole law is stretched or shifted to meet a constraint."""
        return int(self.name == "truncated_normal" or self._family.names[0] == "shape")

    def _profile(
        self,
        held: int,
        pin: Callable[[Law, float], Law] | None,
        estimate: Any,
        error: Any,
        reach: float,
        z: float,
    ) -> Ends:
        """Profile the coordinate ``held`` itself, or the quantity that ``pin`` imposes on a law."""
        centre, family = self._point, self._family
        errors = np.hypot.reduce(np.abs(self._spread), axis=1)
        errors[held] = 0

        def law_for(value: float, other: float) -> Law:
            point = centre + errors * other
            if pin:
                return pin(family.law_at(point), value)
            point[held] = value
            return family.law_at(point)

        return _profile.bounds(
            law_for, self._data, self.log_likelihood, z, float(estimate), float(error), reach
        )

    def _view(self) -> View:
        rows = [(name, value, self.standard_errors[name]) for name, value in self.params.items()]
        notes = [f"Log-likelihood {self.log_likelihood:.3f}, AIC {self.aic:.2f}."]
        if isinstance(self.law, Parametric):
            notes.append(f"In the book's parameters: {text(self.law.book_params)}.")
        if self.known_shape is not None:
            notes.append("The shape was given, not fitted. All bounds hold only if it is right.")
        title = f"Fit of the {spelled(self.name)} distribution (failures: {self.failures}, survivors: {self.survivors})"
        return View(title, rows, ("parameter", "estimate", "standard error"), notes)


def _moved(law: Law, time: float, target: float) -> Law:
    """The law of the same shape that has ``target`` where this one has ``time``."""
    if isinstance(law, Normal):
        return Normal(law.mu + target - time, law.sigma)
    if not 0 < time < math.inf or not target > 0:
        raise InputError("No such distribution.")
    return law._rescaled(target / time)


def as_fit(fit: Any) -> Fit:
    if not isinstance(fit, Fit):
        raise InputError(
            f"fit must be what life.fit returns, with its data, not {fit!s:.60}. From life.rank, pass its .best."
        )
    return fit
