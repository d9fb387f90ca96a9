"""Life data from a CSV file: ``time`` with optional ``status`` and ``count``, or ``from``, ``to``, ``count``."""

import csv
import math
import os
from dataclasses import dataclass

from reliability_lessons._errors import InputError

_FAILED = {"failed": True, "f": True, "1": True, "survived": False, "s": False, "0": False}


@dataclass(frozen=True)
class LifeData:
    """Rows of (from, to, count), ready for ``life.fit(intervals=...)``."""

    intervals: list[tuple[float, float, float]]


def read_life_data(path: str | os.PathLike[str]) -> LifeData:
    """Read a comma-separated UTF-8 file with a header."""
    try:
        with open(path, encoding="utf-8-sig", newline="") as file:
            reader = csv.reader(file)
            header = [name.strip().lower() for name in next(reader, [])]
            rows = [(reader.line_num, row) for row in reader if row]
    except (OSError, UnicodeError, csv.Error) as error:
        raise InputError(f"{path} cannot be read as a UTF-8 CSV file: {error}.") from None
    if set(header) - {"count"} not in ({"time"}, {"time", "status"}, {"from", "to"}):
        raise InputError(f"{path} needs the columns time, status, count or from, to, count; it has {header}.")
    return LifeData([_interval(line, header, row) for line, row in rows])


def _interval(line: int, header: list[str], row: list[str]) -> tuple[float, float, float]:
    if len(row) != len(header):
        raise InputError(f"Line {line} has {len(row)} cells, but the header has {len(header)}.")
    cells = {"count": "1", "status": "failed"} | dict(zip(header, row, strict=True))

    def number(column: str) -> float:
        try:
            return float(cells[column])
        except ValueError:
            raise InputError(f"Line {line}, column {column}: {cells[column]!r} is not a number.") from None

    if "time" not in cells:
        return number("from"), number("to"), number("count")
    failed = _FAILED.get(cells["status"].strip().lower())
    if failed is None:
        raise InputError(f"Line {line}, column status: {cells['status']!r} is neither failed nor survived.")
    return number("time"), number("time") if failed else math.inf, number("count")
