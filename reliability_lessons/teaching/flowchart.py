"""Boxes joined by arrows, for networks of jobs and stages of work."""

from collections.abc import Iterable, Mapping

from matplotlib.axes import Axes

from reliability_lessons.teaching.figures import GREY, RED, SKY


def draw(
    ax: Axes,
    places: Mapping[str, tuple[float, float]],
    arrows: Iterable[tuple[int, int]],
    feedback: Iterable[tuple[int, int]] = (),
) -> None:
    """Draw a box for each label at its (x, y). Arrows join boxes by their order; ``feedback`` ones curve."""
    look = {"boxstyle": "round,pad=0.45", "fc": (SKY, 0.35), "ec": GREY}
    boxes = [ax.text(x, y, label, ha="center", va="center", bbox=look) for label, (x, y) in places.items()]
    straight, curved = {"color": GREY}, {"color": RED, "ls": "--", "connectionstyle": "arc3,rad=-0.3"}
    for pairs, style in ((arrows, straight), (feedback, curved)):
        for first, second in pairs:
            start, end = boxes[first], boxes[second]
            ends = {"patchA": start.get_bbox_patch(), "patchB": end.get_bbox_patch(), "arrowstyle": "-|>"}
            arrow = ax.annotate("", end.get_position(), start.get_position(), arrowprops=ends | style)
            arrow.set_in_layout(False)
    xs, ys = zip(*places.values(), strict=True)
    ax.set(xlim=(min(xs) - 0.5, max(xs) + 0.5), ylim=(min(ys) - 0.5, max(ys) + 0.5))
    ax.axis("off")
