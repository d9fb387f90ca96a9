"""What a simulated shop was seen to do."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._results import Result, View


class Record(NamedTuple):
    """One run."""

    shares: Floats
    mean_busy: float
    mean_waiting: float
    wait_probability: float
    mean_wait: float
    lost_share: float
    history: Any


@dataclass(frozen=True, eq=False)
class ShopRuns(Result):
    """A simulated shop. It has the names of ``Queue``, but each holds one value for every independent run.

    ``shares[run, k]`` is the share of time with k units out, in the shop or on the road. ``history`` is the first
    run from its start: the moments at which that number changed, and its new values.
    """

    shares: Floats
    mean_busy: Floats
    mean_waiting: Floats
    wait_probability: Floats
    mean_wait: Floats
    lost_share: Floats
    history: tuple[Floats, Floats]

    @classmethod
    def of(cls, records: Sequence[Record]) -> Self:
        shares = np.zeros((len(records), max(record.shares.size for record in records)))
        for row, record in zip(shares, records, strict=True):
            row[: record.shares.size] = record.shares
        busy, waiting, delayed, wait, lost = np.array([record[1:-1] for record in records]).T
        return cls(shares, busy, waiting, delayed, wait, lost, records[0].history)

    @property
    def _counts(self) -> Floats:
        return np.arange(self.shares.shape[1])

    def probability(self, count: int) -> Floats:
        """The share of time with exactly ``count`` units out."""
        return self.shares @ (self._counts == check.whole("count", count))

    def at_least(self, count: int) -> Floats:
        """The share of time with ``count`` or more out."""
        return self.shares @ (self._counts >= check.whole("count", count))

    def shortage(self, spares: int) -> Floats:
        """The mean number out in excess of ``spares``."""
        return self.shares @ np.maximum(self._counts - check.whole("spares", spares), 0)

    @property
    def mean(self) -> Floats:
        """The mean number of units out."""
        return self.shortage(0)

    def _view(self) -> View:
        measures = {
            "mean number out": self.mean,
            "of them under repair": self.mean_busy,
            "of them waiting": self.mean_waiting,
            "share of entering units that wait": self.wait_probability,
            "mean wait": self.mean_wait,
            "share of arrivals lost": self.lost_share,
        }
        runs = len(self.shares)

        def margin(values: Floats) -> float | None:
            if runs == 1:
                return None
            return float(f"{special.stdtrit(runs - 1, 0.975) * values.std(ddof=1) / runs**0.5:.2g}")

        rows = [(name, values.mean(), margin(values)) for name, values in measures.items()]
        return View(f"Simulated repair shop, runs: {runs}", rows, ("", "mean", "± (95 %)"))
