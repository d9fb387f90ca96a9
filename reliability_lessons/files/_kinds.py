"""Tables that hold no lives. Each is refused with its true name and what to do instead."""

import dataclasses
import re
from collections import Counter
from typing import Any

import numpy as np

from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons.files._labels import Labels
from reliability_lessons.files._options import column_option, shown, typed
from reliability_lessons.files._others import are_dates, numbers_in
from reliability_lessons.files._repairs import sign_of_history
from reliability_lessons.files._status import CENSORING, code
from reliability_lessons.files._table import Table
from reliability_lessons.files._vocabulary import (
    ACCOUNTS,
    EXPOSURE,
    MACHINE,
    NUMBERING,
    READING,
    REMARK,
    STRESS,
    TEMPERATURE,
    TRUNCATION,
)
from reliability_lessons.files._words import key

SAMPLE = 20_000  # rows that are enough to tell what a table is


def refuse_other_kinds(table: Table, file: str) -> None:
    """``table`` need not have a column of ages. ``file`` is the path as a command would take it."""
    _refuse_right_truncation(table)
    table = dataclasses.replace(
        table,
        cells={column: cells[:SAMPLE] for column, cells in table.cells.items()},
        others={header: cells[:SAMPLE] for header, cells in table.others.items()},
        lines=table.lines[:SAMPLE],
    )
    _refuse_summary(table)
    _refuse_readings(table)
    if sign := sign_of_history(table):
        columns = dict(sign.columns)
        if sign.machine and sign.machine not in MACHINE:
            columns["asset"] = sign.machine
        command = f"reliability-lessons history {typed(file)}"
        command += "".join(f" --column {typed(f'{ours}={header}')}" for ours, header in columns.items())
        keyword = f" with columns={columns!r}" if columns else ""
        raise InputError(
            f"{table.name} is a history of repairs (an event log or work orders), not a table of lives: "
            f"{sign.reason}. Analyse it with `{command}` (in Python, files.read_history{keyword}). "
            f"{sign.otherwise}".strip()
        )


def _refuse_right_truncation(table: Table) -> None:
    columns = {header: cells for header, cells in table.others.items() if header in TRUNCATION}
    age = table.cells.get("time", table.cells.get("from"))
    ages = numbers_in(table, age) if columns and age else None
    for header, cells in columns.items():
        sides = {CENSORING.get(code(cell)) for cell in set(cells)}
        limits = numbers_in(table, ["" if code(cell) == "inf" else cell for cell in cells])
        beyond = limits is not None and ages is not None and (limits > ages).sum() > (limits < ages).sum()
        if beyond or sides & {"right", "interval"}:
            raise InputError(
                f"{table.name} holds right-truncated data (column {shown(header)}): only the units that failed "
                "before a limit were recorded. A fit to them alone would make the life far too short, and that "
                "model is not offered here. Find out how many units had not failed by the limit, add them as "
                "survivors of that age, and delete the columns of truncation."
            )


def _failure_counts(table: Table) -> tuple[str, Floats] | None:
    """The header and the numbers of a column that counts failures, and is no mere status."""
    named = {table.headers[name]: table.cells[name] for name in ("count", "status") if name in table.cells}
    for header, cells in (named | table.others).items():
        if re.search(
            r"fail(ed|ures)|breakdowns|faults|cracked|отказ(ов|ы|ало|авших)|поломок|аварий", key(header)
        ):
            counts = numbers_in(table, cells)
            if counts is not None and (counts == np.floor(counts)).all() and counts.max() > 1:
                return (header, counts) if len(named) < 2 or header not in named else None
    return None


