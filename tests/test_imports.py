"""Importing one model package loads no other, and nothing heavy."""

import importlib
import subprocess
import sys

import pytest

MODELS = ["life", "systems", "design", "maintainability", "maintenance", "trials", "spares"]


@pytest.mark.parametrize("name", MODELS)
def test_a_model_package_loads_alone(name):
    code = f"import sys; from reliability_lessons import {name}; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    others = [f"reliability_lessons.{other}" for other in MODELS if other != name]
    assert not {*others, "sympy", "pandas", "matplotlib", "ipywidgets"} & set(loaded)


@pytest.mark.parametrize("name", [*MODELS, "book", "files", "teaching", "coursework"])
def test_public_names_are_documented(name):
    package = importlib.import_module(f"reliability_lessons.{name}")
    assert [item for item in package.__all__ if not getattr(package, item).__doc__] == []
