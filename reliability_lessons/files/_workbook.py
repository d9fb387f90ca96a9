"""Sheets of XLSX, XLS and ODS workbooks, measured before they are unpacked into memory."""

import contextlib
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from reliability_lessons._errors import InputError
from reliability_lessons.files._options import MOST_CELLS, MOST_UNPACKED
from reliability_lessons.files._splitting import Row

_FILLED = re.compile(rb' r="([A-Z]+)(\d+)"[^>/]*>')
# calamine returns an error value, or a formula that was never calculated, as an empty cell.
_BROKEN = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?:[^>]* t="e"[^>]*>(?:<f[^>]*(?:/>|>[^<]*</f>))?<v>([^<]*)'
    rb'|(?![^>]*t="str")[^>/]*><f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>)'
)
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ElementTree.ParseError,
    EOFError,
    KeyError,
    OSError,
    RuntimeError,
    ValueError,
)
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)( [^>]*)?>")
_REPEATED = re.compile(rb'-repeated="(\d+)"')


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


class Workbook:
    """``sheets`` are the names of the worksheets, and ``hidden`` those that the user does not see."""

    def __init__(self, content: bytes, name: str) -> None:
        import python_calamine as calamine

        self._name = name
        self._broken: dict[str, dict[int, dict[int, str]]] = {}
        with self._guard():
            if content.startswith(b"PK"):
                self._measure(zipfile.ZipFile(io.BytesIO(content)))
            self._book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        found = [
            sheet for sheet in self._book.sheets_metadata if sheet.typ == calamine.SheetTypeEnum.WorkSheet
        ]
        self.sheets = [sheet.name for sheet in found]
        self.hidden = {sheet.name for sheet in found if sheet.visible != calamine.SheetVisibleEnum.Visible}

    def rows(self, title: str) -> Iterator[Row]:
        """Rows by their numbers in the sheet. A label merged down several rows is repeated in each."""
        with self._guard():
            yield from self._rows(title)

    def _rows(self, title: str) -> Iterator[Row]:
        sheet = self._book.get_sheet_by_name(title)
        if sheet.start is None:
            return
        margin, broken = [""] * sheet.start[1], self._broken.get(title, {})
        merged: dict[int, list[int]] = {}
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            for number in range(top + 2, min(bottom, sheet.start[0] + sheet.height) + 2):
                merged.setdefault(number, []).append(left)
        above: list[Any] = []
        for number, cells in enumerate(sheet.iter_rows(), 1):
            row: list[Any] = margin + cells
            for column in merged.get(number, ()):
                if column < len(above) and isinstance(above[column], str):
                    row[column] = above[column]
            for column, value in broken.get(number, {}).items():
                row += [""] * (column + 1 - len(row))
                row[column] = value
            yield number, (above := row)

    @contextlib.contextmanager
    def _guard(self) -> Iterator[None]:
        from python_calamine import CalamineError

        try:
            yield
        except BaseException as error:  # A panic in calamine's Rust is no Exception, and cannot be imported.
            damaged = isinstance(error, (CalamineError, *_DAMAGE)) or type(error).__name__ == "PanicException"
            if isinstance(error, InputError) or not damaged:
                raise
            raise InputError(
                f"{self._name} cannot be read as a workbook ({error}). If it has a password, remove that; "
                "otherwise open it and save the table as CSV."
            ) from None

    def _measure(self, archive: zipfile.ZipFile) -> None:
        size = sum(member.file_size for member in archive.infolist())
        if size > MOST_UNPACKED:
            raise InputError(
                f"{self._name} unpacks to {size / 1e6:,.0f} MB, and the limit is {MOST_UNPACKED / 1e6:.0f} MB. "
                "Save the sheet with the data as CSV."
            )
        names = archive.namelist()
        if "content.xml" in names:
            self._require_room(*_ods_extent(_pieces(archive, "content.xml")))
            return
        if "xl/workbook.xml" not in names:
            raise InputError(
                f"{self._name} is an archive, but not XLSX or ODS. Save the table as one, or as CSV."
            )
        titles = _sheet_titles(archive)
        for member in names:
            height = width = 0
            for piece in _pieces(archive, member):  # every member, so that a false size fails its checksum
                if member in titles and (filled := _FILLED.findall(piece)):
                    height = max(height, int(filled[-1][1]))
                    width = max(width, *map(_column, {letters for letters, _ in filled}))
                    self._require_room(height, width)
                    for letters, row, value in (
                        _BROKEN.findall(piece) if re.search(b'<f|t="e"', piece) else ()
                    ):
                        cells = self._broken.setdefault(titles[member], {}).setdefault(int(row), {})
                        cells[_column(letters) - 1] = value.decode() or "=formula, never calculated"

    def _require_room(self, height: int, width: int) -> None:
        if height * width > MOST_CELLS:
            raise InputError(
                f"A sheet of {self._name} spans {height:,} rows and {width:,} columns, and the limit is "
                f"{MOST_CELLS:,} cells. Delete stray cells far from the table, or save the table as CSV."
            )


def _pieces(archive: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    """The member a megabyte at a time, cut between rows."""
    with archive.open(member) as file:
        rest = b""
        while more := file.read(1 << 20):
            whole, end, rest = (rest + more).rpartition(b"row>")
            if not end:
                whole, rest = rest, b""
            yield whole + end
        yield rest


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet_titles(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    members = {
        link.get("Id"): "xl/" + link.get("Target", "").lstrip("/").removeprefix("xl/") for link in links
    }
    return {
        members[link]: sheet.get("name", "")
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id")
    }


def _ods_extent(pieces: Iterator[bytes]) -> tuple[int, int]:
    """ODS stores a run of equal rows or cells once, with a count, so a small file can span a vast sheet."""
    height = width = row = column = 0
    for piece in pieces:
        for tag, attributes in _ODS_TAG.findall(piece):
            repeats = int(found[1]) if (found := _REPEATED.search(attributes)) else 1
            if tag == b"table":
                row = 0
            elif tag == b"table-row":
                row, column = row + repeats, 0
            else:
                column += repeats
                if b"value-type" in attributes:
                    height, width = max(height, row), max(width, column)
    return height, width
