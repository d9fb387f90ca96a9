"""Exercises on labour indicators and regression."""

from typing import Any

import numpy as np
from scipy import special

from reliability_lessons import maintainability as mt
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


def _card(g: Givens) -> Any:
    return mt.upkeep_indicators(
        testability=(g.in_place[0] * g.in_place[1], g.removed[0] * g.removed[1]),
        removability=(g.baseline, g.actual),
        interchangeability=(g.actual, g.fitting),
    )


SCORECARD = Exercise(
    name="scorecard",
    title="The weak point of a swivel",
    statement="""
        A swivel is a rotating joint in a pipe. It has two kinds of check.

        | Check | Labour of one, person-min | Number between repairs |
        |---|---|---|
        | made in place | {{ in_place | cells }} |
        | needs the swivel removed | {{ removed | cells }} |

        Removing and refitting it takes {{ actual }} person-minutes, against {{ baseline }} for the baseline design.
        Adjusting a spare so that it fits takes a further {{ fitting }} person-minutes.
    """,
    draw=lambda rng: {
        "in_place": [5 * rng.integers(2, 5), rng.integers(12, 30)],
        "removed": [10 * rng.integers(4, 9), rng.integers(2, 5)],
        "actual": 5 * rng.integers(18, 26),
        "baseline": 5 * rng.integers(10, 17),
        "fitting": 5 * rng.integers(8, 20),
    },
    sensible=lambda g: np.diff(sorted(_card(g).values.values()))[0] > 0.005,
    parts=[
        Number(
            "testability",
            "Find its testability.",
            lambda g: _card(g).values["testability"],
            mistakes=[
                Mistake(
                    lambda g: g.in_place[0] / (g.in_place[0] + g.removed[0]),
                    "Multiply each check's labour by how often it is made.",
                ),
                Mistake(
                    lambda g: g.in_place[1] / (g.in_place[1] + g.removed[1]),
                    "{value} is a share of the checks. The indicator is a share of their labour.",
                ),
            ],
        ),
        Choice(
            "weakest",
            "Which indicator is lowest?",
            lambda g: _card(g).weakest,
            options=["testability", "removability", "interchangeability"],
            notation={"removability": "ease of removal"},
            mistakes=[
                Mistake(
                    "removability", "Removability is the baseline labour over the actual. Compare again."
                ),
                Mistake(
                    "interchangeability",
                    "Divide the removal and refitting by all the work, fitting included.",
                ),
            ],
        ),
    ],
    hints=["Two of the three are wanted work over all work. Removability is the exception."],
    solution="Each indicator compares the labour that is wanted with the labour that is spent.",
    code="""
        easy, hard = np.prod(given.in_place), np.prod(given.removed)
        testability = easy / (easy + hard)
        card = {
            "testability": testability,
            "removability": given.baseline / given.actual,
            "interchangeability": given.actual / (given.actual + given.fitting),
        }
        weakest = min(card, key=card.get)
    """,
)

