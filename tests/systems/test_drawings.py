"""The drawings are valid SVG, keep names as text, and are what a notebook shows."""

import itertools
from xml.etree import ElementTree

import pytest
import sympy as sp
from IPython.core.formatters import DisplayFormatter

from reliability_lessons.systems import MarkovChain, k_of_n, parallel, series

ODD = '<b>&"\x07'


def found(item, tag):
    return list(ElementTree.fromstring(item._repr_svg_()).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def words(item):
    return ["".join(text.itertext()) for text in found(item, "text")]


@pytest.mark.parametrize("item", [series(ODD, "насос"), MarkovChain({(ODD, "насос"): sp.Symbol("<i>")})])
def test_names_stay_text_and_the_picture_is_shown(item):
    assert {'<b>&" ', "насос"} <= set(words(item))
    assert set(DisplayFormatter().format(item)[0]) == {"text/plain", "image/svg+xml"}


@pytest.mark.parametrize(
    "item",
    [
        series(
            *range(30), parallel(series("a", "a long name of a part"), k_of_n(2, "a", "c", parallel(1, 2)))
        ),
        MarkovChain(dict.fromkeys(itertools.permutations(range(5), 2), 1)),
    ],
)
def test_boxes_lie_apart_on_a_white_page(item):
    page, *boxes = ([float(r.get(key)) for key in ("x", "y", "width", "height")] for r in found(item, "rect"))
    assert found(item, "rect")[0].get("fill") == "white" and page[2] < 1000
    for box, axis in itertools.product(boxes, (0, 1)):
        assert page[axis] < box[axis] < box[axis] + box[axis + 2] < page[axis] + page[axis + 2]
    for a, b in itertools.combinations(boxes, 2):
        assert any(a[i] + a[i + 2] < b[i] or b[i] + b[i + 2] < a[i] for i in (0, 1))


def test_labels():
    assert words(k_of_n(2, "a", "b", "a"))[3:] == [
        "2 of 3",
        "Amber blocks with the same name are one element.",
    ]
    assert "2λs" in words(MarkovChain({(0, 1): 2 * sp.Symbol("lambda_s")}))


def test_the_text_changes_when_the_drawing_does():
    long, move = [f"a part with a long name, {i}" for i in range(100)], {(0, 1): 1}
    items = [
        *(k_of_n(k, "a", "b", "c") for k in (1, 2, 3)),
        series(*long, "a"),
        series(*long, "b"),
        MarkovChain(move),
        MarkovChain({(0, 1): 2}),
        MarkovChain(move, {0: (0, 0), 1: (0, 1)}),
        MarkovChain(move, {0: (0, 0), 1: (1, 1)}),
    ]
    assert len(set(map(repr, items))) == len({item._repr_svg_() for item in items}) == len(items)
