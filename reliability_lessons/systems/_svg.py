"""The pieces of SVG that block diagrams and state graphs share. All text is escaped here."""

import re
import textwrap
from collections.abc import Sequence
from html import escape

INK, PLAIN, MARKED = "#222222", "#DCEEF9", "#FBE3B0"
LETTER, LINE = 7.6, 16  # room for one character, and for one line, in pixels


def wrapped(name: object, width: int) -> list[str]:
    return textwrap.wrap(str(name), width, max_lines=3, placeholder="…") or [""]


def safe(words: str) -> str:
    """Escaped, and without the characters that XML forbids."""
    return escape(re.sub("[\x00-\x1f\ud800-\udfff\ufffe\uffff]", " ", words))


def text(x: float, y: float, markup: str, more: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x:.1f}" y="{y + 4.5:.1f}" fill="{INK}" {more}>{markup}</text>'


def box(x: float, y: float, width: float, height: float, lines: Sequence[str], fill: str, radius: int) -> str:
    """A labelled box with its centre at (x, y)."""
    place = f'x="{x - width / 2:.1f}" y="{y - height / 2:.1f}" width="{width:.1f}" height="{height:.1f}"'
    labels = (text(x, y + LINE * (i - (len(lines) - 1) / 2), safe(line)) for i, line in enumerate(lines))
    return f'<rect {place} rx="{radius}" fill="{fill}" stroke="{INK}"/>{"".join(labels)}'


def page(left: float, top: float, right: float, bottom: float, title: str, body: Sequence[str]) -> str:
    """A picture on its own white ground, so that it reads in a dark theme too."""
    size = f'width="{right - left:.0f}" height="{bottom - top:.0f}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} role="img" font-family="Arial, sans-serif" font-size="13" '
        f'viewBox="{left:.0f} {top:.0f} {right - left:.0f} {bottom - top:.0f}"><title>{title}</title>'
        f'<rect x="{left:.0f}" y="{top:.0f}" {size} fill="white"/>{"".join(body)}</svg>'
    )
