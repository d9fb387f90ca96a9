"""Build the executed notebooks, one way: lessons from notebooks/source, exercises from the bank.

``python run.py build`` rebuilds all of them, and ``python run.py build 03 09a`` those lessons.
"""

import os
import re
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from reliability_lessons.coursework import bank
from reliability_lessons.coursework.notebooks import assemble, practice_notebook
from reliability_lessons.files.writing import write_whole

ROOT = Path(__file__).resolve().parents[1]
WIDGET = "application/vnd.jupyter.widget-view+json"
# Without a margin, the next paragraph looks like the hidden answer.
SPACED_DETAILS = '<details style="margin-bottom:1.5em">'


def lesson_notebook(source: Path) -> NotebookNode:
    cells = []
    for cell in jupytext.read(source, fmt="md").cells:
        if cell.cell_type == "markdown":
            cells.append(new_markdown_cell(cell.source.replace("<details>", SPACED_DETAILS)))
            continue
        tags = list(cell.metadata.get("tags", []))
        if "teaching.explore(" in cell.source:  # A widget's output differs in every run.
            tags.append("nbval-ignore-output")
        cells.append(new_code_cell(cell.source, metadata={"tags": tags} if tags else {}))
    return assemble(cells)


def _sheet_notebook(lesson: str, solved: bool) -> NotebookNode:
    return practice_notebook(bank.sheet(lesson), solved)


def recipes() -> dict[str, Callable[[], NotebookNode]]:
    """Each notebook's path in the checkout, and how to make it without outputs."""
    found: dict[str, Callable[[], NotebookNode]] = {}
    for source in sorted((ROOT / "notebooks/source").glob("*.md")):
        file, lesson = f"{source.stem}.ipynb", source.stem.partition("_")[0]
        found[f"notebooks/{file}"] = partial(lesson_notebook, source)
        if lesson in bank.lessons():
            found[f"exercises/{file}"] = partial(_sheet_notebook, lesson, solved=False)
            found[f"exercises/solutions/{file}"] = partial(_sheet_notebook, lesson, solved=True)
    return found


def execute(notebook: NotebookNode, folder: Path) -> NotebookNode:
    """Run all cells, and drop what would differ between two runs: timings, widgets and version numbers."""
    os.environ.pop("MPLBACKEND", None)
    metadata = dict(notebook.metadata)
    options: dict[str, Any] = {"timeout": 600, "record_timing": False, "coalesce_streams": True}
    options["extra_arguments"] = ["--log-level=ERROR"]
    NotebookClient(notebook, resources={"metadata": {"path": str(folder)}}, **options).execute()
    notebook.metadata = {"kernelspec": metadata["kernelspec"], "language_info": {"name": "python"}}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET, None)
    return notebook


def main(lessons: list[str]) -> None:
    wanted = [bank.padded(lesson) for lesson in lessons] or [""]
    chosen = {name: make for name, make in recipes().items() if Path(name).name.startswith(tuple(wanted))}
    if not chosen:
        sys.exit(f"No source in notebooks/source starts with {' or '.join(wanted)}.")
    for name, make in chosen.items():
        start, path = time.perf_counter(), ROOT / name
        try:
            notebook = execute(make(), path.parent)
        except CellExecutionError as error:
            report = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
            sys.exit(f"{name} was not rebuilt.\n{report}")
        write_whole(path, nbformat.writes(notebook) + "\n")
        print(f"{name}: {time.perf_counter() - start:.1f} s", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
