"""Exercises on safety functions. All rates are illustrative."""

import math
from typing import Any

import numpy as np

from reliability_lessons import systems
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

MONTH, YEAR = 730, 8760
CLOSE = 0.03  # admits both the lesson's approximations and the exact model
BANDS = ["SIL 1", "SIL 2", "SIL 3", "SIL 4"]


def _group(g: Givens, k: int, n: int, **more: Any) -> float:
    return systems.safety_function(k, n, g.rate * 1e-6, MONTH * g.months, **more).pfd


def _exposure(g: Givens) -> float:
    return g.rate * 1e-6 * MONTH * g.months


def _allowed(g: Givens) -> float:
    return g.demand_years / g.accident_years


TARGET = Exercise(
    name="target",
    title="From a risk to a test interval",
    statement="""
        A tank would overflow once in {{ demand_years }} years without protection. The owner tolerates one overflow
        in {{ accident_years }} years. One valve protects it. The valve's illustrative rate of hidden failures is
        {{ rate }} per million hours. Tests are perfect, repairs take no time, and nothing else fails.
    """,
    draw=lambda rng: {
        "demand_years": rng.choice([3, 4, 6, 8, 12, 15]),
        "accident_years": rng.choice([1000, 2500, 5000, 10_000]),
        "rate": rng.integers(10, 31) / 10,
    },
    parts=[
        Number(
            "allowed",
            "Find the largest PFD that meets the target.",
            _allowed,
            mistakes=[
                Mistake(lambda g: 1 / _allowed(g), "{value} is the risk reduction factor, 1 / PFD."),
                Mistake(lambda g: 1 / g.accident_years, "That is a rate. Divide it by the rate of demands."),
            ],
        ),
        Choice(
            "band",
            "In which band does this PFD lie?",
            lambda g: BANDS[math.floor(-math.log10(_allowed(g))) - 1],
            options=BANDS,
            mistakes=[
                Mistake(
                    band,
                    f"The band of {band} runs from {10 ** -(i + 2):.{i + 2}f} to below {10 ** -(i + 1):g}.",
                )
                for i, band in enumerate(BANDS)
            ],
        ),
        Number(
            "interval",
            "Find the longest time between proof tests.",
            lambda g: 2e6 * _allowed(g) / g.rate,
            unit="h",
            relative=CLOSE,
            mistakes=[
                Mistake(
                    lambda g: 1e6 * _allowed(g) / g.rate,
                    "λτ is the PFD just before a test. The average is half of it.",
                )
            ],
            follows="2e6 * allowed / rate",
        ),
    ],
    hints=[
        "The rate of accidents is the rate of demands times the PFD.",
        r"Solve $\mathrm{PFD} = \lambda_\mathrm{DU}\tau/2$ for $\tau$.",
    ],
    solution="The PFD is the tolerated rate over the rate of demands. The rule for one channel gives the interval.",
    code="""
        allowed = (1 / given.accident_years) / (1 / given.demand_years)
        for level in [1, 2, 3, 4]:
            if allowed < 10**-level:
                band = f"SIL {level}"
        interval = 2 * allowed / (given.rate / 1e6)
    """,
)


def _sensor(g: Givens, coverage: float | None = None, repair: float | None = None) -> float:
    return _group(
        g,
        1,
        1,
        diagnostic_coverage=g.coverage if coverage is None else coverage,
        repair_time=g.repair if repair is None else repair,
    )


