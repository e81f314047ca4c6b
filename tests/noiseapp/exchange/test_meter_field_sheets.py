"""Logs as people keep and annotate them. They are made up, and each expected level is summed here from its samples."""

import random

import pytest

from calc_engine.common.errors import InputError
from noiseapp.exchange.measurements import read_log
from noiseapp.exchange.measurements.logs.stamps import length_text
from tests.noiseapp.exchange.test_meter_exports import HOURLY, LDN, LEVELS, averaged, by_second, leq, text

HOURS = [f"{hour:02}:00" for hour in range(24)]
PERIODS = [f"{hour:02}:00-{hour + 1:02}:00" for hour in range(24)]
HALF_DAYS = [f"{hour % 12 or 12} {'AP'[hour % 24 // 12]}M" for hour in range(25)]
NAMED = ["Midnight", *HALF_DAYS[1:12], "Noon", *HALF_DAYS[13:24], "Midnight"]


def read(head, *columns, tail=""):
    return read_log(text(head, zip(*columns, strict=True), tail))


@pytest.mark.parametrize(
    "remark",
    [
        "Times are local. Meter calibrated at end of period.",
        "Time weighting: Slow; calibrated at end of each period",
        "Calibration times: end of each period",
        "Time stamp is start of period (not end of period)",
        "Times are not the end of the interval",
        "Times are hour beginning, not hour ending",
        "Survey period ending 14 May",
        "Time zone,UTC-5",
        "Time zone: (UTC-05:00) Eastern",
        "Times are local, not UTC",
        "Times were converted from UTC",
        "Duration,24:00",
        "Duration,24:00:00",
    ],
)
def test_a_remark_that_does_not_move_the_times_leaves_ldn_alone(remark):
    assert read(f"{remark}\nTime,LAeq", HOURS, HOURLY).ldn == pytest.approx(LDN)


@pytest.mark.parametrize(
    "remark",
    [
        "Time stamp is end of period (not start of period)",
        "Note: all times are local and refer to the end of each hour",
        "Site 4. Readings are stamped at the end of the 1-hour period",
        "Timestamp,Interval end",
        "Values are hour ending",
    ],
)
def test_a_remark_about_the_times_makes_them_ends(remark):
    assert read(f"{remark}\nTime,LAeq", HOURS, [HOURLY[-1], *HOURLY[:-1]]).ldn == pytest.approx(LDN)


@pytest.mark.parametrize("tail", ["07:00-22:00,70", "07:00-22:00,70\n22:00-07:00,55", "00:00-07:00,55"])
def test_a_subtotal_is_no_reading(tail):
    found = read("Time,Leq", PERIODS, HOURLY, tail=tail)
    assert (found.leq, found.ldn) == pytest.approx((leq(HOURLY), LDN))
    assert any("sum up others" in it and "row 26" in it for it in found.notes)


def test_longer_periods_that_carry_a_log_on_are_readings():
    later = [f"{hour:02}:00-{hour + 3:02}:00" for hour in range(0, 12, 3)]
    assert read("Time,Leq", PERIODS + later, HOURLY + [80] * 4).minutes == 36 * 60


@pytest.mark.parametrize(
    ("head", "other"),
    [
        ("Criterion Leq,Measured Leq", [45] * 24),
        ("Background (dBA),Average (dBA)", [it - 9 for it in HOURLY]),
        ("LAeq (predicted),Level", [it - 3 for it in HOURLY]),
        ("Leq Night,Leq", [it if it == 55 else "" for it in HOURLY]),
    ],
)
def test_the_measurement_is_read_and_not_the_column_before_it(head, other):
    found = read(f"Time,{head}", HOURS, other, HOURLY)
    assert (found.ldn, found.warnings) == (pytest.approx(LDN), [])


@pytest.mark.parametrize(
    ("head", "columns", "words"),
    [
        ("Predicted Leq", [HOURLY], "a prediction"),
        ("Leq Day,Leq Night", [[70] * 12 + [""] * 12, [""] * 12 + [55] * 12], "blank in many rows"),
        ("Site,Leq", ["A" * 12 + "B" * 12, HOURLY], '2 places, such as "A" and "B"'),
    ],
)
def test_a_column_that_is_not_one_whole_measurement_brings_a_warning(head, columns, words):
    [warning] = read(f"Time,{head}", HOURS, *columns).warnings
    assert words in warning


