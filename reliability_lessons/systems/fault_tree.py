"""Fault trees: how basic events combine into an unwanted top event (our extension)."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability_lessons import _checks as check
from reliability_lessons._errors import InputError
from reliability_lessons.systems import _inputs, _tree_causes, _tree_diagram, _tree_drawing, _tree_measures
from reliability_lessons.systems._cut_sets import Families
from reliability_lessons.systems._diagram import Diagram, Name
from reliability_lessons.systems._gate import Gate
from reliability_lessons.systems.redundancy import as_structure
from reliability_lessons.systems.structure import Structure
from reliability_lessons.systems.tree_results import CutSets, EventImportance


class FaultTree(Gate):
    """A gate with all that lies under it; made by ``or_gate``, ``and_gate`` and the like.

    An input is a basic event's name, another gate, or a house event: True or False. A name that appears twice is one
    event, and events are independent. Methods take ``values``: the probabilities that the events *occur*, as a
    dictionary by name or one value for all. A value is a number, an array, a sympy expression, or a life distribution
    (then give ``time``, and the event is a failure by that time).
    """

    def probability(self, values: Any, time: ArrayLike | None = None) -> Any:
        """The exact probability of the top event.

        >>> round(and_gate(or_gate("a", "power"), or_gate("b", "power")).probability(0.1), 6)
        0.109
        """
        if (exact := self._expressions(values, time)) is not None:
            return _tree_measures.formula(self, exact)
        known, diagram = self._chances(values, time), self._diagram
        rows = known.through(lambda p, q: _tree_measures.chances(diagram, p, q)[-1:], len(diagram.nodes))
        return check.plain(rows[0])

    def importance(self, values: Any, time: ArrayLike | None = None) -> EventImportance:
        """The Birnbaum, Fussell-Vesely, risk achievement and risk reduction importance of every event."""
        exact = self._expressions(values, time)
        top, rows = self._cases(values, time) if exact is None else self._symbolic_cases(exact)
        if np.any(top == 0):
            raise InputError(
                "The top event has the probability 0, so no event has a share in it. Give a time above 0, or "
                "probabilities with which it can occur."
            )
        result = EventImportance({}, {}, {}, {})
        for name in self.events:
            q, slope, certain, impossible = rows[name]
            result.birnbaum[name] = slope
            result.fussell_vesely[name] = q * slope / top
            result.risk_achievement[name] = certain / top
            if exact is None:
                with np.errstate(divide="ignore", over="ignore"):
                    result.risk_reduction[name] = check.plain(np.divide(top, impossible))
            else:
                result.risk_reduction[name] = top / impossible if impossible != 0 else math.inf
        return result

    def minimal_cuts(self, largest: int | None = None) -> list[tuple[Name, ...]]:
        """The smallest sets of events that cause the top event, short ones first, up to the order ``largest``.

        With NOT or XOR gates, a set causes the top event if it does so while no other event occurs.

        >>> and_gate(or_gate("a", "power"), or_gate("b", "power")).minimal_cuts()
        [('power',), ('a', 'b')]
        """
        return self._cuts([0.0] * len(self.events), 0, None, largest)

    def cut_sets(
        self,
        values: Any,
        time: float | None = None,
        *,
        most: int | None = None,
        cutoff: float = 0,
        largest: int | None = None,
    ) -> CutSets:
        """The minimal cut sets with their probabilities, the likeliest first.

        ``most`` limits their number, ``cutoff`` is their least probability, and ``largest`` their highest order.
        """
        if self._expressions(values, time) is not None or (known := self._chances(values, time)).shape:
            raise InputError("Ranking cut sets needs one number for each event, not symbols or arrays.")
        most = None if most is None else check.whole("most", most, least=1)
        cutoff = check.single(check.probability, "cutoff", cutoff)
        weights = [-math.log(q) if q else 1e4 for q in known.q]  # e^-10000 is less than any float
        q = dict(zip(self._diagram.names, known.q, strict=False))
        sets = self._cuts(weights, -math.log(cutoff) if cutoff else math.inf, most, largest)
        chances = {cut: math.prod((q[name] for name in cut), start=1.0) for cut in sets}
        sets.sort(key=lambda cut: -float(f"{chances[cut]:.11e}"))  # rounding keeps ties in their order
        return CutSets(sets, [chances[cut] for cut in sets])

    def count_cuts(self) -> int:
        """The number of minimal cut sets, found without listing them."""
        return Families(self._diagram, self.coherent).count()

    @property
    def diagram_size(self) -> int:
        """The number of questions in the tree's decision diagram."""
        return len(self._diagram.nodes)

    def common_cause(
        self, values: Any, group: Iterable[Name], beta: Any, name: Name = "common cause"
    ) -> tuple["FaultTree", dict[Name, Any]]:
        """The β-factor model of ``systems.common_cause``: a tree with the cause as one more event, and its values.

        Each member keeps its probability q: the cause has 1 - (1 - q)^β, about βq, and the member the rest.
        """
        known = dict(zip(self.events, _inputs.each(self.events, values), strict=True))
        shares = _tree_causes.shares(known, group, beta, name)
        new: dict[Any, Any] = {member: or_gate(member, name) for member in shares if member != name}
        for gate in self._gates():
            new[gate] = FaultTree(gate._kind, [new.get(i, i) for i in gate.inputs], gate._needed, gate.name)
        return new[self], known | shares

    def to_structure(self) -> Structure:
        """The block structure that works unless the top event occurs: OR is series, and AND is parallel."""
        if not self.coherent:
            raise InputError("A tree with NOT or XOR gates has no block diagram. Use the tree's own methods.")
        new: dict[Any, Any] = {}  # a gate's structure, or True or False if house events decide the gate
        for gate in self._gates():
            parts = [new.get(item, item) for item in gate.inputs]
            needed = gate._needed - sum(part is True for part in parts) - (gate._kind == "true")
            parts = [part for part in parts if not isinstance(part, bool)]
            new[gate] = Structure(len(parts) - needed + 1, parts) if 0 < needed <= len(parts) else needed <= 0
        if isinstance(new[self], bool):
            raise InputError(
                "The house events alone decide this top event, so it has no block diagram. Change them."
            )
        return new[self]

    @staticmethod
    def from_structure(structure: Structure, name: str | None = None) -> "FaultTree":
        """The tree of "this structure fails". Each event is the failure of the element of the same name."""
        new: dict[Any, Any] = {}
        for item in as_structure(structure)._walk():
            if isinstance(item, Structure):
                inputs, title = (
                    [new.get(part, part) for part in item.parts],
                    name if item is structure else None,
                )
                new[item] = voting_gate(len(inputs) - item.needed + 1, *inputs, name=title)
        return new[structure]

    @cached_property
    def _diagram(self) -> Diagram:
        return _tree_diagram.build(self)

    def _chances(self, values: Any, time: Any) -> _inputs.Chances:
        if not self.events:  # House events alone; the diagram's one node still needs something to ask about.
            return _inputs.Chances([1.0], [0.0], ())
        _inputs.each(self.events, values)  # A missing value is reported before a long solution, not after it.
        names = self._diagram.names
        return _inputs.chances(names, _inputs.each(names, values), time, "probability")

    def _expressions(self, values: Any, time: Any) -> dict[Name, Any] | None:
        """Each event's probability in sympy, or None if no value is symbolic."""
        found = dict(zip(self.events, _inputs.each(self.events, values), strict=True))
        if not (_inputs.is_sympy(time) or any(map(_inputs.is_sympy, found.values()))):
            return None
        if time is not None:
            raise InputError(
                "With sympy, put the time into each value, as in 1 - sp.exp(-lam * t), and omit time=."
            )
        return {
            n: _inputs.expression(f"The probability of {n!r}", q, check.probability) for n, q in found.items()
        }

    def _cases(self, values: Any, time: Any) -> tuple[Any, dict[Name, Any]]:
        """Q, and for each event its q, Q₁ - Q₀, Q₁ and Q₀."""
        known, diagram = self._chances(values, time), self._diagram
        rows = known.through(
            lambda p, q: _tree_measures.split(diagram, p, q), len(diagram.nodes) + len(known.q)
        )
        certain, impossible, passed = np.split(rows[1:], 3)
        q = np.reshape(known.q, passed.shape)
        columns = zip(q, certain - impossible, certain + passed, impossible + passed, strict=True)
        cases = [tuple(map(check.plain, row)) for row in columns]
        return check.plain(rows[0]), dict(zip(diagram.names, cases, strict=False))

    def _symbolic_cases(self, q: dict[Name, Any]) -> tuple[Any, dict[Name, Any]]:
        import sympy as sp

        rows = {}
        for name in q:
            certain, impossible = (_tree_measures.formula(self, q | {name: x}) for x in (sp.S.One, sp.S.Zero))
            rows[name] = q[name], sp.factor_terms(certain - impossible), certain, impossible
        return _tree_measures.formula(self, q), rows

    def _cuts(
        self, weights: list[float], limit: float, most: int | None, largest: Any
    ) -> list[tuple[Name, ...]]:
        size = len(self.events) if largest is None else check.whole("largest", largest, least=1)
        written = {name: place for place, name in enumerate(self.events)}
        found = Families(self._diagram, self.coherent).lightest(weights or [0.0], limit, most, size)
        sets = [sorted(written[self._diagram.names[place]] for place in places) for places in found]
        return [tuple(self.events[i] for i in cut) for cut in sorted(sets, key=lambda cut: (len(cut), cut))]

    def __repr__(self) -> str:
        gates = self._gates()
        if sum(len(gate.inputs) for gate in gates) >= _tree_drawing.MOST_BOXES or self._leaves > 200:
            return (
                f"<fault tree {self.name or ''!r}: {len(gates):,} gates, {len(self.events):,} basic events>"
            )
        texts: dict[Any, str] = {}
        for gate in gates:
            words = [texts.get(item) or repr(item) for item in gate.inputs]
            words += [f"name={gate.name!r}"] if gate.name else []
            start = f"voting_gate({gate._needed}, " if gate._label == "vote" else f"{gate._label}_gate("
            texts[gate] = f"{start}{', '.join(words)})" if gate.inputs else gate._kind.title()
        return texts[self]

    def _repr_svg_(self) -> str | None:
        return _tree_drawing.svg(self)


def or_gate(*inputs: FaultTree | Name, name: str | None = None) -> FaultTree:
    """Occurs if any of its inputs occurs."""
    return FaultTree("vote", inputs, 1, name)


def and_gate(*inputs: FaultTree | Name, name: str | None = None) -> FaultTree:
    """Occurs if all its inputs occur."""
    return FaultTree("vote", inputs, len(inputs) or 1, name)


def voting_gate(k: int, *inputs: FaultTree | Name, name: str | None = None) -> FaultTree:
    """Occurs if at least ``k`` of its inputs occur. So ``k`` counts failures, unlike that of ``k_of_n``."""
    return FaultTree("vote", inputs, k, name)


def not_gate(event: FaultTree | Name, *, name: str | None = None) -> FaultTree:
    """Occurs if its input does not."""
    return FaultTree("not", [event], name=name)


def xor_gate(first: FaultTree | Name, second: FaultTree | Name, *, name: str | None = None) -> FaultTree:
    """Occurs if exactly one of its two inputs occurs."""
    return FaultTree("xor", [first, second], name=name)
