"""A state graph as SVG: states on a grid, and arrows bent so as to miss the states and one another's labels."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from reliability_lessons._checks import Floats
from reliability_lessons.systems import _svg

MOST_STATES, MOST_ARROWS = 30, 90
_LETTERS = {
    **{"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "theta": "θ", "lambda": "λ", "lamda": "λ"},
    **{"mu": "μ", "nu": "ν", "rho": "ρ", "tau": "τ", "omega": "ω", "Lambda": "Λ"},
}
_ALONG = np.linspace(0, 1, 201)[:, None]


def _label(rate: Any) -> tuple[str, float]:
    """A rate's markup, with Greek letters and subscripts, and its width."""
    words = f"{rate:.3g}" if isinstance(rate, float) else str(rate).replace("**", "^").replace("*", "·")
    words = re.sub("[A-Za-z]+", lambda word: _LETTERS.get(word[0], word[0]), words)
    words = re.sub(r"\b(\d+)·(?=[^\W\d])", r"\1", words)
    markup = re.sub(r"_(\w+)", r'<tspan baseline-shift="sub" font-size="10">\1</tspan>', _svg.safe(words))
    return markup, 6.8 * len(words.replace("_", "")) + 6


def _grid(count: int, arrows: Sequence[tuple[int, int]]) -> Floats:
    """A state's column is the number of arrows from the first state; dead ends go last."""
    columns = np.full(count, -1)
    while (columns < 0).any():
        front = [int(np.argmax(columns < 0))]
        while front:
            columns[front] = columns.max() + 1
            front = sorted({b for a, b in arrows if a in front and columns[b] < 0})
    columns[[state for state in range(count) if all(a != state for a, _ in arrows)]] = count
    columns = np.unique(columns, return_inverse=True)[1]
    rows = [(columns[:i] == c).sum() - ((columns == c).sum() - 1) / 2 for i, c in enumerate(columns)]
    return np.column_stack([columns, 1.8 * np.array(rows)])


def _inside(points: Floats, centres: Floats, halves: Floats) -> Floats:
    """Whether each point lies in each box."""
    return (np.abs(points[:, None] - centres) < halves).all(axis=2)


def svg(states: Sequence[Any], arrows: dict[tuple[int, int], Any], positions: Floats | None) -> str:
    names = [_svg.wrapped(state, 14) for state in states]
    halves = (
        np.array([(max(_svg.LETTER * max(map(len, n)) + 18, 40), _svg.LINE * len(n) + 18) for n in names]) / 2
    )
    labels = {pair: _label(rate) for pair, rate in arrows.items()}
    room = max([64, *(width + 20 for _, width in labels.values())])
    cell = 2 * halves.max(axis=0) + (min(room, 150), 46)
    centres = (_grid(len(states), list(arrows)) if positions is None else positions) * cell

    taken, sizes = centres, halves  # the boxes that an arrow should miss: states, then labels too
    drawn, curves, texts = np.empty((0, 2)), [], []
    for a, b in sorted(arrows, key=lambda pair: float(np.hypot(*(centres[pair[0]] - centres[pair[1]])))):
        span, (markup, width) = centres[b] - centres[a], labels[a, b]
        left, half = np.array([span[1], -span[0]]) / np.hypot(*span), np.array([width / 2, 9])
        options: list[tuple[int, int, Floats, Floats]] = []
        for bend in (13, 30, 55, 90, 130) if (b, a) in arrows else (0, 30, -30, 55, -55, 85, -85, 125, -125):
            curve = centres[a] + span * _ALONG + 4 * bend * left * _ALONG * (1 - _ALONG)
            curve = curve[~_inside(curve, centres[[a, b]], halves[[a, b]] + 2).any(axis=1)]
            if len(curve) < 8:  # The states were placed so close that they touch.
                curve = centres[a] + span * _ALONG
            crosses = _inside(curve[8:-8:2], drawn[::2], np.array([3, 3])).any()
            for along in (0.5, 0.3, 0.7):
                spot = curve[int(along * len(curve))] + (-1 if bend < 0 else 1) * left * (
                    abs(left) @ half + 4
                )
                clashes = _inside(curve, np.delete(taken, [a, b], 0), np.delete(sizes, [a, b], 0) + 6).any(
                    axis=0
                )
                covers = _inside(spot[None], taken, sizes + half).sum() + _inside(drawn, spot, half).any()
                options.append((4 * clashes.sum() + covers + 2 * crosses, len(options), curve, spot))
        _, _, curve, spot = min(options)
        taken, sizes, drawn = np.vstack([taken, spot]), np.vstack([sizes, half]), np.vstack([drawn, curve])
        curves.append(_arrow(curve))
        texts.append(_svg.text(spot[0], spot[1], markup))

    leaves = {a for a, _ in arrows}
    boxes = [
        _svg.box(x, y, 2 * w, 2 * h, names[i], _svg.PLAIN if i in leaves else _svg.MARKED, 12)
        for i, ((x, y), (w, h)) in enumerate(zip(centres, halves, strict=True))
    ]
    extent = np.vstack([taken - sizes, taken + sizes, drawn])
    (left_edge, top), (right_edge, bottom) = extent.min(axis=0) - 10, extent.max(axis=0) + 10
    return _svg.page(left_edge, top, right_edge, bottom, "State graph", [*curves, *boxes, *texts])


def _arrow(curve: Floats) -> str:
    tip, heading = curve[-1], curve[-1] - curve[-4]
    heading = heading / np.hypot(*heading)
    side = 4 * np.array([heading[1], -heading[0]])
    line, head = (
        " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        for points in ([*curve[:-1:6], tip], [tip, tip - 10 * heading + side, tip - 10 * heading - side])
    )
    return (
        f'<polyline points="{line}" fill="none" stroke="{_svg.INK}" stroke-width="1.2"/>'
        f'<polygon points="{head}" fill="{_svg.INK}"/>'
    )