@pytest.mark.parametrize(("head", "cells"), [("Site", ["A", *[""] * 23]), ("Place", range(1, 25))])
def test_one_site_or_a_count_of_the_rows_brings_no_warning(head, cells):
    assert read(f"{head},Time,Leq", cells, HOURS, HOURLY).warnings == []


@pytest.mark.parametrize(
    ("head", "cells"),
    [
        ("Duration,00:30:10\nTime,LAeq,Note", ["", "", ""]),
        ("Time,LAeq,Dur.", ["0:15:00", "0:15:00", "0:00:10"]),
        ("Time,LAeq,Elapsed", ["00:15:00", "00:30:00", "00:30:10"]),
    ],
)
def test_a_short_last_sample_counts_for_its_own_length(head, cells):
    found = read(head, ["10:00:00", "10:15:00", "10:30:00"], [58, 58, 75], cells)
    assert found.leq == pytest.approx(leq([58, 58, 75], [900, 900, 10]))


@pytest.mark.parametrize(
    "head", ["Time zone,UTC\nTime,LAeq,Note", "All times are in GMT+00:00\nTime,LAeq,Note", "Time,LAeq,Zone"]
)
def test_times_said_to_be_in_utc_give_no_ldn(head):
    found = read(head, HOURS, HOURLY, ["UTC" if "Zone" in head else ""] * 24)
    assert found.ldn is None
    assert any("are in UTC" in it for it in found.notes)


@pytest.mark.parametrize("label", ["Measurement length", "Duration", "Duration of each reading", "Interval"])
def test_spot_measurements_last_as_long_as_the_file_says(label):
    found = read(f"{label}: 15 minutes\nTime,LAeq", ["08:00", "08:20", "12:10", "17:05"], [72, 71, 58, 60])
    assert (found.leq, found.minutes, len(found.gaps)) == (pytest.approx(leq([72, 71, 58, 60])), 60, 3)


@pytest.mark.parametrize("period", [30, 60])
def test_a_running_leq_that_restarts_gives_the_leq_of_its_samples(period):
    found = read_log(by_second("Time,LAeq", averaged(lambda last: last // period * period)))
    assert (found.leq, found.l10) == (pytest.approx(leq(LEVELS), abs=0.05), None)
    assert f"restarts after {length_text(period)}" in found.warnings[0]


@pytest.mark.parametrize("spread", [0.05, 0.2, 1, 3])
def test_steady_sound_is_not_taken_for_a_running_leq_that_restarts(spread):
    for seed in range(25):
        made_up = random.Random(seed)
        levels = [round(made_up.gauss(55, spread), 1) for _ in range(70)]
        assert not any("restarts" in it for it in read_log(by_second("Time,LAeq", levels)).warnings)


@pytest.mark.parametrize("first", [0, 7])
@pytest.mark.parametrize(
    ("head", "times"),
    [
        ("Period", [f"{HALF_DAYS[it]} - {HALF_DAYS[it + 1]}" for it in range(24)]),
        ("Time", [f"{NAMED[it]} to {NAMED[it + 1]}" for it in range(24)]),
        ("Time", [it.replace("-", " - ") for it in PERIODS]),
        ("Time", [it.replace(":", "") for it in HOURS]),
        ("Time", NAMED[:24]),
    ],
)
def test_hours_are_read_as_people_write_them(head, times, first):
    found = read(f"{head},Leq", times[first:] + times[:first], HOURLY[first:] + HOURLY[:first])
    assert found.ldn == pytest.approx(LDN)


def test_a_spreadsheets_minutes_and_seconds_are_read():
    found = read("Time,LAeq", [f"{it // 60:02}:{it % 60:02}.0" for it in range(120)], LEVELS)
    assert (found.leq, found.minutes) == (pytest.approx(leq(LEVELS)), 2)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("Date Time LAeq\n2024-05-14 10:00:00  54.6\n2024-05-14 10:00:01  54.9", "Only spaces separate"),
        ("Time,LAeq\n59:58.0,50\n59:59.0,51\n00:00.0,52", "only minutes and seconds"),
        ("Period,LAeq\n7h-8h,50\n8h-9h,51", "cannot be read as a time"),
    ],
)
def test_a_refusal_names_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read_log(data.encode())
