"""Weibull and lognormal life-stress models for censored accelerated tests. This is our extension of section 10.3."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import NoEstimateError
from reliability_lessons._labels import aligned
from reliability_lessons._results import Result, View
from reliability_lessons.life import Estimate, Lognormal, Significance, Weibull
from reliability_lessons.life.data import checked_rows
from reliability_lessons.life.estimate import ParameterBounds
from reliability_lessons.life.law import hazard_at_percent
from reliability_lessons.life.names import b_life
from reliability_lessons.life.regression import LogLives

BOLTZMANN = 8.617333262e-5  # eV/K
ZERO_CELSIUS = 273.15
Model = Literal["inverse_power", "arrhenius"]


def _straightened(model: str, name: str, stress: ArrayLike) -> Floats:
    """The function of stress in which the logarithm of life is a straight line."""
    if model == "inverse_power":
        return -np.log(check.positive(name, stress))
    celsius = check.finite(name, stress)
    check.require(name, celsius, celsius > -ZERO_CELSIUS, "a temperature in °C above absolute zero")
    return 1 / (BOLTZMANN * (celsius + ZERO_CELSIUS))


def _exp(value: float) -> float:
    return math.exp(value) if value < 709 else math.inf


@dataclass(frozen=True, eq=False)
class LifeStressFit(Result):
    """Lives with one ``shape``, and ln(scale) = ``intercept`` + ``slope`` · x.

    For the inverse power model x = -ln(stress), and the slope is the exponent. For Arrhenius's model
    x = 1/(kT), and the slope is the activation energy in eV. For lognormal lives ``shape`` is the σ of ln t,
    and the scale is the median.
    """

    model: str
    shape: float
    slope: float
    intercept: float
    shape_error: float
    slope_error: float
    log_likelihood: float
    failures: int
    survivors: int
    _lives: LogLives = field(repr=False)
    _x: Floats = field(repr=False)
    # A square root of the covariance of ln(scale) at the mean x, the slope, and the scatter.
    _spread: Floats = field(repr=False)

    @property
    def name(self) -> str:
        """The life distribution: weibull or lognormal."""
        return self._lives.law

    @property
    def aic(self) -> float:
        """Akaike's criterion, for comparing the two distributions. Lower is better."""
        return 6 - 2 * self.log_likelihood

    @property
    def _scatter(self) -> float:
        """The factor in ln t = ln(scale) + scatter · z."""
        return 1 / self.shape if self.name == "weibull" else self.shape

    def _at(self, stress: float, name: str = "stress") -> float:
        return float(_straightened(self.model, name, check.single(check.finite, name, stress)))

    def law(self, stress: float) -> Weibull | Lognormal:
        """The life distribution at one stress."""
        level = self.intercept + self.slope * self._at(stress)
        return Weibull(self.shape, _exp(level)) if self.name == "weibull" else Lognormal(level, self.shape)

    def acceleration(self, service: float, bench: float) -> float:
        """The hours at the ``service`` stress that one hour at the ``bench`` stress is worth."""
        return _exp(self.slope * (self._at(service, "service") - self._at(bench, "bench")))

    @property
    def _names(self) -> tuple[str, str]:
        slope = "exponent" if self.model == "inverse_power" else "activation energy, eV"
        return "shape" if self.name == "weibull" else "sigma", slope

    def bounds(self, confidence: float = 0.95) -> ParameterBounds:
        """Wald bounds on the shape and on the slope."""
        confidence = check.single(check.open_probability, "confidence", confidence)
        z, (shape, slope) = float(special.ndtri((1 + confidence) / 2)), self._names
        factor, half = _exp(z * self.shape_error / self.shape), z * self.slope_error
        ends = {
            shape: (self.shape, self.shape / factor, self.shape * factor),
            slope: (self.slope, self.slope - half, self.slope + half),
        }
        return ParameterBounds({name: Estimate(name, *ends[name], confidence, "Wald") for name in ends})

    def life_bounds(
        self,
        stress: float,
        percent: float = 90,
        confidence: float = 0.95,
        method: Literal["likelihood_ratio", "wald"] = "likelihood_ratio",
    ) -> Estimate:
        """The time that ``percent`` per cent survive at this stress, with two-sided bounds.

        The bounds cover the scatter of the data. They cannot cover a model that stops holding outside the test.
        """
        profile = check.one_of("method", method, ("likelihood_ratio", "wald")) != "wald"
        hazard = hazard_at_percent(check.single(check.finite, "percent", percent))
        z = math.log(hazard) if self.name == "weibull" else -float(special.ndtri_exp(-hazard))
        return self._bounds(b_life(percent), stress, z * self._scatter, z, confidence, profile)

    def mean_bounds(self, stress: float, confidence: float = 0.95) -> Estimate:
        """The mean life at this stress, with Wald bounds."""
        s = self._scatter
        above, slope = (
            (math.lgamma(1 + s), special.digamma(1 + s)) if self.name == "weibull" else (s * s / 2, s)
        )
        return self._bounds("mean life", stress, above, slope, confidence, profile=False)

    def _bounds(
        self, label: str, stress: float, above: float, slope: float, confidence: float, profile: bool
    ) -> Estimate:
        """For a log-life that lies ``above`` ln(scale), and rises by ``slope`` for each unit of scatter."""
        confidence = check.single(check.open_probability, "confidence", confidence)
        x, z = self._at(stress), float(special.ndtri((1 + confidence) / 2))
        centre = self.intercept + self.slope * x + above
        half = z * float(np.linalg.norm(np.array([1, x - self._x.mean(), slope]) @ self._spread))
        ends = [
            self._profile(x, slope, centre, step, z) if profile else centre + step for step in (-half, half)
        ]
        name = "likelihood ratio" if profile else "Wald"
        if not self._x.min() <= x <= self._x.max():
            name += ", extrapolated beyond the tested stresses"
        quantity = f"{label} at {stress:g}{' °C' if self.model == 'arrhenius' else ''}"
        return Estimate(quantity, _exp(centre), _exp(ends[0]), _exp(ends[1]), confidence, name)

    def _profile(self, x: float, offset: float, centre: float, step: float, z: float) -> float:
        """The log-life, on the side of ``step``, at which the best log-likelihood has fallen by z²/2."""
        from scipy.optimize import brentq

        floor = self.log_likelihood + _stretch(self._lives) - z * z / 2

        def slack(distance: float) -> float:
            return self._lives.less(centre + distance).maximise((self._x - x)[:, None], offset).value - floor

        while slack(step) > 0:
            if abs(step) > 1500:
                return math.copysign(math.inf, step)
            step *= 2
        return centre + brentq(slack, 0, step, xtol=1e-9)

    def shape_test(self) -> Significance:
        """Does one shape suit all stresses? A small p-value suggests that forcing changes the way units fail.

        Only stresses with failures at two or more different times take part.
        """
        failed = self._lives.failed > 0
        groups = [np.flatnonzero(self._x == x) for x in np.unique(self._x[failed])]
        groups = [rows for rows in groups if np.unique(self._lives.end[rows][failed[rows]]).size > 1]
        if len(groups) < 2:
            raise NoEstimateError(
                "Comparing shapes needs two stresses with two different failure times each."
            )
        gain = max(2 * (sum(self._free_scales([rows]) for rows in groups) - self._free_scales(groups)), 0.0)
        free = len(groups) - 1
        return Significance("Likelihood-ratio test of a common shape", gain, free, special.chdtrc(free, gain))

    def _free_scales(self, groups: list[Floats]) -> float:
        """The best log-likelihood of these groups with one shape and a scale for each."""
        sizes, middles = [rows.size for rows in groups], [self._lives.rough[rows].mean() for rows in groups]
        lives = self._lives.less(np.repeat(middles, sizes), np.concatenate(groups))
        return float(lives.maximise(np.repeat(np.eye(len(groups)), sizes, axis=0)).value)

    def _view(self) -> View:
        power = self.model == "inverse_power"
        shape, slope = self._names
        notes = [f"Log-likelihood {self.log_likelihood:.3f}.{'' if power else ' Stresses were read as °C.'}"]
        if self.slope <= 0:
            notes.append("Life grows with stress in these data, so the test accelerates nothing.")
        return View(
            f"{self.name.capitalize()} {'inverse power' if power else 'Arrhenius'} model: {self.failures} failures, "
            f"{self.survivors} survivors",
            [(shape, self.shape, self.shape_error), (slope, self.slope, self.slope_error)],
            ("parameter", "estimate", "standard error"),
            notes,
        )