DIAGNOSTICS = Exercise(
    name="diagnostics",
    title="A sensor that checks itself",
    statement="""
        A sensor has an illustrative rate of {{ rate }} dangerous failures per million hours, and a diagnostic
        coverage of {{ coverage }}. It gets a perfect proof test every {{ months }} months, of 730 hours each. It is on
        a distant platform, so every repair takes {{ repair }} hours. The plant keeps running during a repair.
    """,
    draw=lambda rng: {
        "rate": rng.integers(10, 40) / 10,
        "coverage": rng.choice([0.8, 0.85, 0.9, 0.95]),
        "months": rng.choice([3, 4, 6]),
        "repair": rng.choice([72, 96, 120]),
    },
    parts=[
        Number(
            "pfd",
            "Find its average PFD.",
            _sensor,
            relative=0.01,
            mistakes=[
                Mistake(lambda g: _sensor(g, repair=0), "The sensor cannot act during a repair either."),
                Mistake(
                    lambda g: _sensor(g, coverage=0), "Detected failures do not wait for the proof test."
                ),
                Mistake(
                    lambda g: _sensor(g, coverage=1 - g.coverage),
                    "The coverage is the share that is detected. The hidden share is 1 - DC.",
                ),
                Mistake(
                    lambda g: _sensor(g, repair=0) + g.coverage * g.rate * 1e-6 * g.repair,
                    "Nearly. A failure that a proof test finds must be repaired too.",
                    optional=True,
                ),
            ],
        ),
        Number(
            "reduction",
            "Find its risk reduction factor.",
            lambda g: 1 / _sensor(g),
            relative=0.01,
            mistakes=[Mistake(lambda g: 1 / _sensor(g, repair=0), "Use the whole PFD, with the repairs.")],
            follows="1 / pfd",
        ),
    ],
    hints=[
        r"Split the rate: $\lambda_\mathrm{DD} = \mathrm{DC} \cdot \lambda_D$, and $\lambda_\mathrm{DU}$ is the rest.",
        r"A hidden failure lasts $\tau/2 + \mathrm{MTTR}$ on average, and a detected one lasts MTTR.",
    ],
    solution="Each kind of failure adds its rate times its duration. With good diagnostics, slow repairs matter.",
    code="""
        detected = given.coverage * given.rate / 1e6
        hidden = (1 - given.coverage) * given.rate / 1e6
        pfd = hidden * (730 * given.months / 2 + given.repair) + detected * given.repair
        reduction = 1 / pfd
    """,
)

VOTING = Exercise(
    name="voting",
    title="Multiply first, then average",
    statement="""
        Equal sensors fail independently. The illustrative rate of hidden failures is {{ rate }} per million
        hours for each.
        They all get a perfect test every {{ months }} months, of 730 hours each. Repairs take no time.
    """,
    draw=lambda rng: {"rate": rng.integers(5, 21) / 10, "months": rng.choice([3, 4, 6, 9, 12])},
    parts=[
        Number(
            "pair",
            "Find the average PFD of a 1oo2 group.",
            lambda g: _group(g, 1, 2),
            relative=CLOSE,
            mistakes=[
                Mistake(
                    lambda g: _group(g, 1, 1) ** 2,
                    "{value} is the square of the average. Square first, and average afterwards.",
                ),
                Mistake(lambda g: _group(g, 2, 2), "That is 2oo2. In 1oo2, one sensor is enough."),
            ],
        ),
        Number(
            "voted",
            "Find the average PFD of a 2oo3 group.",
            lambda g: _group(g, 2, 3),
            relative=CLOSE,
            mistakes=[
                Mistake(lambda g: _group(g, 1, 2), "Any of three pairs can fail, not only one pair."),
                Mistake(lambda g: 3 * _group(g, 1, 1) ** 2, "Multiply first, and average afterwards."),
            ],
        ),
        Formula(
            "three",
            r"Derive the average PFD of a 1oo3 group for a small $\lambda\tau$, where $\lambda$ is the hidden rate.",
            "(lam*tau)**3/4",
            symbols={"lam": (0.01, 0.1), "tau": (0.5, 2)},
            mistakes=[
                Mistake(
                    "(lam*tau)**3/8", "That is the cube of the average. Cube first, and average afterwards."
                ),
                Mistake("(lam*tau)**3", "That is the PFD just before a test. Average it over the interval."),
                Mistake("(lam*tau)**3/3", "The integral of t³ is t⁴/4."),
            ],
        ),
    ],
    hints=[
        r"At a time $t$ after the test, a sensor has failed with a probability of about $\lambda t$.",
        r"A 1oo3 group fails only if all three have failed. Integrate from 0 to $\tau$, and divide by $\tau$.",
    ],
    solution="We write the probability that the group has failed at a time $t$, and average it over one interval.",
    code="""
        x = given.rate / 1e6 * 730 * given.months
        pair = x**2 / 3
        voted = x**2

        t, lam, tau = sp.symbols("t lambda tau", positive=True)
        three = sp.integrate((lam * t) ** 3, (t, 0, tau)) / tau
    """,
)


