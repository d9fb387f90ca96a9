"""``reliability-lessons grade``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from reliability_lessons.cli.output import AsJson, print_json

if TYPE_CHECKING:
    from reliability_lessons.coursework.grading import Graded

MOST_LINES = 15


def grade(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that assign made.")],
    submissions: Annotated[list[Path], typer.Argument(help="Folders, zips or single notebooks.")],
    out: Annotated[
        Path, typer.Option(metavar="GRADES.csv", help="The gradebook. The other files are named after it.")
    ] = Path("grades.csv"),
    answers: Annotated[bool, typer.Option(help="Show the right answers on the feedback pages.")] = True,
    as_json: AsJson = False,
) -> None:
    """Mark the recorded answers, running no student code: a gradebook, feedback pages and a class summary.

    Limits: 20 MB for a notebook, 100 MB for one student's zip, and 2000 characters for a formula.
    """
    from reliability_lessons.coursework import gradebook, grading, manifest

    outputs = gradebook.Outputs.beside(out)
    own = [folder / manifest.PLACE.parent, *vars(outputs).values(), *outputs.shelves()]
    graded = grading.grade(manifest.load(folder), submissions, skip=own)
    kept = gradebook.write(graded, outputs, answers)
    if as_json:
        print_json(
            {
                "grades": gradebook.totals(graded),
                "untraced": [
                    {"file": item.file, "status": item.status, "reason": item.reason}
                    for item in graded.strays
                ],
                "files": {name: str(path.resolve()) for name, path in vars(outputs).items()},
                "kept": [str(path.resolve()) for path in kept],
            }
        )
        return
    _report(graded)
    if kept:
        print("These differed from what `grade` last wrote, so your versions are kept:", *kept, sep="\n  ")
    print(f"Gradebook: {outputs.csv} and {outputs.xlsx}")
    print(f"Every file's fate: {outputs.submissions}")
    print(f"Class summary: {outputs.summary}")
    print(f"Feedback pages: {outputs.feedback}")


def _report(graded: "Graded") -> None:
    points = [grade.points for grade in graded.grades if grade.marks]
    mean = f" Mean: {sum(points) / len(points):.1f} of {graded.manifest.possible:g} points." if points else ""
    print(f"Marked: {len(points)} of {len(graded.grades)} students.{mean}")
    lines = [
        f"{grade.student}: {grade.status}. {grade.reason[:300]}" for grade in graded.grades if grade.troubles
    ]
    lines += [f"{item.file}, traced to nobody: {item.status}. {item.reason}" for item in graded.strays]
    if lines:
        more = [f"... and {len(lines) - MOST_LINES} more, in the class summary"] * (len(lines) > MOST_LINES)
        print("Needs your attention:", *lines[:MOST_LINES], *more, sep="\n  ")
