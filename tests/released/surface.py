"""What a program can see of the package, as JSON. The same script describes the released package and today's.

``python surface.py RELEASED_CHECKOUT EMPTY_FOLDER`` describes whichever package Python imports. The checkout
only says what to look at: its ``__all__`` lists, notebooks, docs and worked examples.
"""

import ast
import contextlib
import inspect
import io
import json
import pkgutil
import re
import sys
from functools import cached_property
from pathlib import Path

import typer

import reliability_lessons
from reliability_lessons import book, cli

PACKAGE = "reliability_lessons"
MISSING = object()


def exported_names(checkout):
    for path in (checkout / PACKAGE).rglob("*.py"):
        module = ".".join(path.relative_to(checkout).with_suffix("").parts).removesuffix(".__init__")
        if found := re.search(r"^__all__ = (\[.*?\])", path.read_text("utf-8"), flags=re.M | re.S):
            yield from (f"{module}.{name}" for name in ast.literal_eval(found[1]))


def programs(checkout):
    """The code of each notebook and of each page of the docs."""
    for path in checkout.rglob("*.ipynb"):
        cells = json.loads(path.read_text("utf-8"))["cells"]
        yield "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    for path in [checkout / "README.md", *checkout.glob("docs/*.md")]:
        yield "\n".join(re.findall(r"```python\n(.*?)```", path.read_text("utf-8"), flags=re.S))


def used_names(code):
    """What the code imports from the package, and what it reaches through those names."""
    nodes = list(ast.walk(ast.parse(code)))
    imported = {
        alias.asname or alias.name: f"{node.module}.{alias.name}"
        for node in nodes
        if isinstance(node, ast.ImportFrom) and node.module.startswith(PACKAGE)
        for alias in node.names
    }
    yield from imported.values()
    for node in nodes:
        if isinstance(node, ast.Attribute) and re.fullmatch(r"[\w.]+", dotted := ast.unparse(node)):
            first, _, rest = dotted.partition(".")
            if first in imported:
                yield f"{imported[first]}.{rest}"


def is_our_class(thing):
    return inspect.isclass(thing) and thing.__module__.startswith(PACKAGE)


def parameters(thing):
    """Each parameter's name and kind, and whether it must be given. None for what is not called."""
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return None
    return [
        {"name": p.name, "kind": p.kind.name, "required": p.default is p.empty and "VAR" not in p.kind.name}
        for p in inspect.signature(thing).parameters.values()
    ]


def attributes(cls):
    """The public methods, properties and fields of a class, and what its methods store on ``self``."""
    names = set()
    for base in filter(is_our_class, cls.__mro__):
        names |= {*vars(base), *inspect.get_annotations(base)}
        for method in filter(inspect.isfunction, vars(base).values()):
            file = method.__code__.co_filename
            # From 3.14 on, Python adds a function for the annotations, whose source is the class itself.
            if file.endswith(".py") and PACKAGE in file and method.__name__ != "__annotate__":
                for node in ast.walk(ast.parse("if True:\n" + inspect.getsource(method))):
                    stored = isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
                    if stored and ast.unparse(node.value) == "self":
                        names.add(node.attr)
    return {name: getattr(cls, name, None) for name in names if not name.startswith("_")}


def result_class(thing):
    """The class that a function or a property says it returns, if it is one of the package's."""
    if isinstance(thing, property | cached_property):
        thing = thing.fget if isinstance(thing, property) else thing.func
    if not inspect.isfunction(thing):
        return None
    result = thing.__annotations__.get("return")
    result = thing.__globals__.get(result) if isinstance(result, str) else result
    return result if is_our_class(result) else None


def described(name, thing, depth=2):
    """The name with its parameters, then the attributes of the class that it is or that it returns."""
    yield name, parameters(thing)
    cls, joint = (thing, ".") if is_our_class(thing) else (result_class(thing), "().")
    if cls and depth:
        for attribute, member in attributes(cls).items():
            yield from described(name + joint + attribute, member, depth - 1)


def names(checkout):
    wanted = {*exported_names(checkout), *(name for code in programs(checkout) for name in used_names(code))}
    found = {}
    for name in wanted:
        with contextlib.suppress(ImportError, AttributeError):
            found |= described(name, resolved(name))
    return found


def resolved(name):
    """An attribute comes before a module of the same name, as it does in ``from package import name``."""
    parent, _, last = name.rpartition(".")
    found = getattr(resolved(parent), last, MISSING) if parent else MISSING
    return pkgutil.resolve_name(name) if found is MISSING else found


def options():
    """Each command's arguments by position and options by spelling, and whether they must be given."""
    top, found = typer.main.get_command(cli.app), {}
    for name, command in {"": top, **top.commands}.items():
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        found[name] = {f"argument {place}": p.required for place, p in enumerate(arguments, 1)}
        for p in command.params:
            if p.param_type_name == "option":
                value = "" if p.is_flag else " VALUE"
                found[name] |= {spelling + value: p.required for spelling in (*p.opts, *p.secondary_opts)}
    return found


def key_paths(value, path=""):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from key_paths(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from key_paths(item, f"{path}[]")


def json_keys(checkout, folder):
    catalogue = (checkout / "notebooks/data/synthetic-catalogue.csv").read_text("utf-8").splitlines()
    (folder / "parts.csv").write_text("\n".join(catalogue[:6]), "utf-8")
    lives = [f"{hours},{'F' if hours < 900 else 'S'}" for hours in range(400, 1100, 50)]
    (folder / "log.csv").write_text("\n".join(["time,status", *lives]), "utf-8")
    (folder / "roster.csv").write_text("student,name\n1,Ann\n2,Bob\n", "utf-8")
    (folder / "stray.ipynb").write_text("not a notebook", "utf-8")
    kit = ["kit", "parts.csv", "--hours-per-year", "1800", "--target", "0.9"]
    runs = {
        "init": ["init", "course"],
        "audit": ["audit", "2"],
        "fit": ["fit", "log.csv", "--law", "weibull", "--cost-planned", "1", "--cost-failure", "9"],
        "kit": [*kit, "--fleet", "5", "--period-months", "12"],
        "kit --base": [*kit, "--base", "north:3:2", "--base", "south:2:4"],
        "assign": ["assign", "roster.csv", "--exercises", "0.1", "--out", "week"],
        "grade": ["grade", "week", "week/students/1", "stray.ipynb"],
        "export-nbgrader": ["export-nbgrader", "--exercises", "0.1", "--out", "nbgrader"],
    }
    found = {}
    for name, arguments in runs.items():
        with contextlib.chdir(folder), contextlib.redirect_stdout(io.StringIO()) as printed:
            cli.app([*map(str, arguments), "--json"], standalone_mode=False)
        found[name] = sorted(set(key_paths(json.loads(printed.getvalue()))))
    return found


def printed_numbers(checkout):
    found = {}
    for path in (checkout / PACKAGE / "book/data").glob("*.json"):
        chapter = json.loads(path.read_text("utf-8"))
        found |= {f"inputs of {case['id']}": book.inputs(case["id"]) for case in chapter["cases"]}
    for name in book.tables():
        found[f"table {name}"] = book.table(name).to_json(orient="split")
        found[f"table {name}, corrected"] = book.table(name, corrected=True).to_json(orient="split")
    return found


if __name__ == "__main__":
    checkout, folder = map(Path, sys.argv[1:])
    surface = {
        "package": reliability_lessons.__file__,
        "names": names(checkout),
        "options": options(),
        "json keys": json_keys(checkout, folder),
        "book": printed_numbers(checkout),
    }
    print(json.dumps(surface))