def _changes(g: Givens) -> dict[str, float]:
    return {
        "third valve": _group(g, 1, 3, beta=g.beta),
        "different valves": _group(g, 1, 2, beta=g.new_beta),
        "more tests": systems.safety_function(1, 2, g.rate * 1e-6, MONTH * g.new_months, beta=g.beta).pfd,
    }


def _clear_winner(g: Givens) -> bool:
    best, second, _ = sorted(_changes(g).values())
    return second > 1.05 * best


COMMON = Exercise(
    name="common-cause",
    title="A third valve?",
    statement="""
        Each valve of a 1oo2 pair has an illustrative rate of {{ rate }} hidden failures per million hours. The share
        of common causes is {{ beta }}. Both get a perfect test every {{ months }} months, of 730 hours each. Repairs
        take no time. You can pay for one change.

        | Change | What it does |
        |---|---|
        | third valve | makes the group 1oo3, with the same share of common causes |
        | different valves | lowers the share of common causes to {{ new_beta }} |
        | more tests | shortens the interval to {{ new_months }} months |
    """,
    draw=lambda rng: {
        "rate": rng.integers(15, 36) / 10,
        "beta": rng.choice([0.08, 0.1, 0.12]),
        "months": 12,
        "new_beta": rng.choice([0.03, 0.04, 0.05, 0.06]),
        "new_months": rng.choice([4, 6, 8]),
    },
    sensible=_clear_winner,
    parts=[
        Number(
            "pfd",
            "Find the pair's average PFD today.",
            lambda g: _group(g, 1, 2, beta=g.beta),
            relative=0.02,
            mistakes=[
                Mistake(
                    lambda g: _group(g, 1, 2), "{value} holds for independent valves. Add the common cause."
                ),
                Mistake(
                    lambda g: g.beta * _exposure(g) / 2,
                    "{value} is the common cause alone. Both valves can also fail separately.",
                    optional=True,
                ),
                Mistake(
                    lambda g: _group(g, 1, 2, beta=g.beta) + g.beta * _exposure(g) / 2,
                    "A common cause is one event for the pair. Count it once, and for half an interval.",
                ),
            ],
        ),
        Choice(
            "best",
            "Which change gives the lowest PFD?",
            lambda g: min(_changes(g), key=_changes(g).__getitem__),
            options=["third valve", "different valves", "more tests"],
            mistakes=[
                Mistake(
                    "third valve", "A third valve does not lower the common-cause term, which is the largest."
                ),
                Mistake(
                    "different valves", "That helps, but a shorter interval lowers both terms. Compute both."
                ),
                Mistake("more tests", "That helps, but here the lower share of common causes helps more."),
            ],
        ),
    ],
    hints=[
        r"The common cause acts as one channel with the rate $\beta_c\lambda_\mathrm{DU}$.",
        "A third valve can at most remove the term of the valves' own failures.",
    ],
    solution=r"The common-cause term is the largest. It falls with $\beta_c$ and $\tau$, but not with more valves.",
    code="""
        def group(n, beta, months):  # one of n valves is enough
            x = given.rate / 1e6 * 730 * months
            return beta * x / 2 + ((1 - beta) * x) ** n / (n + 1)


        pfd = group(2, given.beta, given.months)
        changes = {
            "third valve": group(3, given.beta, given.months),
            "different valves": group(2, given.new_beta, given.months),
            "more tests": group(2, given.beta, given.new_months),
        }
        best = min(changes, key=changes.get)
    """,
)


