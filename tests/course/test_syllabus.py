"""The map in lesson 0 and the syllabus agree with each other and with the sittings."""

import itertools
import re

import pytest

from reliability_lessons.coursework import bank
from reliability_lessons.coursework.selection import choose
from tools import lessons

SOURCES = {number: path.read_text(encoding="utf-8") for number, path in lessons.sources().items()}
MANUAL = (lessons.ROOT / "docs/instructors.md").read_text(encoding="utf-8")
WEEKS = re.findall(r"^\| (\d+) \| ([\w, ]+) \| [^|]+ \| (`.+`|a (?:report|memo).*) \|$", MANUAL, flags=re.M)
CORE = {bank.padded(number): int(week) for week, numbers, _ in WEEKS for number in numbers.split(", ")}


def test_the_map_lists_every_sitting_with_its_week():
    listed = re.findall(r"^\| \[.+\]\((\w+)\) \| .+ \| (week \d+|optional) \|$", SOURCES["00"], flags=re.M)
    assert listed == [(n, f"week {CORE[n]}" if n in CORE else "optional") for n in SOURCES if n != "00"]
    assert sorted(set(CORE.values())) == list(range(1, 15))


@pytest.mark.parametrize("number", CORE)
def test_a_core_sitting_builds_only_on_earlier_core_sittings(number):
    needs = re.search(r"\*\*Before you start:\*\*(.*?)\*\*Time:", SOURCES[number], flags=re.S)[1]
    earlier = list(CORE)[: list(CORE).index(number)]
    for link in re.findall(r"\]\((\d\w+)\)", needs):
        assert next(sitting for sitting in SOURCES if sitting.startswith(link)) in earlier


@pytest.mark.parametrize(("week", "numbers", "homework"), WEEKS[:-1])
def test_a_weeks_homework_is_set_by_that_weeks_sittings(week, numbers, homework):
    for chosen in choose(exercises=homework.strip("`")):
        sittings = [n for n in lessons.sittings(chosen.sheet.lesson) if CORE.get(n) == int(week)]
        lines = " ".join(re.search(r"\*\*Exercises:\*\*([^\[]*)", SOURCES[n])[1] for n in sittings)
        assert set(chosen.exercises) <= set(map(int, re.findall(r"\d+", lines)))


@pytest.mark.parametrize("number", list(SOURCES)[1:])
def test_a_sitting_says_whether_it_is_optional(number):
    time = re.search(r"\*\*Time:\*\*.*", SOURCES[number])[0]
    assert ("This sitting is optional." in time) == (number not in CORE)


@pytest.mark.parametrize("order", [list(SOURCES), list(CORE)], ids=["whole course", "core path"])
def test_each_sitting_leads_to_the_next(order):
    for number, following in itertools.pairwise(order):
        assert f"]({following})" in re.search(r"\*\*Next:\*\*.*", SOURCES[number])[0], number
