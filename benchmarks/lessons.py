"""Each lesson's Run All and each explorer's redraw: ``python -m benchmarks.lessons [LESSON ...]``.

Run All includes starting the kernel and importing the libraries. A redraw is timed in the kernel, from a
control's change to the finished picture, as the best of three at the explorer's first setting.
"""

import json
import sys
import time

import nbformat
from nbformat.v4 import new_code_cell

from tools.build import ROOT, execute

REDRAWS = """
import gc as _gc, timeit as _timeit
from reliability_lessons.teaching.explorer import Explorer as _Explorer
_found = [item for item in _gc.get_objects() if type(item) is _Explorer]
_start = _timeit.default_timer()
_times = [min(_timeit.repeat(item._redraw, number=1, repeat=3)) for item in _found]
print([_timeit.default_timer() - _start, *_times])
"""


def main(lessons: list[str]) -> None:
    print("| Lesson | Run All, s | Redraws, s |\n|---|---|---|")
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        if path.name.startswith(tuple(lessons or [""])):
            notebook = nbformat.read(path, as_version=4)
            notebook.cells.append(new_code_cell(REDRAWS))
            start = time.perf_counter()
            extra, *redraws = json.loads(execute(notebook, path.parent).cells[-1].outputs[0].text)
            seconds, each = time.perf_counter() - start - extra, ", ".join(f"{x:.2f}" for x in redraws)
            print(f"| {path.stem.partition('_')[0].removeprefix('0')} | {seconds:.1f} | {each} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
