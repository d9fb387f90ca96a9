"""Whatever ordinary Python a public function gets, it reads it rightly or raises InputError."""

import dataclasses
import inspect
import pickle
import re
import zlib
from collections.abc import Mapping
from numbers import Real

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from reliability_lessons import InputError, life
from tests.inputs.examples import BROKEN, CALLS, FUNCTIONS, LAW, PACKAGES

every_call = pytest.mark.parametrize("call", CALLS, ids=lambda call: call.name)

JUNK = [
    None,
    "text",
    np.nan,
    np.inf,
    -1,
    0,
    2.5,
    True,
    [],
    [2, np.nan],
    [[2, 3], [4, 5]],
    [[2], [3, 4]],
    {},
    int,
]
JUNK += [
    np.array([2, 3]),
    np.array([]),
    pd.Series([2, 3], ["x", "y"]),
    pd.DataFrame({"x": [2, 3], "y": [4, 5]}),
]
BLANKS = {"synthetic_catalogue"}  # NaN stands for a blank cell there
UNPAIRED = {"SequentialPlan.decide"}
NOT_SHARES = re.compile(r"rate|_time$")
MAY_BE_FLAGS = {"describe.values", "correlation.x", "correlation.y", "labour_regression.response"}


def is_number(value):
    return isinstance(value, Real) and not isinstance(value, bool)


def is_column(value):
    return isinstance(value, list) and bool(value) and all(map(is_number, value))


def is_named(value):
    return isinstance(value, dict) and is_column(list(value.values()))


def numbers_in(result):
    """All the numbers that a user can see in a result."""
    if isinstance(result, np.ndarray) and result.dtype.kind in "fiub":
        return np.ma.compressed(result).astype(float).tolist()
    if isinstance(result, Real):
        return [float(result)]
    if isinstance(result, Mapping):
        result = list(result.values())
    elif isinstance(result, life.Law):
        result = [result.mean]
    elif dataclasses.is_dataclass(result):
        repr(result)
        result = [getattr(result, f.name) for f in dataclasses.fields(result) if f.name[0] != "_"]
    elif type(result).__module__.startswith("reliability_lessons"):
        return [zlib.crc32(repr(result).encode()), *numbers_in(getattr(result, "load", ()))]
    return [x for item in result for x in numbers_in(item)] if isinstance(result, list | tuple) else []


def outcome(call, **changes):
    """The result's numbers, or the refusal's text. Any other error, and a NaN, is a fault."""
    try:
        found = numbers_in(call(**changes))
    except InputError as error:
        return str(error)
    except Exception as error:
        return Fault(f"{type(error).__name__}: {error}")
    return Fault("NaN") if np.isnan(found).any() and call.name not in BLANKS else found


class Fault(Exception):
    pass


def sound(found, call):
    return not isinstance(found, Fault)


def same(found, call):
    usual = numbers_in(call.result())
    return isinstance(found, list) and found == pytest.approx(usual, rel=1e-6, abs=1e-12, nan_ok=True)


def refused(words):
    return lambda found, call: isinstance(found, str) and re.search(words, found)


def either(*rules):
    return lambda found, call: any(rule(found, call) for rule in rules)


def verify(call, cases):
    """Each case is the changed arguments and the rule that their outcome must keep."""
    found = [(changes, rule, outcome(call, **changes)) for changes, rule in cases]
    faults = [f"{changes!r:.110} gave {got!r:.150}" for changes, rule, got in found if not rule(got, call)]
    assert not faults, "\n".join(" ".join(fault.split()) for fault in faults)


def having(test):
    calls = [call for call in CALLS if any(test(key, value) for key, value in call.items())]
    assert calls
    return pytest.mark.parametrize("call", calls, ids=lambda call: call.name)


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.__name__)
def test_every_public_name_has_an_example(package):
    called = {call.function for call in FUNCTIONS}
    returned = {kind for call in CALLS for kind in type(call.result()).__mro__}
    assert [name for name in package.__all__ if getattr(package, name) not in called | returned] == []


def test_every_example_works():
    assert BROKEN == []


@every_call
def test_a_result_pickles_and_equals_its_copy(call):
    result = call.result()
    copy = pickle.loads(pickle.dumps(result))
    assert sound(outcome(call), call) and same(numbers_in(copy), call) and repr(copy) == repr(result)
    if dataclasses.is_dataclass(result):
        assert copy == result


@pytest.mark.filterwarnings("ignore:Each number in this list")
@having(lambda key, value: True)
def test_junk_gives_no_raw_error_and_no_nan(call):
    verify(call, [({key: junk}, sound) for key, _ in call.items() for junk in JUNK])


