import hashlib
import json

import pytest

from reliability_lessons import InputError
from reliability_lessons.files.work_folder import RECORD, copy_course
from tests.support import ROOT

LESSON, EXERCISE = "notebooks/00_start_here.ipynb", "exercises/00_start_here.ipynb"


def test_edits_survive_and_deleted_files_return(tmp_path):
    assert {LESSON, EXERCISE} <= set(copy_course(tmp_path).added)
    assert not (tmp_path / "notebooks/source").exists()
    (tmp_path / EXERCISE).write_bytes(b"my work")
    (tmp_path / LESSON).unlink()
    for added in ([LESSON], []):
        again = copy_course(tmp_path)
        assert (again.kept, again.added, again.updated) == ([EXERCISE], added, [])
    assert (tmp_path / EXERCISE).read_bytes() == b"my work"


def test_a_version_1_folder_gets_updates_of_untouched_files_only(tmp_path):
    for name, content in ((LESSON, b"old"), (EXERCISE, b"old, then edited")):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_bytes(content)
    record = {"version": 1, "files": dict.fromkeys([LESSON, EXERCISE], hashlib.sha256(b"old").hexdigest())}
    (tmp_path / RECORD).write_text(json.dumps(record), encoding="utf-8")
    copied = copy_course(tmp_path)
    assert (copied.updated, copied.kept) == ([LESSON], [EXERCISE])
    assert (tmp_path / LESSON).read_bytes() == (ROOT / LESSON).read_bytes()


def test_a_damaged_record_costs_no_work(tmp_path):
    copy_course(tmp_path)
    (tmp_path / RECORD).write_bytes(b"[\xff")
    (tmp_path / LESSON).write_bytes(b"my work")
    assert copy_course(tmp_path).kept == [LESSON]


def test_a_folder_of_a_newer_release_is_left_alone(tmp_path):
    (tmp_path / RECORD).write_text('{"version": 2, "files": {}}', encoding="utf-8")
    with pytest.raises(InputError, match="newer release"):
        copy_course(tmp_path)
