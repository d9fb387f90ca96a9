"""The kit optimiser against a plain Python loop, and on large catalogues. Run: python -m benchmarks.kits

Our times start from a checked catalogue and include building every table. Exits with 1 if a goal is missed.
"""

import math
import sys
import tracemalloc
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.timing import best_time
from reliability_lessons.spares import FleetProblem, Kit, synthetic_catalogue
from reliability_lessons.spares.kits.catalogue import PartList

SCENARIO = (20, 1800, 12)  # aircraft, hours a year, months between deliveries
TARGETS = (0.8, 0.85, 0.9, 0.95)


def log_factors(load: float, repairable: bool) -> Iterator[float]:
    """ln K at a stock of 0, 1, 2, ..., each from the one before: the paper's eqs. 4, 5 and 11."""
    stock, blocked, log_term, below, served = 0, 1.0, -load, 0.0, 0.0
    while True:
        stock += 1
        if repairable:
            blocked = load * blocked / (stock + load * blocked)
            yield math.log1p(-blocked)
        else:
            below += math.exp(log_term)
            log_term += math.log(load / stock)
            served += 1 - below
            yield math.log(served / load)


def plain_loop(loads: list[float], repairable: list[bool], prices: list[float], target: float) -> list[int]:
    """The paper's cached algorithm at its best: a step recomputes one factor, then scans the cached ratios.

    The paper still recomputes a factor and the whole product for every candidate, which is far slower.
    """
    factors = [log_factors(*part) for part in zip(loads, repairable, strict=True)]
    now, following = [next(part) for part in factors], [next(part) for part in factors]
    ratios = [(after - before) / price for after, before, price in zip(following, now, prices, strict=True)]
    stock, total, need = [0] * len(loads), math.fsum(now), math.log(target)
    while total < need:
        best = 0
        for part in range(len(ratios)):
            if ratios[part] > ratios[best]:
                best = part
        stock[best] += 1
        total += following[best] - now[best]
        now[best], following[best] = following[best], next(factors[best])
        ratios[best] = (following[best] - now[best]) / prices[best]
    return stock


def solve(parts: PartList, target: float, method: str = "optimal") -> Kit:
    return FleetProblem(parts, *SCENARIO).cheapest(target, method)


def peak_megabytes(parts: PartList) -> float:
    tracemalloc.start()
    solve(parts, 0.95)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def paper_scenario() -> Iterator[tuple[str, bool]]:
    parts = PartList(synthetic_catalogue())
    lists = FleetProblem(parts, *SCENARIO).load.tolist(), parts.repairable.tolist(), parts.price.tolist()
    for target in TARGETS:
        loop, stock = best_time(partial(plain_loop, *lists, target), 2)
        quick, rough = best_time(partial(solve, parts, target, "marginal"))
        exact, kit = best_time(partial(solve, parts, target))
        print(f"800 parts, target {target}: loop {loop:.3f} s, marginal {quick:.4f} s, optimum {exact:.4f} s")
        yield "the same kit as the loop", np.array_equal(stock, rough.counts)
        yield f"marginal analysis {loop / quick:.0f} times faster (goal 30 or more)", loop / quick >= 30
        yield (
            f"proven optimum in {exact / loop:.2f} of the loop's time (goal 3 or less)",
            kit.proven and exact <= 3 * loop,
        )


def large_catalogues() -> Iterator[tuple[str, bool]]:
    times = {}
    for size in (10_000, 30_000, 100_000):
        parts = PartList(synthetic_catalogue(size))
        times[size], kit = best_time(partial(solve, parts, 0.95), 5)
        memory, gap = peak_megabytes(parts), kit.gap or 0
        print(f"{size:,} parts: {times[size]:.2f} s. {kit.verdict}")
        yield (
            f"gap {100 * gap:.2g} % (goal 0.01), peak {memory:.0f} MB (goal 2000)",
            gap <= 1e-4 and memory < 2000,
        )
    growth = times[100_000] / times[10_000]
    yield f"ten times the parts take {growth:.1f} times as long (goal about 10, at most 20)", growth <= 20


def one_huge_load() -> Iterator[tuple[str, bool]]:
    columns = synthetic_catalogue(10_000)
    usual = peak_megabytes(PartList(columns))
    row = int(np.argmin(columns["repairable"]))
    columns["mtbf_h"][row], columns["price"][row] = columns["quantity"][row] * 36_000 / 1e6, 0.05
    seconds, kit = best_time(partial(solve, PartList(columns), 0.95))
    memory = peak_megabytes(PartList(columns))
    print(f"10,000 parts, one with a load of a million: {seconds:.2f} s. {kit.verdict}")
    yield (
        f"peak {memory:.0f} MB against {usual:.0f} MB without it (equal tables would take 80,000)",
        memory < usual + 300,
    )


def main() -> None:
    missed = False
    for section in (paper_scenario, large_catalogues, one_huge_load):
        for finding, met in section():
            print(f"  {'ok' if met else 'MISSED'}: {finding}")
            missed |= not met
    sys.exit(missed)


if __name__ == "__main__":
    main()
