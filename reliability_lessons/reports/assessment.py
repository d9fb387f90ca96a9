"""One sample of lives: its distribution, its bounds, and what to do about it."""

import dataclasses
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from reliability_lessons import life
from reliability_lessons._results import text
from reliability_lessons.files.life_data import LifeData
from reliability_lessons.life import choice
from reliability_lessons.life.families import SINGLE
from reliability_lessons.life.names import spelled
from reliability_lessons.life.ranking import ranked
from reliability_lessons.reports import cautions
from reliability_lessons.reports.advice import Advice, Costs
from reliability_lessons.reports.findings import Findings, if_possible, rounded, span

if TYPE_CHECKING:
    from reliability_lessons.maintenance.replacement import AgeReplacement

MANY_FAILURES = 2000  # from here on Wald bounds are as good as likelihood-ratio ones, and far quicker
MANY_ROWS = 50_000


@dataclass(frozen=True, eq=False, kw_only=True)
class Assessment(Findings):
    """``fit`` is the named distribution, or the best. If it was not named, the lives' bounds allow for the choice."""

    ranking: life.Ranking
    fit: life.Fit
    named: bool
    median: life.Estimate | None
    plan: Advice | None = None
    forecast: life.Estimate | None = None

    def outcome(self, fit: life.Fit) -> str:
        return self.ranking.outcome(fit)

    @property
    def rivals(self) -> list[life.Fit]:
        """The other fits that the data allow; none if the distribution was named."""
        fits = [] if self.named else choice.plausible(self.ranking.rivals, self.confidence)
        return [fit for fit, _ in fits if fit is not self.fit]

    @property
    def costs(self) -> Costs | None:
        return self.plan.costs if self.plan else None

    @property
    def replacement(self) -> "AgeReplacement | None":
        return self.plan.policy if self.plan else None

    @property
    def ageing(self) -> str:
        """What the Weibull shape says about wear, in plain words."""
        if self.fit.known_shape is not None:
            return f"The Weibull shape was given as {self.fit.known_shape:g}. The bounds hold only if it is right."
        if self.shape is None:
            return "These data cannot tell whether the hazard rate changes with age."
        shape = f"the Weibull shape is {rounded(self.shape.value)} ({span(self.shape)})"
        if self.shape.lower > 1:
            return f"The units wear: {shape}, and above 1 means a hazard rate that rises with age."
        if self.shape.upper < 1:
            return f"Young units fail most: {shape}, and below 1 means a hazard rate that falls with age."
        return f"Wear is not shown: {shape}, which allows 1, a hazard rate that does not change with age."

    @property
    def advice(self) -> str | None:
        """The replacement policy in plain words, if costs were given."""
        known = self.fit.known_shape
        shape = self.shape if known is None else life.Estimate("shape", known, known, known, 1, "given")
        return self.plan.words(shape, self.age) if self.plan else None

    def advised(self, costs: Costs, more_rivals: Mapping[str, life.Law]) -> "Assessment":
        """The same findings, with the best replacement age."""
        rivals = {f"the {spelled(fit.name)} distribution": fit.law for fit in self.rivals} | dict(more_rivals)
        found = dataclasses.replace(self, plan=Advice.of(self.fit, rivals, costs))
        warnings = self.warnings
        if found.replacement and (found.replacement.age or 0) > self.longest:
            warnings += (
                "The replacement age lies beyond the longest age observed, so it rests on the distribution alone.",
            )
        return dataclasses.replace(found, remarks=(*self.remarks, found.advice or ""), warnings=warnings)

    def looking_ahead(self, period: float) -> "Assessment":
        """The same findings, with the failures to expect among the units that are still running."""
        ages, _, counts = self.data.intervals[self.data.running].T
        fewer = counts.sum() < self.data.survivors
        running = np.repeat(ages, counts.astype(np.intp)) if fewer else None
        own, *others = (
            fit.expected_failures(period, running, self.confidence) for fit in (self.fit, *self.rivals)
        )
        lower, upper = min(one.lower for one in (own, *others)), max(one.upper for one in (own, *others))
        mode = f" by {self.data.modes[0]} alone" if len(self.data.modes) == 1 else ""
        words = (
            f"Expect {rounded(own.value)} failures{mode} in the next {self.age(period)} ({lower} to {upper}), among "
            f"{counts.sum():.0f} running units. Failures of their replacements are not counted."
        )
        if not fewer:
            words += (
                " If some survivors no longer run, give them the status suspended, and the others running."
            )
        forecast = dataclasses.replace(own, lower=lower, upper=upper)
        return dataclasses.replace(self, forecast=forecast, remarks=(*self.remarks, words))


def assess(
    data: LifeData,
    law: str | None = None,
    confidence: float = 0.9,
    shape: float | None = None,
    compare: bool = True,
) -> Assessment:
    """Fit, test and bound. A named ``law`` is ranked among the others unless ``compare`` is false."""
    if shape is not None:
        ranking = ranked([fit := data.fit(law or "weibull", shape=shape)])
    elif law is not None:
        fit, ranking = data.fit(law), data.rank([*SINGLE, law] if compare else law)
    else:
        ranking = data.rank()
        fit = ranking.best or ranking.fits[0]
    named = shape is not None or law is not None
    many = data.failures >= MANY_FAILURES or (len(data.lines) >= MANY_ROWS and data.failures >= 100)
    level: dict[str, Any] = {"confidence": confidence, "method": "wald" if many else "likelihood_ratio"}
    bounds, source = dict(fit.bounds(**level)), fit if named else ranking
    own_shape = bounds.get("shape") if fit.name == "weibull" else None
    found = Assessment(
        data=data,
        law=fit.name,
        verdict=ranking.verdict
        if shape is None
        else f"The Weibull distribution, of the given shape {shape:g}.",
        confidence=confidence,
        bounds=bounds,
        b10=if_possible(lambda: source.life_bounds(90, **level)),
        mean=if_possible(lambda: source.mean_bounds(**level)),
        shape=own_shape or if_possible(lambda: data.fit().bounds(**level)["shape"]),
        ranking=ranking,
        fit=fit,
        named=named,
        median=_median(data, confidence),
    )
    warnings = (
        *cautions.about_the_data(data),
        *cautions.about_the_law(found, fit, ranking, named),
        *cautions.about_the_reach(found),
    )
    return dataclasses.replace(found, remarks=tuple(_remarks(found)), warnings=warnings)


def _median(data: LifeData, confidence: float) -> life.Estimate | None:
    """By Kaplan-Meier, which needs no law."""
    if data.kind.startswith("inspections"):
        return None
    steps = life.kaplan_meier(intervals=data.rows, confidence=confidence)
    if steps.median is None or steps.emptied:
        return None
    quantity = f"median life of units that reach age {text(steps.start)}" if steps.start else "median life"
    return life.Estimate(quantity, steps.median, *steps.median_bounds, confidence, "Kaplan-Meier")


def _remarks(found: Assessment) -> Iterator[str]:
    yield found.ageing
    if median := found.median:
        yield (
            f"By Kaplan-Meier, which assumes no distribution, the {median.quantity} is "
            f"{found.age(median.value)} ({span(median)})."
        )
