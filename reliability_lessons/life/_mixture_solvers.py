"""Maximum likelihood for mixtures of two laws.

A mixture's likelihood has several peaks, and an infinite spike wherever a normal part shrinks onto one
failure. The estimate is the highest proper peak that Newton's method reaches from a fixed set of starts.
"""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_lessons._checks import Floats
from reliability_lessons._errors import NoEstimateError
from reliability_lessons.life._solvers import Solution
from reliability_lessons.life._terms import EXTREME, NORMAL, LocationScale, constant_rate_terms
from reliability_lessons.life.data import Observations
from reliability_lessons.life.newton import NoMaximum, Objective, Peak, climb

FEWEST_IN_PART = 2.0  # expected failures; a part that explains fewer is a spike or a ghost


@dataclass(frozen=True)
class _Part:
    """One component: its terms, a start from a mean and a width, and its parameters with their Jacobian."""

    size: int
    terms: Callable[[Floats], tuple[Floats, Floats, Floats]]
    start: Callable[[float, float], list[float]]
    params: Callable[[Floats], tuple[list[float], Floats]]


def _exponential(data: Observations) -> _Part:
    def terms(point: Floats) -> tuple[Floats, Floats, Floats]:
        block = constant_rate_terms(data, point[0])
        return block[0], block[1:2], block[None, 2:]

    return _Part(1, terms, lambda mean, _: [-np.log(mean)], lambda p: ([float(np.exp(p[0]))], np.eye(1)))


def _peaked(data: Observations, *, weibull: bool) -> _Part:
    model = LocationScale(EXTREME if weibull else NORMAL, data, logarithm=weibull, cut=not weibull)

    def terms(point: Floats) -> tuple[Floats, Floats, Floats]:
        block = model.terms(*point)
        return block[0], block[1:3], block[[3, 4, 4, 5]].reshape(2, 2, -1)

    def start(mean: float, width: float) -> list[float]:
        mu, sigma = (np.log(mean), width / mean) if weibull else (mean, width)
        return [(mu - model.centre) / sigma, model.width / sigma]

    def params(point: Floats) -> tuple[list[float], Floats]:
        mu, sigma, jacobian = model.location_scale(point)
        if weibull:
            return [1 / sigma, float(np.exp(mu))], np.array([-jacobian[1], jacobian[0]])
        return [mu, sigma], jacobian

    return _Part(2, terms, start, params)


def _blend(parts: tuple[_Part, _Part], point: Floats) -> tuple[Floats, Floats, list[Floats], list[Floats]]:
    """Each row's log-likelihood, its chances of belonging to each part, and the parts' derivatives."""
    first, second = np.split(point[1:], [parts[0].size])
    values, slopes, bends = zip(parts[0].terms(first), parts[1].terms(second), strict=True)
    joint = np.array(values) + special.log_expit([[point[0]], [-point[0]]])
    rows = np.logaddexp(*joint)
    return rows, np.exp(joint - rows), list(slopes), list(bends)


def _objective(parts: tuple[_Part, _Part], counts: Floats) -> Objective:
    """The point is the logit of the first part's weight, then each part's own coordinates."""
    size = 1 + parts[0].size + parts[1].size
    places = (slice(1, 1 + parts[0].size), slice(1 + parts[0].size, size))

    def objective(point: Floats) -> tuple[float, Floats, Floats]:
        rows, chances, slopes, bends = _blend(parts, point)
        weight = special.expit(point[0])
        hessian, scores = np.zeros((size, size)), np.zeros((size, rows.size))
        hessian[0, 0] = -weight * (1 - weight) * counts.sum()
        for place, chance, slope, bend, own in zip(places, chances, slopes, bends, (1, 0), strict=True):
            score = np.zeros_like(scores)
            score[0], score[place] = own - weight, np.where(chance > 0, slope, 0)
            hessian[place, place] += np.where(chance > 0, bend, 0) @ (chance * counts)
            hessian += (score * (chance * counts)) @ score.T
            scores += score * chance
        return float(rows @ counts), scores @ counts, hessian - (scores * counts) @ scores.T

    return objective


