"""Who handed a file in, as far as its path says.

The notebook tells whose *numbers* it holds. Only the path, which a learning platform writes, can tell who sent
it, and so show a copy. A wrong guess here would accuse somebody, so weak evidence counts for nothing.
"""

import itertools
import re
import unicodedata
from collections.abc import Iterator
from pathlib import PurePosixPath

from reliability_lessons.coursework.folder_names import folded
from reliability_lessons.coursework.manifest import Manifest
from reliability_lessons.coursework.selection import short

# Numbers that look like ids but are not: Moodle's and Blackboard's own, and the "(2)" of a second download.
_NOISE = re.compile(r"_\d+_assignsubmission_\w*|_attempt_[\d-]+|\(\d{1,2}\)")
_LONGEST_RUN = 8  # words that one name or id may span
_SHORTEST = 5  # characters of an id that counts in the middle of a name, where "2" or "ann" could be chance


def _words(text: str) -> list[str]:
    """Lower-case words without their accents, which platforms drop from file names."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", bare)


class Senders:
    """Looks a path up in the roster, in a time that does not grow with the class."""

    def __init__(self, manifest: Manifest) -> None:
        self._exact = {folded(key): key for key in manifest.students}
        self._ours = re.compile(
            "|".join(re.escape(paper.file.removesuffix(".ipynb")) for paper in manifest.sheets)
        )
        self._lessons = {label for paper in manifest.sheets for label in (paper.lesson, short(paper.lesson))}
        self._ids: dict[str, set[str]] = {}
        self._names: dict[str, set[str]] = {}
        for key, student in manifest.students.items():
            self._ids.setdefault(" ".join(_words(key)), set()).add(key)
            words = _words(student.name)[:_LONGEST_RUN]
            # Any order, since platforms differ; and any two words of a longer name, which may lose its patronymic.
            turns = [words[i:] + words[:i] for i in range(len(words))]
            for spelling in (*turns, *itertools.permutations(words, 2)):
                if len(spelling) == len(words) or min(map(len, spelling)) > 2:
                    self._names.setdefault("".join(spelling), set()).add(key)

    def of(self, path: str, owner: str | None) -> str | None:
        """The sender's id, or None. ``owner`` holds the notebook's variant, and wins among namesakes."""
        *folders, file = path.split("/")
        possible: set[str] = set()
        for found in self._evidence(folders, PurePosixPath(file).stem):
            possible = (possible & found or possible) if possible else found
            if len(possible) == 1:
                return next(iter(possible))
        return owner if owner in possible else None

    def _evidence(self, folders: list[str], stem: str) -> Iterator[set[str]]:
        """The strongest first. Platforms put the sender first, and what follows is the student's own choice."""
        numbered = []  # A folder named 3 may be a week's or a group's, so it yields to those within it.
        for folder in folders:
            if (key := self._exact.get(folded(folder))) is None:
                yield from self._mentioned(folder, is_file=False)
            elif key.isdigit() and len(key) < _SHORTEST:
                numbered.append({key})
            else:
                yield {key}
        yield from reversed(numbered)
        if (key := self._exact.get(folded(stem))) and key not in self._lessons:
            yield {key}
        yield from self._mentioned(stem, is_file=True)

    def _mentioned(self, name: str, is_file: bool) -> Iterator[set[str]]:
        """The students whom each run of words could mean, from left to right and the longest run first."""
        words = _words(_NOISE.sub(" ", self._ours.sub(" homework ", name[:300])))
        for start in range(len(words)):
            for end in range(min(len(words), start + _LONGEST_RUN), start, -1):
                spaced, joined = " ".join(words[start:end]), "".join(words[start:end])
                leads = start == 0 and (is_file or not joined.isdigit()) and joined not in self._lessons
                if (len(joined) >= _SHORTEST or leads) and (
                    found := self._ids.get(spaced) or self._names.get(joined)
                ):
                    yield found
                    break
