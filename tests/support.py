"""Helpers that several test modules share."""

import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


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
