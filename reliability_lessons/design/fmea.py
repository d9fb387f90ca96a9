"""Ranking the failure modes of an FMEA: an extension of chapter 12."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.design._named import distinct


@dataclass(frozen=True)
class FmeaRanking(Result):
    """Modes by falling risk priority number. ``severe`` lists those that need action whatever their number."""

    scores: dict[str, tuple[int, ...]]
    priorities: dict[str, int]
    severe: tuple[str, ...]

    @property
    def action_order(self) -> list[str]:
        """The severe modes, worst first, and then the rest by their numbers."""
        return [*self.severe, *(name for name in self.priorities if name not in self.severe)]

    def _view(self) -> View:
        rows = [
            (name, *self.scores[name], number, "severe" if name in self.severe else "")
            for name, number in self.priorities.items()
        ]
        header = ("failure mode", "severity", "occurrence", "detection", "RPN", "flag")
        return View("Failure modes by risk priority number", rows, header, most_rows=len(rows))


def _score(name: str, values: Any) -> Floats:
    scores = check.counts(name, values, least=1)
    return check.require(name, scores, scores <= 10, "from 1 to 10")


def fmea_ranking(modes: Mapping[str, Sequence[int]], severe: int = 9) -> FmeaRanking:
    """Rank {mode: (severity, occurrence, detection)} by the product of the scores, and flag the severe modes.

    Scores run from 1 to 10, and 10 is the worst: for detection, a fault that is never found in time. Of two equal
    products, the higher severity comes first. A pandas table needs one row a mode, and those three columns in order.

    >>> fmea_ranking({"leak": (4, 6, 5), "brake slips": (10, 2, 4)}).action_order
    ['brake slips', 'leak']
    """
    table: Any = modes
    if not hasattr(table, "items"):
        raise InputError("modes must map names to three scores, as in {'seal leaks': (4, 6, 3)}.")
    rows = list(table.iterrows() if hasattr(table, "iterrows") else table.items())
    limit, scores = check.single(_score, "severe", severe), {}
    for name, (_, row) in zip(distinct("modes", [name for name, _ in rows]), rows, strict=True):
        values = _score(f"The scores of {name!r}", row)
        if values.shape != (3,):
            raise InputError(f"{name!r} has {values.size} scores. Give severity, occurrence and detection.")
        scores[name] = tuple(int(value) for value in values)
    numbers = {name: s * o * d for name, (s, o, d) in scores.items()}
    order = sorted(scores, key=lambda name: (numbers[name], scores[name]), reverse=True)
    flagged = sorted((name for name in order if scores[name][0] >= limit), key=lambda name: -scores[name][0])
    return FmeaRanking(scores, {name: numbers[name] for name in order}, tuple(flagged))
