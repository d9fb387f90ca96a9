"""Two things that a plain block diagram cannot say: a standby unit that waits, and a cause that strikes several."""

from collections.abc import Hashable, Iterable
from numbers import Integral
from typing import Any

import numpy as np
from scipy import special

from reliability_lessons import _checks as check
from reliability_lessons import life
from reliability_lessons._errors import InputError
from reliability_lessons.life import Law
from reliability_lessons.life.law import as_law, as_life, is_law
from reliability_lessons.systems import _inputs
from reliability_lessons.systems._diagram import Name
from reliability_lessons.systems._life import share_of
from reliability_lessons.systems.structure import Structure, series


def cold_standby(laws: Iterable[Any], switch: float = 1.0) -> Law:
    """The life of units that work one after another and don't age while they wait.

    Each switch-over succeeds with the probability ``switch``. The result can be an element of a structure.

    >>> from reliability_lessons import life
    >>> cold_standby([life.Exponential(rate=0.001)] * 2, switch=0.9).mean
    1900.0
    """
    units = [as_life(law, "each item of laws") for law in laws] if isinstance(laws, Iterable) else []
    if not units:
        raise InputError(
            "Give the units' distributions as a list, in their order of use, as in [main, standby]."
        )
    good = check.single(check.probability, "switch", switch)

    def first(count: int) -> Law:
        if count == 1:
            return units[0]
        if isinstance(units[0], life.Exponential) and len(set(units[:count])) == 1:
            return life.Gamma(shape=count, scale=units[0].mean)
        return life.Sum(units[:count])

    if good == 1:
        return first(len(units))
    weights = [good**used * (1 - good) for used in range(len(units) - 1)] + [good ** (len(units) - 1)]
    return life.Mixture(weights, [first(count + 1) for count in range(len(units))])


def common_cause(
    structure: Structure,
    values: Any,
    group: Iterable[Name],
    beta: Any,
    name: Name = "common cause",
    *,
    given: str = "reliability",
) -> tuple[Structure, dict[Name, Any]]:
    """The β-factor model: a share ``beta`` of each member's failure rate strikes the whole ``group`` at once.

    Returns a structure with the cause as one more element, and the reliabilities to go with it. The members must
    be alike. Each stays as reliable as before, P = P^(1-β) · P^β; only their independence is lost. With
    ``given="unreliability"`` the values, those returned too, are chances to fail.

    >>> from reliability_lessons.systems import parallel
    >>> pair, values = common_cause(parallel("a", "b"), 0.99, ["a", "b"], beta=0.1)
    >>> round(pair.unreliability(values), 6)  # 0.0001 for independent elements
    0.001086
    """
    _inputs.check_given(values, given)
    known = dict(zip(as_structure(structure).elements, _inputs.each(structure.elements, values), strict=True))
    members = members_of(group, known, name)
    if _inputs.is_sympy(beta):
        share = _inputs.expression("beta", beta, check.probability)
    else:
        share = check.single(check.probability, "beta", beta)
    value = _alike({member: known[member] for member in members}, given)

    if is_law(value):
        share = check.single(check.probability, "beta", share)
        if share == 0:
            return structure, known
        if share == 1:
            return _replaced(structure, dict.fromkeys(members, name)), known | {name: value}
        own, cause = share_of(value, 1 - share), share_of(value, share)
    elif given == "reliability":
        own, cause = value ** (1 - share), value**share
    else:
        own, cause = _part_of_risk(value, 1 - share), _part_of_risk(value, share)
    exposed = _replaced(structure, {member: series(member, name) for member in members})
    found = known | dict.fromkeys(members, own) | {name: cause}
    if not all(map(is_law, found.values())):
        found = _inputs.Given(found)
        found.given = given
    return exposed, found


def members_of(group: Any, known: dict[Name, Any], cause: Any) -> list[Name]:
    """The members of a group, each once. Also checks the name of their common cause."""
    members = list(group) if isinstance(group, Iterable) and not isinstance(group, str) else []
    if (
        not all(isinstance(member, Hashable) and member in known for member in members)
        or len(set(members)) < 2
    ):
        raise InputError(f"group must list two or more of {_inputs.listed(list(known))}, not {group!r:.80}.")
    if not isinstance(cause, str | Integral):
        raise InputError(f"name must be a text or a whole number, not {cause!r:.60}.")
    if cause in known:
        raise InputError(f"The system already has an element {cause!r}. Give this cause another name=.")
    return list(dict.fromkeys(members))


def _part_of_risk(chance: Any, share: Any) -> Any:
    """1 - (1 - q)^share, with all the digits of a tiny q."""
    if _inputs.is_sympy(chance) or _inputs.is_sympy(share):
        return 1 - (1 - chance) ** share
    return check.plain(0 - np.expm1(special.xlog1py(share, -chance)))


def as_structure(structure: Any) -> Structure:
    if not isinstance(structure, Structure):
        raise InputError(f'structure must be a structure, such as series("a", "b"), not {structure!r:.60}.')
    return structure


def _alike(values: dict[Name, Any], given: str) -> Any:
    """The one value that all these elements have."""
    clean: dict[Name, Any] = {
        name: as_law(value, f"The value of {name!r}")
        if is_law(value)
        else value
        if _inputs.is_sympy(value)
        else check.plain(check.probability(f"The {given} of {name!r}", value))
        for name, value in values.items()
    }
    (first, value), *others = clean.items()
    for name, other in others:
        if not np.array_equal(value, other):
            raise InputError(
                f"The β-factor model is for like elements, but {first!r} and {name!r} differ. Give them one value, "
                "or add the cause yourself, as an element in series with each."
            )
    return value


def _replaced(structure: Structure, changes: dict[Name, Any]) -> Structure:
    new: dict[Any, Any] = dict(changes)
    for item in structure._walk():
        if isinstance(item, Structure):
            new[item] = Structure(item.needed, [new.get(part, part) for part in item.parts])
    return new[structure]
