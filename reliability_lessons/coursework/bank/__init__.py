"""The exercise bank: one module ``lessonNN`` for each lesson, holding its ``SHEET``."""

import importlib
import pkgutil
import re

from reliability_lessons._errors import InputError
from reliability_lessons.coursework.exercise import Sheet


def lessons() -> list[str]:
    """The lessons that have exercises, as in file names: 00, 02, 09a."""
    modules = (module.name for module in pkgutil.iter_modules(__path__))
    return sorted(name.removeprefix("lesson") for name in modules if name.startswith("lesson"))


def padded(lesson: int | str) -> str:
    """A lesson's number as in file names: 3 becomes 03, and 9a becomes 09a."""
    return re.sub(r"^(\d)(?!\d)", r"0\1", str(lesson).strip().lower())


def sheet(lesson: int | str) -> Sheet:
    """The exercises of a lesson such as 3, "03" or "9a"."""
    name = padded(lesson)
    if name not in lessons():
        raise InputError(f"Lesson {lesson!r} has no exercises. These have: {', '.join(lessons())}.")
    return importlib.import_module(f"{__name__}.lesson{name}").SHEET
