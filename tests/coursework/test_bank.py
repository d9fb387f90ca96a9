"""Every exercise, over 200 seeds: it is well posed, its solution passes, and its mistakes are recognised."""

import json
from dataclasses import asdict
from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp

from reliability_lessons.coursework import bank
from reliability_lessons.coursework.keys import Key, judge

SEEDS = range(200)
EXERCISES = [
    pytest.param(exercise, id=f"{lesson}-{exercise.name}")
    for lesson in bank.lessons()
    for exercise in bank.sheet(lesson).exercises
]


@pytest.mark.parametrize("lesson", bank.lessons())
def test_sheet_is_complete(lesson):
    sheet = bank.sheet(lesson)
    assert sheet.lesson == lesson
    assert (
        len({exercise.name for exercise in sheet.exercises})
        == len(sheet.exercises)
        >= (5 if lesson != "00" else 3)
    )
    for exercise in sheet.exercises:
        names = {part.name for part in exercise.parts}
        assert len(names) == len(exercise.parts) and not names & {"given", "task", "sheet", "np", "sp"}
        assert exercise.hints and exercise.solution and all(part.mistakes for part in exercise.parts)


@pytest.mark.parametrize("exercise", EXERCISES)
def test_exercise(exercise):
    solution, variants = (
        compile(exercise.code, exercise.name, "exec"),
        [exercise.variant(seed) for seed in SEEDS],
    )
    for variant in variants:
        given = SimpleNamespace(**variant.givens)
        work = {"np": np, "sp": sp, "given": given, "print": lambda *_, **__: None}
        exec(solution, work)
        assert "{{ " not in variant.task
        for part, made in zip(exercise.parts, variant.keys, strict=True):
            key = Key(**json.loads(json.dumps(asdict(made), allow_nan=False)))  # as a manifest holds it
            verdict = judge(key, work[part.name])
            assert verdict.status == "right", (variant.givens, part.name, verdict)
            for mistake in part.mistakes:
                response = part.response(mistake.answer, given)
                if part.kind != "choice" or response != key.expected:
                    verdict = judge(key, response)
                    assert verdict.status == "wrong" and verdict.mistake is not None, (
                        variant.givens,
                        part.name,
                    )
                    assert "{{ " not in verdict.message

    assert np.mean([variant.draws for variant in variants]) < 2.5, "most draws are ill posed"
    assert exercise.variant(0).givens == variants[0].givens
    assert len({json.dumps(variant.givens) for variant in variants}) >= 25, (
        "too many students share their numbers"
    )
    for place, part in enumerate(exercise.parts):
        if part.kind == "choice" and callable(part.answer):
            answers = [variant.keys[place].expected for variant in variants]
            assert max(map(answers.count, part.options)) <= 180, f"{part.name} can be guessed"
