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
        our_work = partial(ours, build, laws)
        if importlib.util.find_spec("repyability") is None:
            print(f"{label:12} ours {1000 * best_time(our_work)[0]:8.1f} ms   (repyability is not installed)")
            continue
        from surpyval import Weibull

        models = {name: Weibull.from_params([scale, shape]) for name, (shape, scale) in parameters.items()}
        peer_work = partial(peers, peer_build, models)
        (reliability, importance), (peer_reliability, peer_importance) = our_work(), peer_work()
        np.testing.assert_allclose(reliability, peer_reliability, rtol=1e-9, atol=1e-12)
        for name in names:
            np.testing.assert_allclose(importance[name], peer_importance[name], rtol=1e-7, atol=1e-12)
        # Both are warm by now. They take turns, so that a busy moment does not fall on one of them alone.
        rounds = [[best_time(work, budget=0.3)[0] for work in (our_work, peer_work)] for _ in range(8)]
        own, peer = 1000 * np.min(rounds, axis=0)
        print(
            f"{label:12} ours {own:8.1f} ms   repyability {peer:8.1f} ms   ratio {peer / own:.1f}; answers agree"
        )


if __name__ == "__main__":
    main()
