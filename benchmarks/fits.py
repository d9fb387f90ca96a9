"""Our fits against the peers on the same data, 30 % censored: ``python -m benchmarks.fits [LAW ...]``.

The peers are an optional install (``pip install ".[peers]"``). Our time includes input checks and standard
errors. A peer whose answer differs from ours is reported, and its time still counts.
"""

import importlib.util
import math
import subprocess
import sys
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from benchmarks.timing import best_time
from reliability_lessons import life

Pair = tuple[float, float]  # shape and scale; for the lognormal law, sigma and exp(mu)
WORK = {
    "weibull": (life.Weibull(1.8, 1000), (30, 1000, 100_000, 1_000_000), 10),
    "lognormal": (life.Lognormal(6.5, 0.7), (1000, 100_000), 5),
    "gamma": (life.Gamma(2.5, 400), (1000, 100_000), 3),
}
AGREEMENT = 2e-3  # relative; the peers' optimisers stop at about this accuracy


def _pair(law: str, first: Any, second: Any) -> Pair:
    """From (shape, scale) or (mu, sigma)."""
    return (float(second), math.exp(first)) if law == "lognormal" else (float(first), float(second))


def ours(law: str, times: Any, failed: Any) -> Pair:
    return _pair(law, *life.fit(times[failed], times[~failed], law=law).params.values())


def _surpyval(law: str, times: Any, failed: Any) -> Pair:
    import surpyval

    model = {"weibull": surpyval.Weibull, "lognormal": surpyval.LogNormal, "gamma": surpyval.Gamma}[law]
    a, b = model.fit(times, c=(~failed).astype(int)).params
    return _pair(law, *{"weibull": (b, a), "lognormal": (a, b), "gamma": (a, 1 / b)}[law])


def _relife(law: str, times: Any, failed: Any) -> Pair | None:
    from relife import lifetime_models

    if not hasattr(lifetime_models, law.capitalize()):
        return None
    shape, rate = getattr(lifetime_models, law.capitalize())().fit(times, event=failed).get_params()
    return float(shape), 1 / float(rate)


def _reliability(law: str, times: Any, failed: Any) -> Pair:
    from reliability import Fitters

    quiet = {"show_probability_plot": False, "print_results": False}
    fit = getattr(Fitters, f"Fit_{law.capitalize()}_2P")(times[failed], times[~failed], **quiet)
    return _pair(law, fit.mu, fit.sigma) if law == "lognormal" else _pair(law, fit.beta, fit.alpha)


def _lifelines(law: str, times: Any, failed: Any) -> Pair | None:
    import lifelines

    if law == "weibull":
        fit = lifelines.WeibullFitter().fit(times, failed)
        return _pair(law, fit.rho_, fit.lambda_)
    if law == "lognormal":
        fit = lifelines.LogNormalFitter().fit(times, failed)
        return _pair(law, fit.mu_, fit.sigma_)
    return None


def _scipy(law: str, times: Any, failed: Any) -> Pair:
    from scipy import stats

    family = {"weibull": stats.weibull_min, "lognormal": stats.lognorm, "gamma": stats.gamma}[law]
    shape, _, scale = family.fit(stats.CensoredData(times[failed], right=times[~failed]), floc=0)
    return float(shape), float(scale)


PEERS: dict[str, Callable[..., Pair | None]] = {
    "surpyval": _surpyval,
    "relife": _relife,
    "reliability": _reliability,
    "lifelines": _lifelines,
    "scipy": _scipy,
}


def sample(law: life.Law, size: int) -> tuple[Any, Any]:
    """Lives cut short at random ages, scaled so that 30 % of the units are survivors."""
    rng = np.random.default_rng(size)
    lives, limits = law.sample(size, rng), rng.uniform(0.2, 1, size)
    limits *= np.quantile(lives / limits, 0.7)
    return np.minimum(lives, limits), lives <= limits


def compare(law: str, size: int, installed: list[str], dropped: set[tuple[str, str]]) -> bool:
    truth, _, goal = WORK[law]
    data = sample(truth, size)
    our_time, answer = best_time(partial(ours, law, *data))
    times, remarks = {}, []
    for name in installed:
        if (law, name) in dropped or PEERS[name](law, *sample(truth, 50)) is None:  # also a warm-up
            continue
        times[name], theirs = best_time(partial(PEERS[name], law, *data))
        if not np.allclose(theirs or math.nan, answer, rtol=AGREEMENT):
            remarks.append(f"{name} DISAGREES: {theirs} against {answer}")
    fastest = min(times, key=times.__getitem__)
    ratio = times[fastest] / our_time
    print(f"{law} n={size}: {1000 * our_time:.3g} ms, {ratio:.1f} times faster than {fastest} (goal {goal})")
    print(
        "    " + ", ".join(f"{name} {1000 * time:.4g} ms" for name, time in times.items()),
        *remarks,
        flush=True,
    )
    for name in [name for name, time in times.items() if time > max(2, 10 * times[fastest])]:
        print(f"    {name} is over ten times behind, and sits out any larger size")
        dropped.add((law, name))
    return not remarks


def import_time(statement: str) -> float:
    return best_time(partial(subprocess.run, [sys.executable, "-c", statement], check=True), budget=6)[0]


def main(laws: list[str]) -> None:
    warnings.simplefilter("ignore")
    installed = [name for name in PEERS if importlib.util.find_spec(name)]
    print("Peers:", ", ".join(installed))
    dropped: set[tuple[str, str]] = set()
    agreed = [compare(law, size, installed, dropped) for law in laws or WORK for size in WORK[law][1]]
    if "surpyval" in installed:
        mine, theirs = import_time("from reliability_lessons import life"), import_time("import surpyval")
        print(f"import: {mine:.2f} s, {theirs / mine:.1f} times faster than surpyval (goal 1)")
    if not all(agreed):
        sys.exit("Some answers differ.")


if __name__ == "__main__":
    main(sys.argv[1:])
