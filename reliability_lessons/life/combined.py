"""Three ways to make one distribution from several: a sum, a mixture and competing risks."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._labels import aligned
from reliability_lessons._results import Result, View
from reliability_lessons.life._spline import EARLIEST, Tabulated, landmarks
from reliability_lessons.life._tails import log_one_minus_exp
from reliability_lessons.life.law import Law, as_life, bisected
from reliability_lessons.life.quadrature import LANDMARKS, integral, log_integral

Kernel = Callable[[Any, Floats], Floats]


def with_start(law: Law, time: Floats, log_density: Floats) -> Floats:
    """Put in the limit at time 0, where a formula meets 0 × ∞. It follows from the power at which H starts."""
    if np.all(time):
        return log_density
    early, later = law._cumulative_hazard(np.array([1e-100, 1e-90]))
    power = np.log10(later / early) / 10 if early else np.inf
    limit = np.log(early * 1e100) if abs(power - 1) < 1e-3 else np.inf * np.sign(1 - power)
    return np.where(time == 0, limit, log_density)


class _Combined(Law, Result):
    laws: tuple[Law, ...]

    def _keep(self, laws: Iterable[Any]) -> None:
        if not isinstance(laws, Iterable):
            raise InputError("Give the distributions as one list, as in [law_a, law_b].")
        kept = tuple(as_life(law, "each item of laws") for law in laws)
        if not kept:
            raise InputError("The list of distributions is empty. Give at least one.")
        object.__setattr__(self, "laws", kept)

    def _time_at(self, hazard: Floats) -> Floats:
        return bisected(self, hazard)

    def _rescaled(self, factor: float) -> Self:
        return type(self)(**{**self._arguments, "laws": [law._rescaled(factor) for law in self.laws]})

    @property
    def _arguments(self) -> dict[str, Any]:
        return {}

    def __str__(self) -> str:
        return f"{type(self).__name__}({'; '.join(map(str, self.laws))})"

    def _view(self) -> View:
        rows: list[tuple[str, Any]] = [(f"distribution {i}", str(law)) for i, law in enumerate(self.laws, 1)]
        rows += [*self._arguments.items(), ("mean", self.mean), ("CV", self.variation)]
        return View(type(self).__name__, rows)


@dataclass(frozen=True, init=False)
class Mixture(_Combined):
    """Each item follows one of the distributions, chosen with these weights: the book's superposition (eq. 3.18)."""

    weights: tuple[float, ...]
    laws: tuple[Law, ...]

    @aligned
    def __init__(self, weights: ArrayLike, laws: Iterable[Any]) -> None:
        self._keep(laws)
        shares = check.probability("weights", weights)
        check.same_length(weights=shares, laws=np.zeros(len(self.laws)))
        if abs(shares.sum() - 1) > 1e-9:
            raise InputError(f"The weights must add up to 1, but they add up to {shares.sum():g}.")
        object.__setattr__(self, "weights", tuple((shares / shares.sum()).tolist()))

    @property
    def _arguments(self) -> dict[str, Any]:
        return {"weights": self.weights}

    @property
    def _parts(self) -> list[tuple[float, Law]]:
        return [(weight, law) for weight, law in zip(self.weights, self.laws, strict=True) if weight]

    @property
    def mean(self) -> float:
        return sum(weight * law.mean for weight, law in self._parts)

    @property
    def std(self) -> float:
        return math.hypot(
            *(math.sqrt(w) * math.hypot(law.std, law.mean - self.mean) for w, law in self._parts)
        )

    def _cumulative_hazard(self, time: Floats) -> Floats:
        hazards = [(weight, law._cumulative_hazard(time)) for weight, law in self._parts]
        failed = sum(weight * -np.expm1(-hazard) for weight, hazard in hazards)
        late = -np.logaddexp.reduce([math.log(weight) - hazard for weight, hazard in hazards])
        return np.where(failed < 0.5, -np.log1p(-np.minimum(failed, 0.5)), late)

    def _log_density(self, time: Floats) -> Floats:
        return np.logaddexp.reduce([math.log(w) + law._log_density(time) for w, law in self._parts])

    def _draw(self, size: Any, rng: np.random.Generator) -> Floats:
        chosen = rng.choice(len(self.laws), size=size, p=self.weights)
        return np.take_along_axis(np.array([law._draw(size, rng) for law in self.laws]), chosen[None], 0)[0]


class Integrated(_Combined):
    """A combination whose moments have no closed form, and are areas under R(t) and 2t·R(t)."""

    @cached_property
    def _moments(self) -> tuple[float, float]:
        own = self._time_at(np.concatenate([LANDMARKS, np.geomspace(0.01, 20, 10), [100, 300]]))
        kinds = list(dict.fromkeys(self.laws))
        # A few unlike laws can put steps into P(t); many smooth one another out.
        marks = [law._time_at(LANDMARKS) for law in kinds] if len(kinds) <= 12 else []
        unit = own[4]
        edges = np.unique(np.clip(np.concatenate([[0], own, *marks]), 0, own[-1])) / unit
        powers = np.array([0, 1])[:, None, None]
        first, half_second = integral(lambda x: x**powers * np.exp(-self._cumulative_hazard(x * unit)), edges)
        return float(unit * first), float(unit * np.sqrt(2 * half_second - first**2))

    @property
    def mean(self) -> float:
        return self._moments[0]

    @property
    def std(self) -> float:
        return self._moments[1]