@having(lambda key, value: is_number(value) or is_column(value))
def test_other_numbers_give_no_raw_error_and_no_nan(call):
    rng = np.random.default_rng(zlib.crc32(call.name.encode()))

    def varied(value):
        changed = np.multiply(value, rng.lognormal(0, 1.5))
        return (np.ceil(changed).astype(int) if np.asarray(value).dtype.kind == "i" else changed).tolist()

    numeric = [(key, x) for key, x in call.items() if is_number(x) or is_column(x)]
    verify(call, [({key: varied(x) for key, x in numeric if rng.random() < 0.6}, sound) for _ in range(4)])


@having(lambda key, value: is_number(value) or is_column(value))
def test_any_container_is_read_rightly_or_refused_with_its_remedy(call):
    cases = []
    for key, x in call.items():
        if is_column(x):
            alike = [tuple(x), np.ma.array(x), pd.Series(x).convert_dtypes(), pd.DataFrame({"x": x})]
            cases += [({key: value}, same) for value in [*alike, dict(enumerate(x)).values()]]
            cases += [
                ({key: iter(x)}, either(same, refused(r"list\("))),
                ({key: set(x)}, refused("not a set")),
                ({key: np.ma.array(x, mask=np.arange(len(x)) == 0)}, refused("compressed")),
                ({key: pd.Series(pd.to_timedelta(x, unit="h"))}, refused("Divide by the unit")),
                ({key: pd.Series(pd.to_datetime(x, unit="h", utc=True))}, refused("Subtract the start")),
            ]
        elif is_number(x) and key != "seed" and key != "root":
            cases += [
                ({key: np.array(x)[()]}, same),
                ({key: pd.Timedelta(hours=x)}, refused("Divide by the unit")),
            ]
    verify(call, cases)


@having(lambda key, value: is_column(value))
def test_failure_flags_are_never_read_as_times(call):
    """Counts and probabilities may be flags; they are the lists in which 0.5 or else 2.5 is refused."""
    cases = []
    for key, x in call.items():
        if is_column(x) and f"{call.name}.{key}" not in MAY_BE_FLAGS:
            probe = outcome(call, **{key: [2.5] * len(x)})
            if not refused("whole number, 0 or more|probability from 0 to 1")(probe, call):
                cases.append(({key: np.arange(len(x)) > 0}, refused("not True or False")))
    verify(call, cases)


@having(lambda key, value: is_column(value) or is_named(value))
def test_labels_are_heeded(call):
    cases, columns = [], {key: x for key, x in call.items() if is_column(x)}
    for key, x in columns.items():
        labels = [f"unit {i}" for i in range(len(x))]
        mates = {name: pd.Series(other, labels) for name, other in columns.items() if len(other) == len(x)}
        if key != next(iter(mates)) and call.name not in UNPAIRED:
            cases.append((mates | {key: mates[key][::-1]}, same))
            cases.append((mates | {key: mates[key].rename({"unit 0": "other"})}, refused("only one of them")))
    for key, x in call.items():
        if is_named(x):
            column = pd.Series(x)
            cases += [
                ({key: column}, same),
                ({key: pd.concat([column, column[:1]])}, refused("more than once")),
            ]
    verify(call, cases)


@having(lambda key, value: isinstance(value, float | list) and not NOT_SHARES.search(key))
def test_a_percentage_is_not_taken_for_a_share(call):
    cases = []
    for key, x in call.items():
        if (is_number(x) or is_column(x)) and not NOT_SHARES.search(key) and 0 < np.min(x) <= np.max(x) < 1:
            cases.append(({key: np.round(np.multiply(x, 100)).tolist()}, refused(r"%|not 15")))
    verify(call, cases)


@having(lambda key, value: isinstance(value, bool) or key == "seed")
def test_switches_and_seeds_are_checked(call):
    cases = []
    for key, x in call.items():
        if isinstance(x, bool):
            cases += [({key: np.bool_(x)}, same), ({key: "no"}, refused("True or False"))]
        elif key == "seed":
            cases += [({key: bad}, refused("seed")) for bad in (-1, 1.5, "one")]
    verify(call, cases)


def with_law(value, law):
    """The argument with this law in place of the example's."""
    if isinstance(value, dict):
        return {key: with_law(item, law) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [with_law(item, law) for item in value]
    return law if value is LAW else value


@pytest.mark.parametrize(
    "call",
    [call for call in CALLS if repr(with_law(call.arguments, None)) != repr(with_law(call.arguments, LAW))],
    ids=lambda call: call.name,
)
def test_a_law_of_scipy_serves_wherever_a_law_does(call):
    def changes(law):
        return {
            key: with_law(x, law) for key, x in call.arguments.items() if "Distribution: Weibull" in repr(x)
        }

    # The second is the same law by a name that has no twin in the package. It draws other random numbers.
    twin, stranger = stats.weibull_min(2, scale=1000), stats.exponweib(1, 2, scale=1000)
    random = "seed" in inspect.signature(call.function).parameters
    verify(
        call,
        [(changes(twin), same), (changes(stranger), (lambda x, _: isinstance(x, list)) if random else same)],
    )
