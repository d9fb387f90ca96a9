"""The design score of an access graph and its four zones (sections 6.1.2 and 6.1.3)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.maintainability.graph import AccessGraph, as_graph

STEP = 0.05  # the book's grid in gamma; the limits on the change of slope belong to this step
ADVICE = (
    "redesign, or find what makes gamma so low",
    "rework: small changes give a large gain",
    "rework only if cost and function allow",
    "accept",
)


def _terms(profile: ArrayLike, parts: int) -> tuple[Floats, Floats]:
    """The share of the arcs and the ratio j/n, for each level below the root."""
    arcs, n = check.counts("profile", profile, least=1), check.whole("parts", parts, least=1)
    check.same_length(profile=arcs)
    if not arcs[0] + arcs.size - 1 <= n <= arcs.sum():
        raise InputError(
            f"No graph of {n} parts has this profile, which needs from {arcs[0] + arcs.size - 1:.0f} to "
            f"{arcs.sum():.0f}. Count the parts without the root."
        )
    return arcs[1:] / arcs.sum(), np.arange(1, arcs.size) / n


def profile_score(profile: ArrayLike, parts: int, gamma: ArrayLike = 1.0) -> Any:
    """The design score in per cent (eq. 6.18, reconstructed), from the arcs that leave each level.

    S = (200/m) Σ a_j (1 - (j/n)^γ) - 100. It may be negative, and is not clipped.

    >>> round(profile_score([1, 4, 4], parts=6), 2)
    55.56
    """
    shares, ratios = _terms(profile, parts)
    return check.plain(100 - 200 * ratios ** check.non_negative("gamma", gamma)[..., None] @ shares)


def design_score(graph: AccessGraph, gamma: ArrayLike = 1.0) -> Any:
    """The design score of a graph in per cent. ``gamma`` is below 1 if the first levels are the quick ones.

    The score measures shape relative to size, so compare graphs of different sizes by their times instead.
    """
    return profile_score(as_graph(graph).profile, len(graph.parts), gamma)


@dataclass(frozen=True)
class Zones(Result):
    """The values of gamma at which zones 2, 3 and 4 begin."""

    limits: tuple[float, float, float]

    def zone(self, gamma: float) -> int:
        """The zone, 1 to 4, of a design with this gamma. A score of exactly 0 is in zone 1."""
        gamma = check.single(check.positive, "gamma", gamma)
        return 1 if gamma <= self.limits[0] else 2 + sum(gamma >= limit for limit in self.limits[1:])

    def advice(self, gamma: float) -> str:
        """What the book recommends in that zone."""
        return ADVICE[self.zone(gamma) - 1]

    def _view(self) -> View:
        starts = [round(limit, 2) for limit in (0.0, *self.limits)]
        rows = list(zip((1, 2, 3, 4), starts, ADVICE, strict=True))
        return View("Zones of the design score", rows, ("zone", "from gamma", "advice"))


def score_zones(graph: AccessGraph, slowing: float = 5.0, flat: float = 0.5) -> Zones:
    """Zone 2 begins where the score passes zero; zones 3 and 4 where its slope settles.

    The slope, in points per unit of gamma, is tabulated in steps of 0.05. A zone begins at the first point from
    which three successive changes stay within ``slowing`` (zone 3) or ``flat`` (zone 4). The book prints no
    limits, so this is our reading of its rule.
    """
    from scipy.optimize import brentq

    shares, ratios = _terms(as_graph(graph).profile, len(graph.parts))
    slowing, flat = (
        check.single(check.positive, "slowing", slowing),
        check.single(check.positive, "flat", flat),
    )
    if flat > slowing:
        raise InputError(f"flat ({flat:g}) must not exceed slowing ({slowing:g}). Swap them.")
    zero = 0.0
    if design_score(graph, 0) < -1e-9:
        zero = brentq(lambda gamma: design_score(graph, gamma), 0, len(graph.parts))

    def slope(step: int) -> float:
        return float(-200 * (shares * np.log(ratios)) @ ratios ** (step * STEP))

    # The slope is a sum of falling exponentials, so its changes only shrink: the first of three decides.
    limits, step = [zero], 0
    for allowed in (slowing, flat):
        while slope(step) - slope(step + 1) > allowed:
            step += 1
        limits.append(max(zero, round(step * STEP, 2)))
    return Zones((limits[0], limits[1], limits[2]))
