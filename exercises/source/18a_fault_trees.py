"""Exercises on fault trees and event trees."""

from typing import Any

from reliability_lessons.coursework import (
    Choice,
    Exercise,
    Formula,
    Givens,
    Mistake,
    Number,
    OpenQuestion,
    Sheet,
)
from reliability_lessons.systems import EventImportance, and_gate, not_gate, or_gate, voting_gate


def _either(first: float, second: float) -> float:
    return first + second - first * second


OVERFLOW = Exercise(
    name="overflow",
    title="A tank overflows",
    statement="""
        When a tank is full, a level switch tells the inlet valve to shut. There are two switches, and one is enough.
        The tank overflows if no switch acts, or if the valve sticks. Each switch fails with probability {{ switch }},
        and the valve sticks with probability {{ valve }}. The three failures are independent. Draw the tree first.
    """,
    draw=lambda rng: {"switch": rng.integers(8, 21) / 100, "valve": rng.integers(10, 41) / 1000},
    parts=[
        Formula(
            "formula",
            "The exact probability of an overflow, with `s` for one switch and `v` for the valve.",
            "1 - (1 - s**2)*(1 - v)",
            symbols={"s": (0.1, 0.6), "v": (0.1, 0.6)},
            mistakes=[
                Mistake(
                    "s**2 + v",
                    "That is the rare-event sum. It counts twice the case in which all three fail.",
                ),
                Mistake(
                    "(1 - (1 - s)**2)*v",
                    "You exchanged the gates. Both switches must fail (AND), but the valve alone is enough (OR).",
                ),
            ],
        ),
        Number(
            "overflow",
            "What is the probability of an overflow?",
            lambda g: or_gate(and_gate(1, 2), 3).probability({1: g.switch, 2: g.switch, 3: g.valve}),
            relative=0.03,
            mistakes=[
                Mistake(
                    lambda g: _either(_either(g.switch, g.switch), g.valve),
                    "One working switch is enough, so the switches meet at an AND gate.",
                ),
                Mistake(
                    lambda g: g.switch**2 * g.valve, "A stuck valve is enough by itself. The top gate is OR."
                ),
                Mistake(
                    lambda g: _either(g.switch, g.switch) * g.valve,
                    "You exchanged the gates. Both switches must fail (AND), but the valve alone is enough (OR).",
                ),
            ],
        ),
    ],
    hints=[
        "The top gate is OR. One of its inputs is an AND gate.",
        "For OR, take one minus the chance of neither.",
    ],
    solution="No event is shared, so we may work gate by gate. The minimal cut sets are the valve, and both switches.",
    code="""
        formula = "1 - (1 - s**2)*(1 - v)"
        overflow = 1 - (1 - given.switch**2) * (1 - given.valve)
    """,
)

_PUMPS = and_gate(or_gate("a", "tank"), or_gate("b", "tank"))

FIRE_PUMPS = Exercise(
    name="fire_pumps",
    title="Two fire pumps and one fuel tank",
    statement="""
        One of two fire pumps is enough. Pump A fails to start with probability {{ a }}, and pump B with {{ b }}. Both
        take fuel from one tank, which is empty with probability {{ tank }}. These three events are independent.
    """,
    draw=lambda rng: {
        "a": rng.integers(4, 10) / 100,
        "b": rng.integers(5, 13) / 100,
        "tank": rng.integers(5, 16) / 1000,
    },
    parts=[
        Number(
            "no_water",
            "What is the probability that neither pump runs?",
            lambda g: _PUMPS.probability({"a": g.a, "b": g.b, "tank": g.tank}),
            relative=0.01,
            mistakes=[
                Mistake(
                    lambda g: _either(g.a, g.tank) * _either(g.b, g.tank),
                    "That gives each pump a tank of its own. Condition on the shared tank.",
                ),
                Mistake(lambda g: g.a * g.b, "An empty tank stops both pumps too. Add that case."),
            ],
        ),
        Number(
            "cut_sets",
            "How many minimal cut sets are there?",
            len(_PUMPS.minimal_cuts()),
            absolute=0,
            mistakes=[
                Mistake(4, "A set with the tank and a pump is not minimal: the tank alone is enough."),
                Mistake(3, "One pump alone is not a cut set. List the smallest sets that stop both pumps."),
            ],
        ),
    ],
    hints=["Take two cases: the tank is empty, or it is not.", "If the tank is empty, no pump runs."],
    solution="The tank is a cut set of order 1, and the two pumps are one of order 2.",
    code="""
        no_water = given.tank + (1 - given.tank) * given.a * given.b
        cut_sets = 2
    """,
)


