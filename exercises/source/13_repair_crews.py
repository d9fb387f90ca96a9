"""Exercises on spares and repair crews."""

import math
from typing import Any

import numpy as np

from reliability_lessons import spares
from reliability_lessons.coursework import (
    Choice,
    Exercise,
    Formula,
    Function,
    Givens,
    Mistake,
    Number,
    OpenQuestion,
    Sheet,
)


def _cabinet(g: Givens, places: int = 1, crew: int | None = None) -> spares.Queue:
    return spares.limited_queue(g.blocks / g.mtbf, g.repair, crew or g.crew, g.stock + places)


CABINET = Exercise(
    name="cabinet",
    title="A telemetry cabinet",
    statement="""
        An instrument cabinet needs all of its {{ blocks }} circuit boards, each with an MTBF of {{ mtbf }}
        h. It has {{ stock }} spare boards and {{ crew }} repairers, and a repair takes {{ repair }} h on
        average. All times are exponential, and no board fails while the cabinet is down.
    """,
    draw=lambda rng: {
        "blocks": 20 * rng.integers(8, 16),
        "mtbf": 100 * rng.integers(9, 15),
        "repair": rng.integers(6, 11),
        "stock": rng.integers(3, 6),
        "crew": rng.integers(2, 4),
    },
    parts=[
        Number(
            "stopped",
            "For what share of the time is the cabinet down?",
            lambda g: _cabinet(g).lost_share,
            mistakes=[
                Mistake(
                    lambda g: _cabinet(g, places=0).lost_share,
                    "With all the spares in the shop the cabinet still runs. The chain has one state more.",
                ),
                Mistake(
                    lambda g: _cabinet(g, crew=99).lost_share,
                    "That gives every board its own repairer. The rate down stops growing at {{ crew }}μ.",
                ),
            ],
        ),
        Number(
            "busy",
            "How many repairers are at work, on average?",
            lambda g: _cabinet(g).mean_busy,
            relative=0.001,
            follows="blocks / mtbf * repair * (1 - stopped)",
            mistakes=[
                Mistake(
                    lambda g: g.blocks / g.mtbf * g.repair,
                    "{value} is the offered load. A cabinet that is down sends no boards, so a little less is done.",
                ),
                Mistake(lambda g: _cabinet(g).mean, "{value} counts the waiting boards too."),
            ],
        ),
    ],
    hints=[
        "The rates of the boards add.",
        "Step $k$ multiplies the weight by $a/\\min(k,c)$, up to $k=s+1$.",
    ],
    solution="Find the weights up to state $s+1$, in which the cabinet is down. Then $c_\\text{busy} = a(1-U)$.",
    code="""
        load = given.blocks / given.mtbf * given.repair
        weights = [1]
        for k in range(1, given.stock + 2):
            weights.append(weights[-1] * load / min(k, given.crew))
        stopped = weights[-1] / sum(weights)
        busy = load * (1 - stopped)
    """,
)

LONE_REPAIRER = Exercise(
    name="lone-repairer",
    title="What no stock can buy",
    statement="""
        One repairer serves an instrument whose offered load is {{ load }}, so blocks fail faster than he repairs them.
        The storekeeper
        proposes a very large base stock. All times are exponential, and nothing fails while the instrument is down.

        Your formula must be in closed form, with no sum in it. Use the finite geometric series of lesson 13a,
        $1 + a + \\dots + a^m = (1 - a^{m+1})/(1 - a)$. If you use `sp.summation`, it returns two cases: copy only
        the one for $a \\ne 1$.
    """,
    draw=lambda rng: {"load": rng.integers(110, 185) / 100},
    parts=[
        Formula(
            "stopped",
            "The share of time down, with one repairer, $s$ spares and any offered load $a$ except 1.",
            "alpha**(n + 1)*(1 - alpha)/(1 - alpha**(n + 2))",
            symbols={"alpha": (1.1, 1.9), "n": (1, 6)},
            whole=["n"],
            notation={"alpha": "a", "n": "s"},
            mistakes=[
                Mistake(
                    "alpha**n*(1 - alpha)/(1 - alpha**(n + 1))", "The instrument stops in state s + 1, not s."
                ),
                Mistake("alpha**(n + 1)*(1 - alpha)", "That sums an endless chain. This one ends at s + 1."),
            ],
        ),
        Number(
            "floor",
            "To what does that share fall as the stock grows without limit?",
            lambda g: spares.limited_queue(g.load, 1, 1, 400).lost_share,
            absolute=0.002,
            mistakes=[
                Mistake(0, "Only a load up to 1 gives zero. Here the extra spares only wait in the queue."),
                Mistake(lambda g: 1 / g.load, "{value} is the share of time that the instrument runs."),
            ],
        ),
    ],
    hints=[
        "The weights are $1,a,a^2,\\dots,a^{s+1}$.",
        "Divide above and below by the highest power of $a$.",
    ],
    solution=(
        "The weights form a geometric series. In the limit the repairer never rests, and the instrument runs just "
        "long enough to keep him busy, which is the share $1/a$ of the time."
    ),
    code="""
        a, s = sp.symbols("a s", positive=True)
        total = (1 - a ** (s + 2)) / (1 - a)  # the weights of states 0 to s + 1
        stopped = a ** (s + 1) / total
        floor = 1 - 1 / given.load
    """,
)


