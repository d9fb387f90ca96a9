"""Block structures: series, parallel, k out of n and path sets, nested freely (section 4.1)."""

import hashlib
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons._results import Result, View
from reliability_lessons.life import Law
from reliability_lessons.systems import _inputs, _symbolic, block_diagram
from reliability_lessons.systems._diagram import FAILS, WORKS, Name
from reliability_lessons.systems._group import Group
from reliability_lessons.systems._life import SystemLife


@dataclass(frozen=True)
class Importance(Result):
    """How much each element matters, by name.

    ``birnbaum`` is ∂P/∂p: the chance that the others leave the outcome to this element. ``criticality`` is that
    times q / Q: the share of the system's failures that a perfect element would prevent (0 if there are none).
    """

    birnbaum: dict[Name, Any]
    criticality: dict[Name, Any]

    def _view(self) -> View:
        rows = [(str(name), slope, self.criticality[name]) for name, slope in self.birnbaum.items()]
        if all(isinstance(row[2], float) for row in rows):
            rows.sort(key=lambda row: -float(f"{row[2]:.9g}"))  # rounding keeps ties in their order
        return View("Importance of the elements", rows, ("element", "Birnbaum", "criticality"))


class Structure(Group):
    """A group that works while ``needed`` of its ``parts`` do; made by ``series``, ``parallel`` and the like.

    A part is an element's name or another structure. A name that appears twice is one element, and elements fail
    independently. Methods take ``values``: a dictionary of reliabilities by name, or one value for all. A value is
    a number, an array, a sympy expression, or a life distribution (then give ``time``). With
    ``given="unreliability"`` the values are chances to fail, which keeps the digits that 1 - 1e-15 would lose.
    """

    def reliability(self, values: Any, time: ArrayLike | None = None, *, given: str = "reliability") -> Any:
        """The probability that the structure works.

        >>> round(series("pump", parallel("a", "b")).reliability({"pump": 0.9, "a": 0.8, "b": 0.8}), 6)
        0.864
        """
        return self._chance(WORKS, values, time, given)

    def unreliability(self, values: Any, time: ArrayLike | None = None, *, given: str = "reliability") -> Any:
        """The probability that it fails. Nothing is taken from 1, so it is accurate however small it is."""
        return self._chance(FAILS, values, time, given)

    def importance(
        self, values: Any, time: ArrayLike | None = None, *, given: str = "reliability"
    ) -> Importance:
        """The Birnbaum and criticality importance of every element."""
        if (exact := self._expressions(values, time, given)) is not None:
            return Importance(*_symbolic.importance(self, exact))
        diagram, known = self._diagram, self._chances(values, time, given)
        rows = known.through(diagram.sensitivities, len(diagram.nodes))
        failed = np.where(rows[0] > 0, rows[0], np.inf)
        slopes: dict[Name, Any] = dict.fromkeys(self.elements)
        shares = slopes.copy()
        for name, slope, q in zip(diagram.names, rows[1:], known.q, strict=True):
            share = slope * (q.reshape(known.shape) if known.shape else q) / failed
            slopes[name], shares[name] = (slope, share) if known.shape else (float(slope), float(share))
        return Importance(slopes, shares)

    def life(self, laws: Any) -> Law:
        """The system's life distribution, without repair: its ``mean``, ``failure_rate``, ``quantile`` and so on."""
        return SystemLife(self, _inputs.each(self._diagram.names, laws, "life distribution"))

    def minimal_paths(self, largest: int | None = None) -> list[tuple[Name, ...]]:
        """The smallest sets of elements that keep it working, short ones first, up to the size ``largest``."""
        return self._minimal(WORKS, largest)

    def minimal_cuts(self, largest: int | None = None) -> list[tuple[Name, ...]]:
        """The smallest sets of elements whose failure stops it, short ones first, up to the size ``largest``.

        >>> series("pump", parallel("a", "b")).minimal_cuts()
        [('pump',), ('a', 'b')]
        """
        return self._minimal(FAILS, largest)

    def _minimal(self, end: int, largest: int | None) -> list[tuple[Name, ...]]:
        size = len(self.elements) if largest is None else check.whole("largest", largest, least=1)
        places = {name: place for place, name in enumerate(self.elements)}
        found = [sorted(map(places.__getitem__, names)) for names in self._diagram.minimal_sets(end, size)]
        return [tuple(self.elements[i] for i in s) for s in sorted(found, key=lambda s: (len(s), s))]

    def _chance(self, end: int, values: Any, time: Any, given: str) -> Any:
        if (exact := self._expressions(values, time, given)) is not None:
            return _symbolic.chances(self, exact)[end]
        diagram, prizes = self._diagram, (float(end == FAILS), float(end == WORKS))
        known = self._chances(values, time, given)
        return check.plain(known.through(lambda p, q: [diagram.mean(p, q, *prizes)], len(diagram.nodes))[0])

    def _chances(self, values: Any, time: Any, given: str) -> _inputs.Chances:
        return _inputs.chances(self._diagram.names, _inputs.each(self._diagram.names, values), time, given)

    def _expressions(self, values: Any, time: Any, given: str) -> dict[Name, Any] | None:
        """Each element's reliability in sympy, or None if no value is symbolic."""
        _inputs.check_given(values, given)
        if isinstance(values, list | tuple) and len(values) == len(self.elements) > 1:
            warnings.warn(
                "Each number in this list is tried for all the elements at once. For one value an element, write "
                "dict(zip(structure.elements, values)); to try each for all, write np.array(values).",
                stacklevel=4,
            )
        found = _inputs.each(self.elements, values)
        if _inputs.is_sympy(time) or any(map(_inputs.is_sympy, found)):
            if time is not None:
                raise InputError(
                    "With sympy, put the time into each value, as in sp.exp(-lam * t), and omit time=."
                )
            exact = {
                name: _inputs.expression(f"The {given} of {name!r}", value, check.probability)
                for name, value in zip(self.elements, found, strict=True)
            }
            return exact if given == "reliability" else {name: 1 - q for name, q in exact.items()}
        return None

    def __repr__(self) -> str:
        texts: dict[Structure | Name, str] = {}
        for item in self._walk():
            if isinstance(item, Structure):
                k, inner = item._needed, ", ".join(texts[part] for part in item._parts)
                text = {1: "parallel(", len(item._parts): "series("}.get(k, f"k_of_n({k}, ") + inner + ")"
                if len(text) > 1500:  # The digest stands for what is cut, so that a change there still shows.
                    text = f"{text[:200]} … {item._blocks:,} blocks, {hashlib.sha256(text.encode()).hexdigest()[:8]})"
                texts[item] = text
            else:
                texts[item] = repr(item)
        return texts[self]

    def _repr_svg_(self) -> str | None:
        return block_diagram.svg(self) if self._blocks <= block_diagram.MOST_BLOCKS else None


def series(*parts: Structure | Name) -> Structure:
    """Works while all its parts work (eq. 4.1)."""
    return Structure(len(parts), parts)


def parallel(*parts: Structure | Name) -> Structure:
    """Works while any of its parts works: active redundancy (eq. 4.11)."""
    return Structure(1, parts)


def k_of_n(k: int, *parts: Structure | Name) -> Structure:
    """Works while at least ``k`` of its parts work."""
    return Structure(k, parts)


def from_paths(paths: Iterable[Iterable[Structure | Name]]) -> Structure:
    """Works while all the elements of any one path work. The paths need not be minimal.

    >>> bridge = from_paths([["a", "d"], ["b", "e"], ["a", "c", "e"], ["b", "c", "d"]])
    >>> round(bridge.reliability(0.9), 6)
    0.97848
    """
    rows: list[Any] = list(paths) if isinstance(paths, Iterable) else [paths]
    if wrong := [row for row in rows if isinstance(row, str) or not isinstance(row, Iterable)]:
        raise InputError(f'Each path is a list of names, as in [["a", "b"], ["c"]], not {wrong[0]!r:.60}.')
    return parallel(*(series(*(sorted(r, key=str) if isinstance(r, set | frozenset) else r)) for r in rows))
