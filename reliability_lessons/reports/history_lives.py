"""The lives of the parts that a history's repairs renew, each with a Weibull fit."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from reliability_lessons import life
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons._results import View
from reliability_lessons.files import History, LifeData

MOST_PARTS = 30


class PartLives(NamedTuple):
    """``estimates`` has the shape, the scale and the mean life, unless a note says why there is no fit."""

    name: str
    data: LifeData | None
    estimates: dict[str, life.Estimate]
    notes: tuple[str, ...]


def renewed_parts(log: History, fitted: int | None, confidence: float) -> list[PartLives]:
    """Take each of the log's modes as a part that its repair renews."""
    if len(log.modes) > MOST_PARTS:
        raise InputError(
            f"{log.source} names {len(log.modes)} parts or modes. Choose one with --part NAME, or give a column "
            "that has one name for each part with --column mode=HEADER."
        )
    return [_part(log, name, fitted, confidence) for name in log.modes]


def _part(log: History, name: str, fitted: int | None, confidence: float) -> PartLives:
    try:
        data = log.lives(name, fitted)
    except NoEstimateError as error:
        return PartLives(name, None, {}, (str(error),))
    try:
        fit = data.fit("weibull")
        estimates = fit.bounds(confidence=confidence) | {"mean_life": fit.mean_bounds(confidence)}
    except NoEstimateError as error:
        return PartLives(data.parts[0], data, {}, (*data.notes, str(error)))
    return PartLives(
        data.parts[0], data, estimates, (*_doubts(log.only(name), estimates["shape"]), *data.notes)
    )


def _doubts(log: History, shape: life.Estimate) -> Iterator[str]:
    """The failures of a renewed part come ever faster only if it wears, and ever slower only if it fails young."""
    with contextlib.suppress(NoEstimateError):
        trend = life.trend_test(**log.records)
        if trend.p_value < 0.01 and (shape.lower <= 1 if trend.statistic > 0 else shape.upper >= 1):
            yield "Its failures show a trend, so a repair seems not to renew it. Do not trust this fit."


def lives_table(parts: Sequence[PartLives], confidence: float) -> View:
    rows = []
    for part in parts:
        counts = (part.data.failures, part.data.survivors) if part.data else (0, 0)
        found = (part.estimates.get(name) for name in ("shape", "mean_life"))
        ends = [x for item in found for x in ((item.value, item.lower, item.upper) if item else [None] * 3)]
        rows.append((part.name, *counts, *ends))
    header = ("", "failures", "survivors", "shape", "lower", "upper", "MTTF", "lower", "upper")
    common = [note for note in parts[0].notes if all(note in part.notes for part in parts)]
    notes = [f"{part.name}: {note}" for part in parts for note in part.notes if note not in common] + common
    return View(f"Weibull fits to the parts' lives, with {100 * confidence:g} % bounds", rows, header, notes)


def lives_rows(parts: Sequence[PartLives], unit: str) -> Iterator[Sequence[Any]]:
    """A table that the command ``fit`` reads."""
    yield "part", f"life ({unit})" if unit else "life", "status", "count"
    for part in parts:
        if part.data:
            for (age, end, count), running in zip(
                part.data.intervals.tolist(), part.data.running, strict=True
            ):
                status = "failed" if end < math.inf else "running" if running else "suspended"
                yield part.name, float(f"{age:.10g}"), status, int(count)
