"""``reliability-lessons init`` and ``lab``."""

import os
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from reliability_lessons import InputError
from reliability_lessons.cli.output import AsJson, print_json

if TYPE_CHECKING:
    from reliability_lessons.files.work_folder import Copied

DEFAULT_FOLDER = Path("reliability-course")
FIRST_LESSON = "notebooks/00_start_here.ipynb"


def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="The work folder.")] = DEFAULT_FOLDER,
    as_json: AsJson = False,
) -> None:
    """Copy the lessons and exercises to a work folder, or bring one up to date. Edited files always stay."""
    from reliability_lessons.files.work_folder import copy_course

    copied = copy_course(folder)
    if as_json:
        print_json({"folder": str(folder.resolve()), **vars(copied)})
    else:
        _report(folder, copied)


def _report(folder: Path, copied: "Copied") -> None:
    print(f"The course is in {folder.resolve()}")
    counts = {
        what: len(getattr(copied, what)) for what in ("added", "updated", "unchanged", "kept", "removed")
    }
    print("Files: " + ", ".join(f"{count} {what}" for what, count in counts.items() if count))
    if len(copied.added) < sum(counts.values()):  # In a new folder, everything is new.
        _list("New notebooks:", [name for name in copied.added if name.endswith(".ipynb")])
    _list("Removed, because the course no longer has them and you had not changed them:", copied.removed)
    _list(
        "Kept, because you changed them, although the course no longer has them:",
        [f"{name} (now see {', '.join(new)})" if new else name for name, new in copied.superseded.items()],
    )
    _list(
        "Kept as you left them (rename or delete one to get a fresh copy):",
        [name for name in copied.kept if name not in copied.superseded],
    )


def _list(heading: str, lines: list[str]) -> None:
    if lines:
        print(heading, *lines, sep="\n  ")


def lab(
    arguments: Annotated[
        list[str] | None,
        typer.Argument(metavar="[DIR] [JUPYTERLAB OPTIONS]", help="The work folder comes first."),
    ] = None,
) -> None:
    """Run init, then open JupyterLab on lesson 0."""
    from reliability_lessons.files.work_folder import copy_course

    options = list(arguments or [])
    folder = Path(options.pop(0)) if options and not options[0].startswith("-") else DEFAULT_FOLDER
    options = jupyter_options(folder.resolve(), options)
    copied = copy_course(folder)
    _report(folder, copied)
    sys.stdout.flush()

    # The kernel must be this environment's Python, whatever other kernels the user has registered.
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    _put_first("JUPYTER_PATH", Path(sys.prefix, "share", "jupyter"))
    _put_first("PATH", Path(sys.executable).parent)
    _put_first("JUPYTER_CONFIG_PATH", Path(__file__).with_name("jupyter"))  # no prompt about news
    _trust([folder / name for name in (*copied.added, *copied.updated, *copied.unchanged)])

    from jupyterlab.labapp import LabApp

    sys.argv[1:] = options
    LabApp.launch_instance(options)


def _put_first(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))


def _trust(paths: list[Path]) -> None:
    """Sign the untouched notebooks: JupyterLab hides the diagrams of an unsigned one until it is run."""
    import nbformat
    from nbformat.sign import NotebookNotary

    notary = NotebookNotary()
    Path(notary.data_dir).mkdir(parents=True, exist_ok=True)  # nbformat 5.10.0 does not make it for its key.
    for path in paths:
        if path.suffix == ".ipynb":
            notary.sign(nbformat.read(path, as_version=4))
    notary.store.close()


def jupyter_options(folder: Path, given: list[str]) -> list[str]:
    """Our settings, then the user's. Those that would open the server to other people are refused."""
    named = {}
    for word, following in zip(given, [*given[1:], ""], strict=False):
        if found := re.fullmatch(r"--?(?:\w+\.)?([\w-]+)(?:=(.*))?", word, flags=re.DOTALL):
            named[found[1].replace("-", "_")] = (following if found[2] is None else found[2]).strip("'\"")
    if named.get("ip", "localhost") not in ("localhost", "127.0.0.1", "::1"):
        raise InputError(f"--ip={named['ip']} would let other machines in. To serve a class, use JupyterHub.")
    if named.get("token", os.environ.get("JUPYTER_TOKEN")) == "":
        raise InputError("An empty token would let any local program run code as you. Leave the token on.")
    if "notebook_dir" in named:
        raise InputError("Give the work folder first, as in: lab DIR --no-browser.")
    ours = {
        "ServerApp.ip": "127.0.0.1",
        "ServerApp.root_dir": str(folder),
        "LabApp.default_url": f"/lab/tree/{FIRST_LESSON}",
        "LabApp.news_url": "None",
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "LabApp.extension_manager": "readonly",
    }
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in most containers
        ours["ServerApp.allow_root"] = "True"
    return [f"--{key}={value}" for key, value in ours.items() if key.split(".")[1] not in named] + given
