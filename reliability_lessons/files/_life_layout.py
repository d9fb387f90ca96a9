"""The headers of life data, and the columns that give themselves away by their content."""

import re

from reliability_lessons._errors import InputError
from reliability_lessons.files._headers import Layout
from reliability_lessons.files._options import column_option, shown
from reliability_lessons.files._status import STATES, code
from reliability_lessons.files._table import Table
from reliability_lessons.files._words import NOT_AGES, key, unit_named

_TIME = """time, times, time to failure, times to failure, ttf, tbf, time between failures, failure time,
    failure times, life, lives, lifetime, life time, run life, run time, running time, operating time,
    time in service, service life, state end time, time to event, survival time, time to f or s, hours, hrs,
    operating hours, running hours, run hours, hours run, hours in service, hours to failure, cycles,
    cycles to failure, days to failure, days in service, mileage, наработка, наработки, наработка до отказа,
    наработка на отказ, наработка между отказами, время, время работы, время до отказа,
    время безотказной работы, ресурс, срок службы, часы, моточасы, циклы, пробег
    | t, age, duration, days, weeks, months, years, minutes, km, miles, distance, возраст, сутки, дни,
    длительность, продолжительность"""
_STATUS = """status, state, event, failed, failure, is failed, has failed, outcome, state f or s, f or s, f/s,
    event observed, состояние, статус, отказ, отказал, событие, исход, признак отказа, техническое состояние
    | result, condition, reason, removal reason, reason for removal, event type, результат, причина снятия"""
_COUNT = """count, counts, number in state, frequency, freq, failures, number of failures, no of failures,
    number failed, number of units, quantity, qty, количество, кол-во, число отказов, количество отказов,
    кол-во отказов, отказы, отказов, частота, число изделий | n, число"""
_INSTALLED = """installed, installed on, installed at, install date, installation date, date installed,
    date of installation, installation, fitted, date fitted, commissioned, start date, date in, in service date,
    установлен, установлено, установка, дата установки, дата монтажа, дата ввода, дата ввода в эксплуатацию,
    дата запуска, дата пуска, дата спуска, дата начала"""
_REMOVED = """removed, removed on, removed at, removal date, date removed, date of removal, removal, end date,
    date out, снят, снято, снятие, дата снятия, дата демонтажа, дата окончания, дата остановки
    | failure date, date failed, date of failure, pulled, дата отказа, дата подъема"""


def _bare(cells: list[str]) -> dict[str, int]:
    """A number alone is a time; so is a number before a word of status."""
    filled = [i for i, cell in enumerate(cells) if cell]
    if not filled or not re.fullmatch(r">?[-+]?[.,]?\d[\w\s.,:'+-]*", cells[filled[0]]):
        return {}
    if len(filled) == 2 and code(cells[filled[1]]) in STATES:
        return {"time": filled[0], "status": filled[1]}
    return {"time": filled[0]} if len(filled) == 1 else {}


LAYOUT = Layout(
    {
        "time": _TIME,
        "status": _STATUS,
        "censored": "censor, cens, censoring, is censored, right censored, suspended, survived, цензура, "
        "цензурировано, цензурирован, цензурирование, приостановлен",
        "count": _COUNT,
        "survivors": "suspensions, withdrawn, number censored, number suspended, число приостановок",
        "from": "start, lower, lower bound, left, interval start, start time, time from, from time, "
        "last inspected, от, начало, начало интервала, нижняя граница, наработка от",
        "to": "end, upper, upper bound, right, interval end, end time, time to, to time, до, конец, "
        "конец интервала, верхняя граница, наработка до",
        "interval": "time interval, интервал, интервал наработки, интервал времени, интервалы",
        "time_unit": "",
        "installed": _INSTALLED,
        "removed": _REMOVED,
        "part": "part name, part type, component, деталь, узел, элемент, компонент "
        "| assembly, equipment type, наименование, сборочная единица",
    },
    enough=[["time"], ["from", "to"], ["interval"], ["installed", "removed"]],
    needs="a column time (with status and count, if any); or from, to and count; or installed, removed and status",
    bare=_bare,
)


def unnamed_status(table: Table) -> str | None:
    """To overlook a status under an unknown header would turn survivors into failures."""
    if {"status", "censored", "survivors"} & {*table.cells, *table.options.columns}:
        return None
    for header, cells in table.unused.items():
        codes = {code(cell) for cell in cells if cell}
        if codes and 2 * sum(code(cell) in STATES for cell in cells) > len(cells) and codes != {"c"}:
            return header
        if codes in ({"0", "1"}, {"yes", "no"}, {"true", "false"}, {"да", "нет"}):
            raise InputError(
                f"{table.name} has no column status, but {shown(header)} could be one. If its "
                f"{shown(max(codes) if codes != {'да', 'нет'} else 'да')} marks a failure, give "
                f"{column_option('status', header)}; if a survivor, put censored for status. If all rows are "
                "failures, give --column status= with no header."
            )
    return None


def unnamed_unit(table: Table) -> str | None:
    """A column "unit" names the machine in some logs, and the unit of each time in others."""
    if "time" not in table.cells or "time_unit" in {*table.cells, *table.options.columns}:
        return None
    for header, cells in table.unused.items():
        units = {unit_named(cell) for cell in cells}
        if re.search("unit|uom|ед", key(header)) and not units & {None, *NOT_AGES}:
            return header
    return None
