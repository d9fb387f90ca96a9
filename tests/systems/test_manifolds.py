"""The reconstructed manifolds against independently computed values, and their drawing."""

import json

import matplotlib.pyplot as plt
import pytest

from reliability_lessons import InputError, book
from reliability_lessons.systems import parallel, series
from reliability_lessons.teaching import piping
from tests.support import ROOT


def operation(table, name):
    strings = []
    for row in book.table(table).query("operation == @name").to_dict("records"):
        groups = []
        for column, duty in (("open", "opens"), ("close", "shuts")):
            for group in [[valve] for valve in row[f"must {column}"]] + row[f"one must {column}"]:
                groups.append(parallel(*(f"{valve} {duty}" for valve in group)))
        strings.append(series(*groups))
    return parallel(*strings)


def test_reference_values():
    reference = json.loads((ROOT / "tests/book/recomputed/ch04.json").read_text(encoding="utf-8"))
    for quantity, expected in reference["ch04-manifold-a-operations"].items():
        name, readiness = quantity.split(", R=")
        assert operation("manifold-a", name).reliability(float(readiness)) == pytest.approx(expected)
    kill, expected = operation("4.2", "kill by cementing units"), reference["ch04-manifold-b-two-strings"]
    found = [structure.reliability(0.96) for structure in (*kill.parts, kill)]
    keys = ["upper string", "lower string", "resultant, shared closing pairs counted once"]
    assert found == pytest.approx([expected[key] for key in keys])


def test_the_piping_shows_every_duty():
    for name in book.table("4.2")["operation"].unique():
        structure = operation("4.2", name)
        piping.manifold("b", structure, name)
        pipes, blocks = (
            {text.get_text().replace("\n", " ") for text in axes.texts} for axes in plt.gcf().axes
        )
        plt.close()
        assert set(structure.elements) <= pipes & blocks
    with pytest.raises(InputError, match="1 opens"):
        piping.manifold("a", series("pump"), "")
