"""Structural ranks (section 6.1.2): which units are most entangled with the rest."""

from collections.abc import Iterable
from typing import Any

import networkx as nx

from reliability_lessons._errors import InputError
from reliability_lessons.maintainability.graph import name_pairs


def structural_ranks(connections: Iterable[Any]) -> dict[Any, int]:
    """The row sums of A + A², highest first, where A is the adjacency matrix of the connected pairs of units.

    A row sum counts the walks of one and two steps, so it is a unit's degree plus those of its neighbours.

    >>> structural_ranks([("engine", "gearbox"), ("gearbox", "winch")])
    {'gearbox': 4, 'engine': 3, 'winch': 3}
    """
    graph = nx.Graph(name_pairs("connections", connections))
    if looped := list(nx.nodes_with_selfloops(graph)):
        raise InputError(f"{looped[0]!r} is connected to itself. List pairs of different units.")
    ranks = {unit: sum(1 + graph.degree(other) for other in graph[unit]) for unit in graph}
    return dict(sorted(ranks.items(), key=lambda item: -item[1]))
