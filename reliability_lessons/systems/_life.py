"""Life laws made from structures."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from reliability_lessons._checks import Floats
from reliability_lessons._results import View
from reliability_lessons.life import CompetingRisks
from reliability_lessons.life.combined import Integrated, with_start
from reliability_lessons.life.law import FAR, Law, as_life
from reliability_lessons.systems._group import Group
from reliability_lessons.systems._inputs import Chances


@dataclass(frozen=True)
class _Log:
    """A probability, held as its logarithm."""

    value: Any

    def __add__(self, other: Self) -> Self:
        return type(self)(np.logaddexp(self.value, other.value))

    def __mul__(self, other: Self) -> Self:
        return type(self)(self.value + other.value)


class SystemLife(Integrated):
    """The time until a structure stops, when its elements start new and are not repaired."""

    def __init__(self, structure: Group, laws: Sequence[Any]) -> None:
        self._structure, self._diagram = structure, structure._diagram
        named = zip(self._diagram.names, laws, strict=True)
        self.laws = tuple(as_life(law, f"The value of {name!r}") for name, law in named)

    def _chances(self, time: Floats) -> Chances:
        hazards = {law: law._cumulative_hazard(np.ravel(time)) for law in dict.fromkeys(self.laws)}
        pairs = {law: (np.exp(-hazard), -np.expm1(-hazard)) for law, hazard in hazards.items()}
        p, q = zip(*(pairs[law] for law in self.laws), strict=True)
        return Chances(list(p), list(q), (np.size(time),))

    def _cumulative_hazard(self, time: Floats) -> Floats:
        def both(p: list[Any], q: list[Any]) -> list[Any]:
            return [self._diagram.mean(p, q, *prizes) for prizes in ((1.0, 0.0), (0.0, 1.0))]

        failed, alive = self._chances(time).through(both, len(self._diagram.nodes))
        hazard = np.where(failed < 0.5, -np.log1p(-np.minimum(failed, 0.5)), -np.log(alive))
        if (far := hazard > FAR).any():
            hazard[far] = self._far_hazard(np.ravel(time)[far])
        return hazard.reshape(np.shape(time))

    def _far_hazard(self, time: Floats) -> Floats:
        """The diagram once more, in logarithms, where P underflows."""
        hazards = {law: law._cumulative_hazard(time) for law in dict.fromkeys(self.laws)}
        logs = {law: (_Log(-hazard), _Log(np.log(-np.expm1(-hazard)))) for law, hazard in hazards.items()}
        p, q = zip(*(logs[law] for law in self.laws), strict=True)
        return -self._diagram.mean(p, q, _Log(-np.inf), _Log(0.0)).value

    def _log_density(self, time: Floats) -> Floats:
        """Each element's density, times the chance that its failure is the one that stops the system."""
        slopes = self._chances(time).through(self._diagram.sensitivities, len(self._diagram.nodes))[1:]
        densities = np.exp([law._log_density(np.ravel(time)) for law in self.laws])
        found = np.log((slopes * densities).sum(axis=0)).reshape(np.shape(time))
        return (
            np.where(np.isnan(found), with_start(self, time, found), found)
            if np.isnan(found).any()
            else found
        )

    def _draw(self, size: Any, rng: np.random.Generator) -> Floats:
        drawn = zip(self._diagram.names, self.laws, strict=True)
        lives: dict[Any, Floats] = {name: law._draw(size, rng) for name, law in drawn}
        groups: list[Any] = [item for item in self._structure._walk() if item not in lives]
        for group in groups:
            lives[group] = np.sort([lives[part] for part in group.parts], axis=0)[-group.needed]
        return lives[self._structure]

    def _rescaled(self, factor: float) -> Self:
        return type(self)(self._structure, [law._rescaled(factor) for law in self.laws])

    def __str__(self) -> str:
        return f"life of a structure of {len(self.laws)} elements"

    def _view(self) -> View:
        return View(f"Distribution: {self}", [("mean", self.mean), ("CV", self.variation)])


def share_of(law: Any, share: float) -> Law:
    """The law whose failure rate is this share of the given law's, at every age."""
    return _Share(as_life(law), share)


@dataclass(frozen=True)
class _Share(Law):
    whole: Law
    share: float

    def _cumulative_hazard(self, time: Floats) -> Floats:
        return self.share * self.whole._cumulative_hazard(time)

    def _failure_rate(self, time: Floats) -> Floats:
        return self.share * self.whole._failure_rate(time)

    def _log_density(self, time: Floats) -> Floats:
        return np.log(self._failure_rate(time)) - self._cumulative_hazard(time)

    def _time_at(self, hazard: Floats) -> Floats:
        return self.whole._time_at(hazard / self.share)

    def _rescaled(self, factor: float) -> Self:
        return type(self)(self.whole._rescaled(factor), self.share)

    @property
    def mean(self) -> float:
        return self._alone.mean

    @property
    def std(self) -> float:
        return self._alone.std

    @property
    def _alone(self) -> Law:
        return CompetingRisks([self])
