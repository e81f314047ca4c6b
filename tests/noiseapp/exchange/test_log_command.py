"""`daynight log`. `fault_logs` says where its values come from."""

import json

import pytest

from noiseapp.cli import main
from tests.documents import FAULTS
from tests.noiseapp.exchange.fault_logs import LOGS, TWO_DATES
from tests.noiseapp.exchange.workbook_files import WORKBOOKS


@pytest.fixture
def log(capsys):
    def run(*arguments):
        assert main(["log", *map(str, arguments)]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize("name", LOGS)
def test_each_log_that_was_misread(log, name):
    level, value, column = LOGS[name]
    found = log(FAULTS / name)
    assert list(found) == ["leq", "l10", "l50", "l90", "ldn", "notes"]
    assert (found[level], found["ldn"] is None) == (value, level != "ldn")
    assert f'the column "{column}"' in found["notes"][0]


def test_the_real_report_of_an_xl2(log, shared):
    # Three minutes at 30.8, 31.2 and 32.5 dB, and six seconds at 35.7.
    assert log(shared / "data" / "xl2-report.txt")["leq"] == pytest.approx(31.8, abs=0.05)


@pytest.mark.parametrize("extension", ["xls", "ods"])
def test_other_workbooks_give_what_xlsx_does(log, extension):
    assert log(WORKBOOKS / f"log.{extension}") == log(FAULTS / "12-summary-sheet-first.xlsx")


def test_the_user_chooses_the_column_the_sheet_and_what_the_times_are(log):
    # Each maximum in that file is 2 dB over its Leq. Read an hour late, the other's Ldn is 63.89.
    found = log(FAULTS / "12-summary-sheet-first.xlsx", "--sheet", "time history", "--column", "LASmax")
    assert (found["leq"], "not the Leq" in found["notes"][0]) == (60.76, True)
    assert log(FAULTS / "08-end-stamped.txt", "--times", "starts")["ldn"] == 63.89


def test_a_date_that_could_be_two_is_settled_by_the_flag_that_the_message_names(log, tmp_path, capsys):
    (file := tmp_path / "log.csv").write_text(TWO_DATES)
    assert main(["log", str(file)]) == 2
    assert "--dates day-first" in capsys.readouterr().err
    assert "to Apr 6, 2024, 09:00" in log(file, "--dates", "day-first")["notes"][-1]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.csv"], "Cannot read"),
        (["03-running-leq.txt", "--column", "LCeq"], '--column: The log has no column of levels called "LCeq". It has'),
        (["12-summary-sheet-first.xlsx", "--sheet", "Day 2"], 'There is no sheet "Day 2". It has "Summary"'),
        (["12-summary-sheet-first.xlsx", "--sheet", "Summary"], "No readings were found"),
    ],
)
def test_bad_input_exits_with_2_and_prints_no_result(arguments, words, capsys):
    assert main(["log", str(FAULTS / arguments[0]), *arguments[1:]]) == 2
    printed = capsys.readouterr()
    assert (printed.out, words in printed.err) == ("", True)
