"""Set the course up in .venv, then start, use or test it. Needs only Python 3.11 or newer.

python run.py lab [DIR] [options]   open JupyterLab on lesson 0
python run.py COMMAND ...           any command of reliability-lessons, such as assign, grade or fit
python run.py test [pytest args]    run the tests; --no-notebooks leaves the notebooks out
python run.py lint                  run ruff, mypy and import-linter
python run.py build [LESSON ...]    rebuild notebooks from their sources
python run.py site                  build the course as a static site, in site/
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXTRAS = {"test": "[test,site]", "build": "[test]", "lint": "[test,lint]", "site": "[site]"}
# For a later Python, pip would have to compile some of the versions in constraints.txt.
NEWEST_PINNED = (3, 14)


def python(*arguments: str, folder: Path = ROOT) -> None:
    """Run the environment's Python, and stop with its exit code if it fails."""
    process = subprocess.Popen([str(PYTHON), *arguments], cwd=folder)
    while process.returncode is None:
        try:
            process.wait()
        except KeyboardInterrupt:
            continue  # Ctrl+C reaches the child too, and JupyterLab asks before it stops.
    if process.returncode:
        sys.exit(process.returncode)


def install(extras: str) -> None:
    """Install the project, unless this folder and these requirements are installed already."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    version = hashlib.sha256(recipe + bytes(ROOT)).hexdigest()[:16]
    stamp = VENV / f"installed-{version}{extras}"
    if stamp.exists() and PYTHON.exists():
        return
    if not PYTHON.exists() or subprocess.run([PYTHON, "-m", "pip", "-V"], capture_output=True).returncode:
        print(f"Creating {VENV}", flush=True)
        try:
            venv.create(VENV, with_pip=True)
        except subprocess.CalledProcessError:
            sys.exit("This Python cannot make an environment. On Debian or Ubuntu, install python3-venv.")
    for older in VENV.glob("installed-*"):  # This install undoes theirs, as when the folder has been moved.
        if version not in older.name:
            older.unlink()
    print("Installing the packages. The first time takes a few minutes.", flush=True)
    options = ["--quiet", "--disable-pip-version-check", "--prefer-binary"]
    if sys.version_info[:2] <= NEWEST_PINNED:
        options += ["--constraint", "constraints.txt"]
    else:
        print("This Python is newer than the tested libraries, so it gets the latest ones.", flush=True)
    python("-m", "pip", "install", *options, "--editable", f".{extras}")
    stamp.touch()


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The course needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__)
        sys.exit(0 if arguments else 2)
    command, *rest = arguments
    try:
        install(EXTRAS.get(command, ""))
    except KeyboardInterrupt:
        sys.exit("Stopped. Run the same command again to finish the set-up.")
    if command not in EXTRAS:
        # The tests install nbgrader into .venv, and these settings keep its menus out of JupyterLab.
        settings = [str(ROOT / "tools/jupyter"), os.environ.get("JUPYTER_CONFIG_PATH")]
        os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, settings))
        python("-m", "reliability_lessons", *arguments, folder=Path.cwd())
    elif command == "test":
        python("-m", "pytest", "-n", "2", "--dist", "loadscope", *rest)
    elif command in ("build", "site"):
        python("-m", f"tools.{command}", *rest)
    else:
        python("-m", "ruff", "check")
        python("-m", "ruff", "format", "--check")
        python("-m", "mypy")
        python("-c", "from importlinter.cli import lint_imports_command; lint_imports_command()")


if __name__ == "__main__":
    main(sys.argv[1:])
