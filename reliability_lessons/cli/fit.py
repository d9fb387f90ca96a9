"""``reliability-lessons fit``."""

from pathlib import Path
from typing import Annotated

import typer

from reliability_lessons.cli.output import AsJson, print_json


def fit(
    file: Annotated[Path, typer.Argument(help="Life data: time and status, or from, to and count.")],
    law: Annotated[str | None, typer.Option(help="Fit this law instead of ranking them all.")] = None,
    as_json: AsJson = False,
) -> None:
    """Fit a life law to a file of failures and survivors."""
    from reliability_lessons import files, life

    rows = files.read_life_data(file).intervals
    ranking = life.rank(intervals=rows, laws=law)
    best = ranking.best or ranking.fits[0]
    if as_json:
        fields = ("params", "standard_errors", "log_likelihood", "failures", "survivors")
        print_json(
            {"law": best.name, **{key: getattr(best, key) for key in fields}, "verdict": ranking.verdict}
        )
    else:
        print(ranking, best, best.bounds(), sep="\n\n")
