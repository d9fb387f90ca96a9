"""``reliability-lessons assign``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from reliability_lessons.cli import reading
from reliability_lessons.cli.output import AsJson, print_json

if TYPE_CHECKING:
    from reliability_lessons.coursework.assigning import Assigned

Lessons = Annotated[
    str,
    typer.Option(
        metavar="LIST", show_default=False, help="Whole lessons: 3,5 or 13-16 or all. 9 is 9a and 9b."
    ),
]
Exercises = Annotated[
    str,
    typer.Option(metavar="LIST", show_default=False, help="Single exercises: 3.2 is exercise 2 of lesson 3."),
]
Own = Annotated[
    list[Path] | None,
    typer.Option(
        metavar="FILE.py", help="Add your own exercises. The file is run as Python. May be repeated."
    ),
]
Secret = Annotated[
    str | None,
    typer.Option(
        envvar="RELIABILITY_LESSONS_SECRET",
        help="The course secret from which the numbers are drawn. A random one is made by default.",
    ),
]


def assign(
    roster: Annotated[Path, typer.Argument(help="The class list: a column student, and optionally name.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The assignment's folder.")],
    lessons: Lessons = "",
    exercises: Exercises = "",
    own: Own = None,
    secret: Secret = None,
    sheet: reading.Sheet = None,
    column: reading.Column = None,
    encoding: reading.Encoding = None,
    separator: reading.Separator = None,
    as_json: AsJson = False,
) -> None:
    """Give each student homework with their own numbers. Run it again to add late joiners."""
    from reliability_lessons import files
    from reliability_lessons.coursework import assigning

    read = files.read_roster(roster, **reading.options(sheet, column, encoding=encoding, separator=separator))
    reading.print_notes(read.notes)
    done = assigning.assign(
        dict(zip(read.students, read.names, strict=True)),
        out,
        lessons=lessons,
        exercises=exercises,
        own=own or (),
        secret=secret,
        places={
            key: f"{roster.name}, line {line}" for key, line in zip(read.students, read.lines, strict=True)
        },
    )
    if not as_json:
        _report(done, out)
        return
    print_json(
        {
            "folder": str(out.resolve()),
            "students": len(done.manifest.students),
            "possible": done.manifest.possible,
            "notebooks": [paper.file for paper in done.manifest.sheets],
            **{name: getattr(done, name) for name in ("added", "absent", "written", "unmarked")},
        }
    )


def _report(done: "Assigned", out: Path) -> None:
    manifest = done.manifest
    for paper in manifest.sheets:
        numbers = ", ".join(str(problem.number) for problem in paper.exercises)
        print(f"{paper.file}: exercise{'s' * (',' in numbers)} {numbers}; points: {paper.possible:g}")
    earlier = len(manifest.students) - len(done.added)
    print(
        f"Students: {len(done.added)} new{f', {earlier} as before' * bool(earlier)}. "
        f"Points possible: {manifest.possible:g}. Notebooks and keys written: {done.written}."
    )
    if done.absent:
        print(f"Not on this roster, but still in the assignment: {', '.join(done.absent)}.")
    if done.unmarked:
        print(
            f"Not marked, and not in the points: {', '.join(done.unmarked)}. These parts ask for a function, and "
            "`grade` runs no student code. To mark them, use `export-nbgrader`."
        )
    print(f"Hand each student their folder from {out / 'students'}")
    print(f"Keep to yourself, and back up, {out / 'instructor'}")
