"""The figure style as a notebook applies it, and the text form that lets nbval notice a changed plot."""

from collections.abc import Iterator
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reliability_lessons.reports.style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, STYLE
from reliability_lessons.teaching import _tables

__all__ = ["BLUE", "GREEN", "GREY", "ORANGE", "PURPLE", "RED", "SKY", "STYLE", "setup", "summary"]


def setup() -> None:
    """Apply the course's style to figures, numbers and formulas. Each lesson calls this in its first cell."""
    import matplotlib.pyplot as plt
    from IPython.core.getipython import get_ipython

    if shell := get_ipython():  # In a script, this would open a window.
        plt.close(plt.figure())  # The inline backend starts on first use, and would then undo what follows.
    mpl.rcParams.update(STYLE)
    np.set_printoptions(precision=4, suppress=True, legacy="1.25")
    _tables.style()
    if shell and shell.display_formatter:
        plain = shell.display_formatter.formatters["text/plain"]
        plain.float_precision = "%.6g"
        plain.for_type(Figure, lambda figure, printer, _: printer.text(summary(figure)))
        shell.display_formatter.formatters["text/latex"].for_type("sympy.core.basic.Basic", _formula)


def _formula(expression: object) -> str:
    from reliability_lessons.teaching._typeset import computed

    return rf"$\displaystyle {computed(expression)}$"


def summary(figure: Figure) -> str:
    """A figure's labels and a rounded digest of what is drawn in it. It changes when the picture does."""
    lines = [f"Figure: {figure.get_suptitle()}".strip()]
    for axes in figure.axes:
        for panel in (axes, *(inset for inset in axes.child_axes if isinstance(inset, Axes))):
            title = panel.get_title("left") or panel.get_title()
            scales = f"{panel.get_xscale()}, {panel.get_yscale()}"
            lines.append(f"{title!r}: {panel.get_ylabel()!r} against {panel.get_xlabel()!r} ({scales})")
            lines += [f"  {line}" for line in _contents(panel)]
    return "\n".join(lines)


def _contents(axes: Axes) -> Iterator[str]:
    groups: dict[str, list[Any]] = {
        "lines": [line.get_xydata() for line in axes.lines],
        "shapes": [
            # An arrow's outline is worked out in pixels, so it would depend on the fonts.
            patch.get_patch_transform().transform(patch.get_path().vertices)
            for patch in axes.patches
            if not isinstance(patch, mpl.patches.FancyArrowPatch)
        ],
        "points and areas": [
            points
            for item in axes.collections
            for points in (item.get_offsets(), *(path.vertices for path in item.get_paths()))
        ],
    }
    for kind, arrays in groups.items():
        if arrays:
            x, y = np.ma.concatenate([np.ma.reshape(points, (-1, 2)) for points in arrays]).T
            each = [_digest(np.ma.reshape(a, (-1, 2))[:, 1]) for a in arrays] if 1 < len(arrays) <= 12 else []
            yield f"{kind}: x {_digest(x)}, y {' | '.join(each) or _digest(y)}"
    for image in (*axes.images, *axes.collections):
        if image.get_array() is not None:
            yield f"colours: {_digest(image.get_array())}"
    legend = axes.get_legend()
    if words := [label.get_text() for label in (*axes.texts, *(legend.get_texts() if legend else ()))]:
        yield f"text: {words}"


def _digest(values: Any) -> str:
    """The range and a mean with uneven weights, which notices a change of order and rarely lands on a tie."""
    kept = np.ma.masked_invalid(np.ma.ravel(values).astype(float)).compressed()
    if not kept.size:
        return "none"
    size = np.abs(kept).max()
    numbers = (kept.min(), np.average(kept, weights=2 + np.sin(np.arange(kept.size))), kept.max())
    # The factor moves round inputs such as 0.12345 off the edge between two roundings.
    return "/".join(f"{x * (1 + 1e-7) if abs(x) > 1e-9 * size else 0:.4g}" for x in numbers)
