"""Continuous-time Markov chains from named states and rates, and the time shares of a life cycle."""

import hashlib
import math
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from reliability_lessons import _checks as check
from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError
from reliability_lessons._labels import by_label
from reliability_lessons._results import text
from reliability_lessons.systems import _graph, _inputs, _solvers

MOST_STATES, MOST_SYMBOLIC_STATES = 2000, 30


class MarkovChain:
    """States, and the constant rates of moving between them: ``{(from, to): rate}``.

    A state is any name, number or tuple, and a rate is a number or a sympy expression. The first state named is
    the default start. ``positions`` may place the states in the drawing, as ``{state: (column, row)}``.

    >>> pump = MarkovChain({("up", "down"): 0.01, ("down", "up"): 0.09})
    >>> round(pump.steady_state()["up"], 6), round(pump.mean_time_to("down"), 6)
    (0.9, 100.0)
    """

    def __init__(
        self, rates: Mapping[Any, Any], positions: Mapping[Any, tuple[float, float]] | None = None
    ) -> None:
        rates, self._states = _moves("rates", rates)
        self._places = {state: place for place, state in enumerate(self._states)}
        self._symbolic = any(map(_inputs.is_sympy, rates.values()))
        if len(self._states) > (limit := MOST_SYMBOLIC_STATES if self._symbolic else MOST_STATES):
            raise InputError(
                f"The chain has {len(self._states):,} states, and the limit is {limit:,} for rates of this kind "
                f"({MOST_STATES:,} for numbers, {MOST_SYMBOLIC_STATES} for symbols). Merge states that behave alike."
            )
        self._rates = {}
        for (source, target), rate in rates.items():
            if source == target:
                raise InputError(f"A move from {source!r} to itself changes nothing. Leave it out.")
            name = f"The rate from {source!r} to {target!r}"
            read = _exact(name, rate) if self._symbolic else check.single(check.non_negative, name, rate)
            self._rates[source, target] = read
        self._positions = None
        if positions is not None:
            self._positions = check.finite("positions", _inputs.each(self._states, positions, "position"))
            if self._positions.shape != (len(self._states), 2):
                raise InputError("positions must give each state a pair (column, row).")
            if len(np.unique(self._positions, axis=0)) < len(self._states):
                raise InputError("positions puts two states in one place. Give each its own.")

    @property
    def states(self) -> tuple[Hashable, ...]:
        """The states, in the order in which they were first named."""
        return self._states

    @property
    def rates(self) -> dict[Any, Any]:
        """A copy of the rates."""
        return dict(self._rates)

    @property
    def generator(self) -> Any:
        """The matrix Q of dP/dt = P Q, in the order of ``states``: an array, or a sympy matrix."""
        return _generator(self._matrix)

    def steady_state(self) -> dict[Any, Any]:
        """The long-run share of time in each state. Tiny shares keep their relative accuracy."""
        first, *others = _solvers.closed_classes(self._matrix)
        if others:
            raise InputError(
                f"There is no single steady state: {self._states[first[0]]!r} and {self._states[others[0][0]]!r} "
                "never lead to each other. Add the missing repair, or use transient() from a given start."
            )
        shares = np.zeros(len(self._states), dtype=self._matrix.dtype)
        weights = _solvers.balance(self._matrix[np.ix_(first, first)])
        total = weights.sum()
        shares[first] = weights
        return {state: self._ratio(share, total) for state, share in zip(self._states, shares, strict=True)}

    def transient(self, time: Any, start: Any = None) -> dict[Any, Any]:
        """The probability of each state at ``time``: a number, an array or a sympy symbol.

        ``start`` is a state, or the starting probabilities: by state, or as a list in the order of ``states``.
        """
        return dict(zip(self._states, self._evolve(self._matrix, time, start), strict=True))

    def reliability(self, time: Any, failed: Any, start: Any = None) -> Any:
        """The probability of not having entered ``failed``, a state or a list of states, by ``time``."""
        down, matrix = self._chosen(failed), self._matrix.copy()
        matrix[down] = 0
        chances = self._evolve(matrix, time, start)
        total = sum((chance for i, chance in enumerate(chances) if i not in down), 0 * chances[0])
        return total if _inputs.is_sympy(total) else check.plain(np.minimum(total, 1))

    def mean_time_to(self, failed: Any, start: Any = None) -> Any:
        """The mean time to first enter ``failed``, a state or a list of states; infinite if that may never happen.

        Send the chain back to ``start`` after a mean stay of 1 in ``failed``: the answer is then the ratio of two
        steady-state shares, and as accurate as they are.
        """
        down, origin = self._chosen(failed), self._place(start)
        if origin in down:
            return self._ratio(0, 1)
        matrix = self._matrix.copy()
        matrix[down] = 0
        matrix[down, origin] = 1
        seen = _solvers.reachable(matrix, origin)
        matrix, is_down = matrix[np.ix_(seen, seen)], np.isin(seen, down)
        if not is_down.any() or len(_solvers.closed_classes(matrix)[0]) < len(seen):
            return self._ratio(1, 0)
        weights = _solvers.balance(matrix)
        return self._ratio(weights[~is_down].sum(), weights[is_down].sum())

    @cached_property
    def _matrix(self) -> Floats:
        matrix = np.zeros((len(self._states),) * 2, dtype=object if self._symbolic else float)
        for (source, target), rate in self._rates.items():
            matrix[self._places[source], self._places[target]] = rate
        if self._symbolic:
            import sympy as sp

            return matrix + sp.S.Zero
        return matrix

    def _ratio(self, top: Any, bottom: Any) -> Any:
        if not self._symbolic:
            return float(top) / float(bottom) if bottom else math.inf
        import sympy as sp

        return sp.factor(sp.cancel(sp.S.One * top / bottom)) if bottom != 0 else sp.oo

    def _place(self, state: Any) -> int:
        if state is None and None not in self._places:
            return 0
        if not isinstance(state, Hashable) or state not in self._states:
            raise InputError(f"{state!r:.60} is not a state. The states are {_inputs.listed(self._states)}.")
        return self._places[state]

    def _chosen(self, states: Any) -> list[int]:
        several = isinstance(states, Iterable) and not isinstance(states, str | Mapping)
        several = several and not (isinstance(states, tuple) and states in self._states)
        chosen = list(states) if several else [states]
        if not chosen or any(state is None for state in chosen):
            raise InputError(f"Name at least one failed state among {_inputs.listed(self._states)}.")
        return sorted({self._place(state) for state in chosen})

    def _evolve(self, matrix: Floats, time: Any, start: Any) -> list[Any]:
        first = np.zeros(len(self._states))
        if isinstance(start, list | np.ndarray):
            listed = check.probability("start", start)
            check.same_length(start=listed, states=first)
            start = dict(zip(self._states, listed, strict=True))
        chances = by_label("start", start)
        for state, chance in [(start, 1)] if chances is None else chances.items():
            first[self._place(state)] = check.single(check.probability, f"The start in {state!r}", chance)
        if abs(first.sum() - 1) > 1e-9:
            raise InputError(f"The starting probabilities must add up to 1, not to {first.sum():g}.")
        if self._symbolic or _inputs.is_sympy(time):
            exact = np.frompyfunc(lambda value: _exact("A rate", value), 1, 1)
            return _solvers.evolve_exactly(
                _generator(exact(matrix)), list(exact(first)), _exact("time", time)
            )
        times = check.non_negative("time", time)
        return [
            check.plain(row.reshape(times.shape)) for row in _solvers.evolve(matrix, first, times.ravel()).T
        ]

    def __repr__(self) -> str:
        moves = [f"  {source} → {target}: {text(rate)}" for (source, target), rate in self._rates.items()]
        hidden = moves[60:] + ([] if self._positions is None else [str(self._positions.tolist())])
        digest = f" (drawing {hashlib.sha256(ascii(hidden).encode()).hexdigest()[:8]})" if hidden else ""
        more = [f"  … {len(moves):,} moves in all"] if moves[60:] else []
        return "\n".join([f"Markov chain of {len(self._states):,} states{digest}", *moves[:60], *more])

    def _repr_svg_(self) -> str | None:
        arrows = {
            (self._places[a], self._places[b]): rate for (a, b), rate in self._rates.items() if rate != 0
        }
        if len(self._states) > _graph.MOST_STATES or len(arrows) > _graph.MOST_ARROWS:
            return None
        return _graph.svg(self._states, arrows, self._positions)


