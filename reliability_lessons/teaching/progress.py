"""A progress bar for long simulations in a notebook."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import ipywidgets as widgets


class _Bar(widgets.FloatProgress):
    def __repr__(self) -> str:
        # This is all that a stored notebook keeps, so it must not depend on how far the run has got.
        return f"{self.description}…"


@contextmanager
def bar(label: str = "Simulating") -> Iterator[Callable[[float], None]]:
    """Show a bar while the block runs, and yield the function that moves it to a share from 0 to 1.

    The bar vanishes when the block ends, and turns red if the block fails or is interrupted. Outside a notebook
    nothing is shown.

    >>> from reliability_lessons import spares
    >>> with bar("One stand") as report:
    ...     runs = spares.simulate_shop(0.4, 1, channels=1, duration=100, seed=1, progress=report)
    """
    from IPython.core.getipython import get_ipython
    from IPython.display import display

    widget = _Bar(max=1, description=label, style={"description_width": "initial"}, layout={"width": "560px"})
    if hasattr(get_ipython(), "kernel"):
        display(widget)

    def report(share: float) -> None:
        widget.value = round(share, 2)  # an unchanged value sends no message, so frequent calls cost little

    try:
        yield report
    except BaseException:
        widget.bar_style = "danger"
        raise
    widget.layout.display = "none"
