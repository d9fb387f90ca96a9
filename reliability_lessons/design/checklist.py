"""The reliability assurance programme as a checklist (section 11.1, table 11.1)."""

from dataclasses import asdict, dataclass, replace
from typing import Any, Self

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.design._measures import CLOSING, MEASURES


@dataclass(frozen=True)
class Measure:
    """One row of table 11.1. It counts as done once it has a reporting ``document``."""

    code: str
    stage: str
    measure: str
    lessons: str = ""
    owner: str = ""
    deadline: str = ""
    standard: str = ""
    document: str = ""


def _words(name: str, value: Any) -> str:
    if value is None or not str(value).strip():
        raise InputError(f"{name} is empty. Fill it in, or leave the measure as it is.")
    return str(value).strip()


@dataclass(frozen=True)
class Programme(Result):
    """A list of measures. Every change returns a new programme, and leaves this one as it was."""

    measures: tuple[Measure, ...]

    def _changed(self, code: str, **entries: str) -> Self:
        check.one_of("code", code, [row.code for row in self.measures])
        return type(self)(
            tuple(replace(row, **entries) if row.code == code else row for row in self.measures)
        )

    def assign(self, code: str, owner: str, deadline: Any, standard: str | None = None) -> Self:
        """Say who carries out a measure, by when, and under what standard."""
        entries = {"owner": owner, "deadline": deadline} | (
            {} if standard is None else {"standard": standard}
        )
        return self._changed(code, **{name: _words(name, value) for name, value in entries.items()})

    def complete(self, code: str, document: str) -> Self:
        """Close a measure by naming the document that reports on it."""
        return self._changed(code, document=_words("document", document))

    def add(self, stage: str, measure: str) -> Self:
        """Add a measure of your own at the end of one of the programme's stages."""
        check.one_of("stage", stage, dict.fromkeys(row.stage for row in self.measures))
        place = max(i for i, row in enumerate(self.measures) if row.stage == stage) + 1
        taken, letter = {row.code for row in self.measures}, self.measures[place - 1].code[0]
        code = next(code for i in range(1, len(taken) + 2) if (code := f"{letter}+{i}") not in taken)
        new = Measure(code, stage, _words("measure", measure))
        return type(self)((*self.measures[:place], new, *self.measures[place:]))

    @property
    def outstanding(self) -> tuple[str, ...]:
        """The codes of the measures that have no document yet."""
        return tuple(row.code for row in self.measures if not row.document)

    @property
    def unassigned(self) -> tuple[str, ...]:
        """The codes of the outstanding measures that have no owner."""
        return tuple(row.code for row in self.measures if not (row.document or row.owner))

    def records(self) -> list[dict[str, str]]:
        """One dictionary a measure, ready for ``pandas.DataFrame`` or ``csv.DictWriter``."""
        return [asdict(row) for row in self.measures]

    def _view(self) -> View:
        optional = ("lessons", "owner", "deadline", "standard", "document")
        header = [
            "code",
            "stage",
            "measure",
            *(key for key in optional if any(r[key] for r in self.records())),
        ]
        rows = [["☑" if r["document"] else "☐", *(r[key] for key in header)] for r in self.records()]
        title = f"Reliability programme: {len(rows) - len(self.outstanding)} of {len(rows)} measures done"
        notes = [f"Outstanding with no owner: {', '.join(self.unassigned)}."] if self.unassigned else []
        return View(title, rows, ["", *header], notes, most_rows=len(rows))


def programme(*stages: str) -> Programme:
    """The book's model list of measures, condensed, for these stages or for all eleven.

    The stages are technical proposal, draft design, technical design, prototype, production launch, series
    production, commissioning, operation, repair development, overhaul launch and series overhaul.

    >>> programme("technical proposal").complete("A1", "survey of analogues").outstanding
    ('A2', 'A3', 'A4')
    """
    wanted = [check.one_of("stage", stage, MEASURES) for stage in stages] or list(MEASURES)
    return Programme(
        tuple(
            Measure(f"{chr(ord('A') + place)}{number}", stage, *entry)
            for place, (stage, entries) in enumerate(MEASURES.items())
            for number, entry in enumerate((*entries, CLOSING), 1)
            if stage in wanted
        )
    )