def _bill(g: Givens, **fixed: Any) -> spares.CrewPlan:
    terms = {"spare_cost": g.price, "crew_cost": g.wage, "downtime_cost": g.loss, "horizon": 4000}
    return spares.crew_plan(g.load, 1, **terms | fixed)


def _requests(g: Givens) -> dict[str, float]:
    options = {"neither": (2, 1), "spare": (3, 1), "repairer": (2, 2)}
    return {name: _bill(g, spares=stock, crews=crew).cost for name, (stock, crew) in options.items()}


REQUESTS = Exercise(
    name="requests",
    title="A spare, a repairer, or neither?",
    statement="""
        An instrument has an offered load of {{ load }}, two spare modules and one repairer. All times are
        exponential, and nothing fails while it is down. A module costs {{ price }} manat, a repairer {{ wage }}
        manat an hour, and an hour down {{ loss }} manat. The planning time is 4000 h. You may add one module or
        one repairer, but not both.
    """,
    draw=lambda rng: {
        "load": rng.integers(10, 25) / 20,
        "price": 50 * rng.integers(8, 36),
        "wage": rng.integers(5, 20) / 20,
        "loss": rng.integers(6, 16) / 2,
    },
    sensible=lambda g: np.diff(sorted(_requests(g).values()))[0] > 20,
    parts=[
        Number(
            "cost_now",
            "Find the present cost in manat over the planning time, with the spares and the wages.",
            lambda g: _requests(g)["neither"],
            mistakes=[
                Mistake(
                    lambda g: _bill(g, spares=2, crews=1, crew_cost=0).cost,
                    "That leaves out the wage, so it cannot compare crews of different sizes.",
                ),
                Mistake(
                    lambda g: _requests(g)["neither"] - 2 * g.price, "The two modules had to be bought too."
                ),
            ],
        ),
        Choice(
            "add",
            "What would you add?",
            lambda g: min((cost, name) for name, cost in _requests(g).items())[1],
            options=["spare", "repairer", "neither"],
            mistakes=[
                Mistake("spare", "A spare cuts the downtime, but price all three plans: another is cheaper."),
                Mistake(
                    "repairer", "He cuts the downtime, but is paid for all 4000 hours. Price all three plans."
                ),
                Mistake("neither", "One of the two saves more in downtime than it costs."),
            ],
        ),
    ],
    hints=["The cost is $sC_s + (cC_w + C_d U)t$. Write it as a function of $s$ and $c$."],
    solution="Each request lowers the downtime, so that alone decides nothing. Compare the three total costs.",
    code="""
        def cost(stock, crew):
            weights = [1]
            for k in range(1, stock + 2):
                weights.append(weights[-1] * given.load / min(k, crew))
            down = weights[-1] / sum(weights)
            return stock * given.price + 4000 * (crew * given.wage + given.loss * down)


        plans = {"neither": cost(2, 1), "spare": cost(3, 1), "repairer": cost(2, 2)}
        print(plans)
        cost_now = plans["neither"]
        add = min(plans, key=plans.get)  # the name of the cheapest plan
    """,
)


def _idle(x: float, machines: int, stock: int, crews: int) -> float:
    return spares.finite_source_queue(x, 1, crews, machines, stock).shortage(stock)


def _idle_by_paper(x: float, machines: int, stock: int, crews: int) -> float:
    return spares.limited_queue(x * machines, 1, crews, machines + stock).shortage(stock)


def _least_stock(g: Givens, idle: Any) -> int:
    return next(n for n in range(200) if idle(g.repair / g.mtbf, g.pumps, n, 1) <= 0.02 * g.pumps)