def _stretch(lives: LogLives) -> float:
    """By how much the log-likelihood of the log-times exceeds that of the times."""
    exact = lives.start == lives.end
    return float(lives.counts[exact] @ lives.end[exact])


def _rows(times: ArrayLike, failed: ArrayLike | None) -> Floats:
    if failed is None and check.numbers("times", times).shape[1:] in ((3,), (4,)):
        rows = checked_rows(times)
        check.positive("The time of a failure", rows[rows[:, 2] > 0, 1].clip(max=1))
        return rows
    ages = check.positive("times", times)
    flags = np.ones(ages.shape) if failed is None else check.numbers("failed", failed)
    check.require(
        "failed", flags, np.isin(flags, (0, 1)), "true (1) for a failure or false (0) for a survivor"
    )
    check.same_length(times=ages, failed=flags)
    return np.column_stack([ages, np.where(flags, ages, np.inf), np.ones(ages.size), 0 * ages])


@aligned
@aligned
def fit_life_stress(
    times: ArrayLike,
    stresses: ArrayLike,
    failed: ArrayLike | None = None,
    model: Model = "inverse_power",
    law: Literal["weibull", "lognormal"] = "weibull",
) -> LifeStressFit:
    """Fit by maximum likelihood to one row a unit. ``failed`` is false for survivors; by default all failed.

    For counts, inspections or late entry, give as ``times`` the rows that ``life.fit`` takes as ``intervals``.
    ``"inverse_power"`` suits load, pressure or voltage. ``"arrhenius"`` takes temperatures **in °C**. A stress
    at which nothing failed is ordinary data, as long as two others have failures.

    >>> round(fit_life_stress([800, 1600, 100, 200], stresses=[10, 10, 20, 20]).slope, 6)
    3.0
    """
    model = check.one_of("model", model, ("inverse_power", "arrhenius"))
    law = check.one_of("law", law, ("weibull", "lognormal"))
    rows, x = _rows(times, failed), _straightened(model, "stresses", stresses)
    check.same_length(times=rows[:, 0], stresses=x)
    survivors = int(rows[rows[:, 1] == np.inf, 2].sum())
    telling = (rows[:, 2] > 0) & ((rows[:, 0] > 0) | (rows[:, 1] < np.inf))
    lives, x = LogLives.of(law, rows[telling]), x[telling]
    if (informative := np.unique(x[lives.failed > 0]).size) < 2:
        raise NoEstimateError(
            f"The effect of stress needs failures at two stresses or more, but the data have them at {informative}. "
            "Test for longer, or bound the life at one stress with life.mtbf_bounds."
        )
    middle = float(lives.rough.mean())
    peak = lives.less(middle).maximise(np.column_stack([np.ones(x.size), x - x.mean()]))
    b, level, tilt = peak.point.tolist()
    spread = np.array([[-level, b, 0], [-tilt, 0, b], [-1, 0, 0]]) / b**2 @ peak.spread
    _, slope_error, scatter_error = np.linalg.norm(spread, axis=1).tolist()
    return LifeStressFit(
        model=model,
        shape=b if law == "weibull" else 1 / b,
        slope=tilt / b,
        intercept=middle + (level - tilt * float(x.mean())) / b,
        shape_error=scatter_error * (b**2 if law == "weibull" else 1),
        slope_error=slope_error,
        log_likelihood=float(peak.value) - _stretch(lives),
        failures=int(lives.failed.sum()),
        survivors=survivors,
        _lives=lives,
        _x=x,
        _spread=spread,
    )
