"""The likelihood of Weibull or lognormal lives whose log-scale is linear in some columns.

With y = ln t, the variable z = b y - columns @ c has the standard extreme-value distribution (b is the Weibull shape)
or the standard normal one (b is 1/σ). Without late entry the log-likelihood is concave in (b, c), and has only one
peak.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from reliability_lessons._checks import Floats
from reliability_lessons._errors import NoEstimateError
from reliability_lessons.life._terms import EXTREME, NORMAL, between, chain
from reliability_lessons.life.newton import NoMaximum, Peak, climb

STEEPEST = 1e4  # a b beyond this means that the failures have no scatter left


@dataclass(frozen=True, eq=False)
class LogLives:
    """Rows of life data with their times as logarithms, so that 0 is -inf."""

    law: str
    start: Floats
    end: Floats
    counts: Floats
    entry: Floats

    @classmethod
    def of(cls, law: str, rows: Floats) -> Self:
        """From checked rows of (from, to, count, entry)."""
        with np.errstate(divide="ignore"):
            start, end, entry = np.log(rows[:, [0, 1, 3]].T)
        return cls(law, np.maximum(start, entry), end, rows[:, 2], entry)

    @property
    def failed(self) -> Floats:
        """The failures in each row."""
        return np.where(self.end < np.inf, self.counts, 0)

    @property
    def rough(self) -> Floats:
        """One finite log-time for each row."""
        return np.where(self.end < np.inf, self.end, self.start)

    def less(self, shift: Any, rows: Any = slice(None)) -> Self:
        """These rows, with ``shift`` taken from their log-times."""
        start, end, entry = (y[rows] - shift for y in (self.start, self.end, self.entry))
        return type(self)(self.law, start, end, self.counts[rows], entry)

    def _terms(self, b: float, a: Floats) -> Floats:
        standard, exact = EXTREME if self.law == "weibull" else NORMAL, self.start == self.end

        def survival(y: Floats, rows: Floats) -> Floats:
            block, known = np.zeros((6, y.size)), rows & np.isfinite(y)
            block[:, known] = chain(standard.log_survival(b * y[known] - a[known]), y[known])
            return block

        terms, inside = survival(self.start, ~exact), ~exact & (self.end < np.inf)
        terms[:, exact] = chain(standard.log_density(b * self.end[exact] - a[exact]), self.end[exact])
        terms[:, exact] += np.array([np.log(b), 0, 1 / b, 0, 0, -1 / b**2])[:, None]
        if inside.any():
            terms[:, inside] = between(terms[:, inside], survival(self.end, inside)[:, inside])
        if (late := np.isfinite(self.entry)).any():
            terms -= survival(self.entry, late)
        return terms * self.counts

    def maximise(self, columns: Floats, offset: float = 0.0) -> Peak:
        """The peak in (b, c) of the log-likelihood of the log-times. ``offset`` is added to z."""

        def objective(point: Floats) -> tuple[float, Floats, Floats]:
            value, by_a, by_b, by_aa, by_ab, by_bb = self._terms(point[0], columns @ point[1:] - offset)
            hessian = np.empty((point.size, point.size))
            hessian[0] = hessian[:, 0] = np.append(by_bb.sum(), by_ab @ columns)
            hessian[1:, 1:] = (columns.T * by_aa) @ columns
            return value.sum() if point[0] > 0 else -np.inf, np.append(by_b.sum(), by_a @ columns), hessian

        start = np.append(1 / max(np.abs(self.rough).max(), 1), np.zeros(columns.shape[1]))
        try:
            with np.errstate(all="ignore"):
                peak = climb(objective, start)
            if peak.point[0] < STEEPEST:
                return peak
        except NoMaximum:
            pass
        effect = (
            "the Weibull shape grows without limit" if self.law == "weibull" else "the spread shrinks to zero"
        )
        raise NoEstimateError(
            f"The model can pass exactly through every failure, so {effect}. It needs more failures, at different "
            "times."
        )