def _missed(g: Givens) -> float:
    return systems.safety_function(1, 1, (1 - g.coverage) * g.rate * 1e-6, YEAR * g.years).pfd


IMPERFECT = Exercise(
    name="imperfect-tests",
    title="What the test does not find",
    statement="""
        One valve's illustrative rate of hidden failures is {{ rate }} per million hours. It is tested every
        {{ months }} months, with a proof test coverage of {{ coverage }}. An overhaul every {{ years }} years finds all
        failures. A month has 730 hours, and a year 8760. Repairs take no time.
    """,
    draw=lambda rng: {
        "rate": rng.integers(5, 16) / 10,
        "months": rng.choice([4, 6, 12]),
        "coverage": rng.choice([0.6, 0.7, 0.75, 0.8]),
        "years": rng.integers(4, 7),
    },
    parts=[
        Number(
            "pfd",
            "Find its average PFD.",
            lambda g: _group(g, 1, 1, test_coverage=g.coverage, overhaul_interval=YEAR * g.years),
            relative=0.02,
            mistakes=[
                Mistake(lambda g: _group(g, 1, 1), "{value} holds for perfect tests."),
                Mistake(
                    lambda g: g.coverage * _group(g, 1, 1), "Add the failures that wait for the overhaul."
                ),
                Mistake(
                    lambda g: _group(g, 1, 1) + _missed(g),
                    "You counted the missed failures twice. Only the share c waits for a test.",
                    optional=True,
                ),
            ],
        ),
        Number(
            "floor",
            "To what value does the PFD fall if the tests become very frequent?",
            _missed,
            relative=0.02,
            mistakes=[
                Mistake(0, "More tests do not find the failures that every test misses."),
                Mistake(
                    lambda g: 2 * _missed(g),
                    "A missed failure waits for half the overhaul interval on average.",
                ),
                Mistake(
                    lambda g: _missed(g) / (1 - g.coverage), "Only the share 1 - c waits for the overhaul."
                ),
            ],
        ),
    ],
    hints=[r"The effective interval is $\tau_e = c\tau + (1-c)\tau_o$.", r"Let $\tau$ go to 0."],
    solution="Frequent tests remove the first term. Only a better test or an earlier overhaul lowers the second.",
    code="""
        rate = given.rate / 1e6
        floor = (1 - given.coverage) * rate * 8760 * given.years / 2
        pfd = given.coverage * rate * 730 * given.months / 2 + floor
    """,
)


def _years_to_trip(g: Givens, common: float, pairs: int = 6) -> float:
    rate = g.rate * 1e-6
    return 1 / (common * rate + pairs * ((1 - common) * rate) ** 2 * g.repair) / YEAR


