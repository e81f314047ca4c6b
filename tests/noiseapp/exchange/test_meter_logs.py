"""The logs are made up, with levels whose results are worked by hand. Daylight time comes from `zoneinfo`."""

import io
import math
from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from calc_engine.common.errors import InputError
from noiseapp.exchange.measurements import read_log

START = datetime(2024, 5, 14, 9)
LDN = 10 * math.log10((15 * 10**7 + 9 * 10 * 10**5.5) / 24)  # 70 dB by day and 55 at night
HOURLY = [55] * 7 + [70] * 15 + [55] * 2


def moments(start=START, hours=24, step=600):
    return [start + timedelta(seconds=it) for it in range(0, round(hours * 3600), step)]


def local(day, hours, step, zone="America/New_York"):
    start = day.replace(tzinfo=ZoneInfo(zone)).astimezone(UTC)
    return [it.astimezone(ZoneInfo(zone)) for it in moments(start, hours, step)]


def log(times, spelling="%Y-%m-%d %H:%M:%S", head="Time,LAeq", delimiter=","):
    write = spelling if callable(spelling) else lambda it: it.strftime(spelling)
    return "\n".join([head, *(f"{write(it)}{delimiter}{HOURLY[it.hour]}.0" for it in times), ""]).encode()


def serial(moment):
    return (moment - datetime(1899, 12, 30)) / timedelta(1)


@pytest.mark.parametrize(
    ("spelling", "head"),
    [
        ("%Y-%m-%dT%H:%M:%S", "timestamp,level_db"),
        ("%Y-%m-%dT%H:%M:%S.000-04:00", "Time,Leq (dBA)"),
        ("%Y-%m-%d %H:%M EDT", "DateTime,LAF"),
        ("%m/%d/%Y %I:%M:%S %p", "Date/Time,dB(A)"),
        ("%m/%d/%y,%I:%M %p", "Date,Time,SPL"),
        ("%m/%d/%Y,%I:%M,%p", "Date,Time,AM/PM,SPL"),
        ("%d.%m.%Y,%H.%M.%S", "Date,Time,Value"),
        ("%H:%M,%d/%m/%Y", "Time,Date,LAeq 10min"),
        ("%d-%b-%y %H:%M", "Start Time,LAeq"),
        ('"%A, %B %d, %Y %I:%M %p"', "Date,LAeq"),
        ("%Y%m%d,%H:%M", "Date,Time,LAeq"),
        ("%H:%M:%S", "Time,LAeq"),
        ("%I:%M %p", "Time,LAeq"),
        ("%Y-%m-%d %H:%M", ""),
        ("%Y-%m-%d %H:%M,91.2,80.1", "Time,LAFmax,LCeq,LAeq"),
        ("%Y-%m-%d %H:%M", "Time,Leq\nhh:mm,dB"),
        ("%Y-%m-%d %H:%M", "Meter,X\nStart time,2024-05-14 09:00\n\nStart,LAeq\n2024-05-14 09:00,68\n\nTime,LAeq"),
        ("%Y-%m-%d %H:%M", "Setting,On\n" * 90 + "Time,LAeq"),
        (lambda it: f"{serial(it):.6f}", "Time,LAeq"),
        (lambda it: f"{int(serial(it))},{serial(it) % 1:.6f}", "Date,Time,LAeq"),
        (lambda it: f"{it:%Y-%m-%d %H:%M}".removesuffix(" 00:00"), "Time,LAeq"),
        (lambda it: f"{it:%Y-%m-%d}" * (it == START) + f",{it:%H:%M}", "Date,Time,LAeq"),
        (lambda it: f"{it + timedelta(minutes=10):%Y-%m-%d %H:%M}", "End time,LAeq"),
    ],
)
def test_a_day_across_midnight_in_any_spelling(spelling, head):
    found = read_log(log(moments(), spelling, head))
    assert (found.ldn, *found.hourly) == pytest.approx([LDN, *HOURLY])
    assert found.leq == pytest.approx(10 * math.log10((15 * 10**7 + 9 * 10**5.5) / 24))
    assert (found.samples, found.minutes, found.gaps) == (144, 1440, [])
    assert (found.start, found.end) in [(START, START + timedelta(1)), (time(9), time(9))]
    assert "too long for true percentiles" in " ".join(found.notes)


def test_semicolons_decimal_commas_and_newest_first():
    data = log(moments()[::-1], "%d/%m/%Y;%H:%M", "Date;Time;LAeq", ";").replace(b".0", b",0")
    assert read_log(data).ldn == pytest.approx(LDN)


@pytest.mark.parametrize("is_split", [False, True])
def test_a_workbook(is_split):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Date"] * is_split + ["Time", "LAeq"])
    for it in moments():
        book.active.append([*([it.date(), it.time()] if is_split else [it]), HOURLY[it.hour]])
    book.save(file)
    found = read_log(file.getvalue())
    assert (found.ldn, found.start) == (pytest.approx(LDN), START)


@pytest.mark.parametrize("spelling", ["%H:%M:%S", "%m/%d/%Y %H:%M"])
def test_percentiles_of_a_ramp(spelling):
    # Levels spread evenly from 50 to 80 dB. A spreadsheet may have dropped the seconds.
    times = moments(START + timedelta(seconds=20), 1 / 6, 1)
    rows = [f"{it:{spelling}},{50 + (n * 7 % 600 + 0.5) / 20}" for n, it in enumerate(times)]
    found = read_log("\n".join(["Time,LAS", *rows]).encode())
    assert (found.l10, found.l50, found.l90) == pytest.approx((77, 65, 53))
    assert (found.ldn, found.hourly, found.minutes, found.gaps) == (None, None, 10, [])
    assert "percentiles" not in " ".join(found.notes)