def _vote(k: int, g: Givens) -> float:
    return voting_gate(k, *range(g.n)).probability(g.q)


DETECTORS = Exercise(
    name="detectors",
    title="From a block diagram to a voting gate",
    statement="""
        A gas alarm sounds if at least 2 of its {{ n }} detectors respond. In a leak, each detector fails with
        probability {{ q }}, independently. The top event is "no alarm". You may use
        `from reliability_lessons import systems`.
    """,
    draw=lambda rng: {"n": rng.integers(5, 8), "q": rng.integers(15, 36) / 100},
    parts=[
        Number(
            "k",
            "How many failed detectors does the voting gate need?",
            lambda g: g.n - 1,
            absolute=0,
            mistakes=[
                Mistake(2, "Two must work. The gate counts those that fail."),
                Mistake(
                    lambda g: g.n - 2,
                    "With that many failures two detectors still work, and the alarm sounds.",
                ),
            ],
        ),
        Number(
            "no_alarm",
            "What is the probability of the top event?",
            lambda g: _vote(g.n - 1, g),
            mistakes=[
                Mistake(
                    lambda g: _vote(2, g),
                    "That is the chance of two or more failures. The alarm survives two.",
                ),
                Mistake(
                    lambda g: g.n * g.q ** (g.n - 1),
                    "That is the rare-event sum. It counts the failure of all detectors several times.",
                ),
                Mistake(
                    lambda g: _vote(g.n - 1, g) - g.q**g.n, "Add the case in which all the detectors fail."
                ),
            ],
        ),
    ],
    hints=[
        "There is no alarm if one detector works, or none does.",
        "`systems.voting_gate(2, 'a', 'b', 'c').probability(0.1)` solves a gate that needs 2 failures among 3.",
    ],
    solution="A group that needs $m$ of $n$ parts fails when $n - m + 1$ fail. We add the two cases that remain.",
    code="""
        k = given.n - 2 + 1
        no_alarm = given.n * (1 - given.q) * given.q**k + given.q**given.n
    """,
)

_FIRE = and_gate("leak", or_gate(0, 1, 2))


def _sources(g: Givens) -> dict[Any, float]:
    return {"leak": g.leak, **dict(enumerate(g.sources))}


IGNITION = Exercise(
    name="ignition",
    title="Rare cut sets, and a poor sum",
    statement="""
        A fire needs a gas leak, which has the probability {{ leak }}, and at least one source of ignition. All four
        events are independent.

        | Source | hot exhaust | welding | electric spark |
        |---|---|---|---|
        | Probability | {{ sources | cells }} |
    """,
    draw=lambda rng: {"leak": rng.integers(11, 50) / 10_000, "sources": rng.integers(25, 61, size=3) / 100},
    parts=[
        Number(
            "rare_sum",
            "What is the rare-event sum over the minimal cut sets?",
            lambda g: _FIRE.cut_sets(_sources(g)).rare_event_sum,
            mistakes=[
                Mistake(
                    lambda g: sum(g.sources), "Each cut set holds the leak too. Multiply by its probability."
                ),
                Mistake(
                    lambda g: _FIRE.probability(_sources(g)),
                    "That is the exact value. Here, only add the sets.",
                ),
            ],
        ),
        Number(
            "fire",
            "What is the exact probability of a fire?",
            lambda g: _FIRE.probability(_sources(g)),
            mistakes=[
                Mistake(
                    lambda g: g.leak * sum(g.sources),
                    "The cut sets share the leak, so they often occur together. Neither their sum nor the OR formula "
                    "holds for them. Find the OR gate of the sources first.",
                )
            ],
        ),
    ],
    hints=["Each minimal cut set is the leak with one source.", "The leak and the OR gate share no event."],
    solution="Given a leak, two sources are often present together. The sum counts such a fire more than once.",
    code="""
        exhaust, welding, spark = given.sources
        rare_sum = given.leak * (exhaust + welding + spark)
        fire = given.leak * (1 - (1 - exhaust) * (1 - welding) * (1 - spark))
    """,
)

