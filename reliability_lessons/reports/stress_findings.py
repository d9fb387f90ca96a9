"""Lives at several stresses, and what they show about the life at one."""

import dataclasses
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from reliability_lessons import _checks as check
from reliability_lessons import life, trials
from reliability_lessons._errors import InputError
from reliability_lessons._results import text
from reliability_lessons.files.life_data import LifeData
from reliability_lessons.life import choice
from reliability_lessons.life.names import spelled
from reliability_lessons.reports import cautions
from reliability_lessons.reports.advice import Advice, Costs
from reliability_lessons.reports.findings import SIGNIFICANCE, Findings, if_possible, rounded
from reliability_lessons.trials.life_stress import LifeStressFit

LAWS = ("weibull", "lognormal")


@dataclass(frozen=True, eq=False, kw_only=True)
class AtStress(Findings):
    """The B10 and mean life are at the stress ``use``, in the file's unit. ``fits`` are in order of AIC."""

    fits: tuple[LifeStressFit, ...]
    use: float
    plan: Advice | None = None

    @property
    def fit(self) -> LifeStressFit:
        return self.fits[0]

    def level(self, stress: float) -> float:
        """A stress of the file as the model takes it."""
        return _converter(self.data)(stress)

    def advised(self, costs: Costs) -> "AtStress":
        level, others = self.level(self.use), choice.plausible(self.fits, self.confidence)[1:]
        plan = Advice.of(
            self.fit.law(level),
            {f"the {spelled(fit.name)} distribution": fit.law(level) for fit, _ in others},
            costs,
        )
        return dataclasses.replace(self, plan=plan, remarks=(*self.remarks, plan.words(self.shape, self.age)))


def _converter(data: LifeData) -> Callable[[float], float]:
    """From the file's unit of temperature to °C. Any other stress stays as it is."""
    assert data.stress
    if data.stress.celsius is None:
        return float
    slope, origin = np.polyfit(data.stress.levels, data.stress.celsius, 1)
    return lambda stress: round(float(origin + slope * stress), 6)


def at_stress(data: LifeData, use: float, law: str | None, confidence: float) -> AtStress:
    """Arrhenius's model for a temperature, and the inverse power model for any other stress."""
    stress, use = data.stress, check.single(check.finite, "The stress of use", use)
    assert stress
    if law not in (None, *LAWS):
        raise InputError(
            f"A life-stress model takes weibull or lognormal, not {law}. Name one of these two distributions, or none."
        )
    hot, levels = stress.celsius is not None, stress.levels if stress.celsius is None else stress.celsius
    if not hot and min(use, levels.min()) <= 0:
        raise InputError(
            f"The inverse power model needs stresses above 0, but {stress.header!r} or the level of use has "
            f"{text(min(use, levels.min()))}. If it is a temperature, add °C to its header."
        )

    def fitted(name: Any) -> LifeStressFit:
        return trials.fit_life_stress(
            data.rows, levels, model="arrhenius" if hot else "inverse_power", law=name
        )

    fits = sorted(map(fitted, LAWS if law is None else [law]), key=lambda fit: fit.aic)
    fit, level = fits[0], _converter(data)(use)

    def over_laws(bounds: Callable[[LifeStressFit, float], life.Estimate]) -> life.Estimate:
        return bounds(fit, confidence) if law else choice.over_laws(fits, fit, bounds, confidence)

    weibull = next((one for one in fits if one.name == "weibull"), None) or fitted("weibull")
    model, where = (
        "Arrhenius's" if hot else "the inverse power",
        f"{stress.header} = {text(use)}",
    )
    verdict = f"The figures are for {where}, by {model} model with {spelled(fit.name)} lives."
    found = AtStress(
        data=data,
        law=fit.name,
        verdict=verdict,
        confidence=confidence,
        bounds=dict(fit.bounds(confidence)),
        b10=over_laws(lambda fit, share: fit.life_bounds(level, 90, share)),
        mean=over_laws(lambda fit, share: fit.mean_bounds(level, share)),
        shape=weibull.bounds(confidence)["shape"],
        fits=tuple(fits),
        use=use,
        remarks=tuple(
            f"With {spelled(other.name)} lives the AIC is {other.aic - fit.aic:.1f} higher, "
            f"and the B10 life is {rounded(other.law(level).gamma_percent_life(90))}."
            for other in fits[1:]
        ),
    )
    return dataclasses.replace(found, warnings=(*cautions.about_the_data(data), *_about_the_model(found)))


def _about_the_model(found: AtStress) -> Iterator[str]:
    data, fit = found.data, found.fit
    assert data.stress
    failing = np.unique(data.stress.levels[(data.intervals[:, 1] < np.inf) & (data.intervals[:, 2] > 0)])
    if not failing[0] <= found.use <= failing[-1]:
        yield (
            f"Units failed only at stresses from {text(failing[0])} to {text(failing[-1])}. The figures at "
            f"{text(found.use)} rest on the model, and hold only if units fail there in the same way."
        )
    if failing.size == 2:
        yield "Units failed at only two stresses, so the data cannot show whether the model's straight line is right."
    if fit.slope <= 0:
        yield "Life grows with stress in these data. Check that the column is a stress."
    if (test := if_possible(fit.shape_test)) and test.p_value <= SIGNIFICANCE:
        yield (
            f"The scatter differs between the stresses (p = {test.p_value:.2g}), so they may cause different kinds "
            "of failure. Look at each with --by before you rely on one model."
        )
