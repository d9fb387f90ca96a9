"""A short check with Windows CPython under Wine: the launcher, JupyterLab, the commands and nbval."""

import os
import shutil
import subprocess

import pytest

from tests.support import ROOT, need_chromium, run, shared
from tools.lab import started

pytestmark = pytest.mark.release
SHORT = ["tests/cli/test_coursework.py", "notebooks/00_start_here.ipynb"]


@pytest.fixture
def checkout(tmp_path):
    """A copy, because run.py makes a .venv beside itself."""
    left_out = shutil.ignore_patterns(".*", "__pycache__", "site", "reliability-course")
    return shutil.copytree(ROOT, tmp_path / "checkout", ignore=left_out)


@pytest.fixture
def python(checkout, tmp_path, monkeypatch):
    # Compiling at each start is slow under Wine.
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    script, folder = shared("tools/windows-python"), tmp_path / "windows"
    laid = subprocess.run([script, folder], cwd=checkout, capture_output=True, errors="replace", timeout=900)
    if laid.returncode:
        pytest.skip(f"Windows was not tested: its Python could not be laid out. {laid.stderr[-300:]}")
    # Wine 8 lacks CopyFile2, which shutil would call while pip builds the project.
    library = folder / "cp312/Lib/shutil.py"
    library.write_bytes(library.read_bytes().replace(b'hasattr(_winapi, "CopyFile2")', b"False"))
    yield folder / "python"
    subprocess.run(["wineserver", "-k"], env={**os.environ, "WINEPREFIX": str(folder / "prefix")})


def test_the_course_works_on_windows(python, checkout, tmp_path):
    need_chromium()
    (checkout / "журнал.csv").write_text("Наработка, ч\n310,5\n420\n640\n", encoding="cp1251")
    printed = run(python, "run.py", "fit", "журнал.csv", "--law", "exponential", folder=checkout)
    assert "журнал.csv" in printed and "Наработка, ч" in printed

    with started(tmp_path, [python, "run.py"], cwd=checkout) as lab:
        lab.run_all()
        cell = lab.replace("task.hint()", "import sys; print(sys.executable)")
        assert r"checkout\.venv\Scripts\python.exe" in cell.inner_text()

    run(python, "-m", "pytest", "-q", *SHORT, folder=checkout)
