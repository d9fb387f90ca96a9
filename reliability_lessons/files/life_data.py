"""What a file of life data holds: the ages, and the part, failure mode, group and stress of each row."""

import dataclasses
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons._results import Result, View, listed, text
from reliability_lessons.files._labels import Labels
from reliability_lessons.files._options import column_option, shown
from reliability_lessons.files._stress import Stress

if TYPE_CHECKING:
    from reliability_lessons.life import Fit, Ranking


@dataclass(frozen=True, eq=False)
class LifeData(Result):
    """What a file of life data holds.

    ``intervals`` are rows of (from, to, count): (t, t, n) for failures at t, and (t, inf, n) for survivors.
    ``lines`` gives the line of each row, and ``entries`` its age at entry into observation, or ``None`` if all
    were watched from new. ``stress`` is ``None`` unless the rows differ in one. ``unit`` is empty where the file
    names none. ``notes`` tell all that was passed over, inferred or converted, and ``doubts`` the guesses to check.
    """

    source: str
    intervals: Floats
    lines: NDArray[np.int64]
    unit: str
    notes: tuple[str, ...]
    entries: Floats | None = None
    stress: Stress | None = None
    _parts: Labels | None = None
    _modes: Labels | None = None  # only failures have one
    _groups: Labels | None = None
    _possible_groups: tuple[Labels, ...] = ()
    _path: str | None = None  # so that a report is never written over its own input
    _stopped: NDArray[np.bool_] | None = None  # the rows whose units are known to be out of service
    doubts: tuple[str, ...] = ()
    _causes: Labels | None = None  # in place of the modes, where they are too many to fit each
    _only: str | None = None  # the one mode that counts as a failure

    @property
    def kind(self) -> str:
        """What the table was taken to be, such as "inspections" or "lives by failure mode with late entry"."""
        start, end, _ = self.intervals.T
        inspected = ((start < end) & (end < math.inf)).any()
        factors = {"failure mode": len(self.modes) > 1, "group": self.by, "stress": self.stress}
        words = ["inspections" if inspected else "lives"]
        if any(factors.values()):
            words.append("by " + " and ".join(name for name, present in factors.items() if present))
        if self.entries is not None:
            words.append("with late entry")
        return " ".join(words)

    @property
    def rows(self) -> Floats:
        """The rows for ``life.fit``: ``intervals``, with ``entries`` as a fourth column if there are any."""
        return self.intervals if self.entries is None else np.column_stack([self.intervals, self.entries])

    @property
    def failures(self) -> int:
        return int(self.intervals[self.intervals[:, 1] < math.inf, 2].sum())

    @property
    def survivors(self) -> int:
        return int(self.intervals[self.intervals[:, 1] == math.inf, 2].sum())

    @property
    def running(self) -> NDArray[np.bool_]:
        """For each row, whether it holds survivors that the file does not show to be out of service."""
        alive = self.intervals[:, 1] == math.inf
        return alive if self._stopped is None else alive & ~self._stopped

    @property
    def total_time(self) -> float:
        """The time worked under observation by all units. A failure within an interval counts to its middle."""
        start, end, count = self.intervals.T
        ages = np.where(end < math.inf, (start + end) / 2, start)
        return float(count @ (ages if self.entries is None else ages - self.entries))

    @property
    def path(self) -> str | None:
        """The file that was read; ``None`` for a stream."""
        return self._path

    @property
    def parts(self) -> tuple[str, ...]:
        """The names in the column ``part``, in order of appearance; none if there is no such column."""
        return self._parts.names if self._parts else ()

    @property
    def modes(self) -> tuple[str, ...]:
        """The failure modes, in order of appearance; none if there is no such column."""
        return self._modes.names if self._modes else ()

    @property
    def by(self) -> str | None:
        """The header of the column that tells the ``groups`` apart."""
        return self._groups.header if self._groups else None

    @cached_property
    def groups(self) -> dict[str, "LifeData"]:
        """The rows of each group, by its name; empty unless the file was read with ``by``."""
        return dataclasses.replace(self, _groups=None)._split(self._groups) if self._groups else {}

    @cached_property
    def possible_groups(self) -> dict[str, dict[str, "LifeData"]]:
        """For each other column of a few repeated labels, the groups that ``by`` would give."""
        return {labels.header: self._split(labels) for labels in self._possible_groups}

    def part(self, name: str) -> "LifeData":
        """The rows of one part. Letter case and spacing do not matter."""
        if not self._parts or (place := self._parts.find(name)) is None:
            raise self._absent("part", name, self.parts)
        return self._take(self._parts.codes == place)

    def mode(self, name: str) -> "LifeData":
        """The same units, with the failures of every other mode as survivors."""
        modes = self._modes or self._causes
        if not modes or (place := modes.guess(name)) is None:
            raise self._absent("mode", name, modes.names if modes else ())
        own, intervals = modes.codes == place, self.intervals.copy()
        start, end, _ = intervals.T
        note = f"Only {shown(modes.names[place])} counts as a failure; other failures count as survivors"
        if (~own & (start < end) & (end < math.inf)).any():
            note += " to the start of their intervals, which is an approximation"
        stopped = (end < math.inf) | (False if self._stopped is None else self._stopped)
        end[~own] = math.inf
        return dataclasses.replace(
            self,
            intervals=intervals,
            notes=(*self.notes, f"{note}."),
            _modes=modes.only(own),
            _causes=None,
            _only=modes.names[place],
            _stopped=stopped,
        )

    def corrected(self, rename: Mapping[str, str] | None = None, drop: Iterable[int] = ()) -> "LifeData":
        """A copy with parts renamed (or merged) and some lines of the file left out. The notes record both."""
        names, notes, dropped = {}, list(self.notes), list(drop)
        for old, new in (rename or {}).items():
            names[self.parts.index(self.part(old).parts[0])] = new
            notes.append(f"Corrected: the part {shown(old)} was taken as {shown(new)}.")
        if absent := [line for line in dropped if line not in self.lines]:
            raise InputError(f"{self.source} has no data on line {absent[0]!r}, so it cannot be dropped.")
        if dropped:
            notes.append(f"Corrected: left out line{'s' * (len(dropped) > 1)} {listed(dropped, 50)}.")
        kept = ~np.isin(self.lines, dropped)
        if not self.intervals[kept, 2].any():
            raise InputError(f"That would leave no unit of {self.source}. Drop fewer lines.")
        parts = self._parts and self._parts.renamed(names, notes, "part")
        groups = parts if parts and parts.header == self.by else self._groups
        return dataclasses.replace(self, notes=tuple(notes), _parts=parts, _groups=groups)._take(kept)

    def _absent(self, column: str, name: str, known: tuple[str, ...]) -> InputError:
        if known:
            advice = f"It has {listed([*map(shown, known)], 20)}."
        else:
            advice = f"It has no column of {column}s; name one with {column_option(column)}."
        return InputError(f"{self.source} has no {column} {shown(name)}. {advice}")

    def _split(self, labels: Labels) -> dict[str, "LifeData"]:
        order = np.argsort(labels.codes, kind="stable")
        members = np.split(order, np.cumsum(np.bincount(labels.codes))[:-1])
        return {name: self._take(rows) for name, rows in zip(labels.names, members, strict=True)}

    def _take(self, rows: Any) -> "LifeData":
        """Some rows. An entry, a stress or a possible group that no longer tells them apart is dropped."""
        possible = [labels.take(rows) for labels in self._possible_groups]
        entries = None if self.entries is None else self.entries[rows]
        return dataclasses.replace(
            self,
            intervals=self.intervals[rows],
            lines=self.lines[rows],
            entries=entries if entries is not None and entries.any() else None,
            stress=self.stress and self.stress.take(rows),
            _stopped=None if self._stopped is None else self._stopped[rows],
            _parts=self._parts and self._parts.take(rows),
            _modes=self._modes and self._modes.take(rows),
            _causes=self._causes and self._causes.take(rows),
            _groups=self._groups and self._groups.take(rows),
            _possible_groups=tuple(labels for labels in possible if len(labels.names) > 1),
        )

    def fit(self, law: str = "weibull", **options: Any) -> "Fit":
        """``life.fit`` on these rows, with its options, and with errors that name the file's line."""
        from reliability_lessons import life

        try:
            return life.fit(intervals=self._one_sample, law=law, **options)
        except NoEstimateError as error:
            raise NoEstimateError(f"{self.source}: {self._located(str(error))}") from None

    def rank(self, laws: Any = None) -> "Ranking":
        """``life.rank`` on these rows, with reasons that name the file's line."""
        from reliability_lessons import life

        try:
            ranking = life.rank(intervals=self._one_sample, laws=laws)
        except NoEstimateError as error:
            raise NoEstimateError(f"{self.source}: {self._located(str(error))}") from None
        skipped = {law: self._located(reason) for law, reason in ranking.skipped.items()}
        return dataclasses.replace(ranking, skipped=skipped)

    @property
    def _one_sample(self) -> Floats:
        if self.stress and not self.by:
            raise self.stress.cannot_pool(self.source)
        return self.rows

    def _located(self, reason: str) -> str:
        if not self.failures and self.total_time > 0:
            from reliability_lessons import life

            least = f"{text(life.mtbf_bounds(self.total_time, 0).lower)} {self.unit}".strip()
            none = (
                f"None of the {self.survivors} units failed"
                if self.survivors > 1
                else "The only unit did not fail"
            )
            none += f" by the mode {shown(self._only)}" if self._only else ""
            return (
                f"{none}, so no distribution can be fitted. If their failure rate is "
                f"constant, the mean life is above {least} with 90 % confidence. If they wear, give the Weibull "
                "shape of such parts, as in --shape 2 (in Python, shape=2)."
            )
        if "is at time 0" not in reason:
            return reason
        lines = self.lines[(self.intervals[:, 1] == 0) & (self.intervals[:, 2] > 0)].tolist()
        return (
            f"A failure at time 0 (line{'s' * (len(lines) > 1)} {listed(lines)}) leaves the likelihood without a "
            "maximum. If the unit failed before a first check, give it as an interval from 0 to that check; if "
            "it never worked, delete the row and count it apart."
        )

    def _view(self) -> View:
        ages = self.intervals[:, :2][self.intervals[:, :2] < math.inf]
        rows = [
            ("read as", self.kind),
            ("failures", self.failures),
            ("survivors", self.survivors),
            ("unit", self.unit or "not named in the file"),
            ("ages", f"{text(ages.min())} to {text(ages.max())}"),
            ("lines", f"{self.lines.min()} to {self.lines.max()}"),
        ]
        if self.entries is not None:
            rows.append(("ages at entry", f"{text(self.entries.min())} to {text(self.entries.max())}"))
        if self.stress:
            rows.append(("stress", f"{self.stress.header}: {text(np.unique(self.stress.levels))}"))
        for title, labels in (("parts", self._parts), ("modes", self._modes), ("groups", self._groups)):
            if labels and labels.names:
                rows.append((title, listed(list(labels.names))))
        return View(f"Read from {self.source}", rows, notes=self.notes)
