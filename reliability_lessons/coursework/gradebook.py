"""The files that grading leaves, and the care that a second run takes of the first one's.

A record beside the gradebook (format version 1) holds the SHA-256 of each file as it was written. A file that no
longer matches was edited, or was never ours, and is copied to a new folder before it is replaced.
"""

import hashlib
import itertools
import json
from collections.abc import Iterator
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

from reliability_lessons._errors import InputError
from reliability_lessons.coursework import overview, pages
from reliability_lessons.coursework.grading import Graded, Mark
from reliability_lessons.coursework.manifest import Problem
from reliability_lessons.coursework.selection import short
from reliability_lessons.files.writing import csv_bytes, workbook_bytes, write_whole

VERSION = 1
LONGEST_REASON = 2000  # characters in a student's row; the submissions' table has them all
Table = list[list[Any]]


@dataclass(frozen=True)
class Outputs:
    """Where everything goes, all named after the gradebook."""

    csv: Path
    xlsx: Path
    submissions: Path
    summary: Path
    feedback: Path

    @classmethod
    def beside(cls, out: Path) -> "Outputs":
        if out.suffix.lower() not in (".csv", ".xlsx") or out.is_dir():
            raise InputError(f"{out} cannot name the gradebook. Give a file name such as grades.csv.")
        named = [
            out if out.suffix.lower() == ending else out.with_suffix(ending) for ending in (".csv", ".xlsx")
        ]
        endings = ("submissions.csv", "summary.html", "feedback")
        return cls(*named, *(out.with_name(f"{out.stem}-{ending}") for ending in endings))

    def shelf(self, number: int) -> Path:
        """A folder for the copies of edited files."""
        return self.csv.with_name(f"{self.csv.stem}-kept-{number}")

    def shelves(self) -> list[Path]:
        """Those that earlier runs made."""
        return list(itertools.takewhile(Path.exists, map(self.shelf, itertools.count(1))))


def tidy(points: float) -> float:
    """3 for 3.0, and 0.3 for 0.1 + 0.2."""
    points = round(points, 6)
    return int(points) if points == int(points) else points


def totals(graded: Graded) -> list[dict[str, Any]]:
    """The leading columns of the gradebook, one student at a time."""
    possible = graded.manifest.possible
    return [
        {
            "student": grade.student,
            "name": grade.name,
            "points": tidy(grade.points),
            "possible": tidy(possible),
            "percent": tidy(round(100 * grade.points / possible, 1)),
            "status": grade.status,
            "reason": reason
            if len(reason := grade.reason) <= LONGEST_REASON
            else f"{reason[:LONGEST_REASON]}…",
        }
        for grade in graded.grades
    ]


def tables(graded: Graded) -> dict[str, Table]:
    """The workbook's sheets. A lesson that could not be marked leaves its cells empty, which is not a zero."""
    problems = [(paper.lesson, problem) for paper in graded.manifest.sheets for problem in paper.exercises]
    leading = totals(graded)
    grades: Table = [[*leading[0], *(f"{overview.label(*pair)} {pair[1].name}" for pair in problems)]]
    parts: Table = [
        ["student", *(f"{overview.label(*pair)} {part.name}" for pair in problems for part in pair[1].parts)]
    ]
    for grade, row in zip(graded.grades, leading, strict=True):
        earned = [_earned(grade.marks.get(lesson), problem) for lesson, problem in problems]
        grades.append([*row.values(), *(None if None in each else tidy(sum(each)) for each in earned)])
        parts.append([grade.student, *itertools.chain(*earned)])
    submissions: Table = [["file", "student", "lesson", "status", "points", "reason"]]
    for item in graded.submissions:
        points = tidy(item.points) if item.status == "graded" else None
        submissions.append([item.file, item.student, short(item.lesson), item.status, points, item.reason])
    return {
        "Grades": grades,
        "Parts": parts,
        "Submissions": submissions,
        "Exercises": [
            ["exercise", "title", "students", "share earned", "share blank"],
            *(
                [*astuple(item)[:3], round(item.earned, 3), round(item.blank, 3)]
                for item in overview.hardest(graded)
            ),
        ],
        "Mistakes": [
            ["exercise", "title", "part", "students", "diagnosis"],
            *(list(astuple(item)) for item in overview.commonest(graded)),
        ],
    }


def _earned(marks: list[Mark] | None, problem: Problem) -> list[Any]:
    if marks is None:
        return [None] * len(problem.parts)
    return [tidy(mark.points) for mark in marks if mark.problem is problem]


def _contents(graded: Graded, outputs: Outputs, answers: bool) -> Iterator[tuple[Path, bytes]]:
    sheets = tables(graded)
    yield outputs.xlsx, workbook_bytes(sheets)  # First, as the one most likely to be open, and so locked.
    yield outputs.csv, csv_bytes(sheets["Grades"])
    yield outputs.submissions, csv_bytes(sheets["Submissions"])
    yield outputs.summary, pages.summary(graded, outputs.feedback.name).encode()
    for grade in graded.grades:
        yield (
            outputs.feedback / f"{grade.student}.html",
            pages.feedback(graded.manifest, grade, answers).encode(),
        )


def write(graded: Graded, outputs: Outputs, answers: bool = True) -> list[Path]:
    """Write the gradebook and the pages, and return the copies that were kept of edited files."""
    top, stem = outputs.csv.parent, outputs.csv.stem
    record = top / f".{stem}-written.json"
    digests, kept = _recorded(record), []
    shelf = outputs.shelf(len(outputs.shelves()) + 1)
    try:
        for path, content in _contents(graded, outputs, answers):
            name, present = path.relative_to(top).as_posix(), _present(path)
            if present != content:
                if present is not None and hashlib.sha256(present).hexdigest() != digests.get(name):
                    write_whole(shelf / name, present)
                    kept.append(shelf / name)
                write_whole(path, content)
            digests[name] = hashlib.sha256(content).hexdigest()
    except InputError as error:
        raise InputError(f"{error}{f' Your edited files are kept in {shelf}.' * bool(kept)}") from None
    write_whole(record, json.dumps({"version": VERSION, "files": digests}, indent=1))
    return kept


def _present(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise InputError(
            f"{path} cannot be replaced: {error.strerror}. Close it, or choose another --out."
        ) from None


def _recorded(path: Path) -> dict[str, str]:
    """A lost, damaged or newer record only means that every file counts as edited."""
    try:
        record = json.loads(path.read_bytes())
        return dict(record["files"]) if record["version"] == VERSION else {}
    except (OSError, ValueError, KeyError, TypeError):
        return {}
