"""A class list."""

import re
from dataclasses import dataclass
from typing import Any

from reliability_lessons._results import Result, View
from reliability_lessons.files._finding import load
from reliability_lessons.files._headers import Layout
from reliability_lessons.files._options import Options, Source
from reliability_lessons.files._table import read_table


def _bare(cells: list[str]) -> dict[str, int]:
    """With no header, only a lone word with a digit in it is surely an id and not a title."""
    filled = [i for i, cell in enumerate(cells) if cell]
    return (
        {"student": filled[0]}
        if len(filled) == 1 and re.fullmatch(r"[\w.@-]*\d[\w.@-]*", cells[filled[0]])
        else {}
    )


_LAYOUT = Layout(
    {
        "student": "student id, student number, student no, номер студента, зачетка, зачетная книжка, "
        "номер зачетки, номер зачетной книжки, № зачетки, № зачетной книжки, студенческий билет "
        "| student, студент | id, id number, идентификатор, шифр, табельный номер "
        "| login, username, user id, логин | email, email address, почта",
        "name": "full name, student name, фио, фамилия имя отчество, фамилия и имя, фио студента",
        "first_name": "given name, forename, имя",
        "last_name": "surname, family name, фамилия",
    },
    enough=[["student"]],
    needs="a column student with the ids, and may have a column name",
    bare=_bare,
    footnotes=False,
)


@dataclass(frozen=True)
class Roster(Result):
    """What a class list holds: ids as text, names ("" where there is none), and the line of each."""

    source: str
    students: tuple[str, ...]
    names: tuple[str, ...]
    lines: tuple[int, ...]
    notes: tuple[str, ...]

    def _view(self) -> View:
        rows = list(zip(self.lines, self.students, self.names, strict=True))
        return View(
            f"Read from {self.source} (students: {len(rows)})", rows, ("line", "student", "name"), self.notes
        )


def read_roster(path: Source, **options: Any) -> Roster:
    """Read the column ``student`` and the optional ``name``, with the options of ``read_life_data``.

    Ids stay text, so 007 is not 7. An empty or repeated id is refused.
    """
    table = read_table(*load(path), _LAYOUT, Options.of(options))
    students = table.require_ids("student")
    columns = (
        ["name"] if "name" in table.cells else [c for c in ("first_name", "last_name") if c in table.cells]
    )
    names = [
        " ".join(parts).strip()
        for parts in zip([""] * len(students), *map(table.texts, columns), strict=True)
    ]
    return Roster(table.name, tuple(students), tuple(names), tuple(table.lines), tuple(table.notes))