BLOCKER = Exercise(
    name="blocker",
    title="A compressor behind a radiator",
    statement="""
        Removing a compressor takes {{ main }} person-hours of main work and {{ extra }} of extra work, once the
        radiator is out of the way. The radiator's removal takes {{ radiator_main }} of main work and
        {{ radiator_extra }} of extra work. The specification asks for an accessibility of {{ target }}.
    """,
    draw=lambda rng: {
        "main": rng.integers(12, 25) / 10,
        "extra": rng.integers(5, 20) / 100,
        "radiator_main": rng.integers(8, 16) / 10,
        "radiator_extra": rng.integers(2, 6) / 10,
        "target": rng.integers(14, 18) / 20,
    },
    parts=[
        Number(
            "accessibility",
            "Find the compressor's accessibility.",
            lambda g: mt.accessibility(g.main, g.extra, g.radiator_main + g.radiator_extra),
            mistakes=[
                Mistake(
                    lambda g: mt.accessibility(g.main + g.radiator_main, g.extra + g.radiator_extra),
                    "The radiator is removed only to reach the compressor. All of its labour is extra work.",
                ),
                Mistake(lambda g: mt.accessibility(g.main, g.extra), "{value} leaves the radiator out."),
                Mistake(
                    lambda g: mt.accessibility(g.main, g.extra, g.radiator_extra),
                    "The radiator's main work is also extra work for this job. Count all of its labour.",
                    optional=True,
                ),
            ],
        ),
        Formula(
            "padded",
            "A maker meets a target $K$ by *slowing the main work*. "
            "The total extra work is $W$. How large must the main work be?",
            "K*W/(1 - K)",
            symbols={"K": (0.5, 0.9), "W": (0.5, 3)},
            mistakes=[Mistake("W/(1 - K)", "That is the whole job. Take the extra work off it.")],
        ),
        Number(
            "allowed",
            "A better way is to put the radiator on a hinge. How much labour may it take to move it aside?",
            lambda g: g.main / g.target - g.main - g.extra,
            unit="person-h",
            absolute=0.005,
            mistakes=[
                Mistake(
                    lambda g: g.main / g.target - g.main, "The compressor's own extra work uses some of that."
                )
            ],
        ),
    ],
    hints=["Solve $K=U/(U+W)$ once for $U$, and once for the part of $W$ that belongs to the radiator."],
    solution=(
        "One route to the target shortens the job and the other lengthens it, so a specification should "
        "limit the hours too."
    ),
    code="""
        accessibility = given.main / (given.main + given.extra + given.radiator_main + given.radiator_extra)
        K, W = sp.symbols("K W", positive=True)
        padded = W * K / (1 - K)
        allowed = given.main * (1 - given.target) / given.target - given.extra
    """,
)


def _timed(rng: np.random.Generator, scatter: float) -> dict[str, Any]:
    minutes = rng.permutation(np.arange(30, 46))[:8]
    return {"minutes": minutes, "labour": np.rint(80 + 1.3 * minutes + rng.normal(0, scatter, 8)).astype(int)}


def _line(g: Givens) -> mt.Regression:
    return mt.labour_regression({"x": g.minutes}, g.labour)


def _convinced(g: Givens) -> str:
    pair = mt.correlation(g.minutes, g.labour)
    return "both" if pair.p_value < 0.05 else "only the book's" if pair.passes_book_rule else "neither"


ONE_FACTOR = Exercise(
    name="one-factor",
    title="A real link, or luck?",
    statement="""
        Eight repairs were timed. Assume independent, normal scatter around a straight line.

        | Repair | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 |
        |---|---|---|---|---|---|---|---|---|
        | Cleaning, min | {{ minutes | cells }} |
        | Labour, person-min | {{ labour | cells }} |
    """,
    draw=lambda rng: _timed(rng, 7.5),
    sensible=lambda g: mt.correlation(g.minutes, g.labour).r > 0.2,
    parts=[
        Number(
            "slope",
            "Find the least-squares slope of labour on cleaning time.",
            lambda g: _line(g).slopes["x"],
            mistakes=[
                Mistake(
                    lambda g: mt.labour_regression({"y": g.labour}, g.minutes).slopes["y"],
                    "That is the slope of cleaning time on labour. Divide Sxy by Sxx, not by Syy.",
                ),
                Mistake(
                    lambda g: mt.correlation(g.minutes, g.labour).r,
                    "{value} is the correlation r. The slope is Sxy/Sxx.",
                ),
            ],
        ),
        Choice(
            "convinced",
            "Which rules find a link: the book's $|r|\\sqrt{n}/(1-r^2)>2.6$, and Student's two-sided test at 5 %?",
            _convinced,
            options=["both", "only the book's", "neither"],
            mistakes=[
                Mistake("both", "Student's t has 6 degrees of freedom here, and must pass 2.447."),
                Mistake(
                    "neither", "Work out θ = r √n / (1 − r²). The book's rule is the easier one to pass."
                ),
            ],
        ),
    ],
    hints=["`np.corrcoef` gives $r$.", "Student's statistic is $r\\sqrt{n-2}/\\sqrt{1-r^2}$."],
    solution="With eight records the book's rule needs $r>0.59$, and Student's needs $r>0.71$.",
    code="""
        from scipy import stats

        u = np.array(given.minutes) - np.mean(given.minutes)
        v = np.array(given.labour) - np.mean(given.labour)
        slope = np.sum(u * v) / np.sum(u**2)
        r = np.corrcoef(given.minutes, given.labour)[0, 1]
        by_book = r * np.sqrt(8) / (1 - r**2) > 2.6
        by_student = r * np.sqrt(6 / (1 - r**2)) > stats.t.ppf(0.975, 6)
        if by_student:
            convinced = "both"
        elif by_book:
            convinced = "only the book's"
        else:
            convinced = "neither"
    """,
)


