"""Life data: times with a status, counts in intervals, or dates of installation and removal."""

import dataclasses
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons._results import Result, View, text
from reliability_lessons.files._ages import read_ages
from reliability_lessons.files._finding import load
from reliability_lessons.files._life_layout import LAYOUT
from reliability_lessons.files._options import Options, Source, column_option, listed, shown
from reliability_lessons.files._status import STATES, Codes, code
from reliability_lessons.files._table import Table, read_table
from reliability_lessons.files._words import tidy

if TYPE_CHECKING:
    from reliability_lessons.life import Fit, Ranking


@dataclass(frozen=True, eq=False)
class LifeData(Result):
    """What a file of life data holds.

    ``intervals`` are rows of (from, to, count) for ``life.fit``: (t, t, n) for failures at t, and (t, inf, n)
    for survivors. ``lines`` gives the line of each row. ``unit`` is empty where the file names none.
    ``notes`` tell all that was passed over, inferred or converted.
    """

    source: str
    intervals: Floats
    lines: NDArray[np.int64]
    unit: str
    notes: tuple[str, ...]
    _part_names: tuple[str, ...] = ()
    _part_codes: NDArray[np.int64] | None = None

    @property
    def failures(self) -> int:
        return int(self.intervals[self.intervals[:, 1] < math.inf, 2].sum())

    @property
    def survivors(self) -> int:
        return int(self.intervals[self.intervals[:, 1] == math.inf, 2].sum())

    @property
    def parts(self) -> tuple[str, ...]:
        """The names in the column ``part``, in order of appearance; none if there is no such column."""
        return self._part_names

    def part(self, name: str) -> "LifeData":
        """The rows of one part. Letter case and spacing do not matter."""
        known = [_folded(part) for part in self.parts]
        if _folded(name) not in known:
            have = f"It has {listed([*map(shown, self.parts)], 20)}."
            none = f"It has no column of parts; name one with {column_option('part')}."
            raise InputError(f"{self.source} has no part {shown(name)}. {have if known else none}")
        index = known.index(_folded(name))
        rows = self._part_codes == index
        lines, names = self.lines[rows], (self.parts[index],)
        return LifeData(self.source, self.intervals[rows], lines, self.unit, self.notes, names, 0 * lines)

    def fit(self, law: str = "weibull") -> "Fit":
        """``life.fit`` on these rows, with errors that name the file's line."""
        from reliability_lessons import life

        try:
            return life.fit(intervals=self.intervals, law=law)
        except NoEstimateError as error:
            raise NoEstimateError(f"{self.source}: {self._located(str(error))}") from None

    def rank(self, laws: Any = None) -> "Ranking":
        """``life.rank`` on these rows, with reasons that name the file's line."""
        from reliability_lessons import life

        try:
            ranking = life.rank(intervals=self.intervals, laws=laws)
        except NoEstimateError as error:
            raise NoEstimateError(f"{self.source}: {self._located(str(error))}") from None
        skipped = {law: self._located(reason) for law, reason in ranking.skipped.items()}
        return dataclasses.replace(ranking, skipped=skipped)

    def _located(self, reason: str) -> str:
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
            ("failures", self.failures),
            ("survivors", self.survivors),
            ("unit", self.unit or "not named in the file"),
            ("ages", f"{text(ages.min())} to {text(ages.max())}"),
            ("lines", f"{self.lines.min()} to {self.lines.max()}"),
        ]
        if self.parts:
            rows.append(("parts", listed(list(self.parts))))
        return View(f"Read from {self.source}", rows, notes=self.notes)


def read_life_data(
    path: Source,
    *,
    failed: Codes = None,
    survived: Codes = None,
    unit: str | None = None,
    until: object = None,
    **options: Any,
) -> LifeData:
    """Read failures and survivors from a CSV, TSV, text, XLSX, XLS or ODS file.

    The columns are ``time`` with optional ``status`` (or ``censored``) and ``count``; or ``from``, ``to`` and
    ``count``; or the dates ``installed`` and ``removed`` with ``status``. A column ``part`` may tell parts apart.

    ``failed`` and ``survived`` give the meaning of status codes. ``unit`` names the unit of the times, or
    converts them if the file names another. ``until`` is the date up to which units with no date of removal
    were watched. All readers also take ``sheet``, ``columns`` (as in ``{"time": "Run life"}``), ``decimal``
    ("point" or "comma"), ``date_order`` ("dmy", "mdy", "ymd" or "serial"), ``encoding`` and ``separator``.
    """
    chosen, (content, name) = Options.of(options), load(path)
    table = read_table(content, name, LAYOUT, chosen)
    if header := _unnamed_status(table):
        chosen = dataclasses.replace(chosen, columns={**chosen.columns, "status": header})
        table = read_table(content, name, LAYOUT, chosen)
        table.notes.append(f"Column {shown(header)} was read as the status.")
    del content
    intervals, rows, unit = read_ages(table, failed, survived, unit, until)
    names, codes = _parts(table) if "part" in table.cells else ((), None)
    lines = np.asarray(table.lines)[rows]
    notes = tuple(dict.fromkeys(table.notes))
    return LifeData(table.name, intervals, lines, unit, notes, names, None if codes is None else codes[rows])


def _unnamed_status(table: Table) -> str | None:
    """To overlook a status under an unknown header would turn survivors into failures."""
    if {"status", "censored", "survivors"} & {*table.cells, *table.options.columns}:
        return None
    for header, cells in table.unused.items():
        codes = {code(cell) for cell in cells if cell}
        if codes and 2 * sum(code(cell) in STATES for cell in cells) > len(cells) and codes != {"c"}:
            return header
        if codes in ({"0", "1"}, {"yes", "no"}, {"true", "false"}, {"да", "нет"}):
            raise InputError(
                f"{table.name} has no column status, but {shown(header)} could be one. If its "
                f"{shown(max(codes) if codes != {'да', 'нет'} else 'да')} marks a failure, give "
                f"{column_option('status', header)}; if a survivor, put censored for status. If all rows are "
                "failures, give --column status= with no header."
            )
    return None


def _folded(name: object) -> str:
    return " ".join(tidy(name).casefold().split())


def _parts(table: Table) -> tuple[tuple[str, ...], NDArray[np.int64]]:
    cells, names, index = table.cells["part"], dict[str, tuple[int, str]](), {}
    for cell in dict.fromkeys(cells):
        spelled = " ".join(tidy(cell).split()) or "(no name)"
        index[cell], first = names.setdefault(_folded(spelled), (len(names), spelled))
        if spelled != first:
            table.notes.append("Names of parts that differ only in letter case were taken as one part.")
    return tuple(name for _, name in names.values()), np.fromiter(map(index.get, cells), np.int64, len(cells))
