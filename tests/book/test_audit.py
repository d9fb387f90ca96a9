"""The audit against independent recomputations, which live here and never in the package."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from reliability_lessons import InputError, book
from reliability_lessons.book import printed
from tests.support import shared

every_chapter = pytest.mark.parametrize("chapter", printed.chapters())


def checks(document):
    return {(case["id"], entry["quantity"]): entry for case in document["cases"] for entry in case["checks"]}


@every_chapter
def test_computed_values_equal_the_independent_ones(chapter):
    reference = json.loads((Path(__file__).parent / f"recomputed/{chapter}.json").read_text(encoding="utf-8"))
    found = {(f.case, f.quantity): f.computed for f in book.audit(chapter)}
    due = {key for key in checks(printed.chapters()[chapter]) if key[1] in reference.get(key[0], {})}
    assert set(found) == due
    # The references carry five to eight significant digits.
    assert found == pytest.approx({key: reference[key[0]][key[1]] for key in found}, rel=2e-5, abs=1e-12)


@every_chapter
def test_verdicts_fit_the_numbers(chapter):
    entries = checks(printed.chapters()[chapter])
    for finding in book.audit(chapter):
        half_digit = 0.5001 * 10.0 ** Decimal(repr(finding.printed)).as_tuple().exponent
        if entries[finding.case, finding.quantity].get("lower_limit"):
            assert finding.computed >= finding.printed
        elif finding.verdict == "agrees":
            assert abs(finding.computed - finding.printed) <= half_digit, finding
        else:
            assert finding.cause, finding
            assert finding.verdict == "unverifiable" or finding.computed != finding.printed, finding


@every_chapter
def test_every_check_of_the_notes_is_covered(chapter):
    notes = checks(json.loads(shared(f"book/cases/{chapter}.json").read_text(encoding="utf-8")))
    due = {
        k: (c["printed"], c["verdict"])
        for k, c in notes.items()
        if None not in (c["printed"], c["recomputed"])
    }
    assert {(f.case, f.quantity): (f.printed, f.verdict) for f in book.audit(chapter)} == due


@pytest.mark.parametrize("name", book.tables())
def test_tables_load_printed_and_corrected(name):
    as_printed, corrected = book.table(name), book.table(name, corrected=True)
    assert (
        len(as_printed) and list(corrected.columns) == list(as_printed.columns) and corrected.attrs["title"]
    )


def test_the_slip_in_table_3_2_is_kept_or_corrected():
    column = "failures before interval"
    assert book.table("3.2")[column][8] == 118
    assert book.table("table-3.2", corrected=True)[column][8] == 98 + 21
    first = book.audit("ch03-43p-winch-life-table").only(first_slips=True)
    assert [finding.printed for finding in first] == [118]


def test_changing_a_loaded_table_changes_no_other():
    frame = book.table("3.2")
    frame.loc[0, "failures"] = 0
    assert book.table("3.2")["failures"][0] == 3


def test_lost_inputs_are_listed_only_on_request():
    assert not book.audit("ch03-assemblies-vs-machine").findings
    assert {f.computed for f in book.audit("ch03-assemblies-vs-machine", include_lost=True)} == {None}


@pytest.mark.parametrize("load", [book.table, book.audit, book.inputs])
def test_unknown_names_list_the_known(load):
    with pytest.raises(InputError, match=r"3\.2|ch03"):
        load("99.9")
