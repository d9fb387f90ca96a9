"""``reliability-lessons fit`` and its report."""

import json
import math
import re
from html.parser import HTMLParser

import numpy as np
import pytest
from scipy import special

from reliability_lessons import InputError, files
from reliability_lessons.teaching import life_report
from tests.files.tables import FAILED, SAMPLES, SURVIVED
from tests.support import ROOT

CLEAN = SAMPLES / "life-clean.csv"
COSTS = ("--cost-planned", 1, "--cost-failure", 10)


@pytest.fixture
def fitted(command, tmp_path):
    """The JSON for a file, or for a text."""

    def run(source, *options):
        if isinstance(source, str):
            (tmp_path / "log.csv").write_text(source, encoding="utf-8")
            source = tmp_path / "log.csv"
        result = command("fit", source, "--json", *options)
        assert result.code == 0, result.err
        return json.loads(result.out)

    return run


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.text = [], [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_a_named_law(fitted):
    found = fitted(SAMPLES / "life-russian-excel.csv", "--law", "Weibull")
    assert found["params"] == pytest.approx({"shape": 1.426082, "scale": 952.3960}, rel=1e-6)
    assert [found[key] for key in ("law", "failures", "survivors", "unit")] == ["weibull", 9, 5, "h"]
    assert found["b10_life"]["value"] == pytest.approx(
        952.3960 * (-math.log(0.9)) ** (1 / 1.426082), rel=1e-5
    )


def test_the_best_law(fitted):
    found, total = fitted(CLEAN), sum(FAILED + SURVIVED)
    assert (found["law"], found["unit"], found["any_law_fits"], len(found["ranking"])) == (
        "exponential",
        None,
        True,
        7,
    )
    assert found["log_likelihood"] == pytest.approx(9 * math.log(9 / total) - 9)
    assert any("Thin data" in warning for warning in found["warnings"])


def test_no_law_fits_two_humps(fitted):
    found = fitted("from,to,count\n0,100,5\n100,200,90\n200,300,5\n300,400,5\n400,500,90\n500,600,5")
    assert found["any_law_fits"] is False and found["verdict"].startswith("None fits")
    assert any("reject" in warning for warning in found["warnings"])


def test_replacement_age_against_a_grid_and_a_caution_without_proof_of_wear(fitted):
    found = fitted(CLEAN, "--law", "rayleigh", *COSTS)
    sigma, ages = found["params"]["scale"], np.arange(1, 2000, 0.1)
    worked = sigma * math.sqrt(math.pi / 2) * special.erf(ages / sigma / math.sqrt(2))
    cost = (10 - 9 * np.exp(-((ages / sigma) ** 2) / 2)) / worked
    assert found["replacement"]["age"] == pytest.approx(ages[cost.argmin()], abs=0.1)
    assert "Do not act on it yet" in found["replacement"]["advice"]


def test_options_reach_the_reader(fitted):
    text = "Kind|In|Out|Code\na|03/04/2025|05/04/2025|2\na|03/04/2025||1\nb|03/04/2025|04/04/2025|2"
    columns = [
        word
        for pair in ("part=Kind", "installed=In", "removed=3", "status=code")
        for word in ("--column", pair)
    ]
    options = ["--date-order", "dmy", "--failed", "2", "--until", "2025-04-13", "--unit", "days", *columns]
    assert fitted(text, *options, "--part", "A", "--law", "exponential")["params"] == pytest.approx(
        {"rate": 1 / 12}
    )
    assert "pooled" in fitted(text, *options, "--law", "exponential")["warnings"][0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([SAMPLES / "life-bad-cell.csv"], "line 6, column 'time': '4S5'"),
        ([SAMPLES / "life-ambiguous-status.csv"], "--failed"),
        ([CLEAN, "--law", "cauchy"], "cauchy"),
        ([CLEAN, "--cost-planned", 1], "both costs"),
        ([CLEAN, "--cost-planned", -1, "--cost-failure", 5], "above 0"),
        ([CLEAN, "--confidence", 90], "between 0 and 1"),
        ([CLEAN, "--column", "time"], "--column needs"),
        ([CLEAN, "--part", "valve"], "no column of parts"),
    ],
)
def test_bad_input(command, arguments, words):
    result = command("fit", *arguments, "--json")
    assert (result.code, result.out) == (2, "") and words in result.err


