"""The meaning of the columns: status, counts, intervals, dates, units and parts."""

import datetime
from math import inf, log

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability_lessons import InputError, NoEstimateError
from tests.files.tables import SAMPLES, lives, read, refusal


@pytest.mark.parametrize(
    ("header", "failed", "survived"),
    [
        ("status", "1", "0"),
        ("event", "1.0", "0.0"),
        ("failed?", "yes", "no"),
        ("event", "T", "F"),
        ("censored", "0", "1"),
        ("Censored", "FALSE", "TRUE"),
        ("censored", "F", "S"),
        ("Отказ", "да", "нет"),
        ("Статус", "Вышел из строя", "В работе"),
        ("status (0 = failed)", "0", "1"),
        ("How it ended", "failure", "suspension"),
    ],
)
def test_status_words(header, failed, survived):
    assert lives(read(f"time;{header}\n1;{failed}\n2;{survived}")) == ([1], [2])


def test_codes_1_and_2_are_settled_by_either_option():
    content = (SAMPLES / "life-ambiguous-status.csv").read_bytes()
    assert "'1', '2'" in (message := refusal(content)) and "--failed" in message
    assert [
        read(content, **option).failures for option in ({"failed": 2}, {"survived": "1"}, {"failed": 1})
    ] == [9, 9, 5]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("time,status\n1,F\n2,\n3,S", {}, "line 3"),
        ("time,status\n1,F\n2,faild\n3,S", {}, "'faild'"),
        ("time,status\n1,yes\n2,no", {}, "ambiguous"),
        ("time,status\n1,0\n2,1\n3,2", {"failed": 2}, "ambiguous"),
        ("time,status\n1,1\n2,-1", {}, "'-1'"),
        ("time,status\n1,x", {"failed": "x", "survived": "X"}, "both"),
        ("time\n1", {"failed": "x"}, "no column status"),
        ("time,flag\n1,0\n2,1", {}, "--column status=flag"),
        ("time,failures\n1,0\n2,1", {}, "could mark a survivor"),
        ("time,status,censored\n1,F,0\n2,F,1", {}, "line 3"),
        ("time,count\n1,2.5", {}, "whole number"),
        ("time,count\n1,0", {}, "every count is 0"),
        ("from,to,count\n5,3,1", {}, "below the start"),
        ("from,to,status\n0,3,S", {}, "unclear"),
        ("time,from,to\n1,0,2", {}, "both times"),
        ("from (h),to (km)\n0,2", {}, "one unit"),
        ("time\n1 h\n2 days\n3", {}, "has no unit"),
        ("cycles\n5", {"unit": "h"}, "cannot be turned"),
        ("installed,removed\n03/04/2025,05/06/2025", {}, "--date-order dmy"),
        ("installed,removed\n13/04/2025,05/26/2025", {}, "one order"),
        ("installed,removed\n01.02.2025,31.02.2025", {}, "'31.02.2025' is not a date"),
        ("installed,removed\n2025-02-01,2025-01-01", {}, "before the installation"),
        ("installed,removed\n2025-01-01 08:00Z,2025-01-02 08:00", {}, "time zone"),
        ("installed,removed,status\n2025-01-01,,S", {}, "--until"),
        ("installed,removed,status\n2025-01-01,,F", {"until": "2025-02-01"}, "unit that failed"),
        ("installed,removed,status\n2025-03-01,,S", {"until": "2025-02-01"}, "after the log's end"),
        ("installed,removed,status\n2025-01-01,,S", {"until": "03/04/2025"}, "not a clear date"),
        ("installed,removed\n45670,45680", {}, "--date-order serial"),
    ],
)
def test_refusals(text, options, words):
    assert words in refusal(text, **options)


@pytest.mark.parametrize(
    "text",
    [
        "from,to,count\n0,100,3\n100,200,5\n200,,2",
        "От, ч;До, ч;Число отказов\n0;100;3\n100;200;5\n200;inf;2",
        "interval,failures\n0-100,3\n100–200,5\n>200,2",
        "start,end,failed,censored\n0,100,3,0\n100,200,5,2",
        "from,to,count,status\n0,100,3,F\n100,200,5,F\n200,,2,S",
    ],
)
def test_grouped_data(text):
    assert read(text).intervals.tolist() == [[0, 100, 3], [100, 200, 5], [200, inf, 2]]


