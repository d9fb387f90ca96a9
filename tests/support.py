"""Helpers that several test modules share."""

import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tools.lab import chromium

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "fc29e09"


def shared(name):
    """A file of the material that lies beside the maintainers' checkout. Skips the test without it."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"{name} is not beside this checkout")
    return path


def public_data(name):
    """A classic data set with published answers; their licences keep them out of the repository."""
    sets = json.loads(shared("checks/public-data.json").read_text(encoding="utf-8"))
    return next(entry for entry in sets if entry["id"] == name)


def need_chromium():
    """Skip the test on a machine without the browser, except in CI."""
    try:
        chromium()
    except FileNotFoundError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


def run(*command, folder, environment=None):
    """Run a program, which must succeed, and return what it printed."""
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", errors="replace"
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def released_checkout(folder):
    """Unpack the released commit into the folder. Without git or its history the test skips, except in CI."""
    command = ["git", "archive", "--format=zip", RELEASE]
    try:
        packed = subprocess.run(command, cwd=ROOT, capture_output=True, check=True)
    except (FileNotFoundError, subprocess.CalledProcessError):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"git cannot give commit {RELEASE} here")
    zipfile.ZipFile(io.BytesIO(packed.stdout)).extractall(folder)
    return folder


def run_released(checkout, *arguments):
    """Run Python with the released package in place of today's, and return what it printed."""
    environment = {**os.environ, "PYTHONPATH": str(checkout), "PYTHONUTF8": "1"}
    return run(sys.executable, *map(str, arguments), folder=checkout, environment=environment)