PUMPS = Exercise(
    name="pumps",
    title="Idle pumps do not fail",
    statement="""
        A station has {{ pumps }} pumps. The motor of a running pump fails every {{ mtbf }} h on average, and
        one crew repairs a motor in {{ repair }} h on average. All times are exponential, and only running pumps
        fail. The fleet availability must be at least 0.98.
    """,
    draw=lambda rng: {
        "pumps": (pumps := rng.integers(4, 9)),
        "mtbf": (mtbf := 100 * rng.integers(9, 25)),
        "repair": round(rng.uniform(0.66, 0.85) * mtbf / pumps),
    },
    parts=[
        Function(
            "idle",
            "The mean number of idle machines in the machine-repairman model; `x` is the load of one machine.",
            _idle,
            arguments="x, machines, stock, crews",
            cases=lambda g: [(g.repair / g.mtbf, g.pumps, n, crews) for n, crews in [(0, 1), (2, 1), (1, 3)]],
            mistakes=[
                Mistake(
                    _idle_by_paper, "That keeps the full rate in every state. Only running machines fail."
                ),
                Mistake(
                    lambda x, m, n, c: spares.finite_source_queue(x, 1, c, m, n).mean,
                    "That is the mean number of failed units. The first few are covered by the spares.",
                ),
            ],
        ),
        Number(
            "motors",
            "What is the least number of spare motors that the station needs?",
            lambda g: _least_stock(g, _idle),
            absolute=0,
            mistakes=[
                Mistake(
                    lambda g: _least_stock(g, _idle_by_paper),
                    "{value} comes from the constant total rate, and is too many.",
                )
            ],
        ),
    ],
    hints=["With $k$ units in the shop, $\\min(n, n+s-k)$ machines run, and $\\max(k-s, 0)$ are idle."],
    solution="Build the weights one state at a time. Then try one stock after another.",
    code="""
        def idle(x, machines, stock, crews):
            weights = [1]
            waiting = [0]  # the idle machines in each state
            for k in range(machines + stock):
                running = min(machines, machines + stock - k)
                weights.append(weights[-1] * x * running / min(k + 1, crews))
                waiting.append(max(k + 1 - stock, 0))
            return np.average(waiting, weights=weights)


        motors = 0
        while idle(given.repair / given.mtbf, given.pumps, motors, 1) > 0.02 * given.pumps:
            motors += 1
    """,
)

POOLING = Exercise(
    name="pooling",
    title="Two rigs, one store",
    statement="""
        Two drilling rigs each have one top drive, the motor that turns the drill pipe. Each rig has its own
        repairer, and its own base stock of control units for the drive, $s$ = {{ stock }}.
        A running drive breaks a unit every {{ mtbf }} h, and a
        repair takes {{ repair }} h, both on average. All times are exponential, and an idle drive cannot fail.
        The rigs now move to one site, where they could share all the spares and both repairers. You may use
        `from reliability_lessons import spares`.
    """,
    draw=lambda rng: {
        "stock": rng.integers(1, 4),
        "mtbf": 10 * rng.integers(20, 31),
        "repair": 5 * rng.integers(18, 30),
    },
    parts=[
        Number(
            "apart",
            "How many of the two drives are idle on average, without sharing?",
            lambda g: 2 * _idle(g.repair / g.mtbf, 1, g.stock, 1),
            mistakes=[Mistake(lambda g: _idle(g.repair / g.mtbf, 1, g.stock, 1), "{value} is for one rig.")],
        ),
        Number(
            "together",
            "And with sharing?",
            lambda g: _idle(g.repair / g.mtbf, 2, 2 * g.stock, 2),
            mistakes=[
                Mistake(
                    lambda g: _idle(g.repair / g.mtbf, 2, g.stock, 2),
                    "The common shelf holds both rigs' spares.",
                ),
                Mistake(
                    lambda g: _idle(g.repair / g.mtbf, 2, 2 * g.stock, 1),
                    "The common shop has both repairers.",
                ),
                Mistake(
                    lambda g: _idle_by_paper(g.repair / g.mtbf, 2, 2 * g.stock, 2),
                    "An idle drive cannot fail.",
                ),
            ],
        ),
        Choice(
            "because",
            "Why does sharing help?",
            "nothing lies unused while a drive waits",
            options=[
                "the load per repairer falls",
                "fewer units fail",
                "nothing lies unused while a drive waits",
            ],
            mistakes=[
                Mistake(
                    "the load per repairer falls", "Twice the load on twice the repairers is the same ratio."
                ),
                Mistake("fewer units fail", "Slightly more fail, since the drives run for longer."),
            ],
        ),
    ],
    hints=[
        "Use the machine-repairman model twice: with $n = c = 1$, and with $n = c = 2$ and twice the spares."
    ],
    solution=(
        "Apart, one rig can be down while the other has a full shelf and an idle repairer. "
        "Together that never happens."
    ),
    code="""
        def idle_drives(machines, stock, crews):
            x = given.repair / given.mtbf
            weights = [1]
            idle = [0]
            for k in range(machines + stock):
                running = min(machines, machines + stock - k)
                weights.append(weights[-1] * x * running / min(k + 1, crews))
                idle.append(max(k + 1 - stock, 0))
            return np.average(idle, weights=weights)


        apart = 2 * idle_drives(1, given.stock, 1)
        together = idle_drives(2, 2 * given.stock, 2)
        because = "nothing lies unused while a drive waits"
    """,
)


