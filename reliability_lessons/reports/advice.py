"""The replacement age under the chosen distribution, and how well it holds under the others that the data allow."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from reliability_lessons import _checks as check
from reliability_lessons import life
from reliability_lessons._errors import InputError

if TYPE_CHECKING:
    from reliability_lessons.maintenance.replacement import AgeReplacement

SMALL_SAVING = 0.02
Costs = tuple[float, float]


def checked_costs(planned: float | None, failure: float | None) -> Costs | None:
    if (planned is None) != (failure is None):
        raise InputError("A replacement age needs both costs: of a planned replacement and of a failure.")
    if planned is None:
        return None
    return (
        check.single(check.positive, "The cost of a planned replacement", planned),
        check.single(check.positive, "The cost of a failure", failure),
    )


def replacement(law: Any, costs: Costs | None) -> "AgeReplacement | None":
    if costs is None:
        return None
    from reliability_lessons import maintenance

    with suppress(InputError):  # negative lives, or a mean too large to compute; the warnings tell of both
        return maintenance.age_replacement(law, *costs)
    return None


@dataclass(frozen=True, eq=False)
class Advice:
    """``policy`` is under the chosen distribution, and ``rivals`` under each other one, by a name for it in words."""

    costs: Costs
    policy: "AgeReplacement | None"
    rivals: dict[str, "AgeReplacement"]

    @classmethod
    def of(cls, law: Any, rivals: Mapping[str, Any], costs: Costs) -> "Advice":
        policies = {name: replacement(rival, costs) for name, rival in rivals.items()}
        return cls(
            costs, replacement(law, costs), {name: policy for name, policy in policies.items() if policy}
        )

    @property
    def least_saving(self) -> float | None:
        """What the advised age saves under the least favourable distribution. A loss is negative."""
        if self.policy is None or (age := self.policy.age) is None:
            return None
        policies = [self.policy, *self.rivals.values()]
        return min(1 - policy.cost_rate_at(age) / policy.run_to_failure_cost_rate for policy in policies)

    def words(self, shape: life.Estimate | None, age: Callable[[float], str]) -> str:
        """``shape`` is the Weibull shape, which shows wear if its lower bound is above 1."""
        if self.policy is None:
            return "No replacement age can be given for this distribution."
        if self.policy.age is None:
            return (
                "Run to failure: under this distribution and at these costs, no planned replacement pays."
                + self._doubt(shape, age)
            )
        words = (
            f"The best replacement age is {age(self.policy.age)}. It costs "
            f"{100 * self.policy.saving:.0f} % less than running to failure"
        )
        if shape is None or shape.lower <= 1:
            return f"{words}, but only if the units wear, which the data do not show. Do not act on it yet."
        if (least := self.least_saving or 0) < 0:
            return (
                f"{words}, but under another distribution that fits it costs {-100 * least:.1f} % more. "
                "Do not act on it yet."
            )
        if self.policy.saving < SMALL_SAVING:
            return f"{words}, which is hardly worth the trouble."
        ages = [policy.age for policy in (self.policy, *self.rivals.values()) if policy.age]
        if len(ages) == 1:
            return f"{words}."
        return (
            f"{words}. The distributions that fit put the best age between {age(min(ages))} and {age(max(ages))}, "
            f"and under each of them this age saves at least {100 * least:.0f} %."
        )

    def _doubt(self, shape: life.Estimate | None, age: Callable[[float], str]) -> str:
        name, best = max(self.rivals.items(), key=lambda item: item[1].saving, default=("", None))
        if best and best.age and best.saving >= SMALL_SAVING:
            return (
                f" More failures could change that: under {name}, which also fits, replacing at {age(best.age)} "
                f"would save {100 * best.saving:.0f} %."
            )
        if self.costs[0] < self.costs[1] and (shape is None or shape.upper > 1.2):
            return " More failures could change that, since the data do not rule out wear."
        return ""
