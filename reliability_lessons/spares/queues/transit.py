"""Units on the road to and from a remote shop (lesson 15)."""

from typing import Any

import numpy as np
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons.life.law import time_at
from reliability_lessons.spares.queues._times import law_or_times
from reliability_lessons.spares.queues.solver import Occupancy, as_occupancy, states

LAST_HAZARD = 30.0  # journeys rarer than e⁻³⁰ are left out


def with_transit(shop: Occupancy, arrival_rate: float, transit_time: Any, method: str = "exact") -> Occupancy:
    """The distribution of the units in the ``shop`` plus those on the road, the convolution of the two counts.

    ``transit_time``, there and back, is a fixed time, a list of observed times or a life distribution. If units travel
    independently, the number on the road is Poisson with the mean arrival_rate × mean time, whatever the distribution
    (Palm's theorem). ``method="paper"`` takes instead the failures during one random journey, equation (24) of the
    exchange-fund paper: the same mean with a wider spread. For a fixed time the two coincide.

    The counts are independent for ``waiting_queue``. For a shop that loses units or has a finite source, the
    convolution is an approximation.

    >>> from reliability_lessons.spares import waiting_queue
    >>> round(with_transit(waiting_queue(1, 0.5, channels=1), 1, transit_time=2).mean, 6)
    3.0
    """
    from scipy.signal import lfilter

    shop = as_occupancy(shop, "shop")
    rate = check.single(check.positive, "arrival_rate", arrival_rate)
    journey = law_or_times("transit_time", transit_time)
    observed = isinstance(journey, np.ndarray)
    weights: Floats
    if check.one_of("method", method, ("exact", "paper")) == "exact":
        times, weights = np.array([journey.mean() if observed else journey.mean]), np.ones(1)
    else:
        times, weights = np.unique(journey, return_counts=True) if observed else _nodes(journey, rate)
    road = _poisson_mixture(rate * times, weights)
    # The shop's last stored state stands for its whole geometric tail, whose convolution is a recurrence.
    head = np.convolve(np.append(shop._head[:-1], 0.0), road)
    head[shop._head.size - 1 :] += lfilter(shop._head[-1:], [1, -shop._ratio], road)
    return Occupancy(head, shop._ratio)


def _poisson_mixture(means: Floats, weights: Floats) -> Floats:
    reach = 12 * np.sqrt(means) + 40
    counts = states((means + reach).max(), "This transit_time")
    log_factorials, mixture = special.gammaln(counts + 1), np.zeros(counts.size)
    for mean, width, weight in zip(means, reach, weights, strict=True):
        near = slice(max(int(mean - width), 0), int(mean + width) + 1)
        mixture[near] += weight * np.exp(special.xlogy(counts[near], mean) - mean - log_factorials[near])
    return mixture / mixture.sum()


def _nodes(law: Any, rate: float) -> tuple[Floats, Floats]:
    """Gauss's rule over the law's cumulative hazard, in panels narrower than both the law and a Poisson peak."""
    most = states(rate * float(time_at(law, np.array(LAST_HAZARD))), "This transit_time")[-1]
    peaks = law.cumulative_hazard(np.arange(np.sqrt(most), 0, -0.5) ** 2 / rate)
    edges = np.union1d(np.geomspace(1e-14, LAST_HAZARD, 100), peaks)
    points, weights = np.polynomial.legendre.leggauss(8)
    half = np.diff(edges)[:, None] / 2
    hazards = (edges[:-1, None] + half * (1 + points)).ravel()
    kept = hazards > 0
    return np.maximum(time_at(law, hazards[kept]), 0), ((half * weights).ravel() * np.exp(-hazards))[kept]
