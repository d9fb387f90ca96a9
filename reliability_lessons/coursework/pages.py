"""A student's feedback page and the class summary: single HTML files with no script, and everything escaped."""

import functools
import itertools
import statistics
from collections import Counter
from typing import Any

import jinja2

from reliability_lessons.coursework import overview
from reliability_lessons.coursework.exercise import fill
from reliability_lessons.coursework.grading import Grade, Graded
from reliability_lessons.coursework.handouts import heading
from reliability_lessons.coursework.inline_text import as_html
from reliability_lessons.coursework.manifest import Manifest

MOST_MISTAKES = 15
# A student reads these in place of the instructor's reasons, which may name a classmate or a classmate's file.
_TOLD = {
    "duplicate": "More than one notebook with your numbers was handed in for one lesson. Only one counts.",
    "other variant": "A file holds answers to numbers that are not yours. Those answers were not marked.",
    "never run": "A notebook has no recorded answers. Run all cells and save before you hand it in.",
    "corrupt": "A file could not be read as a notebook.",
    "oversized": "A file was too large to be marked. Clear any large outputs that you added.",
    "unrecognised": "A notebook is not one of this assignment's.",
    "ignored": "A file is not a notebook. Hand in the .ipynb file itself.",
}


@functools.cache
def _template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__ or ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "points": lambda points: f"{points:g}",
        "percent": lambda share: f"{100 * share:.0f}\u00a0%",
        "question": lambda text, givens: as_html(fill(text, givens)),
        "answer": _answer,
        "heading": heading,
    }
    return environment.get_template(name)


def _answer(answer: Any) -> str:
    if answer is None or isinstance(answer, dict):
        return "–"
    shown = f"{answer:.7g}" if isinstance(answer, float) else str(answer)
    return shown if len(shown) <= 300 else f"{shown[:300]}…"


def feedback(manifest: Manifest, grade: Grade, answers: bool) -> str:
    """Each part with its diagnosis and, if ``answers``, the right answer."""
    exercises = {
        lesson: [list(group) for _, group in itertools.groupby(marks, key=lambda mark: mark.problem.name)]
        for lesson, marks in grade.marks.items()
    }
    return _template("feedback.html").render(
        manifest=manifest,
        grade=grade,
        exercises=exercises,
        variants=manifest.students[grade.student].variants,
        notices=list(dict.fromkeys(_TOLD[item.status] for item in grade.troubles if item.status in _TOLD)),
        answers=answers,
    )


def summary(graded: Graded, feedback_folder: str) -> str:
    """The instructor's page: what needs attention, the hardest exercises and the commonest mistakes."""
    possible = graded.manifest.possible
    points = [grade.points for grade in graded.grades if grade.marks]
    tenths = Counter(min(int(10 * each / possible + 1e-9), 9) for each in points)
    return _template("summary.html").render(
        graded=graded,
        marked=len(points),
        mean=round(statistics.fmean(points), 1) if points else 0,
        median=statistics.median(points) if points else 0,
        tenths=[tenths[tenth] for tenth in range(10)],
        attention=[item for grade in graded.grades for item in grade.troubles] + graded.strays,
        hardest=overview.hardest(graded),
        mistakes=overview.commonest(graded)[:MOST_MISTAKES],
        folder=feedback_folder,
    )
