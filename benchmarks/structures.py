"""Structures against repyability: build, reliability at 1,000 times, and every element's importance at those times.

Run ``python -m benchmarks.structures``. The goal is twice the peer's speed on the first two cases.
Without the peer it times this package alone.
"""

import importlib.util
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from benchmarks.timing import best_time
from reliability_lessons import life, systems

TIMES = np.linspace(1, 1000, 1000)
Answer = tuple[Any, dict[Any, Any]]


def weibulls(names: list[str]) -> dict[str, tuple[float, float]]:
    """A different shape and scale for each element."""
    rng = np.random.default_rng(0)
    return {name: (rng.uniform(1, 3), rng.uniform(800, 2000)) for name in names}


def bridge_names(count: int) -> list[str]:
    return [f"{letter}{i}" for i in range(count) for letter in "abcde"]


def our_bridges(count: int) -> systems.Structure:
    paths = ("ad", "be", "ace", "bcd")
    return systems.series(
        *(systems.from_paths([[f"{x}{i}" for x in p] for p in paths]) for i in range(count))
    )


def peer_bridges(count: int, models: dict[str, Any]) -> Any:
    from repyability import NonRepairableRBD

    edges, ends = [], ["in"]
    for i in range(count):
        edges += [(end, f"{x}{i}") for end in ends for x in "ab"]
        edges += [(f"{x}{i}", f"{y}{i}") for x, y in ("ad", "be", "ac", "bc", "cd", "ce")]
        ends = [f"d{i}", f"e{i}"]
    return NonRepairableRBD(edges + [(end, "out") for end in ends], models)


def peer_vote(needed: int, models: dict[str, Any]) -> Any:
    from repyability import NonRepairableRBD

    edges = [edge for name in models for edge in (("in", name), (name, "out"))]
    return NonRepairableRBD(edges, models, k={"out": needed})


def ours(build: Callable[[], systems.Structure], laws: dict[str, Any]) -> Answer:
    structure = build()
    return structure.reliability(laws, TIMES), structure.importance(laws, TIMES).birnbaum


def peers(build: Callable[[dict[str, Any]], Any], models: dict[str, Any]) -> Answer:
    diagram = build(models)
    return diagram.sf(TIMES), diagram.birnbaum_importance(TIMES)


def main() -> None:
    voters = [f"x{i}" for i in range(100)]
    cases = [
        ("20 bridges", bridge_names(20), partial(our_bridges, 20), partial(peer_bridges, 20)),
        ("50-of-100", voters, partial(systems.k_of_n, 50, *voters), partial(peer_vote, 50)),
        ("200 bridges", bridge_names(200), partial(our_bridges, 200), partial(peer_bridges, 200)),
    ]
    for label, names, build, peer_build in cases:
        parameters = weibulls(names)
        laws = {name: life.Weibull(*pair) for name, pair in parameters.items()}
        seconds, (reliability, importance) = best_time(partial(ours, build, laws), budget=2)
        line = f"{label:12} ours {1000 * seconds:8.1f} ms"
        if importlib.util.find_spec("repyability") is None:
            print(f"{line}   (repyability is not installed)")
            continue
        from surpyval import Weibull

        models = {name: Weibull.from_params([scale, shape]) for name, (shape, scale) in parameters.items()}
        peer_seconds, (peer_reliability, peer_importance) = best_time(
            partial(peers, peer_build, models), budget=2
        )
        np.testing.assert_allclose(reliability, peer_reliability, rtol=1e-9, atol=1e-12)
        for name in names:
            np.testing.assert_allclose(importance[name], peer_importance[name], rtol=1e-7, atol=1e-12)
        ratio = peer_seconds / seconds
        print(f"{line}   repyability {1000 * peer_seconds:8.1f} ms   {ratio:.1f} times faster; answers agree")


if __name__ == "__main__":
    main()
