"""Slow checks of what users get: fresh installs outside the checkout, and the site."""

import os
import sys
import venv
import zipfile

import pytest
import yaml
from playwright.sync_api import expect, sync_playwright

from tests.support import ROOT, need_chromium, run
from tools import oldest
from tools.lab import QUIET, chromium, started

pytestmark = pytest.mark.release
LESSONS = sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))
SOLUTIONS = "exercises/solutions/03_laws_and_field_data.ipynb"


@pytest.fixture
def wheel(tmp_path):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT, folder=tmp_path)
    return next(tmp_path.glob("*.whl"))


def fresh_environment(folder):
    venv.create(folder / "env", with_pip=True)
    return folder / "env" / ("Scripts" if os.name == "nt" else "bin")


def start_and_run(folder, scripts, notebooks):
    with started(folder, [scripts / "reliability-lessons"], cwd=folder) as lab:
        assert sorted(path.name for path in (lab.folder / "notebooks").glob("*.ipynb")) == LESSONS
        lab.run_all()
        cell = lab.replace("task.hint()", "print(life.__file__)")
        expect(cell).to_contain_text(str(folder / "env"))
        for path in notebooks:
            lab.open(path)
            lab.run_all()


def test_wheel_runs_every_lesson_with_the_oldest_libraries(wheel, tmp_path):
    """The other tests use the newest, from constraints.txt."""
    need_chromium()
    scripts = fresh_environment(tmp_path)
    (tmp_path / "oldest.txt").write_text(oldest.constraints())
    run(scripts / "python", "-m", "pip", "install", "--constraint", "oldest.txt", wheel, folder=tmp_path)
    start_and_run(tmp_path, scripts, [*(f"notebooks/{name}" for name in LESSONS[1:]), SOLUTIONS])


def test_git_address_installs_the_wheels_files_and_starts(wheel, tmp_path):
    need_chromium()
    scripts, options = fresh_environment(tmp_path), ("--constraint", ROOT / "constraints.txt")
    run(scripts / "python", "-m", "pip", "install", *options, f"git+{ROOT.as_uri()}", folder=tmp_path)
    libraries = next((tmp_path / "env").rglob("site-packages"))
    packed = zipfile.ZipFile(wheel)
    for name in packed.namelist():
        if name.startswith("reliability_lessons/"):
            assert (libraries / name).read_bytes() == packed.read(name), f"{name} is not as committed"
    start_and_run(tmp_path, scripts, ["notebooks/17c_capstone.ipynb", SOLUTIONS])


def test_pip_part_of_the_conda_environment(tmp_path):
    environment = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))
    words = " ".join(environment["dependencies"][-1]["pip"]).split()
    scripts = fresh_environment(tmp_path)
    run(scripts / "python", "-m", "pip", "install", *words, folder=ROOT)
    assert '"agrees"' in run(scripts / "reliability-lessons", "audit", "--json", folder=tmp_path)


def test_site_builds_and_works_from_disk(tmp_path):
    need_chromium()
    run(sys.executable, "-m", "tools.site", tmp_path, folder=ROOT)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium(), args=QUIET).new_page(offline=True)
        outside = []
        page.on("request", lambda request: request.url.startswith("http") and outside.append(request.url))
        for name in [*(f"notebooks/{name.removesuffix('.ipynb')}" for name in LESSONS), "reference/glossary"]:
            page.goto((tmp_path / f"{name}.html").as_uri())
            page.evaluate("MathJax.startup.promise")
            assert page.locator("mjx-container").count() and not page.locator("mjx-merror").count(), name
        for name in ["notebooks/00_start_here", "exercises/04_structures", SOLUTIONS.removesuffix(".ipynb")]:
            page.goto((tmp_path / f"{name}.html").as_uri())
            address = page.get_by_role("link", name="Run this in your browser").evaluate("link => link.href")
            assert address == f"{(tmp_path / 'lite/lab/index.html').as_uri()}?path={name}.ipynb"
            assert (tmp_path / f"lite/files/{name}.ipynb").exists()
        page.goto((tmp_path / "notebooks/03a_counting_failures.html").as_uri())
        folded = page.locator(".cell", has_text="teaching.result(").first
        expect(folded.locator(".cell_input")).to_be_hidden()
        expect(folded.locator("blockquote")).to_contain_text("Holds if:")
        folded.locator("summary").click()
        expect(folded.locator(".cell_input")).to_be_visible()
        page.goto((tmp_path / "search.html").as_uri() + "?q=PMP")
        expect(page.locator("#search-results")).to_contain_text("Choosing a distribution", timeout=30_000)
        assert outside == []