def test_text_says_what_was_read(command):
    out = command("fit", SAMPLES / "life-counts.xlsx", "--law", "weibull").out
    assert re.search(r"failures +9\nsurvivors +5\nunit", out) and "line 15 (a total)" in out and "B10" in out


def test_report_is_whole_and_self_contained(fitted, tmp_path):
    (tmp_path / "03_laws_and_field_data.ipynb").touch()
    fitted(SAMPLES / "life-dates.csv", "--law", "weibull", *COSTS, "--report", tmp_path / "out.html")
    page = Page(tmp_path / "out.html")
    assert [address[:15] for address in page.addresses] == ["data:image/png;"] * 4 + ["./03_laws_and_f"]
    b10, mean = 952.396 * (-math.log(0.9)) ** (1 / 1.426082), 952.396 * math.gamma(1 + 1 / 1.426082)
    for words in (
        f"{b10:.0f} h",
        f"{mean:.0f} h",
        "lognormal",
        "Thin data",
        "day first",
        "best replacement age",
    ):
        assert words in page.text
    assert str(tmp_path) not in page.text and str(SAMPLES) not in page.text


def test_the_lessons_that_the_report_names_exist():
    for stem, (title, _) in life_report.LESSONS.items():
        assert (ROOT / f"notebooks/source/{stem}.md").read_text(encoding="utf-8").startswith(f"# {title}\n")


def test_text_from_the_file_stays_text(fitted, tmp_path):
    text = "time ($\\x{$ <b>);part;<i>note</i>\n5;<script>a</script>;x\n7;{{ 7 * 7 }};y\n9;<img src=x>;z"
    fitted(text, "--law", "exponential", "--report", tmp_path / "out.html")
    page = Page(tmp_path / "out.html")
    assert "script" not in page.tags and page.tags.count("img") == 3
    assert all(
        words in page.text for words in ("<script>a</script>", "{{ 7 * 7 }}", "<i>note</i>", "$\\x{$ <b>")
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time\n5", "only 1 failure."),
        ("time\n0\n5\n9\n30", "time 0 (line 2)"),
        ("time,status,count\n3,F,1\n900,F,1\n1000,S,1000000", "extrapolation"),
        ("from,to,count\n0,10,4\n10,,6", "could not be tested"),
    ],
)
def test_awkward_data_give_a_report_with_a_warning(fitted, tmp_path, text, words):
    fitted(text, *COSTS, "--report", tmp_path / "out.html")
    page = Page(tmp_path / "out.html")
    assert words in page.text and not re.search(r"\b(nan|inf)\b", page.text)


def test_many_rows_give_a_small_report(fitted, tmp_path):
    lives = 1000 * np.random.default_rng(1).weibull(2, 30_000)
    found = fitted(
        "time\n" + "\n".join(map(str, lives)), "--law", "weibull", "--report", tmp_path / "out.html"
    )
    assert found["bounds"]["shape"]["lower"] < 2 < found["bounds"]["shape"]["upper"]
    assert (tmp_path / "out.html").stat().st_size < 500_000


def test_the_input_and_an_old_report_survive_mistakes(command, tmp_path):
    log, old = tmp_path / "log.html", tmp_path / "old.html"
    log.write_bytes(CLEAN.read_bytes())
    old.write_bytes(b"old")
    assert "input file" in command("fit", log, "--report", tmp_path / "." / "log.html").err
    assert ".html" in command("fit", log, "--report", tmp_path / "other.csv").err
    assert command("fit", SAMPLES / "life-bad-cell.csv", "--report", old).code == 2
    with pytest.raises(InputError, match="input file"):
        life_report.prepare(files.read_life_data(log).corrected(drop=[2])).save(log)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == {log: CLEAN.read_bytes(), old: b"old"}
