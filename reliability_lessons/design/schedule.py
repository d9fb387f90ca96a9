"""Independent jobs in parallel and in sequence, nested freely (eqs. 5.32-5.34).

A job is an ``AlphaLaw``, a life distribution or another network. One that is listed twice counts as two jobs.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons.design.duration import Duration
from reliability_lessons.life.law import as_life
from reliability_lessons.life.quadrature import integral

MOST_CELLS = 2**20
ROUGH = 256  # the cells at the start of a grid that a finer grid replaces


@dataclass(frozen=True)
class _OfLaw(Duration):
    law: Any

    def _done(self, time: Floats) -> Floats:
        return np.asarray(self.law.failure_probability(time))

    def _time_for(self, probability: Floats) -> Floats:
        return np.maximum(self.law.quantile(np.clip(probability, 1e-300, 1 - 1e-16)), 0)

    def __str__(self) -> str:
        return str(self.law)


@dataclass(frozen=True)
class _Parallel(Duration):
    jobs: tuple[Duration, ...]
    wait_for_all: bool

    def _done(self, time: Floats) -> Floats:
        each = np.array([job._done(time) for job in self.jobs])
        return each.prod(axis=0) if self.wait_for_all else 1 - (1 - each).prod(axis=0)

    def _time_for(self, probability: Floats) -> Floats:
        """Bisect between the quantile of a single job and the one that equal jobs would need."""
        count, pick = len(self.jobs), np.max if self.wait_for_all else np.min
        even = probability ** (1 / count) if self.wait_for_all else -np.expm1(np.log1p(-probability) / count)
        ends = [pick([job._time_for(level) for job in self.jobs], axis=0) for level in (probability, even)]
        low, high = np.minimum(*ends), np.maximum(*ends)
        for _ in range(50):
            middle = (low + high) / 2
            early = self._done(middle) < probability
            low, high = np.where(early, middle, low), np.where(early, high, middle)
        return high

    def _ends(self) -> Floats:
        return (np.max if self.wait_for_all else np.min)([job._ends() for job in self.jobs], axis=0)

    def __str__(self) -> str:
        return f"{len(self.jobs)} jobs in parallel, until the {'last' if self.wait_for_all else 'first'} ends"


@dataclass(frozen=True)
class _Sequence(Duration):
    jobs: tuple[Duration, ...]

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return sum(job.mean for job in self.jobs), sum(job.std**2 for job in self.jobs)

    def _ends(self) -> Floats:
        return np.sum([job._ends() for job in self.jobs], axis=0)

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        """F on an even grid, and on ever finer ones near the start, where a density may be infinite."""
        first, last = self._ends()
        quartiles = np.array([job._time_for(np.array([0.25, 0.75])) for job in self.jobs])
        width = math.sqrt(np.mean(np.diff(quartiles) ** 2))
        step = max(width / 400, (last - first) / MOST_CELLS)
        if step > width / 20:
            raise InputError(
                f"These jobs could take up to {last:.3g}, over {MOST_CELLS // 20} times their usual spread, which "
                "is too long a tail to add up. Cut productivity closer to its mean, or use a distribution "
                "with less scatter."
            )
        cells = math.ceil((last - first) / step) + len(self.jobs) + 1
        table = self._on_grid(step, cells, whole=True)
        table[1] /= table[1, -1]
        while table.shape[1] > ROUGH and table[1, ROUGH] > 1e-6 and step > max(1e-10 * first, 1e-280):
            step /= 16
            table = np.hstack([self._on_grid(step, 16 * ROUGH, whole=False), table[:, ROUGH:]])
        return first + np.append(0, table[0]), np.maximum.accumulate(np.append(0, table[1]))

    def _on_grid(self, step: float, cells: int, whole: bool) -> Floats:
        """Rows of the time past the shortest, and of F. Each job is lumped on the grid, and convolved by FFT.

        The lumps are steps of each cell's mean F, which keeps the job's mean. Where the grid is not the ``whole``
        range, later lumps are damped, so that nothing wraps round from beyond its end.
        """
        from scipy.fft import irfft, next_fast_len, rfft

        size = next_fast_len(cells if whole else 4 * cells, real=True)
        damping = np.exp(np.arange(cells) * (0 if whole else -7 / cells))
        spectrum = np.ones(size // 2 + 1, dtype=complex)
        for job, count in Counter(self.jobs).items():
            start, end = job._ends()
            edges = start + step * np.arange(min(math.ceil((end - start) / step) + 1, cells) + 1)
            done = job._done(edges[:-1] + step / 2)
            done[:16] = integral(job._done, np.column_stack([edges[:-1], edges[1:]])[:16]) / step
            spectrum *= rfft(np.diff(done, prepend=0) * damping[: done.size], size) ** count
        lumps = np.maximum(irfft(spectrum, size)[:cells] / damping, 0)
        return np.array([step * (np.arange(cells) + 0.5), np.cumsum(lumps)])

    def _done(self, time: Floats) -> Floats:
        return np.interp(time, *self._table)

    def _time_for(self, probability: Floats) -> Floats:
        times, done = self._table
        return np.minimum(np.interp(probability, done, times), self._ends()[1])

    def __str__(self) -> str:
        return f"{len(self.jobs)} jobs in sequence"


def _durations(jobs: tuple[Any, ...]) -> tuple[Duration, ...]:
    if len(jobs) == 1 and isinstance(jobs[0], Iterable) and not isinstance(jobs[0], str | Mapping):
        jobs = tuple(jobs[0])
    if not jobs:
        raise InputError("No jobs were given. Give at least one, such as AlphaLaw(alpha=5, beta=50).")
    return tuple(job if isinstance(job, Duration) else _of_law(job) for job in jobs)


def _of_law(job: Any) -> Duration:
    return _OfLaw(as_life(job, "A job that is not an AlphaLaw or a network of jobs"))


def first_of(*jobs: Any) -> Duration:
    """Jobs that start together, of which one is enough: F = 1 - Π(1 - F_j) (eq. 5.32)."""
    return _Parallel(_durations(jobs), wait_for_all=False)


def all_of(*jobs: Any) -> Duration:
    """Jobs that start together and must all finish: F = Π F_j (eq. 5.33, which the book misprints)."""
    return _Parallel(_durations(jobs), wait_for_all=True)


def in_sequence(*jobs: Any) -> Duration:
    """Jobs done one after another (eq. 5.34). Probabilities are good to about five decimal places.

    >>> from reliability_lessons.design import AlphaLaw
    >>> five = in_sequence([AlphaLaw(alpha=5, beta=50)] * 5)
    >>> round(five.on_time(65), 3), round(five.normal_rule(65), 3)
    (0.982, 0.993)
    """
    return _Sequence(_durations(jobs))