def _from_table(g: Givens, rho: float) -> Any:
    matrix = [[1, g.r1, g.r2], [g.r1, 1, rho], [g.r2, rho, 1]]
    return mt.regression_from_correlations(matrix, [0, 0, 0], [1, 1, 1])


SHORTCUT = Exercise(
    name="shortcut",
    title="Adding separate slopes",
    statement="""
        Labour has the correlations {{ r1 }} and {{ r2 }} with two factors. A colleague takes the factors to be
        unrelated, and adds up their separate slopes. In the records their correlation is really {{ rho }}.
    """,
    draw=lambda rng: {
        "r1": rng.integers(55, 86) / 100,
        "r2": rng.integers(55, 86) / 100,
        "rho": rng.integers(55, 85) / 100,
    },
    sensible=lambda g: _from_table(g, g.rho).possible and abs(g.r1**2 + g.r2**2 - 1) > 0.005,
    parts=[
        Choice(
            "warned",
            "Could the colleague have seen, without the records, that unrelated factors were impossible?",
            lambda g: "no" if _from_table(g, 0).possible else "yes",
            options=["yes", "no"],
            mistakes=[
                Mistake("yes", "It is the sum of the squared correlations that must not pass 1."),
                Mistake("no", "What R² do the two correlations imply, if the factors are unrelated?"),
            ],
        ),
        Number(
            "achieved",
            "What $R^2$ does the colleague's equation achieve on the records?",
            lambda g: _from_table(g, 0).r_squared - 2 * g.rho * g.r1 * g.r2,
            absolute=0.002,
            mistakes=[
                Mistake(lambda g: _from_table(g, 0).r_squared, "{value} is what the colleague believes.")
            ],
        ),
        Number(
            "best",
            "What $R^2$ would least squares achieve?",
            lambda g: _from_table(g, g.rho).r_squared,
            absolute=0.002,
            mistakes=[
                Mistake(
                    lambda g: _from_table(g, 0).r_squared, "The factors overlap, so their shares do not add."
                )
            ],
        ),
    ],
    hints=[
        "For any standardised slopes, "
        "$R^2=2\\alpha_1r_1+2\\alpha_2r_2-\\alpha_1^2-\\alpha_2^2-2\\rho\\alpha_1\\alpha_2$."
    ],
    solution="The colleague takes $\\alpha_i=r_i$. Least squares allows for $\\rho$, and cannot do worse.",
    code="""
        r1, r2, rho = given.r1, given.r2, given.rho
        warned = "yes" if r1**2 + r2**2 > 1 else "no"
        achieved = r1**2 + r2**2 - 2 * rho * r1 * r2
        alpha1 = (r1 - rho * r2) / (1 - rho**2)
        alpha2 = (r2 - rho * r1) / (1 - rho**2)
        best = alpha1 * r1 + alpha2 * r2
    """,
)


def _forecast(g: Givens, **options: Any) -> Any:
    return _line(g).predict({"x": g.planned}, **options)


def _miscounted(g: Givens, divisor: int, freedom: int) -> float:
    """The upper end, with this divisor of the SSE and these degrees of freedom for t."""
    forecast = _forecast(g)
    factor = np.sqrt(6 / divisor) * special.stdtrit(freedom, 0.975) / special.stdtrit(6, 0.975)
    return float(forecast.value + (forecast.upper - forecast.value) * factor)


