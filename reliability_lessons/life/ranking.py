"""Step 6 of section 3.3: fit every candidate distribution, and keep the best one that fits, if any does."""

import dataclasses
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._checks import Seed
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons._results import Result, View, text
from reliability_lessons.life import choice
from reliability_lessons.life.data import Observations
from reliability_lessons.life.estimate import Estimate, Significance
from reliability_lessons.life.families import FAMILIES, SINGLE
from reliability_lessons.life.fitted import Fit, Method, as_fit
from reliability_lessons.life.fitting import fit_observations
from reliability_lessons.life.goodness import goodness_of_fit
from reliability_lessons.life.names import spelled

ALWAYS_RIVALS = ("weibull", "gamma", "lognormal")


@dataclass(frozen=True, eq=False)
class Ranking(Result):
    """Fits in order of AIC. ``skipped`` and ``untested`` give the reason for each distribution they name."""

    fits: tuple[Fit, ...]
    tests: dict[str, Significance]
    skipped: dict[str, str]
    untested: dict[str, str]
    significance: float

    def _rejected(self, fit: Fit) -> bool:
        return fit.name in self.tests and self.tests[fit.name].p_value <= self.significance

    def outcome(self, fit: Fit) -> str:
        """Of the test of this fit's distribution: "rejected", "not rejected" or "untested"."""
        if as_fit(fit).name not in self.tests:
            return "untested"
        return "rejected" if self._rejected(fit) else "not rejected"

    @property
    def best(self) -> Fit | None:
        """The distribution of lowest AIC that its test does not reject; ``None`` where none fits."""
        return next((fit for fit in self.fits if not self._rejected(fit)), None)

    @property
    def verdict(self) -> str:
        """The conclusion in plain words."""
        best = self.best
        if best is None:
            return (
                f"None fits: every distribution is rejected at the {100 * self.significance:g} % level. "
                f"The {spelled(self.fits[0].name)} distribution has the lowest AIC."
            )
        words = f"The {spelled(best.name)} distribution is the best"
        words += " that the data do not reject." if best.name in self.tests else " by AIC, but is untested."
        close = [
            spelled(f.name)
            for f in self.fits
            if f is not best and f.aic < best.aic + 2 and not self._rejected(f)
        ]
        return words + (f" Nearly as good (AIC within 2): {', '.join(close)}." if close else "")

    @property
    def rivals(self) -> list[Fit]:
        """The fits over which the bounds range: the Weibull, gamma and lognormal distributions, and the best one.

        These three reach from light tails to heavy ones. A distribution of one parameter is a case of the Weibull
        distribution, and takes part only where none of them has an estimate.
        """
        chosen = self.best or self.fits[0]
        rivals = [f for f in self.fits if f.name in ALWAYS_RIVALS or (f is chosen and len(f.params) > 1)]
        return rivals or list(self.fits)

    def _over_laws(self, bounds: Callable[[Fit, float], Estimate], confidence: float) -> Estimate:
        return choice.over_laws(self.rivals, self.best or self.fits[0], bounds, confidence)

    def life_bounds(
        self, percent: float = 90, confidence: float = 0.95, method: Method = "likelihood_ratio"
    ) -> Estimate:
        """The age that ``percent`` per cent survive, with bounds that allow for the choice of distribution."""
        return self._over_laws(lambda fit, level: fit.life_bounds(percent, level, method), confidence)

    def mean_bounds(self, confidence: float = 0.95, method: Method = "likelihood_ratio") -> Estimate:
        """The best fit's mean life (MTTF), with bounds that allow for the choice of distribution."""
        return self._over_laws(lambda fit, level: fit.mean_bounds(level, method), confidence)

    def _view(self) -> View:
        rows = []
        for fit in self.fits:
            test, outcome = self.tests.get(fit.name), self.outcome(fit)
            params = text({key: float(f"{value:.4g}") for key, value in fit.params.items()})
            rows.append(
                (spelled(fit.name), params, f"{fit.aic:.1f}", test and float(f"{test.p_value:.2g}"), outcome)
            )
        notes = [self.verdict]
        if self.tests:
            notes.append(f"Test: {next(iter(self.tests.values())).method}.")
        notes += _grouped("Skipped", self.skipped) + _grouped("Not tested", self.untested)
        title = f"Distributions ranked by AIC (failures: {self.fits[0].failures}, survivors: {self.fits[0].survivors})"
        return View(title, rows, ("distribution", "parameters", "AIC", "p-value", "test"), notes)


def _grouped(label: str, reasons: dict[str, str]) -> list[str]:
    return [
        f"{label} ({', '.join(spelled(name) for name in reasons if reasons[name] == reason)}): {reason}"
        for reason in dict.fromkeys(reasons.values())
    ]


def rank(
    failures: ArrayLike | None = None,
    right_censored: ArrayLike | None = None,
    intervals: ArrayLike | None = None,
    laws: Iterable[str] | None = None,
    significance: float = 0.05,
    replicates: int = 199,
    seed: Seed = 0,
    *,
    entered: ArrayLike | None = None,
) -> Ranking:
    """Fit several distributions to the data (given as for ``fit``), order them by AIC and test each.

    By default the seven single distributions are tried. Mixtures and a threshold can follow chance bumps in a small
    sample, so they take part only when named in ``laws``.
    """
    chosen = SINGLE if laws is None else [laws] if isinstance(laws, str) else laws
    if not isinstance(chosen, Iterable):
        raise InputError(f"laws must be a list of names, such as ['weibull', 'lognormal'], not {laws!r:.60}.")
    names = list(dict.fromkeys(check.one_of("law", name, FAMILIES) for name in chosen))
    if not names:
        raise InputError(f"laws is empty. Name some of {', '.join(FAMILIES)}.")
    significance = check.single(check.open_probability, "significance", significance)
    data = Observations.of(failures, right_censored, intervals, entered)
    fits, skipped = [], {}
    for name in names:
        try:
            fits.append(fit_observations(data, name))
        except NoEstimateError as error:
            skipped[name] = str(error)
    if not fits:
        raise NoEstimateError(skipped[names[0]])
    return dataclasses.replace(ranked(fits, significance, replicates, seed), skipped=skipped)


def ranked(fits: list[Fit], significance: float = 0.05, replicates: int = 199, seed: Seed = 0) -> Ranking:
    """Test fits to one sample, and put them in order."""
    tests, untested = {}, {}
    for fit in fits:
        try:
            tests[fit.name] = goodness_of_fit(fit, replicates, seed)
        except NoEstimateError as error:
            untested[fit.name] = str(error)
    return Ranking(tuple(sorted(fits, key=lambda fit: fit.aic)), tests, {}, untested, significance)
