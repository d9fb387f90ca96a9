"""Solving a chain from its matrix of rates (floats, or sympy expressions as objects), with a zero diagonal."""

import math
from typing import Any

import numpy as np

from reliability_lessons._checks import Floats
from reliability_lessons._errors import InputError


def closed_classes(rates: Floats) -> list[Floats]:
    """The sets of states that all lead to one another and to no other."""
    from scipy.sparse import csgraph, csr_array

    links = rates != 0
    count, labels = csgraph.connected_components(csr_array(links), connection="strong")
    sources, targets = (labels[ends] for ends in np.nonzero(links))
    closed = np.setdiff1d(np.arange(count), sources[sources != targets])
    return sorted((np.flatnonzero(labels == label) for label in closed), key=lambda members: members[0])


def reachable(rates: Floats, start: int) -> Floats:
    """The states that ``start`` leads to, itself first."""
    from scipy.sparse import csgraph, csr_array

    return csgraph.breadth_first_order(csr_array(rates != 0), start, return_predecessors=False)


def balance(rates: Floats) -> Floats:
    """Weights in proportion to the steady state of a closed class, by Grassmann, Taksar and Heyman's method.

    States are removed one by one and their traffic rerouted. Nothing is subtracted, so every probability keeps its
    relative accuracy, however far apart the rates are.
    """
    symbolic, rates, exits = rates.dtype == object, rates.copy(), {}
    tidy: Any = np.asarray
    if symbolic:
        import sympy as sp

        tidy, rates = np.frompyfunc(sp.cancel, 1, 1), rates + sp.S.Zero  # so that 1 / 1 is no float
    for k in range(len(rates) - 1, 0, -1):
        into, out = np.flatnonzero(rates[:k, k] != 0), np.flatnonzero(rates[k, :k] != 0)
        exits[k], block = rates[k, out].sum(), np.ix_(into, out)
        rates[block] = tidy(rates[block] + np.outer(rates[into, k], rates[k, out] / exits[k]))
    weights = np.ones(len(rates), dtype=rates.dtype)
    for k in range(1, len(rates)):
        inflow = weights[:k] @ rates[:k, k]
        if symbolic:
            weights[k] = tidy(inflow / exits[k])
        elif inflow > exits[k]:  # Keep the largest weight at 1, so that a long chain cannot overflow.
            weights[:k] *= exits[k] / inflow
        else:
            weights[k] = inflow / exits[k] if inflow else 0
    return weights


def evolve(rates: Floats, start: Floats, times: Floats) -> Floats:
    """start · exp(Q t), a row for each time, again with no cancellation.

    Over one short step the exponential is a series of non-negative matrices (uniformisation). Squaring gives
    2, 4, 8, ... steps, and each time takes the ones that its binary digits name, so stiffness costs only a logarithm.
    """
    exits = rates.sum(axis=1)
    if not exits.any():
        return np.tile(start, (times.size, 1))
    if float(exits.max()) * float(times.max(initial=0)) > 1e100:
        raise InputError(f"A time of {times.max():g} is beyond reach for these rates. Use steady_state().")
    step = 2.0 ** -math.ceil(math.log2(exits.max()) + 1)
    jump = rates * step + np.diag(1 - exits * step)

    def series(rows: Floats, length: Any) -> Floats:
        total = term = rows
        for order in range(1, 25):
            term = term @ jump * (length / order)
            total = total + term
        return total / total.sum(axis=1, keepdims=True)

    steps, rest = np.divmod(times / step, 1)
    rows, power = series(np.tile(start, (times.size, 1)), rest[:, None]), series(np.eye(len(rates)), 1)
    while steps.any():
        steps, odd = np.divmod(steps, 2)
        rows[odd > 0] = rows[odd > 0] @ power
        power = power @ power
        power /= power.sum(axis=1, keepdims=True)
    return np.minimum(rows, 1)


def evolve_exactly(generator: Any, start: list[Any], time: Any) -> list[Any]:
    """The same in sympy, where the decay rates are at worst the roots of quadratics."""
    import sympy as sp

    s, t = sp.Dummy("s"), sp.Dummy("t", positive=True)
    factors = sp.factor_list(sp.numer(sp.together(generator.charpoly(s).as_expr(s))), s)[1]
    if (degree := max(sp.degree(factor, s) for factor, _ in factors)) > 2:
        raise InputError(
            f"A formula for this chain over time needs the roots of an equation of degree {degree}; the limit is 2. "
            "Give numbers for the rates and the time."
        )
    row = sp.Matrix([start]) * (generator * t).exp()
    return [sp.factor_terms(entry).subs(t, time) for entry in row]
