"""A student's homework notebook, and its worked key for the instructor.

Cells are plain dictionaries: nbformat's constructors validate each one, which a whole class would wait for.
"""

import json
import pprint
import re
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from reliability_lessons.coursework import answering
from reliability_lessons.coursework.exercise import Exercise, fill
from reliability_lessons.coursework.keys import Key
from reliability_lessons.coursework.manifest import Copy, Paper
from reliability_lessons.coursework.notebooks import IMPORTS, KERNEL, call
from reliability_lessons.coursework.selection import short

Cell = dict[str, Any]
LOCKED = {"editable": False, "deletable": False}
HOW_TO = """\
1. Choose *Run* → *Run All Cells*. The folded cell below loads your numbers, with numpy as `np` and sympy as `sp`.
2. In each exercise, replace every `...` with your working, and run the cell (Shift+Enter). It records your answers
   and tells you whether they can be read, but not whether they are right. Change them as often as you like.
3. Run the last cell to see what is missing, save, and hand in this `.ipynb` file.

You may add cells and rename the file. Keep the outputs: they are what is marked."""


def markdown(source: str, **metadata: Any) -> Cell:
    return {"cell_type": "markdown", "metadata": metadata, "source": source}


def code(source: str, **metadata: Any) -> Cell:
    return {
        "cell_type": "code",
        "execution_count": None,
        "metadata": metadata,
        "outputs": [],
        "source": source,
    }


def notebook_text(cells: Sequence[Cell]) -> str:
    """The text of an ``.ipynb`` file."""
    stored = [
        {**cell, "id": f"cell-{number:03d}", "source": cell["source"].splitlines(keepends=True)}
        for number, cell in enumerate(cells)
    ]
    metadata = {**KERNEL, "language_info": {"name": "python"}}
    whole = {"cells": stored, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"


def literal(value: Any, indent: int = 0) -> str:
    """Plain data as Python source; lines after the first are indented."""
    if len(line := repr(value)) <= 100 - indent:
        return line
    lines = pprint.pformat(value, width=100 - indent, compact=True, sort_dicts=False)
    return textwrap.indent(lines, " " * indent).lstrip()


def points_text(points: float) -> str:
    return f"{points:g} point{'s' * (points != 1)}"


def task_text(exercise: Exercise, givens: Mapping[str, Any], points: Mapping[str, float]) -> str:
    """The statement and the questions. A part that is not in ``points`` is shown as not marked."""
    questions = [
        f"- **`{part.name}`**: {part.question} ({part.form}; "
        + (
            f"{points_text(points[part.name])})"
            if part.name in points
            else "not marked: use it as your own tool)"
        )
        for part in exercise.parts
    ]
    names = ", ".join(f"`given.{name}`" for name in givens)
    data = f"\n\nYour data are in {names}." if names else ""
    return fill(f"{exercise.statement}\n\n" + "\n".join(questions) + data, givens)


def heading(paper: Paper) -> str:
    return paper.title if paper.own else f"{short(paper.lesson)}. {paper.title}"


def handout(
    paper: Paper, exercises: Mapping[str, Exercise], student: str, name: str, copy: Copy, solved: bool = False
) -> str:
    """The notebook to hand out or, if ``solved``, the same with the answers and the worked solutions."""
    who = _plain(f"{name} ({student})" if name else student)
    if solved:
        opening = f"# Key: {heading(paper)}\n\nFor marking the work of **{who}**. Do not hand this file out."
    else:
        opening = (
            f"# Homework{':' * paper.own} {heading(paper)}\n\n"
            f"For **{who}**. The numbers were drawn for you, and the sheet is worth {points_text(paper.possible)}."
            f"\n\n{HOW_TO}"
        )
    cells = [
        markdown(opening, **LOCKED),
        code(_first_cell(paper, student, copy), **LOCKED, jupyter={"source_hidden": True}),
    ]
    for problem in paper.exercises:
        exercise, drawn = exercises[problem.name], copy.exercises[problem.name]
        points = {part.name: part.points for part in problem.parts}
        task = task_text(exercise, drawn.givens, points)
        cells.append(markdown(f"## {problem.number}. {problem.title}\n\n{task}", **LOCKED))
        if solved:
            answers = "; ".join(
                f"`{part.name}` = `{answer}` {part.unit}".rstrip()
                for part, answer in zip(problem.parts, drawn.answers, strict=True)
            )
            cells.append(markdown(f"**Answers.** {answers}\n\n{fill(exercise.solution, drawn.givens)}"))
        work = exercise.code if solved else "\n".join(part.blank for part in exercise.parts)
        start = f"task = sheet.exercise({problem.number})\ngiven = task.given"
        cells.append(code(f"{start}\n\n{work}\n\n{call('task.record', list(points))}", deletable=False))
    return notebook_text(
        [*cells, markdown("## Before you hand in", **LOCKED), code("sheet.missing()", **LOCKED)]
    )


def _first_cell(paper: Paper, student: str, copy: Copy) -> str:
    lines = []
    for problem in paper.exercises:
        drawn = copy.exercises[problem.name]
        forms = {key.name: _form(key) for key in drawn.keys}
        lines += [
            f"        {problem.number}: {{",
            f"            'name': {problem.name!r},",
            f"            'given': {literal(drawn.givens, 21)},",
            f"            'parts': {literal(forms, 21)},",
            "        },",
        ]
    return (
        f"# Run this cell first. It loads your numbers.\n{IMPORTS}\n\nfrom reliability_lessons import coursework\n\n"
        f"sheet = coursework.homework(\n    version={answering.VERSION},\n    student={student!r},\n"
        f"    variant={copy.code!r},\n    exercises={{\n" + "\n".join(lines) + "\n    },\n)\nsheet"
    )


def _form(key: Key) -> list[str]:
    """All that a check of the form needs: the kind, and the symbols or the options."""
    return [key.kind, *(key.probes[0] if key.kind == "formula" else key.probes)]


def _plain(text: str) -> str:
    """A person's name in Markdown, where it must not become a link, a tag or a formula."""
    return re.sub(r"[^\w ().,'-]|_", lambda found: f"&#{ord(found[0])};", text)
