"""Maximum likelihood for each single law.

A solver gets data in units of the longest time. It returns the parameters in the order of the law's
``params``, the log-likelihood, and the spread of the working coordinates (see ``families``).
"""

import dataclasses
import math

import numpy as np
from scipy import special

from reliability_lessons._checks import Floats
from reliability_lessons._errors import NoEstimateError
from reliability_lessons.life._tails import gamma_cumulative_hazard
from reliability_lessons.life._terms import (
    EXTREME,
    LocationScale,
    NormalScale,
    between,
    constant_rate_terms,
    unpack,
)
from reliability_lessons.life.data import Observations
from reliability_lessons.life.newton import NoMaximum, Objective, climb

Solution = tuple[list[float], float, Floats]
FLATTEST = 0.01  # with late entry the likelihood can rise all the way to a Weibull shape of 0


def exponential(data: Observations) -> Solution:
    times, counts = data.rough()
    failures = data.failures
    rate = failures / float(counts @ (times - data.entry if data.entry.size else times))
    if not data.lower.size:
        return [rate], failures * (math.log(rate) - 1), np.array([[failures**-0.5]])

    def objective(point: Floats) -> tuple[float, Floats, Floats]:
        total = constant_rate_terms(data, point[0]) @ counts
        return total[0], total[1:2], total[2:, None]

    peak = climb(objective, np.log([rate]), longest_step=3)
    return [math.exp(peak.point[0])], peak.value, peak.spread


def known_shape(shape: float, data: Observations) -> Solution:
    """The scale of a Weibull law of this shape. A life raised to that power is exponential."""
    powers = {key: getattr(data, key) ** shape for key in ("failed", "survived", "lower", "upper", "entry")}
    (rate,), value, spread = exponential(dataclasses.replace(data, **powers))
    stretch = data.failed_counts @ (math.log(shape) + special.xlogy(shape - 1, data.failed))
    return [rate ** (-1 / shape)], value + float(stretch), spread / shape


def rayleigh(data: Observations) -> Solution:
    (scale,), value, spread = known_shape(2, data)
    return [scale / math.sqrt(2)], value, spread


def weibull(data: Observations) -> Solution:
    if not data.lower.size:
        return _weibull_profile(data)
    model = LocationScale(EXTREME, data, logarithm=True)
    top = np.concatenate([model.failed, model.survived, model.upper]).max()
    peak = climb(model.total, np.array([0.0, min(1.0, 2 / top)]))
    mu, sigma, jacobian = model.location_scale(peak.point)
    return [1 / sigma, float(np.exp(mu))], peak.value, np.array([-jacobian[1], jacobian[0]]) @ peak.spread


def _weibull_profile(data: Observations) -> Solution:
    """For a given shape m the best scale has a closed form, which leaves one equation in m (lesson 3).

    Times are at most 1, so t^m cannot overflow. The equation's left side rises with m, so a bracket keeps
    Newton's steps safe. Late entry takes away the hazard before entry, as a survivor with a negative count.
    """
    entered, entered_counts = data.late()
    y = np.log(np.concatenate([data.failed, data.survived, entered]))
    counts = np.concatenate([data.failed_counts, data.survived_counts, -entered_counts])
    failures = float(data.failed_counts.sum())
    centre = float(data.failed_counts @ y[: data.failed.size]) / failures
    y -= centre
    first = counts * y
    moments = np.array([counts, first, first * y])
    y += centre
    low, high = (FLATTEST if entered.size else -1 / centre), math.inf
    shape = 2.0 if entered.size else max(low, 1.2 * math.sqrt(counts.sum() / moments[2].sum()))
    powers = first  # reuse the memory
    for _ in range(200):
        np.exp(np.multiply(y, shape, out=powers), out=powers)
        total, mean, square = (moments @ powers).tolist()
        mean /= total
        variance = max(square / total - mean * mean, (1e-12 - 1) / shape**2)
        excess = mean - 1 / shape
        step = -excess / (variance + shape**-2)
        if abs(step) < 1e-10 * shape:
            break
        low, high = (low, shape) if excess > 0 else (shape, high)
        shape = shape + step if low < shape + step < high else math.sqrt(low * high)
    else:
        raise NoMaximum
    log_scale = math.log(total / failures) / shape
    value = failures * (math.log(shape) + (shape - 1) * centre - shape * log_scale - 1)
    shape_error = (failures * (1 + shape * shape * variance)) ** -0.5
    spread = [[shape_error, 0], [(mean + centre - log_scale) * shape_error, failures**-0.5 / shape]]
    return [shape, float(np.exp(log_scale))], value, np.array(spread)