def _starts(parts: tuple[_Part, _Part], data: Observations, failed: Floats) -> Iterator[Floats]:
    """Give one slice of the failures to each part in turn, and all the rest to the other."""
    times, counts = data.rough()
    order = np.argsort(times)
    rank = np.empty(times.size)
    rank[order] = (np.cumsum(failed[order]) - failed[order] / 2) / failed.sum()
    slices = [(0, 0.1), (0, 0.3), (0, 0.6), (0, 0.85), (0.15, 0.45), (0.35, 0.65), (0.6, 0.9)]
    for (low, high), flip in itertools.product(slices, (False, True)):
        chosen = np.where((rank >= low) & (rank <= high), failed, 0)
        groups = (counts - chosen, chosen) if flip else (chosen, counts - chosen)
        if min(group @ times for group in groups) <= 0:
            continue
        point = [np.log(groups[0].sum() / groups[1].sum())]
        for part, group in zip(parts, groups, strict=True):
            mean = np.average(times, weights=group)
            point += part.start(mean, max(np.average((times - mean) ** 2, weights=group) ** 0.5, mean / 20))
        yield np.array(point)


def _parts(name: str, data: Observations) -> tuple[_Part, _Part]:
    """Eq. 3.19; eq. 3.23, with the normal part truncated at zero; or a Weibull part in place of its exponential."""
    first = _peaked(data, weibull=True) if name == "weibull_normal" else _exponential(data)
    return first, _exponential(data) if name == "two_exponentials" else _peaked(data, weibull=False)


def _failed(data: Observations) -> Floats:
    return np.concatenate([data.failed_counts, 0 * data.survived_counts, data.interval_counts])


def _climbed(parts: tuple[_Part, _Part], data: Observations) -> Iterator[Peak]:
    objective = _objective(parts, data.rough()[1])
    for start in _starts(parts, data, _failed(data)):
        try:
            yield climb(objective, start, longest_step=3, steps=60)
        except NoMaximum:
            continue


def _solution(name: str, parts: tuple[_Part, _Part], peak: Peak) -> Solution:
    first, second = parts
    own = np.split(peak.point[1:], [first.size])
    (one, jacobian_one), (two, jacobian_two) = first.params(own[0]), second.params(own[1])
    rows = np.split(peak.spread, [1, 1 + first.size])
    weight, spread = special.expit(peak.point[0]), [rows[0], jacobian_one @ rows[1], jacobian_two @ rows[2]]
    if name == "two_exponentials" and one > two:  # The lower rate comes first, as in the book.
        weight, one, two, spread = 1 - weight, two, one, [-spread[0], spread[2], spread[1]]
    return [float(x) for x in (weight, *one, *two)], peak.value, np.vstack(spread)


def peaks(name: str, data: Observations) -> list[Solution]:
    """Every peak that a search reached, proper or not."""
    parts = _parts(name, data)
    return [_solution(name, parts, peak) for peak in _climbed(parts, data)]


def solve(name: str, data: Observations) -> Solution:
    if data.entry.size:
        raise NoEstimateError(
            "A mixture cannot be fitted to units that entered late. Fit a single distribution."
        )
    parts = _parts(name, data)
    proper = [
        peak
        for peak in _climbed(parts, data)
        if (_blend(parts, peak.point)[1] @ _failed(data)).min() >= FEWEST_IN_PART
        and np.abs(peak.spread).max() < 100
    ]
    if not proper:
        raise NoEstimateError(
            "The data do not separate into two populations: in every search one part of the mixture "
            "vanished, merged with the other or shrank onto a single time. Fit a single distribution."
        )
    return _solution(name, parts, max(proper, key=lambda peak: peak.value))
