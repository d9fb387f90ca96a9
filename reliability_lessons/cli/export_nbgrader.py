"""``reliability-lessons export-nbgrader``."""

from pathlib import Path
from typing import Annotated

import typer

from reliability_lessons.cli.assign import Exercises, Lessons, Own, Secret
from reliability_lessons.cli.output import AsJson, print_json


def export_nbgrader(
    out: Annotated[Path, typer.Option(metavar="COURSE", help="Your nbgrader course folder; it may be new.")],
    name: Annotated[str, typer.Option(help="The assignment's name in nbgrader.")] = "homework",
    lessons: Lessons = "",
    exercises: Exercises = "",
    own: Own = None,
    secret: Secret = None,
    as_json: AsJson = False,
) -> None:
    """Write an assignment for nbgrader, which also marks functions. The whole class gets one variant."""
    from reliability_lessons.coursework import exporting, selection

    chosen = selection.choose(lessons, exercises, own or ())
    paths = exporting.export(chosen, out, name, secret)
    possible = sum(part.points for item in chosen for each in item.exercises.values() for part in each.parts)
    if as_json:
        print_json(
            {"assignment": name, "notebooks": [str(path.resolve()) for path in paths], "possible": possible}
        )
        return
    print("Written, with the solutions and hidden tests inside:", *paths, sep="\n  ")
    print(f"Points possible: {possible:g}. Next, in {out}, run: nbgrader generate_assignment {name}")
