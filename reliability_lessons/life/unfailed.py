"""What units that have not failed show about a Weibull distribution of known shape (Weibayes with no failures)."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._errors import NoEstimateError
from reliability_lessons._results import Result, View, text
from reliability_lessons.life.data import Observations
from reliability_lessons.life.estimate import Estimate, ParameterBounds
from reliability_lessons.life.laws import Weibull
from reliability_lessons.life.names import b_life


@dataclass(frozen=True)
class NoFailures(Result):
    """With no failure there is no estimate, only a lower bound. It is one-sided, at the full confidence.

    The chance that all survive is exp(-(``worth`` / scale) ** shape): together they are worth one unit of that age.
    The bound is the scale at which this chance falls to 1 - confidence.
    """

    shape: float
    survivors: int
    worth: float
    failures: int = 0

    @classmethod
    def of(cls, data: Observations, shape: float) -> Self:
        age, _, count, entry = data.rows().T
        unit = data.longest or 1
        total = float(count @ ((age / unit) ** shape - (entry / unit) ** shape))
        if not total:
            raise NoEstimateError("No unit was watched for any time, so the data show nothing.")
        return cls(shape, data.survivors, unit * total ** (1 / shape))

    @property
    def law(self) -> Weibull:
        raise NoEstimateError(
            "No unit failed, so the scale has a lower bound but no estimate. For a cautious distribution, use "
            f"life.Weibull({self.shape:g}, fit.bounds(0.9)['scale'].lower)."
        )

    def _worst(self, confidence: float) -> Weibull:
        confidence = check.single(check.open_probability, "confidence", confidence)
        return Weibull(self.shape, self.worth * (-math.log1p(-confidence)) ** (-1 / self.shape))

    def _at_least(self, quantity: str, lower: Any, confidence: float, most: Any = math.inf) -> Estimate:
        return Estimate(quantity, most, lower, most, confidence, "one-sided, known shape, no failures")

    def bounds(self, confidence: float = 0.95) -> ParameterBounds:
        """The least scale."""
        return ParameterBounds(scale=self._at_least("scale", self._worst(confidence).scale, confidence))

    def life_bounds(self, percent: float = 90, confidence: float = 0.95) -> Estimate:
        """The least age that ``percent`` per cent survive. ``percent=90`` is the B10 life."""
        least = self._worst(confidence).gamma_percent_life(check.single(check.finite, "percent", percent))
        return self._at_least(b_life(percent), least, confidence)

    def mean_bounds(self, confidence: float = 0.95) -> Estimate:
        """The least mean life."""
        return self._at_least("mean life", self._worst(confidence).mean, confidence)

    def reliability_bounds(self, time: ArrayLike, confidence: float = 0.95) -> Estimate:
        """The least R(t), at one time or several."""
        least = self._worst(confidence).reliability(time)
        return self._at_least(f"R({text(time)})", least, confidence, check.plain(np.ones_like(least)))

    def _view(self) -> View:
        law = self._worst(0.9)
        rows = [("scale", law.scale), ("B10 life", law.gamma_percent_life(90)), ("mean life", law.mean)]
        return View(
            f"Weibull distribution of known shape {text(self.shape)} (failures: 0, survivors: {self.survivors})",
            rows,
            ("", "at least, with 90 % confidence"),
            ["With no failure there is no estimate. The bounds hold only if the shape is right."],
        )
