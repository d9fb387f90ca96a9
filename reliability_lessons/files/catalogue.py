"""A catalogue of spare parts."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.files._finding import load
from reliability_lessons.files._headers import Layout
from reliability_lessons.files._numbers import conversion, read_numbers
from reliability_lessons.files._options import Options, Source
from reliability_lessons.files._status import ANSWERS, code
from reliability_lessons.files._table import Table, read_table
from reliability_lessons.files._words import BLANKS, HOURS, meanings

_NAMES = {
    "id": "part id, item id, part number, part no, p/n, sku, identifier, идентификатор, артикул, шифр, "
    "обозначение, номер детали, чертежный номер | code, part code, код, part",
    "name": "part name, item name, наименование, название | description, item, описание, деталь",
    "quantity": "qty, quantity per unit, qty per unit, quantity per machine, quantity per aircraft, qpa, "
    "количество, кол-во, количество в изделии, кол-во в изделии, количество на изделие | count",
    "mtbf_h": "mtbf, mttf, mean time between failures, наработка на отказ, средняя наработка на отказ, "
    "средняя наработка до отказа | наработка",
    "repairable": "reparable, is repairable, ремонтопригодность, ремонтируемый, ремонтируемая, "
    "ремонтопригоден, восстанавливаемый, восстанавливаемость",
    "repair_days": "repair, repair time, время ремонта, срок ремонта, длительность ремонта, ремонт",
    "delivery_days": "delivery, delivery time, время доставки, срок доставки, доставка "
    "| lead time, срок поставки, время поставки",
    "price": "unit price, unit cost, цена, цена за единицу, цена за шт | cost, стоимость",
    "policy": "replenishment, стратегия, стратегия пополнения, пополнение",
    "emergency_days": "emergency, emergency delivery, emergency time, экстренная доставка, "
    "время экстренной доставки",
    "reorder_level": "reorder point, точка заказа, уровень заказа, уровень пополнения",
    "order_quantity": "order qty, order size, размер заказа, объем заказа, размер партии",
    "shape": "weibull shape, параметр формы",
}
_REQUIRED = ("id", "quantity", "mtbf_h", "repairable", "price")
_UNITS = {"mtbf_h": "h", "repair_days": "days", "delivery_days": "days", "emergency_days": "days"}
_REPAIRABLE = (
    {"+": "yes", "-": "no"}
    | ANSWERS
    | meanings(
        yes="repairable, rotable, ремонтируемый, ремонтируемая, восстанавливаемый",
        no="non-repairable, not repairable, consumable, expendable, неремонтируемый, неремонтируемая, "
        "невосстанавливаемый",
    )
)


@dataclass(frozen=True, eq=False)
class Catalogue(Result):
    """What a catalogue holds: ``columns`` by our names, and the line of each row.

    Text is in lists, and the rest in arrays. A blank is NaN, or "" in a column of text.
    """

    source: str
    columns: dict[str, Any]
    lines: tuple[int, ...]
    notes: tuple[str, ...]

    def _view(self) -> View:
        rows = [
            [None if cell != cell else cell for cell in row]
            for row in zip(*self.columns.values(), strict=True)
        ]
        return View(
            f"Read from {self.source} (parts: {len(self.lines)})", rows, list(self.columns), self.notes
        )


def read_catalogue(path: Source, *, extra: Mapping[str, type] | None = None, **options: Any) -> Catalogue:
    """Read parts from a CSV, TSV, text, XLSX, XLS or ODS file, with the options of ``read_life_data``.

    The columns ``id``, ``quantity``, ``mtbf_h``, ``repairable`` and ``price`` are required. ``name``,
    ``repair_days`` and ``delivery_days`` are blank if absent. ``policy``, ``emergency_days``, ``reorder_level``,
    ``order_quantity`` and ``shape`` are read if present, and so are the columns in ``extra``, as in
    ``{"mass": float, "supplier": str}``.
    """
    kinds = {"id": str, "name": str, "policy": str, "repairable": bool, **(extra or {})}
    layout = Layout(
        dict.fromkeys(kinds, "") | _NAMES,
        enough=[_REQUIRED],
        needs="the columns id, name, quantity, mtbf_h, repairable, repair_days, delivery_days and price",
    )
    table = read_table(*load(path), layout, Options.of(options))
    numeric = [column for column in table.cells if kinds.get(column, float) is float]
    found: dict[str, Any] = read_numbers(
        table, numeric, [column for column in numeric if column not in _REQUIRED]
    )
    for column in numeric:
        found[column] *= _factor(table, column)
    found |= {"id": table.require_ids("id"), "repairable": _repairable(table)}
    for column in [column for column in table.cells if column not in found]:
        found[column] = ["" if cell in BLANKS else cell for cell in table.texts(column)]
    size = len(table.lines)
    absent = {
        "name": [""] * size,
        "repair_days": np.full(size, np.nan),
        "delivery_days": np.full(size, np.nan),
    }
    found = absent | found
    columns = {column: found[column] for column in (*_NAMES, *kinds) if column in found}
    return Catalogue(table.name, columns, tuple(table.lines), tuple(table.notes))


def _factor(table: Table, column: str) -> float:
    """What turns a column into the unit of its name. An MTBF in days could be calendar time, so it is refused."""
    unit, target = table.units[column], _UNITS.get(column)
    if not unit or not target or unit == target:
        return 1.0
    if unit == "thousand h" and target == "h":
        table.notes.append(f"Column {table.label(column)}: thousands of hours were turned into hours.")
        return 1000.0
    if unit not in HOURS or (target == "h" and HOURS[unit] > 1):
        wanted = "hours of operation" if target == "h" else target
        raise InputError(
            f"{table.name}: column {table.label(column)} is in {unit!r}. Give it in {wanted}, and "
            "name no other unit in its header."
        )
    table.notes.append(conversion(table, column, unit, target))
    return HOURS[unit] / HOURS[target]


def _repairable(table: Table) -> Any:
    cells = table.cells["repairable"]
    answers = {cell: _REPAIRABLE.get(code(cell)) for cell in dict.fromkeys(cells)}
    for cell, answer in answers.items():
        if answer is None:
            raise table.bad("repairable", cells.index(cell), "is neither yes nor no. Write one of them.")
    return np.array([answers[cell] == "yes" for cell in cells])