@dataclass(frozen=True, init=False)
class CompetingRisks(Integrated):
    """Each item is exposed to all the distributions and fails by the first: the hazard rates add."""

    laws: tuple[Law, ...]

    def __init__(self, laws: Iterable[Any]) -> None:
        self._keep(laws)

    def _cumulative_hazard(self, time: Floats) -> Floats:
        return np.sum([law._cumulative_hazard(time) for law in self.laws], axis=0)

    def _failure_rate(self, time: Floats) -> Floats:
        return np.sum([law._failure_rate(time) for law in self.laws], axis=0)

    def _log_density(self, time: Floats) -> Floats:
        return np.log(self._failure_rate(time)) - self._cumulative_hazard(time)

    def _draw(self, size: Any, rng: np.random.Generator) -> Floats:
        return np.min([law._draw(size, rng) for law in self.laws], axis=0)


@dataclass(frozen=True, init=False)
class Sum(_Combined):
    """Independent stages, one after another: the book's composition (eq. 3.17).

    Means and variances are exact. The convolution is numerical: about nine digits for two stages. With more,
    each partial sum is tabulated and interpolated, which leaves about six.

    >>> from reliability_lessons.life import Exponential
    >>> round(Sum([Exponential(1), Exponential(1)]).reliability(1), 6)  # 2 / e
    0.735759
    """

    laws: tuple[Law, ...]

    def __init__(self, laws: Iterable[Any]) -> None:
        self._keep(laws)
        if len(self.laws) < 2:
            raise InputError("A sum needs at least two distributions.")

    @property
    def mean(self) -> float:
        return sum(law.mean for law in self.laws)

    @property
    def std(self) -> float:
        return math.hypot(*(law.std for law in self.laws))

    @cached_property
    def _pair(self) -> tuple[Law | Tabulated, Law | Tabulated]:
        half = len(self.laws) // 2
        first, second = self.laws[:half], self.laws[half:]
        stages = {part: Tabulated(Sum(part)) if len(part) > 1 else part[0] for part in {first, second}}
        return stages[first], stages[second]

    @cached_property
    def _marks(self) -> tuple[Floats, Floats]:
        return landmarks(self._pair[0]), landmarks(self._pair[1])

    def _convolve(self, time: Floats, kernel: Kernel) -> Floats:
        """ln ∫ f(x) · exp(kernel(other, t - x)) over the shorter stage, x < t/2, of each order in turn."""
        flat = np.ravel(time)
        pieces = [
            np.logaddexp(*(self._half(own, flat[start : start + 128, None], kernel) for own in (0, 1)))
            for start in range(0, flat.size, 128)
        ]
        return np.concatenate(pieces or [flat]).reshape(np.shape(time))

    def _half(self, own: int, t: Floats, kernel: Kernel) -> Floats:
        short, long = self._pair[own], self._pair[1 - own]

        def term(x: Floats) -> Floats:
            return short._log_density(x) + kernel(long, t[..., None] - x)

        first = np.minimum(t / 2, EARLIEST)
        marks = [first, t / 2, 0 * t + self._marks[own], t - self._marks[1 - own]]
        if (t > self._marks[0][-1] / 2 + self._marks[1][-1] / 2).any():
            marks.append(_peak(term, t / 2))
        # A stage of tiny shape may end sooner than any time that a float can hold.
        at_once = log_one_minus_exp(short._cumulative_hazard(first)) + kernel(long, t)
        rest = log_integral(term, np.sort(np.clip(np.hstack(marks), first, t / 2)))
        return np.logaddexp(np.where(np.isnan(at_once), -np.inf, at_once)[:, 0], rest)

    def _cumulative_hazard(self, time: Floats) -> Floats:
        with np.errstate(all="ignore"):
            first, second = (law._cumulative_hazard(time / 2) for law in self._pair)
            # Both stages may outlast t/2, which no half covers; or both may end sooner, which both halves count.
            alive = self._convolve(time, lambda law, t: -law._cumulative_hazard(t))
            hazard = np.array(-np.logaddexp(alive, -first - second))
            early = np.asarray(hazard < 0.7)
            failed = self._convolve(
                np.asarray(time)[early], lambda law, t: log_one_minus_exp(law._cumulative_hazard(t))
            )
            failed = np.exp(failed) - np.asarray(np.expm1(-first) * np.expm1(-second))[early]
            hazard[early] = -np.log1p(-np.maximum(failed, 0))
        return hazard

    def _log_density(self, time: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return with_start(self, time, self._convolve(time, lambda law, t: law._log_density(t)))

    def _draw(self, size: Any, rng: np.random.Generator) -> Floats:
        return np.sum([law._draw(size, rng) for law in self.laws], axis=0)


def _peak(function: Callable[[Floats], Floats], end: Floats) -> Floats:
    """Where each row of ``function`` is highest before its ``end``. Far in the tail no landmark shows that."""
    low, high = 0 * end, end
    for _ in range(6):
        step = (high - low) / 32
        best = low + step * (0.5 + function((low + step * (0.5 + np.arange(32)))[:, None]).argmax(axis=-1))
        low, high = np.maximum(best - step, 0), np.minimum(best + step, end)
    return best
