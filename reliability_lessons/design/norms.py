"""The reliability that costs least in all, and the requirements that follow from it (section 5.1)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons._labels import aligned
from reliability_lessons._results import Result, View
from reliability_lessons.life import Law, TruncatedNormal
from reliability_lessons.life.law import as_life, rescaled

WIDEST_TRUNCATED = 0.995  # V tends to 1 as the bell's centre goes to minus infinity


@dataclass(frozen=True)
class OptimalLife(Result):
    """The mean life with the least total cost. ``factor`` is its ratio k to the base design's."""

    mean_life: float
    factor: float
    build_cost: float
    failure_costs: float
    base_total: float
    exponent: float

    @property
    def total(self) -> float:
        """The least total cost."""
        return self.build_cost + self.failure_costs

    def total_at(self, mean_life: ArrayLike) -> Any:
        """The total cost Z of a design with another mean life (eq. 5.2)."""
        ratio = check.positive("mean_life", mean_life) / self.mean_life
        return check.plain(self.build_cost * ratio**self.exponent + self.failure_costs / ratio)

    def _view(self) -> View:
        rows = [
            ("mean life", self.mean_life),
            ("times the base design's", self.factor),
            ("cost of building", self.build_cost),
            ("cost of failures", self.failure_costs),
            ("total", self.total),
            ("total for the base design", self.base_total),
        ]
        notes = ["The base design is already past the optimum: a longer life would not pay."]
        return View("Cost-optimal mean life", rows, notes=notes if self.factor < 1 else ())


def optimal_life(
    base_cost: float, base_life: float, exponent: float, failure_cost: float, period: float
) -> OptimalLife:
    """Minimise Z = C0 (T / T0)^ε + C1 tp / T over the mean life T (eqs. 5.1-5.3, reconstructed).

    ``period`` is the service period tp, in the unit of ``base_life``. The optimum is not for failures that can
    injure people or pollute.

    >>> round(optimal_life(10_000, 200, exponent=0.5, failure_cost=800, period=5000).mean_life)
    504
    """
    given = {"base_cost": base_cost, "base_life": base_life, "failure_cost": failure_cost, "period": period}
    cost, life, loss, span = (check.single(check.positive, *item) for item in given.items())
    power = check.single(check.non_negative, "exponent", exponent)
    if not power:
        raise InputError("With exponent 0 a longer life is free, so no optimum exists. Give one above 0.")
    factor = (loss * span / (power * cost * life)) ** (1 / (1 + power))
    best = check.single(check.positive, "The optimal life (check the units of the inputs)", life * factor)
    return OptimalLife(
        best, factor, cost * factor**power, loss * span / best, cost + loss * span / life, power
    )


@aligned
def cost_exponent(lives: ArrayLike, costs: ArrayLike) -> float:
    """The ε of eq. 5.1 from comparable products: the least-squares slope of ln C against ln T."""
    x, y = np.log(check.positive("lives", lives)), np.log(check.positive("costs", costs))
    check.same_length(lives=x, costs=y)
    if np.ptp(x) == 0:
        raise NoEstimateError(
            "All the lives are equal, so there is no slope. Add a product with another life."
        )
    slope = float(np.cov(x, y)[0, 1] / x.var(ddof=1))
    if slope <= 0:
        raise NoEstimateError(
            f"The slope is {slope:.3g}: in these data a longer life costs no more. Compare products of one kind."
        )
    return slope


def norm_law(base: Any, mean_life: float, uniformity: float | None = None) -> Law:
    """The distribution of the improved product, whose R(t) and λ(t) are the requirements (eqs. 5.4-5.13).

    A truncated normal ``base`` gets the new mean, and ``uniformity`` δ (by default 1) times its old standard
    deviation. Any other distribution is stretched in time and keeps its shape, as the book assumes for the Weibull.
    """
    law, mean = as_life(base, "base"), check.single(check.positive, "mean_life", mean_life)
    if not isinstance(law, TruncatedNormal):
        if uniformity is not None:
            raise InputError(
                f"uniformity is for the truncated normal distribution only; {law} keeps its shape. Omit it."
            )
        return rescaled(law, mean / law.mean)

    from scipy.optimize import brentq

    gain = np.array(check.single(check.positive, "uniformity", 1 if uniformity is None else uniformity))
    variation = float(check.require("uniformity", gain, gain <= 1, "at most 1")) * law.std / mean
    if variation > WIDEST_TRUNCATED:
        raise InputError(
            f"The new distribution would have CV = {variation:.4g}, but a truncated normal distribution needs "
            f"CV below 1 (here, at most {WIDEST_TRUNCATED}). Raise mean_life, or lower uniformity."
        )
    centre = brentq(lambda b: math.log(TruncatedNormal(b, 1.0).variation / variation), -20, 2 / variation)
    sigma = mean / TruncatedNormal(centre, 1.0).mean
    return TruncatedNormal(centre * sigma, sigma)