def _normal(model: NormalScale) -> Solution:
    peak = climb(model.total, np.array([0.0, 1.0]))
    mu, sigma, jacobian = model.location_scale(peak.point)
    return [float(mu), float(sigma)], peak.value, jacobian @ peak.spread


def normal(data: Observations) -> Solution:
    return _normal(NormalScale(data, logarithm=False))


def lognormal(data: Observations) -> Solution:
    return _normal(NormalScale(data, logarithm=True))


def truncated_normal(data: Observations) -> Solution:
    """As mu → -∞ the law becomes exponential. A peak exists if moving away from that limit gains.

    It gains where the data's mean square, completed under the exponential fit, is below what that law expects:
    2/λ² for a unit watched from new.
    """
    mean = 1 / exponential(data)[0][0]

    def square_beyond(age: Floats) -> Floats:
        return age**2 + 2 * age * mean + 2 * mean**2

    beyond = np.exp((data.lower - data.upper) / mean)
    within = (square_beyond(data.lower) - beyond * square_beyond(data.upper)) / (1 - beyond)
    squares = np.concatenate([data.failed**2, square_beyond(data.survived), within])
    counts = data.rough()[1]
    if counts @ squares >= counts @ square_beyond(data.rows()[:, 3]) * (1 - 1e-12):
        raise NoEstimateError(
            "The data show no wear, so the truncated normal distribution slides towards the exponential one without "
            "reaching a maximum. Fit the exponential or the Weibull distribution."
        )
    return _normal(NormalScale(data, logarithm=False, cut=True))


def _gamma_survival(times: Floats, log_shape: float, log_mean: float) -> Floats:
    """Terms of ln P in (ln shape, ln mean). The shape's derivative has no closed form and is differenced."""

    def at(log_k: float) -> tuple[Floats, Floats, Floats]:
        k, x = np.exp(log_k), times * np.exp(log_k - log_mean)
        hazard = gamma_cumulative_hazard(k, x)
        slope = np.exp(k * np.log(x) - x - special.gammaln(k) + hazard)
        return -hazard, slope, slope * (x - k - slope)

    step = 2e-4 if log_shape < 5 else 3e-3  # The function's own rounding grows with the shape.
    (less, less_slope, _), (value, slope, bend), (more, more_slope, _) = (
        at(log_shape + shift) for shift in (-step, 0, step)
    )
    first, mixed = (more - less) / (2 * step), (more_slope - less_slope) / (2 * step)
    return np.array([value, first, slope, (more - 2 * value + less) / step**2, mixed, bend])


def _gamma_objective(data: Observations) -> Objective:
    n = data.failed_counts.sum()
    total, logs = data.failed_counts @ data.failed, data.failed_counts @ np.log(data.failed)
    lower = np.where(data.lower > 0, data.lower, data.upper)
    entered, entered_counts = data.late()

    def objective(point: Floats) -> tuple[float, Floats, Floats]:
        k, mean = np.exp(point)
        u, v = point
        excess = total / mean - n
        first = k * (n * (u - v - special.digamma(k)) + logs - excess)
        value = n * (k * (u - v) - special.gammaln(k)) + (k - 1) * logs - k * total / mean
        second = first + n * k * (1 - k * special.zeta(2, k))
        block = np.array([value, first, k * excess, second, k * excess, -k * total / mean])
        if data.survived.size:
            block += _gamma_survival(data.survived, u, v) @ data.survived_counts
        if lower.size:
            start = np.where(data.lower > 0, _gamma_survival(lower, u, v), 0)
            block += between(start, _gamma_survival(data.upper, u, v)) @ data.interval_counts
        if entered.size:
            block -= _gamma_survival(entered, u, v) @ entered_counts
        return unpack(block)

    return objective


def gamma(data: Observations) -> Solution:
    """Climb in (ln shape, ln mean), which are nearly uncorrelated, from the Weibull fit's early slope."""
    (shape, scale), _, _ = weibull(data)
    share = data.failures / (data.failures + data.survivors)
    start = max(shape ** (1 + 0.7 * share), 1e-3)
    mean = start * scale * (-math.log1p(-share / 2)) ** (1 / shape) / special.gammaincinv(start, share / 2)
    peak = climb(_gamma_objective(data), np.log([start, mean]), longest_step=4)
    shape, mean = np.exp(peak.point).tolist()
    return [shape, mean / shape], peak.value, np.array([[1, 0], [-1, 1]]) @ peak.spread
