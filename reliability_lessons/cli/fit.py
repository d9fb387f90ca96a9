"""``reliability-lessons fit``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from reliability_lessons import InputError
from reliability_lessons.cli import reading
from reliability_lessons.cli.output import AsJson, print_json

LAWS = "exponential, rayleigh, weibull, gamma, lognormal, truncated_normal, normal, weibull_threshold, or a mixture"


def fit(
    file: Annotated[
        Path, typer.Argument(help="Life data: time and status; from, to and count; or installed and removed.")
    ],
    law: Annotated[
        str | None, typer.Option(metavar="NAME", help=f"Fit this distribution, not the best: {LAWS}.")
    ] = None,
    part: Annotated[str | None, typer.Option(metavar="NAME", help="Use only the rows of this part.")] = None,
    mode: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Fit this failure mode, with the other failures as survivors."),
    ] = None,
    by: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="Fit each group of this column, and test whether they differ."),
    ] = None,
    use: Annotated[
        float | None,
        typer.Option(
            metavar="LEVEL", help="Fit a life-stress model, and answer at this stress, in the file's unit."
        ),
    ] = None,
    shape: Annotated[
        float | None, typer.Option(help="A known Weibull shape. It needs few failures, or none.")
    ] = None,
    period: Annotated[
        float | None,
        typer.Option(
            "--next", metavar="TIME", help="Predict the survivors' failures in this much further running."
        ),
    ] = None,
    report: Annotated[Path | None, typer.Option(metavar="OUT.html", help="Write a page to send on.")] = None,
    cost_planned: Annotated[float | None, typer.Option(help="The cost of a planned replacement.")] = None,
    cost_failure: Annotated[
        float | None,
        typer.Option(help="The whole cost of a failure. With both costs, find the replacement age."),
    ] = None,
    confidence: Annotated[float, typer.Option(help="Of the two-sided bounds.")] = 0.9,
    as_json: AsJson = False,
    failed: Annotated[
        list[str] | None,
        reading.option("--failed", "CODE", "A status that means a failure. May be repeated."),
    ] = None,
    survived: Annotated[
        list[str] | None,
        reading.option("--survived", "CODE", "A status that means a survivor. May be repeated."),
    ] = None,
    unit: Annotated[
        str | None,
        reading.option("--unit", "UNIT", "The unit of the times; converts if the file names another."),
    ] = None,
    until: Annotated[
        str | None,
        reading.option("--until", "DATE", "The end of the log, for units with no date of removal."),
    ] = None,
    sheet: reading.Sheet = None,
    column: reading.Column = None,
    decimal: reading.Decimal = None,
    date_order: reading.DateOrder = None,
    encoding: reading.Encoding = None,
    separator: reading.Separator = None,
) -> None:
    """Fit life distributions to a file of failures and survivors, and say how far to trust them."""
    from reliability_lessons import files

    options = reading.options(sheet, column, decimal, encoding, separator, date_order)
    data = files.read_life_data(
        file, failed=failed or None, survived=survived or None, unit=unit, until=until, by=by, **options
    )
    data = data if part is None else data.part(part)
    if report is not None and report.suffix.lower() not in (".html", ".htm") and not report.is_dir():
        same = report.exists() and report.samefile(file)
        cause = "is the input file, and would be overwritten" if same else "is not the name of a web page"
        raise InputError(f"{report} {cause}. Give the report a name that ends in .html.")

    from reliability_lessons.reports.study import study

    name = law and law.strip().lower().replace("-", "_").replace(" ", "_")
    costs = {"cost_planned": cost_planned, "cost_failure": cost_failure}
    asked: dict[str, Any] = {"mode": mode, "shape": shape, "use": use, "period": period, **costs}
    found = study(data, name, confidence=confidence, compare=report is not None, **asked)
    if report is not None:
        from reliability_lessons.reports.life_report import Report

        Report(found).save(report)
    if as_json:
        from reliability_lessons.cli.fit_json import document

        print_json(document(found) | {"report": report and str(report)})
    else:
        saved = [f"The report is in {report}"] if report else []
        print(
            found.data, getattr(found, "ranking", found.verdict), found, *found.breakdowns, *saved, sep="\n\n"
        )
