"""Small files for the readers' tests."""

import io
import math
from pathlib import Path

import numpy as np
import pytest
from openpyxl import Workbook

from reliability_lessons import InputError, files

SAMPLES = Path(__file__).with_name("samples")
FAILED = [112.5, 240, 240, 318.5, 455, 610, 787.5, 1020, 1375]
SURVIVED = [500, 500, 500, 900, 1500]


def opened(content, name="log.csv"):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return file


def read(content, **options):
    return files.read_life_data(opened(content), **options)


def lives(data):
    """The failure times and the survivors' ages, each in order."""
    start, end, count = data.intervals.T
    return tuple(
        sorted(np.repeat(start[rows], count[rows].astype(int)).tolist())
        for rows in (start == end, end == math.inf)
    )


def refusal(content, reader=files.read_life_data, **options):
    with pytest.raises(InputError) as caught:
        reader(opened(content), **options)
    return str(caught.value)


def workbook(change=lambda book: None, **sheets):
    book, buffer = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(buffer)
    return buffer.getvalue()