_NO_TRIP, _NO_VENT = or_gate("trip", "sensor"), or_gate("vent", "sensor")


def _chance(tree: Any, g: Givens) -> float:
    return tree.probability({"trip": g.trip, "vent": g.vent, "sensor": g.sensor})


def _burst(g: Givens) -> float:
    return _chance(and_gate(_NO_TRIP, _NO_VENT), g)


SEPARATOR = Exercise(
    name="separator",
    title="An event tree for a blocked outlet",
    statement="""
        The outlet of a pressure vessel becomes blocked {{ demands }} times a year. First a trip valve should stop the
        inflow. If it does not, a vent valve should open. If neither acts, the vessel bursts. The valves' own
        probabilities of failure are {{ trip }} and {{ vent }}. Both need the signal of one pressure sensor, which
        fails with probability {{ sensor }}. These three failures are independent.
    """,
    draw=lambda rng: {
        "demands": rng.integers(2, 8) / 10,
        "trip": rng.integers(20, 50) / 1000,
        "vent": rng.integers(4, 10) / 100,
        "sensor": rng.integers(5, 13) / 1000,
    },
    parts=[
        Number(
            "vent_fails",
            "The inflow has not been stopped. What is now the probability that the vent stays shut?",
            lambda g: _burst(g) / _chance(_NO_TRIP, g),
            relative=0.015,
            mistakes=[
                Mistake(
                    lambda g: _chance(_NO_VENT, g),
                    "That holds before we know anything. A failed trip makes a failed sensor more likely.",
                ),
                Mistake(
                    _burst, "That is the chance that both fail. Divide it by the chance that the first fails."
                ),
            ],
        ),
        Number(
            "bursts",
            "How often does the vessel burst?",
            lambda g: g.demands * _burst(g),
            unit="per year",
            relative=0.015,
            mistakes=[
                Mistake(
                    lambda g: g.demands * _chance(_NO_TRIP, g) * _chance(_NO_VENT, g),
                    "The barriers share the sensor, so they are not independent.",
                ),
                Mistake(_burst, "That is for one blockage. Multiply by the number of blockages in a year."),
            ],
        ),
        Number(
            "vented",
            "How often does the trip fail and the vent save the vessel?",
            lambda g: g.demands * _chance(and_gate(_NO_TRIP, not_gate(_NO_VENT)), g),
            unit="per year",
            relative=0.015,
            mistakes=[
                Mistake(
                    lambda g: g.demands * _chance(_NO_TRIP, g) * (1 - _chance(_NO_VENT, g)),
                    "If the sensor stopped the trip, the vent cannot open. Use the conditional probability.",
                )
            ],
        ),
    ],
    hints=[
        "Find the probability that the first barrier fails, and the probability that both fail.",
        "For both, condition on the sensor. Pr(second fails | first fails) is the ratio of the two.",
    ],
    solution="Along each sequence we multiply the frequency by conditional probabilities.",
    code="""
        first = given.sensor + (1 - given.sensor) * given.trip
        both = given.sensor + (1 - given.sensor) * given.trip * given.vent
        vent_fails = both / first
        bursts = given.demands * first * vent_fails
        vented = given.demands * first * (1 - vent_fails)
    """,
)