SPURIOUS = Exercise(
    name="spurious-trips",
    title="Trips with no cause",
    statement="""
        Each gas detector gives an illustrative {{ rate }} false signals per million hours. A false signal is noticed
        at once, and lasts for the {{ repair }} hours of its repair. A year has 8760 hours.
    """,
    draw=lambda rng: {
        "rate": rng.integers(20, 46),
        "repair": rng.choice([36, 48, 60]),
        "beta": rng.choice([0.04, 0.05, 0.06, 0.08]),
    },
    parts=[
        Number(
            "pair",
            "The detectors are independent. Find the mean time between the spurious trips of a 1oo2 group.",
            lambda g: 1e6 / (2 * g.rate) / YEAR,
            unit="years",
            relative=0.01,
            mistakes=[
                Mistake(lambda g: 1e6 / g.rate / YEAR, "Either of the two detectors trips the plant."),
                Mistake(lambda g: 1e6 / (2 * g.rate), "{value} is in hours. Give it in years."),
            ],
        ),
        Number(
            "voted",
            "Find it for a 2oo3 group of independent detectors.",
            lambda g: _years_to_trip(g, 0),
            unit="years",
            relative=0.02,
            mistakes=[
                Mistake(
                    lambda g: _years_to_trip(g, 0, pairs=3),
                    "Any of three can be first, and either of the other two can be second.",
                ),
                Mistake(lambda g: 1e6 / (3 * g.rate) / YEAR, "One false signal does not trip a 2oo3 group."),
            ],
        ),
        Number(
            "with_common",
            "Now the share {{ beta }} of each detector's rate has a cause that strikes all three. Find it again "
            "for the 2oo3 group.",
            lambda g: _years_to_trip(g, g.beta),
            unit="years",
            relative=CLOSE,
            mistakes=[
                Mistake(
                    lambda g: 1e6 / (3 * g.beta * g.rate) / YEAR,
                    "A common cause is one event for the whole group. Do not multiply its rate by three.",
                ),
                Mistake(
                    lambda g: _years_to_trip(g, g.beta, pairs=0),
                    "{value} counts the common cause alone. Add the rate of two separate false signals.",
                ),
            ],
        ),
    ],
    hints=[
        "The mean time between trips is 1 / STR.",
        r"The common cause has the rate $\beta_c\lambda_\mathrm{sp}$, "
        r"and each detector keeps $(1-\beta_c)\lambda_\mathrm{sp}$.",
    ],
    solution="Voting makes separate false signals almost harmless, so the common cause gives most of the trips.",
    code="""
        rate = given.rate / 1e6
        pair = 1 / (2 * rate) / 8760
        voted = 1 / (6 * rate**2 * given.repair) / 8760
        own = (1 - given.beta) * rate
        with_common = 1 / (given.beta * rate + 6 * own**2 * given.repair) / 8760
    """,
)

INTERVALS = [1, 2, 3, 4, 6, 12]


def _whole(g: Givens, months: int, coverage: float | None = None, others: float | None = None) -> float:
    valves = systems.safety_function(
        1,
        2,
        g.rate * 1e-6,
        MONTH * months,
        beta=g.beta,
        test_coverage=g.coverage if coverage is None else coverage,
        overhaul_interval=YEAR * g.years,
    )
    return valves.pfd + (g.others if others is None else others)


def _longest(g: Givens, **changes: float) -> int:
    return next((months for months in INTERVALS[::-1] if _whole(g, months, **changes) < 0.001), 0)


def _no_near_tie(g: Givens) -> bool:
    margins = np.array([_whole(g, months) for months in INTERVALS]) / 0.001 - 1
    return margins[0] < 0 < margins[-1] and np.abs(margins).min() > 0.02