def _refuse_summary(table: Table) -> None:
    """Each row gives the failures of a whole fleet or machine, and the time that it worked."""
    if {"from", "interval", "installed"} & table.cells.keys() or not (found := _failure_counts(table)):
        return
    header, counts = found
    if {"censored", "survivors"} & table.cells.keys():
        return
    time = table.headers.get("time")
    exposure = next((text for text in (time, *table.others) if text and text in EXPOSURE), None)
    named = [
        cells for text, cells in table.others.items() if text in MACHINE or _are_names(text, cells, counts)
    ]
    named += [table.cells["part"]] if "part" in table.cells else []
    fleets = counts.size > 1 and any(len(set(cells)) == len(cells) for cells in named)
    codes = header == table.headers.get("status") and counts.max() < 4
    if exposure and time not in (None, exposure) and not fleets:
        return
    if not codes and (exposure or (time and fleets and "count" not in table.options.columns)):
        otherwise = f" If so many units did fail at each age, give {column_option('count', header)}."
        raise InputError(
            f"{table.name} is a summary of exposure, not a table of lives: each row gives a number of failures "
            f"({shown(header)}) in a total working time ({shown(exposure or time)}). That shows a mean failure "
            "rate, but no life distribution. For a row, or for the sums of the two columns, use "
            f"life.mtbf_bounds(total_time, failures) in Python.{'' if exposure else otherwise}"
        )


def _are_names(header: str, cells: list[Any], counts: Floats) -> bool:
    """Dates name periods of work if one of them has no failure."""
    if are_dates(cells):
        return not counts.all()
    known = header in NUMBERING or header in REMARK
    return not known and all(isinstance(cell, str) and re.search(r"[^\W\d_]", cell) for cell in cells[:100])


def _refuse_readings(table: Table) -> None:
    if "time" not in table.cells or {"status", "censored", "survivors", "count"} & table.cells.keys():
        return
    if not table.others or (times := numbers_in(table, table.cells["time"])) is None:
        return
    measured = {
        header: values
        for header, cells in table.others.items()
        if not (
            header in ACCOUNTS or header in NUMBERING or (header in MACHINE and times.size > len(set(cells)))
        )
        and (values := numbers_in(table, cells)) is not None
        and np.unique(values).size > min(3, times.size - 1) > 1
    }
    if reason := _readings_by_unit(table, times, measured) or _readings_by_column(times, measured):
        raise InputError(
            f"{table.name} holds readings of wear (degradation data), not lives: {reason}. No row is a failure. Choose "
            "the reading at which a unit counts as failed, and write one row for each unit: from and to are the ages "
            "of the readings before and after it passed that limit. For a unit still within the limit, from is its "
            f"last age and to is empty."
        )


def _readings_by_unit(table: Table, times: Floats, measured: dict[str, Floats]) -> str | None:
    """Units that come back at the same ages, each time with another value."""
    ages = Counter(times.tolist())
    shared = sum(count for count in ages.values() if count > 1) >= 0.8 * times.size
    for unit, cells in table.others.items() if measured else ():
        if 2.5 * len(set(cells)) > len(cells):
            continue
        scheduled = shared and len(set(zip(cells, times.tolist(), strict=True))) >= 0.9 * len(cells)
        scheduled = scheduled and len(ages) <= 1.5 * max(Counter(cells).values())
        for header in sorted(measured, key=lambda header: header not in READING):
            counts = not np.nansum(measured[header] % 1) and unit not in MACHINE and header not in READING
            rising = header in READING and _age_in_order(cells, times)
            rising = rising and (unit in MACHINE or _steady(cells, measured[header]))
            if header != unit and ((scheduled and not counts) or rising):
                return f"{shown(header)} is measured again and again on each {shown(unit)}"
    return None


def _steady(units: list[Any], values: Floats) -> bool:
    """Nearly every step from one of a unit's rows to its next goes the same way."""
    codes = Labels.of("", units, [], "").codes
    order = np.argsort(codes, kind="stable")
    steps = np.diff(values[order])[np.diff(codes[order]) == 0]
    return steps.size >= 6 and max((steps > 0).mean(), (steps < 0).mean()) >= 0.9


def _age_in_order(units: list[Any], times: Floats) -> bool:
    last: dict[Any, float] = {}
    for unit, time in zip(units, times, strict=True):
        if time < last.get(unit, 0):
            return False
        last[unit] = time
    return True


def _readings_by_column(times: Floats, measured: dict[str, Floats]) -> str | None:
    """One row for each age, and a column for each unit."""
    if times.size < 4 or not (np.diff(times) > 0).all():
        return None
    steady = [
        header
        for header, values in measured.items()
        if header not in STRESS and header not in TEMPERATURE and abs(np.corrcoef(times, values)[0, 1]) > 0.9
    ]
    worn = [header for header in steady if header in READING]
    if worn or len(steady) > 2:
        return f"{shown((worn or steady)[0])} changes steadily with the time"
    return None
