"""What the commands print, and their reports, use the course's terms."""

import html
import re

import pytest

from tests.files.tables import SAMPLES

MODES, STRESS = SAMPLES / "field/two_modes.txt", SAMPLES / "field/stress_column.txt"
SUPPLIERS = "time,status,supplier\n120,F,A\n250,F,A\n310,F,A\n700,F,B\n950,F,B\n1100,F,B\n1600,S,B\n"
STANDARD = re.compile(r"power[ -]law|--law \w+", re.IGNORECASE)
STRAY = re.compile(r"\b[Ll]aws?\b|\bP\(t\)|weibull|rayleigh|\w+_(?:normal|threshold|exponentials)")


@pytest.mark.parametrize(
    "arguments",
    [
        ["fit", SAMPLES / "life-clean.csv", "--cost-planned", 1, "--cost-failure", 10],
        ["fit", "suppliers.csv", "--by", "supplier", "--law", "rayleigh"],
        ["fit", MODES, "--mode", "fatigue", "--law", "truncated_normal"],
        ["fit", STRESS, "--use", 20],
        ["history", SAMPLES / "history-orders.csv", "--lives", "lives.csv"],
    ],
    ids=["plain", "by", "mode", "use", "history"],
)
def test_no_word_of_the_book_or_of_the_code(command, tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "suppliers.csv").write_text(SUPPLIERS)
    result = command(*arguments, "--report", "report.html")
    assert result.code == 0, result.err
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    page = html.unescape(re.sub(r'"data:[^"]*"', "", page))  # A picture's bytes can spell any word.
    for words in (result.out, page):
        assert "Weibull" in words
        assert STRAY.findall(STANDARD.sub("", words)) == []