INTERVAL = Exercise(
    name="interval",
    title="How often to test?",
    statement="""
        A safety function must have a PFD below 0.001. Its sensors and logic solver together have a PFD of
        {{ others }}, which does not depend on the valves' tests. Its two valves are 1oo2, and their repairs take no
        time. A month has 730 hours, and a year 8760. You may use `from reliability_lessons import systems`.

        | The valves (illustrative values) | |
        |---|---|
        | Hidden failures of each, per million hours | {{ rate }} |
        | Share of common causes | {{ beta }} |
        | Proof test coverage | {{ coverage }} |
        | Years between overhauls | {{ years }} |
    """,
    draw=lambda rng: {
        "others": rng.choice([0.00015, 0.0002, 0.00025, 0.0003]),
        "rate": rng.integers(16, 28) / 10,
        "beta": rng.choice([0.08, 0.1]),
        "coverage": rng.choice([0.85, 0.9]),
        "years": rng.integers(3, 5),
    },
    sensible=_no_near_tie,
    parts=[
        Number(
            "yearly",
            "Find the PFD of the whole function with yearly tests.",
            lambda g: _whole(g, 12),
            relative=0.02,
            mistakes=[
                Mistake(
                    lambda g: _whole(g, 12, others=0), "{value} is the valves alone. Add the other parts."
                ),
                Mistake(
                    lambda g: _whole(g, 12, coverage=1),
                    "{value} holds for perfect tests. Use the effective interval.",
                    optional=True,
                ),
            ],
        ),
        Number(
            "months",
            "You can test every 1, 2, 3, 4, 6 or 12 months. Which is the longest interval that meets the target?",
            _longest,
            unit="months",
            absolute=0,
            mistakes=[
                Mistake(
                    lambda g: _longest(g, coverage=1),
                    "That is too long. Count the failures that the tests miss, and add the other parts.",
                    optional=True,
                ),
                Mistake(
                    lambda g: max((months for months in INTERVALS if months < _longest(g)), default=0),
                    "A longer interval also meets the target. Try the next one.",
                ),
            ],
        ),
    ],
    hints=[
        r"Put $\tau_e = c\tau + (1-c)\tau_o$ into the formula for a 1oo2 group with a common cause.",
        "Add the PFD of the other parts, and try each interval in turn.",
    ],
    solution="We compute the PFD of the whole function for each interval, and keep the longest that passes.",
    code="""
        def whole_function(months):
            effective = given.coverage * 730 * months + (1 - given.coverage) * 8760 * given.years
            x = given.rate / 1e6 * effective
            return given.others + given.beta * x / 2 + ((1 - given.beta) * x) ** 2 / 3


        yearly = whole_function(12)
        for trial in [1, 2, 3, 4, 6, 12]:
            if whole_function(trial) < 0.001:
                months = trial
    """,
)

CLAIM = OpenQuestion(
    title="Is this pair SIL 4?",
    statement="""
        A brochure says: "Our 1oo2 pair of valves is SIL 4 with yearly tests." It gives an illustrative rate of 1.5
        hidden failures per million hours for each valve, and nothing else. The valves are overhauled every five years.
        Find how the claim was computed. Then plot the PFD against the share of common causes, from 0 to 0.15, for proof
        test coverages of 1, 0.9 and 0.7. What would you answer, and what would you ask the supplier for?
    """,
    start="""
        import matplotlib.pyplot as plt
        import numpy as np

        from reliability_lessons import systems, teaching

        teaching.setup()
        shares = np.linspace(0, 0.15, 31)
    """,
    code="""
        for coverage in [1, 0.9, 0.7]:
            pfds = []
            for share in shares:
                pair = systems.safety_function(
                    1, 2, 1.5e-6, 8760, beta=share, test_coverage=coverage, overhaul_interval=5 * 8760
                )
                pfds.append(pair.pfd)
            plt.semilogy(shares, pfds, label=f"coverage {coverage}")
            print(f"coverage {coverage}: {pfds[0]:.6f}, {pfds[2]:.6f} and {pfds[20]:.6f}", end=" ")
            print("at shares of 0, 0.01 and 0.1")

        for limit in [0.001, 0.0001]:
            plt.axhline(limit, color="black", linestyle=":")
        plt.xlabel("share of common causes")
        plt.ylabel("average PFD")
        plt.legend()
        plt.show()
    """,
    answer="""
        The brochure assumes independent valves and perfect tests, which give a PFD of 0.000057. One common cause in a
        hundred failures is enough to leave the band of SIL 4, and so is a coverage of 0.9. With a share of 0.1 and a
        coverage of 0.7, the PFD is in the band of SIL 2.

        The claim is also wrong in kind. A SIL belongs to a whole function, with its sensors and logic solver, and a PFD
        alone does not certify it. Ask where the rate comes from, which failures the test finds, what the two valves
        share, and what evidence there is against systematic failures.
    """,
)

SHEET = Sheet(
    "18b_safety_functions",
    "Safety functions",
    [TARGET, DIAGNOSTICS, VOTING, COMMON, IMPERFECT, SPURIOUS, INTERVAL],
    CLAIM,
)
