"""The analysis that suits a file of life data, for the whole file and for each of its modes and groups."""

import dataclasses
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from reliability_lessons import _checks as check
from reliability_lessons import life
from reliability_lessons._errors import InputError, NoEstimateError
from reliability_lessons.files.life_data import LifeData
from reliability_lessons.life.groups import LogRank
from reliability_lessons.reports import cautions
from reliability_lessons.reports.advice import checked_costs
from reliability_lessons.reports.assessment import Assessment, assess
from reliability_lessons.reports.findings import SIGNIFICANCE, Breakdown, Findings, if_possible

MOST_FITTED = 30  # modes or groups; those with the fewest failures are only counted
Analysis = Callable[[LifeData], Findings]


def study(
    data: LifeData,
    law: str | None = None,
    *,
    confidence: float = 0.9,
    cost_planned: float | None = None,
    cost_failure: float | None = None,
    mode: str | None = None,
    shape: float | None = None,
    use: float | None = None,
    period: float | None = None,
    compare: bool = True,
) -> Findings:
    """See ``life_report.prepare``. A named ``law`` is ranked among the others unless ``compare`` is false."""
    if not isinstance(data, LifeData):
        raise InputError(f"Give what files.read_life_data returns, not {data!r:.60}.")
    confidence = check.single(check.open_probability, "confidence", confidence)
    costs, sample = checked_costs(cost_planned, cost_failure), data if mode is None else data.mode(mode)
    _refuse_mismatch(sample, shape, use, period, costs is not None)
    analyse = partial(_analyse, law=law, confidence=confidence, shape=shape, use=use)
    found, each = analyse(sample, compare=compare), partial(analyse, compare=False)
    modes, together = _by_mode(sample, each) if len(sample.modes) > 1 else (None, {})
    groups = _by_group(sample, each, use is not None) if sample.by else None
    remarks, warnings = _about_groups(sample, groups)
    if mode is not None:
        remarks = (
            f"These figures are for the mode {sample.modes[0]} alone, as if no other could end a life.",
            *remarks,
        )
    warnings = (*_about_modes(found, together), *warnings)
    found = dataclasses.replace(
        found, modes=modes, groups=groups, remarks=remarks + found.remarks, warnings=warnings + found.warnings
    )
    if period is not None and isinstance(found, Assessment):
        found = found.looking_ahead(check.single(check.positive, "The next period", period))
    if costs is not None:
        found = found.advised(costs, together) if isinstance(found, Assessment) else found.advised(costs)  # type: ignore[attr-defined]
    return found


def _refuse_mismatch(
    data: LifeData, shape: float | None, use: float | None, period: float | None, costs: bool
) -> None:
    if use is not None and not data.stress:
        raise InputError(
            f"{data.source} has no stress that varies, so --use has no meaning. Name its column with "
            '--column "stress=HEADER".'
        )
    if use is not None and (shape is not None or period is not None):
        raise InputError("--use cannot be joined with --shape or --next. Leave those out.")
    if (
        use is None
        and (stress := data.stress)
        and (not data.by or any(g.stress for g in data.groups.values()))
    ):
        raise stress.cannot_pool(data.source)
    if period is not None and not data.intervals[data.running, 2].any():
        raise InputError(
            f"{data.source} has no survivors that are still running. Add the running units' ages."
        )
    if shape is not None and not data.failures and (costs or period is not None):
        raise InputError(
            "With no failures there are only lower bounds on the life. Leave out the costs and --next."
        )


def _analyse(
    data: LifeData, law: str | None, confidence: float, shape: float | None, use: float | None, compare: bool
) -> Findings:
    if use is not None:
        from reliability_lessons.reports.stress_findings import at_stress

        if not data.stress:
            raise NoEstimateError("All these units worked at one stress, so its effect cannot be fitted.")
        return at_stress(data, use, law, confidence)
    if shape is None or data.failures:
        return assess(data, law, confidence, shape, compare)
    unfailed = data.fit(law or "weibull", shape=shape)
    return Findings(
        data=data,
        law="weibull",
        verdict=f"No unit failed, so there are no estimates. These are lower bounds for a Weibull shape of {shape:g}.",
        confidence=confidence,
        bounds=dict(unfailed.bounds(confidence)),
        b10=unfailed.life_bounds(90, confidence),
        mean=unfailed.mean_bounds(confidence),
        warnings=("The bounds hold only if the given shape is right.", *cautions.about_the_data(data)),
    )


