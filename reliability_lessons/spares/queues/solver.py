"""The steady state of a birth-death process, on which every queue here rests."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._labels import aligned
from reliability_lessons._results import Result, View

MOST_STATES = 5_000_000


def states(highest: float, cause: str) -> Floats:
    """0, 1, ..., ``highest``; refuses a chain that would exhaust the memory."""
    if highest > MOST_STATES:
        raise InputError(
            f"{cause} needs {highest:.3g} states, and the limit is {MOST_STATES}. "
            "Check that the rates and the times are in one unit of time."
        )
    return np.arange(int(highest) + 1.0)


@dataclass(frozen=True, eq=False)
class Occupancy(Result):
    """The distribution of the number of units that are out of service at a random moment.

    The first probabilities are stored, and each later one is ``_ratio`` times the one before. An endless queue
    is therefore summed exactly, however near it is to overload. Methods take one count or an array of counts.
    """

    _head: Floats = field(repr=False)
    _ratio: float = field(repr=False)

    def _locate(self, name: str, count: ArrayLike) -> tuple[Floats, Floats]:
        """The nearest stored state, and the factor by which the tail has fallen since."""
        wanted = check.counts(name, count)
        stored = np.minimum(wanted, self._head.size - 1)
        return stored.astype(int), self._ratio ** (wanted - stored)

    def _tails(self) -> Floats:
        """P(count ≥ k) for the stored states, summed from the far end so that tiny tails keep their digits."""
        beyond = self._head[-1] * self._ratio / (1 - self._ratio)
        return np.minimum(np.cumsum(self._head[::-1])[::-1] + beyond, 1.0)

    def probability(self, count: ArrayLike) -> Any:
        """The share of time with exactly ``count`` units out."""
        stored, fall = self._locate("count", count)
        return check.plain(self._head[stored] * fall)

    def at_least(self, count: ArrayLike) -> Any:
        """The share of time with ``count`` or more out, when a stock of ``count`` spares is used up."""
        stored, fall = self._locate("count", count)
        return check.plain(self._tails()[stored] * fall)

    def shortage(self, spares: ArrayLike) -> Any:
        """The mean number out in excess of ``spares``, E[max(k − spares, 0)]: machines that are down."""
        stored, fall = self._locate("spares", spares)
        tails = self._tails()
        above = np.append(tails[1:], tails[-1] * self._ratio / (1 - self._ratio))
        return check.plain(np.cumsum(above[::-1])[::-1][stored] * fall)

    def spares_for(self, risk: float) -> int:
        """The least stock that is used up for no more than the share ``risk`` of the time."""
        risk = check.single(check.open_probability, "risk", risk)
        limit = risk * (1 + 1e-12)  # a tail that equals the risk must not lose to rounding
        tails = self._tails()
        if tails[-1] <= limit:
            return int(np.argmax(tails <= limit))
        further = np.ceil(np.log(limit / tails[-1]) / np.log(self._ratio)) if self._ratio else 1
        return tails.size - 1 + int(further)

    @property
    def mean(self) -> float:
        """The mean number of units out."""
        return float(self.shortage(0))

    @property
    def std(self) -> float:
        """The standard deviation of the number out."""
        offsets, r = np.arange(self._head.size) - self.mean, self._ratio
        last = offsets[-1]
        beyond = r / (1 - r) * (last**2 + 2 * last / (1 - r) + (1 + r) / (1 - r) ** 2)
        return float(np.sqrt(self._head @ offsets**2 + self._head[-1] * beyond))

    def _view(self) -> View:
        rows = [("mean", self.mean), ("standard deviation", self.std), ("none out", self.probability(0))]
        return View("Units out of service", rows)


def as_occupancy(source: Any, name: str = "out") -> Occupancy:
    if not isinstance(source, Occupancy):
        raise InputError(
            f"{name} must be a queue, such as spares.waiting_queue(3, 1, 4), not {source!r:.60}."
        )
    return source


@aligned
def birth_death(births: ArrayLike, deaths: ArrayLike, endless: bool = False) -> Occupancy:
    """The steady state of a count that moves by one step at a time.

    ``births[k]`` is the rate from k to k + 1, and ``deaths[k]`` the rate back from k + 1 to k. With ``endless``
    the last pair repeats for ever. The flows across each cut balance, so p[k + 1] = p[k]·births[k] / deaths[k].
    The products are formed as sums of logarithms, outwards from the likeliest state: nothing overflows, and the
    states that matter carry the least rounding.

    >>> birth_death([1, 1], [1, 2]).probability([0, 1, 2]).round(3)
    array([0.4, 0.4, 0.2])
    """
    up, down = check.non_negative("births", births), check.positive("deaths", deaths)
    check.same_length(births=up, deaths=down)
    if check.flag("endless", endless) and up[-1] >= down[-1]:
        raise InputError(
            f"An endless chain has no steady state unless its last birth rate ({up[-1]:g}) is below its last "
            f"death rate ({down[-1]:g})."
        )
    with np.errstate(divide="ignore"):
        steps = np.log(up) - np.log(down)
    peak = int(np.argmax(np.append(0.0, np.cumsum(steps))))
    below = -np.cumsum(steps[:peak][::-1])[::-1]
    weights = np.exp(np.concatenate([below, [0.0], np.cumsum(steps[peak:])]))
    ratio = float(up[-1] / down[-1]) if endless else 0.0
    return Occupancy(weights / (weights.sum() + weights[-1] * ratio / (1 - ratio)), ratio)
