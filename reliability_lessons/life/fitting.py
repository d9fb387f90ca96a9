"""Maximum-likelihood fitting, and the cases where no maximum exists."""

import math
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons.life._mixture_fit import MixtureFit
from reliability_lessons.life._threshold_fit import ThresholdFit
from reliability_lessons.life.combined import Mixture
from reliability_lessons.life.data import Observations
from reliability_lessons.life.families import FAMILIES, MIXTURES, SINGLE, THRESHOLD, Family, family_of
from reliability_lessons.life.fitted import Fit
from reliability_lessons.life.laws import Exponential
from reliability_lessons.life.names import spelled
from reliability_lessons.life.unfailed import NoFailures


def fit(
    failures: ArrayLike | None = None,
    right_censored: ArrayLike | None = None,
    intervals: ArrayLike | None = None,
    law: str = "weibull",
    *,
    entered: ArrayLike | None = None,
    shape: float | None = None,
) -> Fit:
    """Fit a distribution by maximum likelihood, in any unit of time.

    ``failures`` are times to failure, and ``right_censored`` the ages of units that had not failed.
    ``intervals`` are rows of (from, to, count) for failures known only to an interval; (t, t, count) stands for
    failures at exactly t, and (t, inf, count) for survivors.

    Units that were already in use when the records began entered late (left truncation). ``entered`` gives the
    age at entry of each of ``failures`` and then of each of ``right_censored``; a row takes it as a fourth number.

    ``law`` is exponential, rayleigh, weibull, gamma, lognormal, truncated_normal or normal; weibull_threshold,
    with three parameters; or a mixture: two_exponentials (eq. 3.19), exponential_normal (eq. 3.23) or
    weibull_normal (not in the book). Raises ``NoEstimateError`` where the likelihood has no maximum.

    A known Weibull ``shape`` leaves only the scale to fit (Weibayes). With no failures the result then has lower
    bounds, but no distribution.

    >>> round(fit([100, 300], right_censored=[600], law="exponential").law.mean)
    500
    """
    check.one_of("law", law, FAMILIES)
    data = Observations.of(failures, right_censored, intervals, entered)
    if shape is not None:
        shape = check.single(check.positive, "shape", shape)
        if law != "weibull":
            raise InputError(
                f"A known shape belongs to the Weibull distribution, not to the {spelled(law)} distribution. "
                "Leave one of them out."
            )
        if not 0.05 <= shape <= 50:
            raise InputError(f"A known Weibull shape must be from 0.05 to 50, but {shape:g} was given.")
        if not data.failures:
            return cast(Fit, NoFailures.of(data, shape))  # It has a fit's methods for bounds.
    return fit_observations(data, law, shape)


def fit_observations(data: Observations, name: str, shape: float | None = None) -> Fit:
    _refuse_hopeless(data, name, family_of(name, shape))
    kind = MixtureFit if name in MIXTURES else ThresholdFit if name in THRESHOLD else Fit
    return kind.of(data, name, shape)


def _refuse_hopeless(data: Observations, name: str, family: Family) -> None:
    """Recognise from the data alone that the likelihood peaks at infinity, and say why."""
    if not (failures := data.failures):
        none = (
            "The only unit did not fail"
            if data.survivors == 1
            else f"None of the {data.survivors} units failed"
        )
        raise NoEstimateError(
            f"{none}, so no distribution can be fitted. life.mtbf_bounds(total_time, "
            "0) still gives a lower bound on the mean life, and so does a known Weibull shape, as in shape=2."
        )
    if not family.allows_zero and data.failed.size and not data.failed.all():
        raise NoEstimateError(
            f"Failure {np.argmin(data.failed) + 1} is at time 0, where the {spelled(name)} density is zero or "
            "infinite, so the likelihood has no maximum. If the unit failed before a first check at time t, "
            "pass it as the interval (0, t, 1); if it never worked, count it apart."
        )
    latest = max(times.max() for times in (data.failed, data.survived, data.lower) if times.size)
    if latest == 0 or (data.entry.size and (data.rows()[:, 0] <= data.entry * (1 + 1e-12)).all()):
        raise NoEstimateError(
            "No unit is known to have worked for any time under observation, so the estimated life shrinks to zero. "
            "Check the units earlier, or record the times of failure."
        )
    if len(family.names) == 1:
        return
    earliest = min(times.min() for times in (data.failed, data.upper) if times.size)
    if latest <= earliest:
        cause = f"Every failure could lie at {earliest:g}, and no unit is known to have lasted longer"
        if not data.lower.size:
            cause = f"The only failure{' time' * (failures > 1)} ({earliest:g}) is the longest time observed"
        effect = "shape grows without limit" if name in ("weibull", "gamma") else "spread shrinks to zero"
        raise NoEstimateError(
            f"{cause}, so the {spelled(name)} distribution's {effect}. Fit the exponential or the Rayleigh "
            "distribution, whose shapes are fixed, or collect more failures."
        )
    if name in SINGLE and not data.failed.size and not data.lower.any() and not data.entry.size:
        aged = data.survived > 0
        axis = np.asarray if name.endswith("normal") and name != "lognormal" else np.log
        failed = np.average(axis(data.upper), weights=data.interval_counts)
        if failed <= np.average(axis(data.survived[aged]), weights=data.survived_counts[aged]):
            raise NoEstimateError(
                "Each unit was checked once, and those found failed were no older than those found working, "
                f"so the {spelled(name)} distribution's spread grows without limit. Fit the exponential distribution."
            )


def two_exponentials_by_moments(failures: ArrayLike) -> Mixture:
    """The book's estimate of a mixture of two exponential distributions (eq. 3.20, reconstructed), for complete data.

    It matches the first three moments. The third is noisy, so ``fit(..., law="two_exponentials")`` is better.
    """
    times = check.positive("failures", failures)
    check.same_length(failures=times)
    mean = times.mean()
    second, third = np.mean((times / mean) ** 2) / 2, np.mean((times / mean) ** 3) / 6
    if second <= 1:
        raise NoEstimateError(
            f"The coefficient of variation is {times.std() / mean:.3f}, but a mixture of exponential distributions "
            "has one above 1. Fit a single distribution."
        )
    total = (third - second) / (second - 1)
    if total <= second:
        raise NoEstimateError(
            "The third moment is too small for two positive means. Use fit(..., law='two_exponentials')."
        )
    half_gap = math.sqrt(total**2 / 4 - (total - second))
    long, short = total / 2 + half_gap, total / 2 - half_gap
    weight = (1 - short) / (long - short)
    return Mixture([weight, 1 - weight], [Exponential(1 / (long * mean)), Exponential(1 / (short * mean))])
