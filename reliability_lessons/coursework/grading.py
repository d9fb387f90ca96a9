"""Mark a class's submissions against the manifest. No student code runs, and no bad file stops the rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from reliability_lessons._errors import InputError
from reliability_lessons.coursework.keys import Key, Verdict, judge
from reliability_lessons.coursework.manifest import Copy, Manifest, Paper, Problem, Question
from reliability_lessons.coursework.recordings import Recording, codes_in, recordings, tamed
from reliability_lessons.coursework.selection import short
from reliability_lessons.coursework.senders import Senders
from reliability_lessons.coursework.uploads import Upload, printable, uploads

UNREAD = (
    "corrupt",
    "oversized",
    "unrecognised",
)  # A file of these kinds may be any of the student's notebooks.


@dataclass(frozen=True)
class Mark:
    """One part of one student's work. ``answer`` is as recorded, and ``right`` as the key has it."""

    problem: Problem
    question: Question
    answer: Any
    right: str
    verdict: Verdict

    @property
    def points(self) -> float:
        return self.question.points if self.verdict.status == "right" else 0


@dataclass
class Submission:
    """One file's answers to one lesson, or the lack of them. ``student`` and ``lesson`` are empty if unknown."""

    file: str
    student: str
    lesson: str
    status: str
    reason: str = ""
    marks: list[Mark] = field(default_factory=list)
    rank: tuple[bool, bool, float] = (False, False, 0)  # among duplicates, the highest counts

    @property
    def points(self) -> float:
        return sum(mark.points for mark in self.marks)


@dataclass(frozen=True)
class Grade:
    """One student's result. ``marks`` has only the lessons that could be marked."""

    student: str
    name: str
    marks: dict[str, list[Mark]]
    troubles: list[Submission]

    @property
    def points(self) -> float:
        return sum(mark.points for marks in self.marks.values() for mark in marks)

    @property
    def status(self) -> str:
        return (
            "; ".join(dict.fromkeys(item.status for item in self.troubles if item.status != "ignored"))
            or "graded"
        )

    @property
    def reason(self) -> str:
        return " ".join(f"{item.file}: {item.reason}" if item.file else item.reason for item in self.troubles)


@dataclass(frozen=True)
class Graded:
    """A grade for every student, and a row for every file and every missing notebook."""

    manifest: Manifest
    grades: list[Grade]
    submissions: list[Submission]

    @property
    def strays(self) -> list[Submission]:
        """Files that may be somebody's work, but cannot be traced to a student."""
        return [item for item in self.submissions if not item.student and item.status != "ignored"]


def grade(manifest: Manifest, sources: Sequence[Path], skip: Sequence[Path] = ()) -> Graded:
    """``sources`` are folders, zips or single notebooks. ``skip`` are the instructor's own files among them."""
    reader = _Reader(manifest)
    by_student: dict[str, list[Submission]] = {student: [] for student in (*manifest.students, "")}
    for source in sources:
        # With several sources, a late file may have the same path as the one that it replaces.
        prefix = printable(f"{source.as_posix()}: ") if len(sources) > 1 else ""
        for submission in (item for upload in uploads(source, skip) for item in reader.read(upload)):
            submission.file = prefix + submission.file
            by_student[submission.student].append(submission)
    if not any(by_student.values()):
        raise InputError(
            f"There are no files in {', '.join(map(str, sources))}. Give the submissions' folder or zip."
        )
    strays = sum(item.status != "ignored" for item in by_student[""])
    grades = [_settle(manifest, student, by_student[student], strays) for student in manifest.students]
    return Graded(manifest, grades, [item for items in by_student.values() for item in items])