NORM = Exercise(
    name="norm",
    title="A labour allowance",
    statement="""
        Eight repairs were timed. Assume independent, normal scatter around a straight line.

        | Repair | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 |
        |---|---|---|---|---|---|---|---|---|
        | Assembly, min | {{ minutes | cells }} |
        | Labour, person-min | {{ labour | cells }} |

        The next assembly will take {{ planned }} minutes. Take this time as known.
    """,
    draw=lambda rng: _timed(rng, 3) | {"planned": rng.integers(22, 46)},
    parts=[
        Number(
            "allowance",
            "Find the upper end of the 95 % prediction interval for its labour.",
            lambda g: _forecast(g).upper,
            unit="person-min",
            absolute=0.1,
            mistakes=[
                Mistake(
                    lambda g: _forecast(g).value,
                    "{value} is the forecast itself, which half of all repairs exceed.",
                ),
                Mistake(
                    lambda g: _forecast(g, interval="mean").upper,
                    "That bounds the mean of many repairs. One repair has its own scatter too.",
                ),
                Mistake(
                    lambda g: _forecast(g, confidence=2 * special.stdtr(6, 1.96) - 1).upper,
                    "Use the two-sided t for 6 degrees of freedom, 2.447: not 1.96, nor the one-sided 1.943.",
                ),
                Mistake(
                    lambda g: _miscounted(g, 7, 7),
                    "A line uses two numbers from the data. Use n − 2 = 6, both in s and for t.",
                    optional=True,
                ),
                Mistake(
                    lambda g: _miscounted(g, 6, 7),
                    "Check the degrees of freedom of t. A line leaves n − 2 = 6, so t is 2.447.",
                    optional=True,
                ),
            ],
        ),
        Choice(
            "supported",
            "Do the records support a forecast at this assembly time?",
            lambda g: "no" if _forecast(g).extrapolated else "yes",
            options=["yes", "no"],
            mistakes=[
                Mistake(
                    "yes", "Compare the time with those observed. The interval assumes that the line goes on."
                ),
                Mistake(
                    "no", "The time lies among those observed. Few records widen the interval, which is fair."
                ),
            ],
        ),
    ],
    hints=[
        "The residual variance has the divisor $n-2$.",
        "The error of the forecast has the variance $\\sigma^2(1+1/n+(x_0-\\bar x)^2/S_\\mathrm{xx})$.",
    ],
    solution="The interval adds the repair's own scatter to the errors in the line's height and slope.",
    code="""
        from scipy import stats

        x, y = np.array(given.minutes), np.array(given.labour)
        slope, intercept = np.polyfit(x, y, 1)
        s = np.sqrt(np.sum((y - intercept - slope * x) ** 2) / 6)
        Sxx = np.sum((x - x.mean()) ** 2)
        h = stats.t.ppf(0.975, 6) * s * np.sqrt(1 + 1 / 8 + (given.planned - x.mean()) ** 2 / Sxx)
        allowance = intercept + slope * given.planned + h
        supported = "yes" if x.min() <= given.planned <= x.max() else "no"
    """,
)


def _unseen(x: list[float], y: list[float]) -> float:
    return mt.labour_regression({"x": x}, y).leave_one_out_error


def _seen(x: list[float], y: list[float]) -> float:
    return float(np.sqrt(np.mean(mt.labour_regression({"x": x}, y).residuals ** 2)))


def _second_factor(rng: np.random.Generator) -> dict[str, Any]:
    records, bolts = _timed(rng, 2), rng.permutation(12)[:8]
    return records | {"labour": records["labour"] + rng.integers(2) * bolts, "bolts": bolts}


def _gain(g: Givens) -> float:
    both = mt.labour_regression({"x": g.minutes, "bolts": g.bolts}, g.labour)
    return _unseen(g.minutes, g.labour) - both.leave_one_out_error


