"""The lessons' sources, and the notebooks made from them: the lesson itself and its formula sheet."""

import re
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from reliability_lessons.coursework import bank
from reliability_lessons.coursework.notebooks import assemble
from reliability_lessons.teaching.page import RESULT

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ROOT / "notebooks/source"
# Without a margin, the next paragraph looks like the hidden answer.
SPACED_DETAILS = '<details style="margin-bottom:1.5em">'


def sources() -> dict[str, Path]:
    """Each sitting's source by its number: 00, 03a, 09a1."""
    return {path.stem.partition("_")[0]: path for path in sorted(SOURCES.glob("[0-9]*.md"))}


def sittings(lesson: str) -> dict[str, Path]:
    """The sources that share this lesson's exercise sheet and formula sheet."""
    sheets = bank.lessons()
    return {
        number: path
        for number, path in sources().items()
        if max(filter(number.startswith, sheets), key=len, default=None) == lesson
    }


def _linked(text: str) -> str:
    """A link to (02b) leads to that sitting, and one to (02) to the lesson's first."""

    def target(link: re.Match[str]) -> str:
        paths = (path for number, path in sources().items() if number.startswith(link[1]))
        return next((f"]({path.stem}.ipynb)" for path in paths), f"]({link[1]}.ipynb)")

    return re.sub(r"\]\((\d\d[a-z]?\d?)\)", target, text)


def _unbroken(text: str) -> str:
    """A line must not end inside "10 000" or "95 %"."""
    return re.sub(r"(?<=\d) (?=%|\d{3}\b)", "\N{NO-BREAK SPACE}", text)


def lesson_notebook(source: Path) -> NotebookNode:
    cells = []
    for cell in jupytext.read(source, fmt="md").cells:
        if cell.cell_type == "markdown":
            text = _unbroken(_linked(cell.source))
            cells.append(new_markdown_cell(text.replace("<details>", SPACED_DETAILS)))
            continue
        tags, metadata = list(cell.metadata.get("tags", [])), {}
        if "teaching.explore(" in cell.source:  # A widget's output differs in every run.
            tags.append("nbval-ignore-output")
        if "folded" in cell.metadata:  # JupyterLab and the site each have their own way to fold.
            label = cell.source.partition("\n")[0].removeprefix("# ")
            tags.append("hide-input")
            metadata["jupyter"] = {"source_hidden": True}
            metadata["mystnb"] = dict.fromkeys(("code_prompt_show", "code_prompt_hide"), label)
        cells.append(new_code_cell(cell.source, metadata=metadata | ({"tags": tags} if tags else {})))
    return assemble(cells)


def result_boxes(notebook: NotebookNode) -> list[str]:
    """The Markdown of each box that ``teaching.result`` showed in an executed notebook."""
    return [
        output.data["text/markdown"]
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if RESULT in output.get("metadata", {}).get("text/markdown", {})
    ]


def formula_sheet(lesson: str) -> NotebookNode:
    """The result boxes of a lesson's stored notebooks, under each sitting's title."""
    opening = (
        f"# Formulas {lesson.removeprefix('0')}. {bank.sheet(lesson).title}\n\n"
        "These are the results of the lesson, for revision. Before you use a formula, read its conditions. "
        "[Notation and terms](notation.ipynb) lists the symbols of the whole course."
    )
    cells = [new_markdown_cell(opening)]
    for source in sittings(lesson).values():
        path = ROOT / "notebooks" / f"{source.stem}.ipynb"
        if path.exists() and (boxes := result_boxes(notebook := nbformat.read(path, as_version=4))):
            title = notebook.cells[0].source.partition("\n")[0].removeprefix("# ")
            cells += map(new_markdown_cell, [f"## [{title}](../{path.name})", *boxes])
    return assemble(cells)


def size(notebook: NotebookNode) -> dict[str, int]:
    """What a sitting asks of its reader. Words are counted up to the summary, outside formulas and tables."""
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    prose = re.sub(
        r"\$\$.*?\$\$|\$.*?\$|<[^>\n]*>|^\|[^\n]*", "", text.partition("\n## Summary")[0], flags=re.S | re.M
    )
    visible = (
        cell.source for cell in notebook.cells if cell.cell_type == "code" and "jupyter" not in cell.metadata
    )
    return {
        "words": len(re.findall(r"[^\W\d_][\w'-]*", prose)),
        "results": len(result_boxes(notebook)),
        "visible lines of code": sum(
            bool(line.strip()) for source in visible for line in source.splitlines()
        ),
    }
