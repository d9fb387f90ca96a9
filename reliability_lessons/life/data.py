"""Life data in one checked form: failure times, survivors and failures known only to an interval."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError

_EMPTY = np.empty(0)


@dataclass(frozen=True, eq=False)
class Observations:
    """Each array of times comes with the number of units at each time."""

    failed: Floats
    failed_counts: Floats
    survived: Floats
    survived_counts: Floats
    lower: Floats
    upper: Floats
    interval_counts: Floats

    @classmethod
    def of(
        cls, failures: ArrayLike | None, right_censored: ArrayLike | None, intervals: ArrayLike | None
    ) -> Self:
        """Check and copy what a user passed."""
        failed, survived = _times("failures", failures), _times("right_censored", right_censored)
        parts = [failed, np.ones(failed.size), survived, np.ones(survived.size), _EMPTY, _EMPTY, _EMPTY]
        if intervals is not None and (rows := _rows(intervals)).size:
            start, end, count = rows[rows[:, 2] > 0].T
            exact, alive = start == end, end == np.inf
            inside = ~(exact | alive)
            more = [start[exact], count[exact], start[alive], count[alive], start[inside], end[inside]]
            parts = [np.append(old, new) for old, new in zip(parts, [*more, count[inside]], strict=True)]
        if not (parts[0].size or parts[2].size or parts[4].size):
            raise InputError("There are no data. Give failures, right_censored or intervals.")
        return cls(*parts)

    @property
    def failures(self) -> int:
        return int(self.failed_counts.sum() + self.interval_counts.sum())

    @property
    def survivors(self) -> int:
        return int(self.survived_counts.sum())

    @property
    def longest(self) -> float:
        return float(max(times.max() for times in (self.failed, self.survived, self.upper) if times.size))

    def divided_by(self, unit: float) -> Self:
        """The same data in another unit of time, less the survivors of age 0, who tell nothing."""
        aged = self.survived > 0
        return type(self)(
            self.failed / unit,
            self.failed_counts,
            self.survived[aged] / unit,
            self.survived_counts[aged],
            self.lower / unit,
            self.upper / unit,
            self.interval_counts,
        )

    def rough(self) -> tuple[Floats, Floats]:
        """One time for each row (the middle of an interval) and its count: failures, survivors, intervals."""
        times = np.concatenate([self.failed, self.survived, (self.lower + self.upper) / 2])
        return times, np.concatenate([self.failed_counts, self.survived_counts, self.interval_counts])


def _times(name: str, values: ArrayLike | None) -> Floats:
    if values is None:
        return _EMPTY
    times = np.array(check.non_negative(name, values), ndmin=1)
    if times.ndim > 1:
        raise InputError(f"{name} must be a flat list of times. Pass rows of (from, to, count) as intervals.")
    return times


def _rows(intervals: ArrayLike) -> Floats:
    rows = check.numbers("intervals", intervals)
    if not rows.size:
        return rows
    if rows.ndim != 2 or rows.shape[1] != 3:
        raise InputError("intervals must be rows of (from, to, count), as in [(0, 100, 3), (100, 200, 11)].")
    check.non_negative("The start of an interval", rows[:, 0])
    rule = "no earlier than its start (float('inf') for units still running)"
    check.require("The end of an interval", rows[:, 1], rows[:, 1] >= rows[:, 0], rule)
    check.counts("The count of an interval", rows[:, 2])
    return rows