def _each(samples: dict[str, LifeData], analyse: Analysis) -> tuple[dict[str, Findings], dict[str, str]]:
    found, skipped = {}, {}
    largest = sorted(samples, key=lambda name: -samples[name].failures)[:MOST_FITTED]
    for name, sample in samples.items():
        try:
            if name not in largest:
                raise NoEstimateError(f"Only the {MOST_FITTED} with the most failures are fitted.")
            found[name] = analyse(sample)
        except NoEstimateError as error:
            skipped[name] = str(error).removeprefix(f"{sample.source}: ")
    return found, skipped


def _by_mode(data: LifeData, analyse: Analysis) -> tuple[Breakdown, dict[str, life.Law]]:
    """The table of the modes, and the law of a unit that is open to all of them, if each has a law."""
    samples = {name: data.mode(name) for name in data.modes}
    found, skipped = _each(samples, analyse)
    verdict = "Each row is the life if that mode alone could end it. The modes are taken to be independent."
    together: dict[str, life.Law] = {}
    laws = [one.fit.law for one in found.values() if isinstance(one, Assessment)]
    if len(laws) == len(samples):
        with suppress(InputError):  # a normal law with negative lives
            law = together["the modes' own distributions together"] = life.CompetingRisks(laws)
            verdict += f" Together they give a B10 life of {found[data.modes[0]].age(law.quantile(0.1))}."
    return Breakdown(
        "Each failure mode, with the other failures as survivors", samples, found, skipped, verdict
    ), together


def _difference(groups: dict[str, LifeData]) -> LogRank | None:
    return if_possible(lambda: life.log_rank_test(groups)) if len(groups) > 1 else None


def _by_group(data: LifeData, analyse: Analysis, stressed: bool) -> Breakdown:
    test = None if stressed else _difference(data.groups)
    if test is None:
        verdict = "Whether the groups differ could not be tested. Compare their bounds."
    elif test.p_value <= SIGNIFICANCE:
        verdict = f"The groups differ (log-rank test, p = {test.p_value:.2g})."
    else:
        verdict = f"The data do not show that the groups differ (log-rank test, p = {test.p_value:.2g})."
    return Breakdown(f"Each group, by {data.by}", data.groups, *_each(data.groups, analyse), verdict, test)


def _about_groups(data: LifeData, groups: Breakdown | None) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Remarks and warnings on what was pooled. Each column that could tell groups apart is tested."""
    remarks, warnings = [], []
    if groups and (groups.test is None or groups.test.p_value <= SIGNIFICANCE):
        warnings.append(
            "These figures pool all groups, and may describe none of them. Use the table of groups."
        )
    for header, samples in data.possible_groups.items():
        test = None if data.stress else _difference(samples)
        option = f'--by "{header}" fits each.'
        if test is None:
            warnings.append(f"The groups of {header} were pooled, and may differ. {option}")
        elif test.p_value <= SIGNIFICANCE:
            warnings.append(
                f"The groups of {header} differ (log-rank test, p = {test.p_value:.2g}), and the pooled figures "
                f"describe none of them. {option}"
            )
        else:
            remarks.append(
                f"The groups of {header} were pooled: they show no difference (p = {test.p_value:.2g})."
            )
    return tuple(remarks), tuple(warnings)


def _about_modes(found: Findings, together: dict[str, life.Law]) -> Iterator[str]:
    if len(found.data.modes) > 1:
        yield (
            f"These figures are for any failure, of {len(found.data.modes)} modes together. One mode may wear while "
            "another does not: see the table of modes, or fit one with --mode NAME."
        )
    for name, law in together.items():
        if found.b10 and not found.b10.lower <= (b10 := law.quantile(0.1)) <= found.b10.upper:
            yield (
                f"One distribution for all modes may mislead: {name} give a B10 life of {found.age(b10)}, which is "
                "outside these bounds."
            )
