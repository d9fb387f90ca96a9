"""The warnings of a life-data report: what limits the trust that its figures deserve."""

from collections.abc import Iterator

import numpy as np

from reliability_lessons import life
from reliability_lessons._results import listed, text
from reliability_lessons.files.life_data import LifeData
from reliability_lessons.life.families import MIXTURES
from reliability_lessons.life.names import spelled
from reliability_lessons.reports.findings import Findings, rounded, span

FEW_FAILURES = 10


def about_the_data(data: LifeData) -> Iterator[str]:
    _, end, count = data.intervals.T
    yield from data.doubts
    if len(data.parts) > 1 and not data.by:
        yield (
            f"The file names {len(data.parts)} parts ({listed(list(data.parts), 5)}), and they were pooled. Unless "
            f"they are of one design, fit each by itself, with --part NAME (in Python, data.part(NAME))."
        )
    if 0 < data.failures < FEW_FAILURES:
        yield (
            f"Thin data: only {data.failures} failure{'s' * (data.failures > 1)}. So few can hardly reject a wrong "
            "distribution, and one more could move every figure. Rely on the bounds, not on the estimates."
        )
    if not data.survivors:
        yield "There are no survivors. If units still running were left out of the file, every life here is too short."
    if (zeros := data.lines[(end == 0) & (count > 0)]).size:
        yield (
            f"A failure at time 0 (line {listed(zeros.tolist())}) rules out most distributions. If the time was "
            "rounded down, give the failure as an interval from 0. If the unit never worked, delete the row and "
            "count it apart."
        )
    if not data.unit:
        yield "The file names no unit of time, so all times are in the unit that it was written in."


def about_the_reach(found: Findings) -> Iterator[str]:
    """Figures that lie outside the ages at which units were watched."""
    first = 0 if found.data.entries is None else found.data.entries.min()
    for name, estimate in (("B10 life", found.b10), ("mean life", found.mean)):
        if estimate is None:
            yield f"The {name} lies too far beyond the data to be computed."
        elif estimate.value > found.longest:
            yield (
                f"The {name} lies beyond the longest age observed, {text(found.longest)}. It is an extrapolation "
                "that rests on the distribution alone."
            )
    if first and found.b10 and found.b10.value < 2 * first:
        yield (
            f"No unit was watched before age {text(first)}. The share that fails earlier, and so the B10 life, "
            "rests largely on the distribution."
        )


def about_the_law(found: Findings, fit: life.Fit, ranking: life.Ranking, named: bool) -> Iterator[str]:
    if ranking.outcome(fit) == "rejected":
        yield (
            f"The data reject the {spelled(fit.name)} distribution, so its figures are rough and their bounds too "
            "narrow. Look for a bend in the probability plot: it may show two kinds of unit or of failure."
        )
    elif ranking.outcome(fit) == "untested":
        yield f"The fit could not be tested. {ranking.untested[fit.name]}"
    if (negative := fit.law.failure_probability(0)) > 1e-4:
        yield (
            f"This distribution gives {100 * negative:.2g} % of lives a negative length. Prefer the truncated "
            "normal distribution (--law truncated_normal)."
        )
    if fit.name in MIXTURES and any("rough" in bound.method for bound in found.bounds.values()):
        yield (
            "One distribution fits nearly as well as this mixture of two, so its parts are not established, and "
            "its bounds cannot be trusted. Fit a single distribution."
        )
    yield from _about_the_shape(found, fit, named)
    rivals = [f for f in ranking.fits if f.aic < fit.aic + 2 and ranking.outcome(f) != "rejected"]
    lives = np.array([rival.gamma_percent_life(90) for rival in rivals])
    if lives.size > 1 and lives.max() > 1.5 * lives.min():
        allowed = "for chance, but not for the choice of distribution" if named else "for that"
        yield (
            f"Distributions that fit about equally well put the B10 life anywhere from {rounded(lives.min())} to "
            f"{found.age(lives.max())}. The bounds allow {allowed}."
        )


def _about_the_shape(found: Findings, fit: life.Fit, named: bool) -> Iterator[str]:
    fixed, shape = {"exponential": 1, "rayleigh": 2}.get(fit.name, fit.known_shape), found.shape
    if fixed is None:
        return
    if fit.known_shape is not None:
        if shape and not shape.lower <= fixed <= shape.upper:
            yield f"The data speak against the given shape {fixed:g}: by themselves they allow {span(shape)}."
    elif shape is None:
        yield (
            f"The data cannot show the shape, and the {spelled(fit.name)} distribution takes it to be {fixed}. The "
            "bounds do not allow for others. If you know the Weibull shape of such parts, give it with --shape."
        )
    elif shape.upper > 1.5 * shape.lower:
        remedy = "Leave out --law for bounds that leave the shape open."
        if not named:
            remedy = "The bounds of the B10 and mean life leave the shape open, so rely on those."
        taken = f"The {spelled(fit.name)} distribution takes the Weibull shape to be exactly {fixed}"
        yield f"{taken}, but the data allow {span(shape)}. {remedy}"