def time_shares(jumps: Mapping[Any, Any], mean_stays: Mapping[Any, Any]) -> dict[Any, Any]:
    """The long-run share of time in each state of a semi-Markov cycle, for stays of any distribution (lesson 1).

    ``jumps`` is ``{(from, to): probability}``. A state's share is its share of the visits times its mean stay,
    scaled to add up to 1. Numbers and sympy expressions both work.

    >>> time_shares({("work", "move"): 1, ("move", "work"): 1}, {"work": 30, "move": 10})
    {'work': 0.75, 'move': 0.25}
    """
    jumps, states = _moves("jumps", jumps)
    stays = dict(zip(states, _inputs.each(states, mean_stays, "mean stay"), strict=True))
    symbolic = any(map(_inputs.is_sympy, [*jumps.values(), *stays.values()]))

    def read(name: str, value: Any, rule: Any) -> Any:
        return _exact(name, value, rule) if symbolic else check.single(rule, name, value)

    stays = {
        state: read(f"The mean stay in {state!r}", stay, check.positive) for state, stay in stays.items()
    }
    totals: dict[Any, Any] = dict.fromkeys(states, 0)
    rates = {}
    for (source, target), value in jumps.items():
        chance = read(f"The jump from {source!r} to {target!r}", value, check.probability)
        totals[source] += chance
        if source != target:
            rates[source, target] = chance / stays[source]
    for state, total in totals.items():
        if not getattr(total, "free_symbols", None) and abs(total - 1) > 1e-9:
            raise InputError(
                f"The jumps out of {state!r} must add up to 1, but they add up to {float(total):g}."
            )
    if {state for pair in rates for state in pair} != set(states):
        raise InputError("jumps must link every state with another, but one leads only to itself.")
    shares = MarkovChain(rates).steady_state()
    return {state: shares[state] for state in states}


def _moves(name: str, given: Any) -> tuple[dict[Any, Any], tuple[Hashable, ...]]:
    """The values by pair of states, and the states."""
    moves = by_label(name, given)
    if not (moves and all(isinstance(k, tuple) and len(k) == 2 for k in moves)):
        raise InputError(
            f'{name} must be a dictionary with pairs of states as keys, as in {{("up", "down"): 0.01}}, '
            f"not {given!r:.60}."
        )
    return moves, tuple(dict.fromkeys(state for pair in moves for state in pair))


def _exact(name: str, value: Any, rule: Any = check.non_negative) -> Any:
    """In sympy, with decimals as fractions: rounding would stop common factors from cancelling."""
    import sympy as sp

    found = _inputs.expression(name, value, rule)
    return found.xreplace({x: sp.Rational(f"{float(x):.15g}") for x in found.atoms(sp.Float)})


def _generator(rates: Floats) -> Any:
    matrix = rates - np.diag(rates.sum(axis=1))
    if matrix.dtype != object:
        return matrix
    import sympy as sp

    return sp.Matrix(matrix)