def test_a_column_n_of_row_numbers_is_no_count():
    assert read("N,time\n1,5\n2,6\n3,7").failures == 3
    assert read("N,time\n1,5\n2,6\n4,7").failures == 7


@pytest.mark.parametrize(
    ("installed", "removed", "options"),
    [
        ("03/04/2025", "04/04/2025 12:00", {"date_order": "dmy"}),
        ("4/3/25", "4/4/25 12:00 PM", {"date_order": "mdy"}),
        ("03.04.25", "04.04.25 12:00", {}),
        ("25-04-13", "25-04-14 12:00", {"date_order": "ymd"}),
        ("3 апреля 2025 г.", "4 апр 2025 12:00", {}),
        ("Thursday, April 3rd, 2025", "04-Apr-25 12:00", {}),
        ("20250403", "2025/04/04 12:00:00.000", {}),
        ("2025-03-29T12:00+01:00", "2025-03-31T01:00:00+02:00", {}),
        ("45670", "45671.5", {"date_order": "serial"}),
        ("1200", "1236", {"unit": "hours"}),
    ],
)
def test_spellings_of_dates(installed, removed, options):
    data = read(f"installed;removed;status\n{installed};{removed};F", **options)
    assert (lives(data), data.unit) == (([36], []), "h")


@given(
    st.datetimes(datetime.datetime(1970, 1, 1), datetime.datetime(2050, 1, 1)),
    st.integers(0, 10**6),
    st.sampled_from(
        ["%Y-%m-%dT%H:%M", "%d.%m.%Y %H:%M", "%m/%d/%y %I:%M %p", "%d/%m/%Y %H:%M", "%d %b %Y, %H:%M"]
    ),
)
def test_any_two_dates(start, minutes, form):
    settling = datetime.datetime(2025, 1, 31)
    pairs = [(start, start + datetime.timedelta(minutes=minutes)), (settling, settling)]
    data = read("start;end\n" + "\n".join(f"{a:{form}};{b:{form}}" for a, b in pairs))
    assert data.intervals[0, 0] == pytest.approx(minutes / 60, abs=1e-9)


def test_running_units_are_counted_to_the_end_of_the_log():
    data = read("installed,removed\n2025-01-01,2025-01-03\n2025-01-03,", until="2025-01-10", unit="days")
    assert (lives(data), data.unit) == (([2], [7]), "days")


def test_hours_are_preferred_to_dates_unless_the_dates_are_chosen():
    text = "installed,removed,hours\n2025-01-01,2025-01-03,30"
    assert lives(read(text))[0] == [30]
    assert lives(read(text, columns={"installed": "installed"}))[0] == [48]


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("time", ""),
        ("Hours", "h"),
        ("Time to F or S", ""),
        ("Time (operating hours)", "h"),
        ("time_days", "days"),
        ("Life [cycles]", "cycles"),
        ("Пробег, тыс. км", "thousand km"),
    ],
)
def test_units(header, unit):
    data = read(f"{header}\n1,5\n2,5")
    assert (data.unit, lives(data)[0]) == (unit, [1.5, 2.5])


def test_parts_and_corrections():
    data = read("part,time,status\nValve,1,F\nSwab,2,F\nVALVE ,3,S\nPiston,4,S\nvalve,50,F")
    assert data.parts == ("Valve", "Swab", "Piston")
    assert (lives(data.part("valve")), data.part("valve").lines.tolist()) == (([1, 50], [3]), [2, 4, 6])
    mended = data.corrected(rename={"swab": "Piston"}, drop=[6])
    assert [(name, mended.part(name).total_time) for name in mended.parts] == [("Valve", 4), ("Piston", 6)]
    assert "line 6" in mended.notes[-1] and data.failures == 3
    for change in ({"rename": {"Seal": "Valve"}}, {"drop": [1]}, {"drop": range(2, 7)}):
        with pytest.raises(InputError):
            data.corrected(**change)


def test_errors_of_fitting_name_the_line():
    data = read("Title\ntime,status\n5,S\n7,F\n\n0,F\n9,F")
    with pytest.raises(NoEstimateError, match=r"log\.csv: A failure at time 0 \(line 6\)"):
        data.fit()
    assert "line 6" in data.rank(["weibull", "exponential"]).skipped["weibull"]


def test_no_failures_still_bound_the_mean_life():
    with pytest.raises(NoEstimateError, match=f"above {1000 / log(10):.2f} h"):
        read("hours,status\n400,S\n600,S").rank()
