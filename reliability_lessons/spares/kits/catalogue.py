"""A parts catalogue, checked for meaning."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View

POLICIES = ("continuous", "periodic", "emergency", "reorder")
SHAPES = (0.5, 10)
REQUIRED = ("id", "quantity", "mtbf_h", "repairable", "price")
_YES_NO = {
    "yes": True,
    "true": True,
    "1": True,
    "1.0": True,
    "no": False,
    "false": False,
    "0": False,
    "0.0": False,
}


@dataclass(frozen=True, eq=False, init=False)
class PartList(Result):
    """The part types of one machine, from a DataFrame, a dict of columns or ``files.read_catalogue``.

    Required columns are id, quantity (per machine), mtbf_h (operating hours), repairable and price. Optional ones,
    whose cells may be blank, are name, repair_days, delivery_days, policy, emergency_days, reorder_level,
    order_quantity, shape, base_repair_share and base_repair_days; ``FleetProblem`` and ``DepotProblem`` explain
    them. Each becomes an attribute, with NaN for a blank number. ``lines`` are the file lines to name in errors.
    """

    id: tuple[str, ...]
    name: tuple[str, ...]
    quantity: Floats
    mtbf_h: Floats
    repairable: NDArray[np.bool_]
    repair_days: Floats
    delivery_days: Floats
    price: Floats
    policy: NDArray[np.str_]
    emergency_days: Floats
    reorder_level: Floats
    order_quantity: Floats
    shape: Floats
    base_repair_share: Floats
    base_repair_days: Floats
    lines: Sequence[int] | None

    def __init__(self, table: Any, lines: Sequence[int] | None = None) -> None:
        if isinstance(getattr(table, "columns", None), dict):
            table, lines = table.columns, getattr(table, "lines", lines)
        columns = _columns(table)
        fields, blanks = self.__dict__, [""] * len(columns["id"])
        fields.update(lines=lines, id=_words(columns["id"]), name=_words(columns.get("name", blanks)))
        self._check_ids()
        for name, (rule, good) in _NUMBERS.items():
            fields[name] = values = self._numbers(name, columns.get(name))
            blank = np.isnan(values)
            if name in REQUIRED:
                self.require(~blank, f"{name} is blank. Fill it in, or remove the row.")
            fine = blank | (np.isfinite(values) & good(values))
            self.require(fine, f"{name} must be {rule}, but is {{:.12g}}. Correct it.", values)
        answers = [word.lower() for word in _words(columns["repairable"])]
        self.require(
            [word in _YES_NO for word in answers], "repairable must be yes or no, not {!r}.", answers
        )
        fields["repairable"] = np.array([_YES_NO[word] for word in answers])
        self.require(
            ~self.repairable | (self.repair_days > 0),
            "a repairable part needs a repair time above 0. Fill in repair_days, or mark the part not repairable.",
        )
        fields["policy"] = self._policies([word.lower() for word in _words(columns.get("policy", blanks))])

    def __len__(self) -> int:
        return len(self.id)

    @property
    def lead_days(self) -> Floats:
        """From a failure until the shelf has a unit back: the repair, if there is one, and the delivery."""
        return np.where(self.repairable, self.repair_days, 0) + np.nan_to_num(self.delivery_days)

    @property
    def wears(self) -> NDArray[np.bool_]:
        """Which parts have a life that is not exponential."""
        return np.nan_to_num(self.shape, nan=1) != 1

    def require(self, good: Any, complaint: str, values: Any = None) -> None:
        """Raise ``InputError`` for the first row that is not ``good``; its item of ``values`` fills the ``{}``."""
        if (bad := np.flatnonzero(np.logical_not(good))).size:
            row = int(bad[0])
            more = f" The same holds for {bad.size - 1} more." if bad.size > 1 else ""
            said = complaint if values is None else complaint.format(values[row])
            part = f" (id {self.id[row]})" if self.id[row] else ""
            raise InputError(f"{self._place(row).capitalize()}{part}: {said}{more}")

    def remarks(self, rows: Mapping[str, Any]) -> list[str]:
        """Each remark that holds for some rows, with their number and the first of them."""
        return [
            f"{remark} (parts: {holds.sum():,}; the first is {self.id[int(holds.argmax())]})."
            for remark, holds in rows.items()
            if holds.any()
        ]

    def _place(self, row: int) -> str:
        return f"row {row + 1}" if self.lines is None else f"line {self.lines[row]}"

    def _check_ids(self) -> None:
        if self.lines is not None and len(self.lines) != len(self):
            raise InputError(
                f"There are {len(self)} rows but {len(self.lines)} line numbers. Give one for each."
            )
        self.require([bool(name) for name in self.id], "the id is blank. Give each part its own.")
        if len(set(self.id)) < len(self):
            seen: dict[str, int] = {}
            first = np.array([seen.setdefault(name, row) for row, name in enumerate(self.id)])
            complaint = "this id is a duplicate of {}. Merge the two rows, or give each its own id."
            self.require(first == np.arange(len(self)), complaint, [self._place(row) for row in first])

    def _numbers(self, name: str, cells: Any) -> Floats:
        if cells is None:
            return np.full(len(self), np.nan)
        if cells.dtype.kind in "fiu":
            return cells.astype(float)
        words = _words(cells)
        values = [_number(word) for word in words]
        self.require([value is not None for value in values], f"{name} must be a number, not {{!r}}.", words)
        return np.array(values)

    def _policies(self, named: list[str]) -> NDArray[np.str_]:
        """A blank policy is continuous for a repairable part; for another, its filled cells decide."""
        known = [word in ("", *POLICIES) for word in named]
        self.require(known, f"policy must be blank or one of {', '.join(POLICIES)}, not {{!r}}.", named)
        blank, urgent = np.array(named) == "", ~np.isnan(self.emergency_days)
        levels = ~np.isnan(self.reorder_level) | ~np.isnan(self.order_quantity)
        self.require(
            ~(blank & ~self.repairable & urgent & levels),
            "its cells suit both the emergency and the reorder policy. Name one in a column headed policy.",
        )
        usual = np.select(
            [self.repairable, urgent, levels], ["continuous", "emergency", "reorder"], "periodic"
        )
        policy = np.where(blank, usual, named)
        self.require(
            (policy != "emergency") | urgent, "the emergency policy needs emergency_days. Fill it in."
        )
        self.require(
            (policy != "reorder") | levels, "the reorder policy needs a reorder_level or an order_quantity."
        )
        return policy

    def _view(self) -> View:
        shown = ("id", "name", "quantity", "mtbf_h", "policy", "price")
        rows = list(zip(*(getattr(self, name)[:8] for name in shown), strict=True))
        notes = ["The first 8 are shown."] if len(self) > 8 else []
        return View(
            f"Catalogue of {len(self):,} parts, {self.repairable.sum():,} repairable", rows, shown, notes
        )


_NUMBERS: dict[str, tuple[str, Any]] = {
    "quantity": ("a whole number, 1 or more", lambda x: (x >= 1) & (x == np.floor(x))),
    "mtbf_h": ("above 0", lambda x: x > 0),
    "price": ("above 0", lambda x: x > 0),
    "repair_days": ("0 or more", lambda x: x >= 0),
    "delivery_days": ("0 or more", lambda x: x >= 0),
    "emergency_days": ("above 0", lambda x: x > 0),
    "reorder_level": ("a whole number, 0 or more", lambda x: (x >= 0) & (x == np.floor(x))),
    "order_quantity": ("a whole number, 1 or more", lambda x: (x >= 1) & (x == np.floor(x))),
    "shape": (f"from {SHAPES[0]} to {SHAPES[1]}", lambda x: (x >= SHAPES[0]) & (x <= SHAPES[1])),
    "base_repair_share": ("from 0 to 1", lambda x: (x >= 0) & (x <= 1)),
    "base_repair_days": ("0 or more", lambda x: x >= 0),
}


def as_catalogue(table: Any) -> PartList:
    return table if isinstance(table, PartList) else PartList(table)


def _columns(table: Any) -> dict[str, Any]:
    if not hasattr(table, "keys"):
        raise InputError(
            f"A catalogue is a DataFrame or a dict of columns, not {table!r:.60}. "
            "For a file, pass files.read_catalogue(path)."
        )
    if missing := [name for name in REQUIRED if name not in table]:
        raise InputError(f"The catalogue has no column {', '.join(missing)}. It needs {', '.join(REQUIRED)}.")
    words = ("id", "name", "repairable", "policy")
    columns = {
        name: np.asarray(table[name], dtype=object if name in words else None)
        for name in (*words, *_NUMBERS)
        if name in table
    }
    if any(cells.shape != (columns["id"].size,) for cells in columns.values()):
        sizes = ", ".join(f"{name} has {cells.size}" for name, cells in columns.items())
        raise InputError(f"The catalogue's columns must be lists of one length, but {sizes}.")
    if not columns["id"].size:
        raise InputError("The catalogue has no rows. Add at least one part.")
    return columns


def _words(cells: Any) -> tuple[str, ...]:
    """Cells as text, with None, NaN and pandas' NA as blanks."""
    return tuple(
        cell.strip() if isinstance(cell, str) else "" if str(cell) in ("None", "nan", "<NA>") else str(cell)
        for cell in cells
    )


def _number(word: str) -> float | None:
    try:
        return float(word or "nan")
    except ValueError:
        return None
