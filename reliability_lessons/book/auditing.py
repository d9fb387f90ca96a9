"""The audit: each printed number beside what the package computes from the same inputs."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.book import printed

VERDICTS = ("agrees", "rounding", "erratum", "unverifiable")


@dataclass(frozen=True)
class Finding(Result):
    """One printed number. ``carried`` marks an erratum that only repeats an earlier slip."""

    case: str
    quantity: str
    unit: str
    printed: float
    computed: float | None
    verdict: str
    cause: str
    carried: bool


@dataclass(frozen=True)
class Audit(Result):
    """Findings in the order of the sources. Their verdicts are model-labelled, from a poor scan."""

    findings: tuple[Finding, ...]

    def __iter__(self) -> Iterator[Finding]:
        return iter(self.findings)

    def __len__(self) -> int:
        return len(self.findings)

    def only(self, *verdicts: str, containing: str = "", first_slips: bool = False) -> "Audit":
        """Keep these verdicts, the quantities with this text, or the errata that carry no earlier slip."""
        wanted = [check.one_of("verdict", verdict, VERDICTS) for verdict in verdicts] or VERDICTS
        kept = (f for f in self if f.verdict in wanted and containing in f.quantity)
        return Audit(tuple(f for f in kept if not first_slips or (f.verdict == "erratum" and not f.carried)))

    @property
    def tally(self) -> dict[str, int]:
        """How many findings have each verdict."""
        counts = Counter(finding.verdict for finding in self)
        return {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}

    def _view(self) -> View:
        rows = [
            (
                f.quantity + (f" [{f.unit}]" if f.unit not in ("", "1", "-") else ""),
                *self._numbers(f),
                f.verdict,
                f.cause,
            )
            for f in self
        ]
        tally = ", ".join(f"{verdict} {count}" for verdict, count in self.tally.items()) or "no findings"
        header = ("quantity", "printed", "recomputed", "verdict", "cause")
        return View(f"Audit of printed numbers: {tally}", rows, header, most_rows=len(rows))

    @staticmethod
    def _numbers(finding: Finding) -> tuple[Decimal, float | Decimal | None]:
        """The printed number with all its digits, and ours with at least one more."""
        shown = Decimal(repr(finding.printed))
        digits = len(shown.as_tuple().digits) + 1
        if finding.computed is None or digits <= 5:
            return shown, finding.computed
        return shown, Decimal(f"{finding.computed:.{digits}g}")


def audit(source: int | str | None = None, include_lost: bool = False) -> Audit:
    """Recompute the printed numbers of everything, a chapter (``3``, ``"papers"``) or one case by its id.

    ``include_lost`` adds the numbers whose inputs the source does not give, with no computed value.

    >>> audit(2).tally
    {'agrees': 1}
    """
    name = f"ch{int(source):02d}" if str(source).isdecimal() and source is not None else source
    chapters = printed.chapters()
    cases = [(chapter, case) for chapter, data in chapters.items() for case in data["cases"]]
    chosen = [(chapter, case) for chapter, case in cases if name in (None, chapter, case["id"])]
    if not chosen and name not in chapters:
        raise InputError(
            f"There is nothing to audit under {source!r}. Name one of {', '.join(chapters)}, or a case: "
            f"{', '.join(case['id'] for _, case in cases)}."
        )
    return Audit(
        tuple(finding for chapter, case in chosen for finding in _findings(chapter, case, include_lost))
    )


def _findings(chapter: str, case: dict[str, Any], include_lost: bool) -> Iterator[Finding]:
    values = {}
    if any(entry.get("recomputable", True) for entry in case["checks"]):
        values = printed.recomputer(chapter).CASES[case["id"]](printed.inputs(case["id"]))
    for entry in case["checks"]:
        computed = float(values[entry["quantity"]]) if entry.get("recomputable", True) else None
        if computed is not None or include_lost:
            labels = entry["verdict"], entry.get("cause", ""), entry.get("carried", False)
            yield Finding(case["id"], entry["quantity"], entry["unit"], entry["printed"], computed, *labels)
