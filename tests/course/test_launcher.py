"""run.py, with the environment's Python replaced by a record of what it was asked to run."""

import importlib.util
import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.support import ROOT


@pytest.fixture
def launcher(tmp_path, monkeypatch):
    for name in ("run.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    spec = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    module.PYTHON.parent.mkdir(parents=True)
    module.PYTHON.touch()
    module.calls = []
    module.python = lambda *arguments, folder=None: module.calls.append((arguments, folder))
    module.subprocess = SimpleNamespace(
        run=lambda *a, **k: SimpleNamespace(returncode=0), CalledProcessError=OSError
    )
    monkeypatch.setattr(os, "environ", dict(os.environ))
    return module


def installs(launcher):
    return sum("install" in arguments for arguments, _ in launcher.calls)


def test_any_command_runs_in_the_users_folder(launcher):
    launcher.main(["grade", "week1", "in.zip"])
    assert launcher.calls[-1] == (("-m", "reliability_lessons", "grade", "week1", "in.zip"), Path.cwd())


def test_a_folder_that_was_moved_and_moved_back_is_installed_again(launcher, tmp_path_factory):
    home, away = launcher.ROOT, shutil.copytree(launcher.ROOT, tmp_path_factory.mktemp("away") / "course")
    for launcher.ROOT, expected in ((home, 1), (home, 1), (away, 2), (home, 3)):
        launcher.main(["lab"])
        assert installs(launcher) == expected


def test_changing_between_commands_installs_each_once(launcher):
    for command in ("lab", "site", "lab", "site"):
        launcher.main([command])
    assert installs(launcher) == 2


@pytest.mark.parametrize(("version", "pinned"), [((3, 11, 0), True), ((3, 14, 9), True), ((3, 15, 0), False)])
def test_a_python_too_new_for_the_tested_versions_gets_the_latest(launcher, version, pinned):
    launcher.sys = SimpleNamespace(version_info=version)
    launcher.main(["lab"])
    assert ("constraints.txt" in launcher.calls[0][0]) == pinned


def test_ctrl_c_during_the_set_up_is_a_message(launcher):
    def interrupted(*arguments, **options):
        raise KeyboardInterrupt

    launcher.PYTHON.unlink()
    launcher.venv = SimpleNamespace(create=interrupted)
    with pytest.raises(SystemExit, match="same command again"):
        launcher.main(["lab"])