@pytest.mark.parametrize("step", [60, 3600])
@pytest.mark.parametrize("spelling", ["%m/%d/%Y %I:%M %p", "%d/%m/%Y %H:%M", "%H:%M", datetime.isoformat])
@pytest.mark.parametrize(("day", "hours"), [(datetime(2024, 3, 10), 23), (datetime(2024, 11, 3), 25)])
def test_a_change_of_daylight_time_is_no_gap_and_no_repeat(day, hours, spelling, step):
    found = read_log(log(local(day, hours, step), spelling))
    assert (found.minutes, found.samples, found.gaps) == (60 * hours, hours * 3600 // step, [])
    assert found.ldn == pytest.approx(LDN)
    assert found.leq == pytest.approx(10 * math.log10((15 * 10**7 + (hours - 15) * 10**5.5) / hours))
    assert found.hourly == (None if hours == 23 else pytest.approx(HOURLY))
    assert found.start in (day, time(0))


@pytest.mark.parametrize("zone", ["Europe/Berlin", "Europe/London"])
@pytest.mark.parametrize(("day", "hours"), [(datetime(2024, 3, 31), 23), (datetime(2024, 10, 27), 25)])
def test_european_changes(day, hours, zone):
    found = read_log(log(local(day, hours, 600, zone)))
    assert (found.ldn, found.gaps) == (pytest.approx(LDN), [])


def test_24_hours_are_not_the_whole_of_a_long_day():
    assert read_log(log(local(datetime(2024, 11, 3), 24, 600))).ldn is None


def test_the_same_hour_missing_on_another_day_is_a_gap():
    found = read_log(log([it for it in moments() if it.hour != 2]))
    assert found.gaps == ["No readings from May 15, 2024, 02:00 to May 15, 2024, 03:00 (1 hour)."]
    assert (found.ldn, found.minutes) == (None, 1380)
    assert found.leq == pytest.approx(10 * math.log10((15 * 10**7 + 8 * 10**5.5) / 23))


@pytest.mark.parametrize("blank", [b"", b"--.-", b"0.0", b"-999", b"OVER", b"#DIV/0!"])
def test_a_reading_with_no_level_is_a_gap(blank):
    found = read_log(log(moments()).replace(b"12:00:00,70.0", b"12:00:00," + blank))
    assert (found.ldn, found.samples, len(found.gaps)) == (None, 143, 1)


def test_only_whole_days_count_toward_ldn():
    times = moments(hours=60)
    found = read_log(log(times[:5] + times[9:]))
    assert (found.ldn, len(found.gaps)) == (pytest.approx(LDN), 1)
    assert "2 whole days" in " ".join(found.notes)


def test_hours_that_end_at_24_00():
    rows = [f"{hour + 1}:00,{level}" for hour, level in enumerate(HOURLY)]
    assert read_log("\n".join(["Hour,Leq", *rows]).encode()).hourly == pytest.approx(HOURLY)


def test_repeated_rows_count_once():
    times = moments()
    found = read_log(log(times[:50] + times[40:]))
    assert (found.ldn, found.samples) == (pytest.approx(LDN), 144)


@pytest.mark.parametrize(
    ("spelling", "head"),
    [("%Y-%m-%dT%H:%MZ", "Time,Leq"), ("%H:%M", "Time (UTC),Leq"), (lambda it: (it - START).seconds, "Time (s),Leq")],
)
def test_no_ldn_without_the_local_time(spelling, head):
    found = read_log(log(moments(), spelling, head))
    assert (found.ldn, found.minutes) == (None, 1440)


def test_minutes_and_seconds_are_not_hours_and_minutes():
    found = read_log(log(moments(hours=0.5, step=1), "%M:%S", "Time (mm:ss),Leq"))
    assert (found.ldn, found.minutes) == (None, 30)


def test_the_order_of_day_and_month():
    start = datetime(2024, 4, 3, 9)
    assert read_log(log(moments(start), "%d/%m/%Y %H:%M")).start == start  # else a month passes at midnight
    assert "same levels" in " ".join(read_log(log(moments(start, 2), "%d/%m/%Y %H:%M")).notes)
    apart = log(moments(start, 2) + moments(start + timedelta(3), 2), "%d/%m/%Y %H:%M")
    with pytest.raises(InputError) as caught:
        read_log(apart)
    assert caught.value.problems[0].field == "day_first"
    assert [read_log(apart, it).start for it in (True, False)] == [start, datetime(2024, 3, 4, 9)]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "No readings"),
        (b"Time,Leq\n10:00,60\n", "at least two"),
        (log(moments(), head="Time,LCeq"), "A-weighted"),
        (log(moments(), head="Time,Lmax"), "A-weighted"),
        (log(moments(), head="Time,L10"), "A-weighted"),
        (log(moments(), head="Frequency weighting,C\nTime,Level"), "A-weighted"),
        (b"Time,Value,Unit\n10:00,60,dBC\n10:01,61,dBC\n", "A-weighted"),
        (log(moments(), "%m/%d/%Y %I:%M"), "no AM or PM"),
        (log(moments()).replace(b".0", b",4"), "row 2: .*decimal comma"),
        (log(moments()).replace(b"09:10:00,70.0", b"09:10:00,700"), "row 3: .*700"),
        (log(moments()).replace(b"09:10:00", b"09:70:00"), "row 3: .*not a date and time"),
        (log(moments()).replace(b"09:10:00,70", b"09:00:00,71"), "row 3: .*another level"),
        (b"Time,Leq\n10:00,60\n10:01,60\n09:00,60\n", "row 4: .*before"),
    ],
    ids=lambda it: it if isinstance(it, str) else "",
)
def test_what_cannot_be_trusted_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        read_log(data)
