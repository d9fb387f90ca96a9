import csv
import io
import os

import openpyxl
import pytest

from reliability_lessons import InputError
from reliability_lessons.files.writing import csv_bytes, workbook_bytes, write_whole


def test_an_input_is_never_replaced(tmp_path):
    source = tmp_path / "data.csv"
    source.write_bytes(b"mine")
    with pytest.raises(InputError, match="is the input file"):
        write_whole(tmp_path / "." / "data.csv", "report", inputs=[source])
    assert source.read_bytes() == b"mine"


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "in use")

    (tmp_path / "out").write_bytes(b"old")
    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(InputError, match="in use"):
        write_whole(tmp_path / "out", "new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_text_stays_text():
    row = ["=1+1", "007", "Насос", -2.5]
    assert next(csv.reader(io.StringIO(csv_bytes([row]).decode("utf-8-sig")))) == [
        "'=1+1",
        "007",
        "Насос",
        "-2.5",
    ]
    cells = openpyxl.load_workbook(io.BytesIO(workbook_bytes({"a": [["h"], row]})))["a"][2]
    assert [(cell.value, cell.data_type) for cell in cells] == list(zip(row, "sssn", strict=True))
