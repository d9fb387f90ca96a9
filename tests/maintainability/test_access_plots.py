import numpy as np
from matplotlib.figure import Figure

from reliability_lessons import book
from reliability_lessons.maintainability import AccessGraph
from reliability_lessons.teaching import access_plots


def test_parts_stand_on_their_levels_and_names_stay_text():
    figure = Figure()
    ax = access_plots.draw(AccessGraph([(0, "$a^$"), (0, "b"), ("b", "c")]), figure.subplots())
    assert {text.get_text(): text.get_position()[0] for text in ax.texts} == {
        "start": 0,
        "$a^$": 1,
        "b": 1,
        "c": 2,
    }
    figure.draw_without_rendering()


def test_a_large_graph_has_a_place_for_each_part():
    ax = access_plots.draw(AccessGraph(book.table("standin-gearbox-internal")), Figure().subplots())
    assert len(np.unique(np.asarray(ax.collections[-1].get_offsets()), axis=0)) == 68


def test_a_perfect_design_has_only_the_last_zone():
    ax = access_plots.zones(AccessGraph([(0, 1), (0, 2)]), 1, Figure().subplots())
    assert [text.get_text() for text in ax.texts] == ["4"]
