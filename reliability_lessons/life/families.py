"""The distributions that can be fitted: their parameters, solvers and working coordinates.

Working coordinates run over all real numbers: the logit of a weight, ``mu`` itself, and the logarithm of
every other parameter. Standard errors and Wald bounds are computed in them.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import special

from reliability_lessons._checks import Floats
from reliability_lessons.life import _mixture_solvers, _solvers, threshold
from reliability_lessons.life._tails import log_one_minus_exp
from reliability_lessons.life.combined import Mixture
from reliability_lessons.life.data import Observations
from reliability_lessons.life.law import Law
from reliability_lessons.life.laws import (
    Exponential,
    Gamma,
    Lognormal,
    Normal,
    Rayleigh,
    TruncatedNormal,
    Weibull,
)


@dataclass(frozen=True)
class Family:
    names: tuple[str, ...]
    build: Callable[..., Law]
    solve: Callable[[Observations], _solvers.Solution]
    allows_zero: bool  # whether a failure at time 0 has a finite, positive density

    def in_unit(self, values: list[float], spread: Floats, unit: float) -> list[float]:
        """Undo the division of all times by ``unit``. ``spread`` is changed in place."""
        for i, name in enumerate(self.names):
            if self.build is Lognormal:
                values[i] += math.log(unit) if name == "mu" else 0
            elif name.startswith("rate"):
                values[i] /= unit
            elif name in ("scale", "mu", "sigma", "threshold"):
                values[i] *= unit
                if name == "mu":
                    spread[i] *= unit
        return values

    def working(self, values: list[float]) -> Floats:
        forward = {"mu": float, "weight": special.logit}
        return np.array([forward.get(n, math.log)(v) for n, v in zip(self.names, values, strict=True)])

    def natural(self, index: int, coordinate: float) -> float:
        return float({"mu": float, "weight": special.expit}.get(self.names[index], np.exp)(coordinate))

    def law_at(self, point: Floats) -> Law:
        return self.build(*(self.natural(i, x) for i, x in enumerate(point)))


SINGLE = {
    "exponential": Family(("rate",), Exponential, _solvers.exponential, True),
    "rayleigh": Family(("scale",), Rayleigh, _solvers.rayleigh, False),
    "weibull": Family(("shape", "scale"), Weibull, _solvers.weibull, False),
    "gamma": Family(("shape", "scale"), Gamma, _solvers.gamma, False),
    "lognormal": Family(("mu", "sigma"), Lognormal, _solvers.lognormal, False),
    "truncated_normal": Family(("mu", "sigma"), TruncatedNormal, _solvers.truncated_normal, True),
    "normal": Family(("mu", "sigma"), Normal, _solvers.normal, True),
}
MIXTURES = {
    "two_exponentials": Family(
        ("weight", "rate_1", "rate_2"),
        lambda w, one, two: Mixture([w, 1 - w], [Exponential(one), Exponential(two)]),
        partial(_mixture_solvers.solve, "two_exponentials"),
        True,
    ),
    "exponential_normal": Family(
        ("weight", "rate", "mu", "sigma"),
        lambda w, rate, *normal: Mixture([w, 1 - w], [Exponential(rate), TruncatedNormal(*normal)]),
        partial(_mixture_solvers.solve, "exponential_normal"),
        True,
    ),
    "weibull_normal": Family(
        ("weight", "shape", "scale", "mu", "sigma"),
        lambda w, shape, scale, *normal: Mixture(
            [w, 1 - w], [Weibull(shape, scale), TruncatedNormal(*normal)]
        ),
        partial(_mixture_solvers.solve, "weibull_normal"),
        False,
    ),
}
THRESHOLD = {
    "weibull_threshold": Family(
        ("shape", "scale", "threshold"), threshold.ThresholdWeibull, threshold.solve, False
    )
}
FAMILIES = SINGLE | MIXTURES | THRESHOLD


def family_of(name: str, shape: float | None) -> Family:
    """The named family, or the Weibull distributions of a known shape."""
    if shape is None:
        return FAMILIES[name]
    return Family(("scale",), partial(Weibull, shape), partial(_solvers.known_shape, shape), shape == 1)


def hazard_from_zero(law: Law, times: Floats) -> Floats:
    """The cumulative hazard, but 0 at time 0: a normal distribution's negative lives count as the earliest failures."""
    return np.where(times > 0, law._cumulative_hazard(times), 0)


def log_likelihood(law: Law, data: Observations) -> float:
    """The plain definition, for any distribution. Call it with floating-point warnings off."""
    total = data.failed_counts @ law._log_density(data.failed)
    total -= data.survived_counts @ hazard_from_zero(law, data.survived)
    if data.entry.size:
        entered, counts = data.late()
        total += counts @ law._cumulative_hazard(entered)
    if data.lower.size:
        start = hazard_from_zero(law, data.lower)
        total += data.interval_counts @ (
            log_one_minus_exp(law._cumulative_hazard(data.upper) - start) - start
        )
    return float(total)