def _ranks(g: Givens) -> EventImportance:
    values = {"main": g.main, "reserve": g.reserve, "cable": g.cable}
    return or_gate(and_gate("main", "reserve"), "cable").importance(values)


def _gain(g: Givens) -> float:
    shares = _ranks(g).fussell_vesely
    return 0.9 * shares["main"] / (0.5 * shares["cable"])


BLACKOUT = Exercise(
    name="blackout",
    title="Which part should be improved?",
    statement="""
        A platform loses its power if both generators fail, or if the cable from them fails. During a storm the main
        generator fails with probability {{ main }}, the reserve with {{ reserve }}, and the cable with {{ cable }},
        independently. For the same price you can divide the main generator's probability by ten, or the cable's by
        two. You may use `from reliability_lessons import systems`.
    """,
    draw=lambda rng: {
        "main": rng.integers(2, 7) / 100,
        "reserve": rng.integers(7, 13) / 100,
        "cable": rng.integers(3, 13) / 1000,
    },
    sensible=lambda g: abs(_gain(g) - 1) > 0.1,
    parts=[
        Number(
            "share",
            "What is the Fussell-Vesely importance of the main generator?",
            lambda g: _ranks(g).fussell_vesely["main"],
            relative=0.02,
            mistakes=[
                Mistake(
                    lambda g: _ranks(g).birnbaum["main"],
                    "That is the Birnbaum importance. Multiply it by q, and divide by the top probability.",
                ),
                Mistake(
                    lambda g: _ranks(g).risk_reduction["main"],
                    "That is the risk reduction worth, a factor. We want the share of the risk that is removed.",
                ),
            ],
        ),
        Number(
            "factor",
            "By what factor does the risk grow while the reserve is away for repair?",
            lambda g: _ranks(g).risk_achievement["reserve"],
            relative=0.02,
            mistakes=[
                Mistake(
                    lambda g: _ranks(g).risk_reduction["reserve"],
                    "That is for a perfect reserve. A part that is away has failed for certain: set its q to 1.",
                )
            ],
        ),
        Choice(
            "improve",
            "Which improvement removes more risk?",
            lambda g: "generator" if _gain(g) > 1 else "cable",
            options=["generator", "cable"],
            mistakes=[
                Mistake(
                    "generator",
                    "The generator has a partner. Compare 0.9 of its share with 0.5 of the cable's.",
                ),
                Mistake(
                    "cable",
                    "The cable has no partner, but it is only halved. Compute the risk after each change.",
                ),
            ],
        ),
    ],
    hints=[
        "Write the top probability as a function of the three probabilities.",
        "Call it with a 0 for a perfect part, and with a 1 for a part that is away.",
    ],
    solution="Every importance measure compares the top probability before and after a change of one event.",
    code="""
        def top(main, reserve, cable):
            return 1 - (1 - main * reserve) * (1 - cable)


        today = top(given.main, given.reserve, given.cable)
        share = (today - top(0, given.reserve, given.cable)) / today
        factor = top(given.main, 1, given.cable) / today
        with_generator = top(given.main / 10, given.reserve, given.cable)
        with_cable = top(given.main, given.reserve, given.cable / 2)
        improve = "generator" if with_generator < with_cable else "cable"
    """,
)


def _layers(g: Givens) -> Any:
    return and_gate(*(or_gate(*(f"{i}.{j}" for j in range(g.ways))) for i in range(g.barriers)))