class _Reader:
    def __init__(self, manifest: Manifest) -> None:
        self._manifest, self._senders = manifest, Senders(manifest)
        self._issued = {
            student.variants[paper.lesson].code: (key, paper)
            for key, student in manifest.students.items()
            for paper in manifest.sheets
        }

    def read(self, upload: Upload) -> Iterator[Submission]:
        """One submission for each variant that the file holds, or one that says why there is none."""
        status, reason, found = upload.status, upload.reason, {}
        mentioned = codes_in(upload.content)
        if not status:
            try:
                found = recordings(upload.content)
            except InputError as error:
                meant = mentioned or ".ipynb" in upload.name.rpartition("/")[2].lower()
                status, reason = ("corrupt", str(error)) if meant else ("ignored", "It is not a notebook.")
        codes = [code for code in found or mentioned if code in self._issued]
        # If cells were pasted from another notebook, the file is still that of its first cell's variant.
        known = [self._issued[code][0] for code in (*mentioned, *codes) if code in self._issued]
        owner = known[0] if known else None
        sender = self._senders.of(upload.name, owner)
        student = sender or owner or ""
        if not codes and not status:
            status, reason = (
                "unrecognised",
                "It is not a homework notebook: perhaps a lesson or its practice sheet.",
            )
            if mentioned or found:
                reason = "Its variant belongs to another assignment."
        if status:
            lesson = self._issued[codes[0]][1].lesson if codes else ""
            yield Submission(upload.name, student, lesson, status, reason)
            return
        for code in codes:
            holder, paper = self._issued[code]
            where = upload.name, student, paper.lesson
            if holder != student:
                yield Submission(*where, "other variant", f"It carries the variant of student {holder}.")
            elif code not in found:
                yield Submission(
                    *where, "never run", "It has no recorded answers: it was not run, or not saved."
                )
            else:
                marks = _marks(paper, self._manifest.students[student].variants[paper.lesson], found[code])
                answered = any(mark.answer is not None for mark in marks)
                yield Submission(
                    *where, "graded", "", marks, (answered, sender is not None, found[code].time)
                )


def _marks(paper: Paper, copy: Copy, recording: Recording) -> list[Mark]:
    marks = []
    for problem in paper.exercises:
        drawn = copy.exercises[problem.name]
        for question, key, right in zip(problem.parts, drawn.keys, drawn.answers, strict=True):
            answer = tamed(recording.answers.get((problem.name, question.name)))
            verdict = _verdict(key, answer, ran=(problem.name, question.name) in recording.answers)
            marks.append(Mark(problem, question, answer, right, verdict))
    return marks


def _verdict(key: Key, answer: Any, ran: bool) -> Verdict:
    """The verdict of practice, worded for work that can no longer be changed."""
    if not ran:
        return Verdict("blank", "Nothing was recorded: the cell was not run, or it stopped with an error.")
    if isinstance(answer, dict):
        return Verdict("malformed", answer["malformed"])
    verdict = judge(key, answer)
    if verdict.status in ("right", "blank"):
        return Verdict(verdict.status, "Right." if verdict.status == "right" else "Not answered.")
    message = verdict.message.removeprefix("Not yet. ").replace(", or take a hint", "")
    return Verdict(verdict.status, message, verdict.mistake)


def _settle(manifest: Manifest, student: str, submissions: list[Submission], strays: int) -> Grade:
    """Choose among duplicates, and add a row to ``submissions`` for each notebook that is missing."""
    marks, missing = {}, []
    for paper in manifest.sheets:
        handed_in = [item for item in submissions if item.lesson == paper.lesson]
        if usable := [item for item in handed_in if item.marks]:
            counted = max(usable, key=lambda item: item.rank)
            marks[paper.lesson] = counted.marks
            instead = f"{counted.file} counts instead, with {counted.points:g}."
            for item in handed_in:
                if item is not counted and item.status in ("graded", "never run"):
                    worth = f"would score {item.points:g}" if item.marks else "was never run"
                    item.status, item.reason = "duplicate", f"It {worth}, and {instead}"
        elif not handed_in:
            missing.append(paper.lesson)
    if len(missing) > sum(not item.lesson and item.status in UNREAD for item in submissions):
        hint = " It may be among the files traced to nobody." * bool(strays)
        submissions += [
            Submission(
                "", student, lesson, "missing", f"No notebook was found for lesson {short(lesson)}.{hint}"
            )
            for lesson in missing
        ]
    unremarkable = ("graded",) if missing else ("graded", "ignored")
    troubles = [item for item in submissions if item.status not in unremarkable]
    return Grade(student, manifest.students[student].name, marks, troubles)