LEAVE_ONE_OUT = Exercise(
    name="leave-one-out",
    title="Is a second factor worth having?",
    statement="""
        Eight repairs were timed. The foreman also counted the rusty bolts, and says that adding them raises $R^2$.

        | Repair | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 |
        |---|---|---|---|---|---|---|---|---|
        | Assembly, min | {{ minutes | cells }} |
        | Rusty bolts | {{ bolts | cells }} |
        | Labour, person-min | {{ labour | cells }} |

        For the second part, run `from reliability_lessons import maintainability as mt`.
    """,
    draw=_second_factor,
    sensible=lambda g: abs(_gain(g)) > 0.05,
    parts=[
        Function(
            "unseen_error",
            "The leave-one-out error of a straight line. `x` and `y` are lists; `np.array(x)` makes an array.",
            _unseen,
            arguments="x, y",
            cases=lambda g: [(g.minutes, g.labour), (g.bolts, g.labour), ([1, 2, 3, 5], [2, 5, 5, 11])],
            mistakes=[
                Mistake(_seen, "Your line has seen the record that it forecasts. Refit without it each time.")
            ],
        ),
        Choice(
            "bolts",
            "Should the bolts be a second factor? Judge by the leave-one-out error. "
            '`mt.labour_regression({"assembly": ..., "bolts": ...}, ...).leave_one_out_error` '
            "gives it for two factors.",
            lambda g: "keep" if _gain(g) > 0 else "drop",
            options=["keep", "drop"],
            mistakes=[
                Mistake("keep", "Any factor raises R². Does this one improve forecasts of unseen records?"),
                Mistake("drop", "Fewer factors are not always better. Compare the two leave-one-out errors."),
            ],
        ),
    ],
    hints=["`np.delete(x, i)` leaves record `i` out, and `np.polyfit(x, y, 1)` fits a line."],
    solution="Keep a factor only if it improves the forecasts of records that the fit has not seen.",
    code="""
        from reliability_lessons import maintainability as mt


        def unseen_error(x, y):
            errors = []
            for i in range(len(x)):
                slope, intercept = np.polyfit(np.delete(x, i), np.delete(y, i), 1)
                errors.append(y[i] - (intercept + slope * x[i]))
            return np.sqrt(np.mean(np.square(errors)))


        both = mt.labour_regression({"assembly": given.minutes, "bolts": given.bolts}, given.labour)
        bolts = "keep" if both.leave_one_out_error < unseen_error(given.minutes, given.labour) else "drop"
    """,
)

IS_IT_STRAIGHT = OpenQuestion(
    title="Is a high R squared enough?",
    statement="""
        Ten valves were repaired after different times in service (synthetic data). Fit a line of labour on months in
        service, and plot its residuals against the months. Would you use its prediction interval for a valve that has
        served 26 months? Answer in a few sentences.
    """,
    start="""
        import matplotlib.pyplot as plt
        import numpy as np

        from reliability_lessons import maintainability as mt
        from reliability_lessons import teaching

        teaching.setup()
        months = np.array([2, 4, 6, 8, 10, 12, 14, 16, 18, 20])
        labour = np.array([61, 62, 68, 72, 81, 88, 100, 110, 126, 139])  # person-minutes
    """,
    code="""
        line = mt.labour_regression({"months": months}, labour)
        print(f"R² = {line.r_squared:.2f}")
        print(line.predict({"months": 26}))

        plt.plot(months, labour - line.fitted, "o")
        plt.axhline(0, color="grey")
        plt.xlabel("months in service")
        plt.ylabel("residual, person-min")
        plt.show()
    """,
    answer="""
        No. $R^2$ is high, but the residuals form a U: positive at both ends, and negative in the middle. The trend is
        curved, so the first assumption of the prediction interval fails.

        Also, 26 months is an extrapolation. If the curve continues, the line will forecast too little there. Try a
        curved equation within the records, and time some repairs of older valves before you promise a number.
    """,
)

SHEET = Sheet(
    "07_maintenance_labour",
    "Maintenance labour",
    [SCORECARD, ONE_FACTOR, SHORTCUT, LEAVE_ONE_OUT, NORM, BLOCKER],
    IS_IT_STRAIGHT,
)
