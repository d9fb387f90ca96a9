"""Bounds that allow for the choice of distribution.

A distribution that was picked from the data is not known to be right, and the bounds of its own fit are too narrow.
So the distribution is treated as one more parameter of the likelihood: a value is inside the bounds if *some*
distribution gives it and fits nearly as well as the best distribution does.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._errors import NoEstimateError
from reliability_lessons.life.estimate import Estimate

LUCK = 1  # in AIC: what a parameter gains on average by chance alone, and so is forgiven to the other laws
OVER_SEVERAL = "over the distributions that fit"  # ends the method's name for such bounds


def allowance(failures: int, confidence: float) -> float:
    """Twice the drop in log-likelihood that the bounds allow.

    For many failures it is the chi-square quantile. For few, it is the larger value that makes likelihood-ratio
    bounds exact for the mean of a normal sample of that size, where they are Student's.
    """
    size = max(failures, 3)
    confidence = check.single(check.open_probability, "confidence", confidence)
    return size * math.log1p(special.stdtrit(size - 1, (1 + confidence) / 2) ** 2 / (size - 1))


def plausible(fits: Sequence[Any], confidence: float) -> list[tuple[Any, float]]:
    """The fits that are nearly as good as the best, each with the confidence that its part of the allowance gives."""
    best, whole = min(fit.aic for fit in fits), allowance(fits[0].failures, confidence)
    left = [(fit, whole - max(fit.aic - best - LUCK, 0)) for fit in fits]
    return [(fit, min(math.erf(math.sqrt(part / 2)), 1 - 1e-15)) for fit, part in left if part > 0]


def over_laws(
    fits: Sequence[Any], chosen: Any, bounds: Callable[[Any, float], Estimate], confidence: float
) -> Estimate:
    """The estimate of the ``chosen`` fit, with bounds over all ``fits``. ``bounds(fit, confidence)`` gives one's."""
    own = bounds(chosen, confidence)
    lower = upper = own.value
    for fit, level in plausible(fits, confidence):
        try:
            found = bounds(fit, level)
            lower, upper = np.minimum(lower, found.lower), np.maximum(upper, found.upper)
        except NoEstimateError:  # Under this law the quantity is too large to compute.
            upper = upper + math.inf
    method = f"{own.method}, {OVER_SEVERAL}"
    return Estimate(own.quantity, own.value, check.plain(lower), check.plain(upper), confidence, method)
