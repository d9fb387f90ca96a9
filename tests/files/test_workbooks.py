"""Sheets, typed cells, and workbooks too large or too damaged to read."""

import datetime
import io
import zipfile

import pytest

from reliability_lessons import files
from reliability_lessons.files import _workbook
from tests.files.tables import SAMPLES, lives, read, refusal, workbook

LOG = [["time", "status"], [5, "F"], ["7,5", "S"]]


def test_the_sheet_with_the_data_is_found():
    data = read(workbook(Notes=[["About these data"], [2025]], Log=LOG, Blank=[LOG[0]], Empty=[]))
    assert (lives(data), data.source) == (([5], [7.5]), "log.csv, sheet 'Log'")


def test_two_sheets_need_the_option():
    content = workbook(Old=LOG, New=[["time"], [9]])
    assert "'Old', 'New'" in (message := refusal(content)) and "--sheet" in message
    assert [lives(read(content, sheet=sheet))[0] for sheet in ("new", 2, "1")] == [[9], [9], [5]]
    assert "no sheet 'Newer'" in refusal(content, sheet="Newer")


def test_a_hidden_sheet_is_passed_over_with_a_note():
    data = read(workbook(lambda book: setattr(book["Old"], "sheet_state", "hidden"), New=LOG, Old=LOG))
    assert data.notes[0] == "Sheets not read: 'Old'."


@pytest.mark.parametrize("name", ["life-dates.xls", "life-dates.ods"])
def test_lines_are_the_sheets_row_numbers(name):
    assert files.read_life_data(SAMPLES / name).lines.tolist() == list(range(5, 19))


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("#N/A", "'#N/A'"),
        ("=B9*2", "has no value"),
        (datetime.date(2025, 5, 1), "is a date"),
        (True, "'True'"),
    ],
)
def test_cells_that_would_vanish_or_pass_for_numbers(cell, words):
    message = refusal(workbook(Log=[[], [None, "time"], [None, 5], [None, cell], [None, 7]]))
    assert "line 4, column 'time'" in message and words in message


def test_durations_booleans_and_merged_labels():
    rows = [["part", "time", "failed"], ["Valve", datetime.timedelta(hours=30.5), True], [None, "2 h", False]]
    data = read(workbook(lambda book: book["Log"].merge_cells("A2:A3"), Log=rows))
    assert (lives(data), data.parts, data.unit) == (([30.5], [2]), ("Valve",), "h")


def repacked(content, member, change):
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return buffer.getvalue()


def test_a_workbook_that_unpacks_beyond_the_limit(monkeypatch):
    monkeypatch.setattr(_workbook, "MOST_UNPACKED", 2_000_000)
    content = repacked(workbook(Log=LOG), "xl/worksheets/sheet1.xml", lambda xml: xml + b" " * 3_000_000)
    assert len(content) < 20_000 and "unpacks to 3 MB" in refusal(content)


def test_a_stray_cell_in_the_far_corner():
    content = workbook(lambda book: book["Log"].cell(1_000_000, 16_000, "x"), Log=LOG)
    assert "1,000,000 rows and 16,000 columns" in refusal(content)


def test_a_date_beyond_the_calendar():
    content = workbook(
        lambda book: setattr(book["Log"]["A2"], "number_format", "dd.mm.yyyy"), Log=[["time"], [-1e30]]
    )
    assert "log.csv" in refusal(content)


def test_ods_rows_that_repeat_without_end():
    vast = (
        b'<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" '
        b'office:value="1" table:number-columns-repeated="1000"/></table:table-row></table:table>'
    )
    content = (SAMPLES / "life-dates.ods").read_bytes()
    assert "limit" in refusal(
        repacked(content, "content.xml", lambda xml: xml.replace(b"</table:table>", vast))
    )


@pytest.mark.parametrize("name", ["life-counts.xlsx", "life-dates.xls", "life-dates.ods"])
def test_a_download_that_broke_off(name):
    assert "cannot be read as a workbook" in refusal((SAMPLES / name).read_bytes()[:1500])