def _wilson(g: Givens) -> float:
    return math.sqrt(2 * g.demand * g.order / g.keep)


def _excess(g: Givens) -> float:
    return 100 * ((g.box / _wilson(g) + _wilson(g) / g.box) / 2 - 1)


FILTERS = Exercise(
    name="filters",
    title="Filters by the crate",
    statement="""
        A depot uses {{ demand }} filters a year, at a steady rate. Placing an order costs {{ order }} manat, and
        keeping a filter for a year {{ keep }} manat. The supplier prefers to send crates of {{ box }}.
    """,
    draw=lambda rng: {
        "demand": (demand := 50 * rng.integers(6, 25)),
        "order": (order := 5 * rng.integers(4, 13)),
        "keep": (keep := rng.integers(2, 9)),
        "box": 10 * round(rng.uniform(0.13, 0.19) * math.sqrt(2 * demand * order / keep)),
    },
    parts=[
        Number(
            "size",
            "Find the economic order quantity; do not round it.",
            _wilson,
            mistakes=[
                Mistake(
                    lambda g: _wilson(g) / math.sqrt(2), "The mean stock is half an order, not a whole one."
                )
            ],
        ),
        Number(
            "excess",
            "By how much would one crate at a time raise the yearly cost of ordering and holding?",
            _excess,
            unit="per cent",
            absolute=0.1,
            follows="100 * ((order*demand/box + keep*box/2) / (order*demand/size + keep*size/2) - 1)",
            mistakes=[
                Mistake(
                    lambda g: 100 * (g.box / _wilson(g) - 1),
                    "The holding cost rises by that much, but the ordering cost falls.",
                )
            ],
        ),
    ],
    hints=["The yearly cost is $C_o D/Q+hQ/2$."],
    solution="The cost curve is flat near its minimum: an order that is much too large costs only a little more.",
    code="""
        def yearly(size):
            return given.order * given.demand / size + given.keep * size / 2


        size = np.sqrt(2 * given.demand * given.order / given.keep)
        excess = 100 * (yearly(given.box) / yearly(size) - 1)
    """,
)

OVERLOADED = OpenQuestion(
    title="More motors, or a second crew?",
    statement="""
        A station has six pumps. The motor of a running pump fails once in 1000 h, and the one crew repairs a motor
        in 200 h, both on average. The manager wants a fleet availability of 0.95, and plans to buy spare motors
        until he gets it. Plot the availability against the base stock, for one crew and for two. What do you tell
        him? Give a reason that needs no computer.
    """,
    start="""
        import matplotlib.pyplot as plt

        from reliability_lessons import spares, teaching

        teaching.setup()
    """,
    code="""
        for crews in [1, 2]:
            availability = []
            for stock in range(13):
                station = spares.finite_source_queue(0.001, 200, channels=crews, machines=6, spares=stock)
                availability.append(1 - station.shortage(stock) / 6)
            plt.plot(availability, marker="o", label=f"c = {crews}")
            for stock in [2, 3, 12]:
                print(f"c = {crews}, s = {stock}: {availability[stock]:.3f}")

        plt.axhline(0.95, color="black", linestyle=":", label="the target")
        plt.xlabel("base stock s")
        plt.ylabel("fleet availability")
        plt.legend()
        plt.show()
    """,
    answer="""
        No stock reaches the target with one crew. The crew returns at most five motors in 1000 h, and each running
        pump breaks one in that time. So on average at most five of the six pumps run: the limit is
        $c/a = 1/1.2 = 0.83$. Spares only bring the availability nearer to that limit.

        With two crews, three spares are enough. Faster repairs could also raise the limit.
    """,
)

SHEET = Sheet(
    "13_repair_crews", "Repair crews", [CABINET, LONE_REPAIRER, REQUESTS, PUMPS, POOLING, FILTERS], OVERLOADED
)