MANY_SETS = Exercise(
    name="many_sets",
    title="Too many cut sets to list",
    statement="""
        An accident needs all of {{ barriers }} barriers to fail. Each barrier fails if any of its own {{ ways }} parts
        fails. Every part fails with probability {{ q }}, independently. To save time, an old program adds only the cut
        sets whose probability is above $10^{-9}$.
    """,
    draw=lambda rng: {
        "barriers": rng.integers(8, 11),
        "ways": rng.integers(5, 8),
        "q": rng.integers(4, 8) / 100,
    },
    parts=[
        Number(
            "count",
            "How many minimal cut sets are there?",
            lambda g: _layers(g).count_cuts(),
            absolute=0,
            mistakes=[
                Mistake(
                    lambda g: g.barriers * g.ways, "That counts the parts. A set takes one from each barrier."
                ),
                Mistake(
                    lambda g: g.barriers**g.ways,
                    "Exchange the base and the power: each barrier is one choice.",
                ),
            ],
        ),
        Number(
            "accident",
            "What is the exact probability of the accident?",
            lambda g: _layers(g).probability(g.q),
            mistakes=[
                Mistake(
                    lambda g: (g.ways * g.q) ** g.barriers,
                    "That is the rare-event sum. Use the exact OR gate for each barrier.",
                ),
                Mistake(lambda g: g.q**g.barriers, "That is only one cut set. There are many."),
            ],
        ),
        Choice(
            "program",
            "Is the old program's answer too low, close, or too high?",
            "too low",
            options=["too low", "close", "too high"],
            mistakes=[
                Mistake(
                    "too high", "The sum over all sets is too high. But how many sets does the program keep?"
                ),
                Mistake(
                    "close",
                    "Compute the probability of one cut set, and compare it with the program's limit.",
                ),
            ],
        ),
    ],
    hints=[
        "The barriers share no part, so you can work gate by gate.",
        "All the cut sets are equally likely.",
    ],
    solution="""
        Every cut set is below the limit, so the program keeps none and reports 0. Very many tiny sets can add up to a
        real risk. A decision diagram leaves none out.
    """,
    code="""
        count = given.ways**given.barriers
        accident = (1 - (1 - given.q) ** given.ways) ** given.barriers
        one_set = given.q**given.barriers
        program = "too low" if one_set < 1e-9 else "too high"
    """,
)

THE_DRILLER = OpenQuestion(
    title="The event that the tree left out",
    statement="""
        The lesson's rig now has its second hydraulic supply, and the pair fails with probability 0.0004. A reviewer
        notes that one person, the driller, must give every order. Nobody knows how often a driller fails to act. Add
        this event to the tree in two ways: the driller alone controls all three preventers, or an automatic system
        fires the shear ram. How large may the probability of the error be in each design, for a limit of 2 blowouts in
        10 000 wells? What do you advise?
    """,
    start="""
        from reliability_lessons import systems

        pfd = {"meter": 0.05, "gauge": 0.04, "annular": 0.05, "pipe ram": 0.02, "shear ram": 0.1}
        pfd["hydraulics"] = 0.0004
        kicks = 2000  # in 10 000 wells
    """,
    code="""
        missed = systems.and_gate("meter", "gauge")
        both_fail = systems.and_gate("annular", "pipe ram")
        not_shut_in = systems.or_gate(missed, both_fail, "hydraulics", "driller")
        designs = {
            "driller alone": systems.or_gate("shear ram", "hydraulics", "driller"),
            "automatic": systems.or_gate("shear ram", "hydraulics"),
        }
        for name, no_seal in designs.items():
            blowout = systems.and_gate(not_shut_in, no_seal)
            never = kicks * blowout.probability(pfd | {"driller": 0})
            always = kicks * blowout.probability(pfd | {"driller": 1})
            allowed = (2 - never) / (always - never)  # the risk is a straight line in each probability
            print(f"{name}: the error may have a probability of {allowed:.4f}")
    """,
    answer="""
        If the driller controls everything, the error is a cut set of order 1, and its probability may be only 0.0003.
        That is one error in more than 3000 kicks, which no rig's records could confirm. With the automatic system
        it may be 0.003, ten times as much. So advise a trigger that does not depend on the driller, and measure the
        error in drills. We treated the automatic system as perfect. Its own failures belong in the tree too, and so do
        any instruments that it shares with the driller.
    """,
)

SHEET = Sheet(
    "18a_fault_trees",
    "Fault trees",
    [OVERFLOW, FIRE_PUMPS, DETECTORS, IGNITION, SEPARATOR, BLACKOUT, MANY_SETS],
    THE_DRILLER,
)
