"""What the sources print, loaded from ``book/data``."""

import copy
import importlib
import json
from functools import cache
from importlib import resources
from types import ModuleType
from typing import TYPE_CHECKING, Any

from reliability_lessons._errors import InputError

if TYPE_CHECKING:
    import pandas as pd


@cache
def chapters() -> dict[str, dict[str, Any]]:
    """Each data file by its name: ch02, ch03, ..., papers."""
    files = sorted((resources.files("reliability_lessons.book") / "data").iterdir(), key=lambda f: f.name)
    return {f.name[:-5]: json.loads(f.read_text(encoding="utf-8")) for f in files if f.name.endswith(".json")}


def recomputer(chapter: str) -> ModuleType:
    return importlib.import_module(f"reliability_lessons.book.recompute.{chapter}")


def _find(kind: str, *names: str) -> tuple[str, dict[str, Any]]:
    entries = {item["id"]: (chapter, item) for chapter, data in chapters().items() for item in data[kind]}
    for name in names:
        if name in entries:
            return entries[name]
    raise InputError(f"{names[0]!r} is not among the {kind}. They are: {', '.join(entries)}.")


def tables() -> dict[str, str]:
    """The name and title of every table."""
    return {item["id"]: item["title"] for data in chapters().values() for item in data["tables"]}


def table(name: str, corrected: bool = False) -> "pd.DataFrame":
    """A table such as ``"3.2"``, as printed or with its erroneous columns recomputed.

    An empty cell is one that is blank or unreadable in the source. ``.attrs["note"]`` says which, and what was
    restored; ``.attrs["title"]`` is the title.

    >>> int(table("3.2")["failures"].sum())
    247
    """
    import pandas as pd

    chapter, entry = _find("tables", str(name), f"table-{name}")
    frame = pd.DataFrame(copy.deepcopy(entry["rows"]), columns=entry["columns"])
    if corrected and (correct := getattr(recomputer(chapter), "CORRECTIONS", {}).get(entry["id"])):
        frame = correct(frame)
    frame.attrs = {"title": entry["title"], "note": entry.get("note", "")}
    return frame


def inputs(case: str) -> dict[str, Any]:
    """The printed inputs of a worked example, such as ``"ch02-mttf-from-rate"``."""
    return copy.deepcopy(_find("cases", case)[1]["inputs"])
