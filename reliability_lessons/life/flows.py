"""Streams of failures in repaired equipment (sections 2.2.1 and 3.1)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import NoEstimateError
from reliability_lessons._labels import aligned
from reliability_lessons.life.estimate import Significance
from reliability_lessons.life.histories import Histories
from reliability_lessons.life.law import Law, as_life

LONGEST_RENEWAL = 2000  # standard deviations of one life, or mean lives if those are shorter


@aligned
def poisson_failures(failures: ArrayLike, time: ArrayLike, mtbf: ArrayLike) -> Any:
    """The probability of exactly this many failures in ``time``, in a Poisson process (eq. 3.2)."""
    m, t, mean = check.together(
        failures=check.counts("failures", failures),
        time=check.non_negative("time", time),
        mtbf=check.positive("mtbf", mtbf),
    )
    return check.plain(np.exp(special.xlogy(m, t / mean) - t / mean - special.gammaln(m + 1)))


@aligned
def binomial_failures(failures: ArrayLike, trials: ArrayLike, failure_probability: ArrayLike) -> Any:
    """The probability of exactly this many failures in independent trials (eq. 3.3)."""
    from scipy.stats import binom

    m, n, q = check.together(
        failures=check.counts("failures", failures),
        trials=check.counts("trials", trials),
        failure_probability=check.probability("failure_probability", failure_probability),
    )
    return check.plain(binom.pmf(m, n, q))


@aligned
def dispersion_test(failures: ArrayLike, exposures: ArrayLike | None = None) -> Significance:
    """Do these counts scatter more than one common Poisson rate allows?

    With equal exposures the statistic is (n - 1) s² / mean, the book's comparison of variance and mean.
    """
    seen = check.counts("failures", failures)
    times = np.ones(seen.size) if exposures is None else check.positive("exposures", exposures)
    check.same_length(failures=seen, exposures=times)
    if seen.size < 2 or not seen.any():
        raise NoEstimateError("The dispersion test needs at least two counts and at least one failure.")
    due = seen.sum() * times / times.sum()
    statistic = float(np.sum((seen - due) ** 2 / due))
    p_value = float(special.chdtrc(seen.size - 1, statistic))
    return Significance("Dispersion test of one common Poisson rate", statistic, seen.size - 1, p_value)


def trend_test(
    failure_times: Any, end: Any = None, start: ArrayLike = 0, machine: ArrayLike | None = None
) -> Significance:
    """Laplace's test of a constant ROCOF. A positive statistic means that failures come ever faster.

    Times are one machine's running totals, or a list of them for each machine, as ``mean_cumulative`` takes
    them. At a constant rate each failure is uniform over its own machine's period, so the machines' rates may
    differ. Without ``end`` a record is taken to stop at its last failure, which then does not count.
    """
    fleet = Histories.of(failure_times, end, start, machine)
    free = fleet.counts - fleet.stopped
    if free.sum() < 2:
        raise NoEstimateError("The trend test needs two failures before the end of the record.")
    total = fleet.times.sum() - fleet.end[fleet.stopped].sum()
    variance = free @ (fleet.end - fleet.start) ** 2 / 12
    if not variance:
        raise NoEstimateError("The trend test needs failures after the start of the record.")
    statistic = float((total - free @ (fleet.start + fleet.end) / 2) / np.sqrt(variance))
    return Significance("Laplace trend test", statistic, None, float(2 * special.ndtr(-abs(statistic))))


def renewal_function(law: Any, time: ArrayLike) -> Any:
    """W(t), the mean number of failures by ``time`` when each repair renews the item (eq. 2.19).

    The renewal equation is solved on a grid, to about five digits where the density is finite at zero and
    about three where it is not.
    """
    from scipy.interpolate import CubicSpline

    life, times = as_life(law), check.non_negative("time", time)
    pace = min(life.std, life.mean)
    rule = f"at most {LONGEST_RENEWAL * pace:.4g} for this distribution (that late, W(t) grows as t / MTTF)"
    check.require("time", times, times <= LONGEST_RENEWAL * pace, rule)
    result, left = np.array(life.failure_probability(times)), times > 0
    while left.any():  # Short times get a grid of their own, so that they are as accurate as long ones.
        end = times[left].max()
        grid = np.linspace(0, end, int(max(2000, 60 * end / pace)) + 1)
        now = left & (times > end / 20)
        result[now] += CubicSpline(grid / end, _later_failures(life, grid))(times[now] / end)
        left = left & ~now
    return check.plain(result)


def _later_failures(law: Law, grid: Floats) -> Floats:
    """H - F on an even grid. The equation ∫ P(t - u) dH(u) = F(t) is a division of power series."""
    from scipy.signal import fftconvolve

    failed = law.failure_probability(grid)
    nodes, weights = np.polynomial.legendre.leggauss(4)
    kernel = law.reliability(grid[:-1, None] + grid[1] * (nodes + 1) / 2) @ weights / 2
    inverse = 1 / kernel[:1]
    while inverse.size < kernel.size:  # Newton's iteration doubles the terms known of 1 / kernel.
        size = min(2 * inverse.size, kernel.size)
        correction = -fftconvolve(kernel[:size], inverse)[:size]
        correction[0] += 2
        inverse = fftconvolve(inverse, correction)[:size]
    return np.append(0, np.cumsum(fftconvolve(failed[1:], inverse)[: kernel.size])) - failed + failed[0]
