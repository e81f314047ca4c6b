"""Logs in the shapes that meters export. They are made up, and each expected level is summed here from its samples."""

import io
import math
import random
from datetime import datetime, timedelta
from itertools import accumulate

import openpyxl
import pytest

from calc_engine.common.errors import InputError
from noiseapp.exchange.measurements import read_log

START = datetime(2024, 5, 14, 10)
_random = random.Random(1)
LEVELS = [round(_random.gauss(50, 2) + 20 * (40 <= second < 45), 1) for second in range(120)]
HOURLY = [55] * 7 + [70] * 15 + [55] * 2
LDN = 10 * math.log10((15 * 10**7 + 9 * 10 * 10**5.5) / 24)


def leq(levels, lengths=None):
    lengths = lengths or [1] * len(levels)
    return 10 * math.log10(sum(t * 10 ** (it / 10) for it, t in zip(levels, lengths, strict=True)) / sum(lengths))


def at(seconds, start=START):
    return start + timedelta(seconds=seconds)


def text(head, rows, tail=""):
    return "\n".join([head, *(",".join(map(str, row)) for row in rows), tail]).encode()


def by_second(head, *columns, tail=""):
    return text(head, zip(map(at, range(len(columns[0]))), *columns, strict=True), tail)


def workbook(**sheets):
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def averaged(first):
    return [round(leq(LEVELS[first(last) : last + 1]), 1) for last in range(len(LEVELS))]


AVERAGES = {
    "since the start": averaged(lambda last: 0),
    "afresh each half minute": averaged(lambda last: last // 30 * 30),
    "of the last ten": averaged(lambda last: max(0, last - 9)),
    "of all, in every row": [round(leq(LEVELS), 1)] * len(LEVELS),
}


@pytest.mark.parametrize("kind", AVERAGES)
@pytest.mark.parametrize("head", ["LAeq,LAeq_dt", "Leq 1,Leq 2", "LAeq,LAeq", "LAeq,Leq", "Cumulative Leq,Level (dBA)"])
def test_a_running_average_beside_the_samples_is_passed_over(head, kind):
    found = read_log(by_second(f"Time,{head}", AVERAGES[kind], LEVELS))
    assert (found.leq, found.warnings) == (pytest.approx(leq(LEVELS)), [])
    assert found.choices.column == found.choices.columns[1]


@pytest.mark.parametrize("head", ["LAeq(t)", "Running Leq", "LAeq"])
def test_a_running_average_alone_gives_its_last_value_and_no_percentiles(head):
    found = read_log(by_second(f"Time,{head}", AVERAGES["since the start"]))
    assert (found.leq, found.l10, found.l90, found.ldn) == (round(leq(LEVELS), 1), None, None, None)
    assert "since the start" in found.warnings[0]


def test_a_chosen_running_average_is_read_as_it_stands_with_a_warning():
    running = AVERAGES["since the start"]
    found = read_log(by_second("Time,LAeq(t),LAeq(1s)", running, LEVELS), column="laeq (t)")
    assert found.leq == pytest.approx(leq(running))
    assert f"the Leq is its last value, {leq(LEVELS):.1f} dB" in found.notes[0]


def test_ordinary_sound_is_not_taken_for_a_running_average():
    for seed in range(150):
        chance = random.Random(seed)
        count, spread, trend = chance.choice([3, 8, 24, 40, 200]), chance.choice([0.5, 2, 6]), chance.uniform(-5, 15)
        levels = [round(chance.gauss(55 + trend * it / count, spread), 1) for it in range(count)]
        found = read_log(by_second("Time,LAeq,LAF", levels, [round(chance.gauss(it, 2), 1) for it in levels]))
        assert (found.leq, found.warnings) == (pytest.approx(leq(levels)), []), seed


UNEVEN = [(58, 900), (61, 900), (58, 900), (75, 10)]
BEGINS = [0, *accumulate(length for _, length in UNEVEN)]
INTERVALS = {
    "start and end": ("Start Time,End Time,LAeq", lambda a, b: (at(a), at(b))),
    "one date": ("Date,From,To,LAeq", lambda a, b: (START.date(), at(a).time(), at(b).time())),
    "a period": ("Time,LAeq", lambda a, b: [f"{at(a).time()} - {at(b).time()}"]),
    "duration": ("Start Date & Time,Duration,LAeq", lambda a, b: (at(a), timedelta(seconds=b - a))),
    "Rion": ("Address,Start Time,Measurement Time,Leq", lambda a, b: (a, at(a), f"00d 0{timedelta(0, b - a)}.0")),
    "elapsed for each": ("Start time,Elapsed time,LAeq", lambda a, b: (at(a), timedelta(seconds=b - a))),
    "in brackets": ("Time:,Duration:,LAeq", lambda a, b: (f"({at(a)}.000)", f"(0:{(b - a) // 60}:{(b - a) % 60}.0)")),
    "seconds": ("Time,Duration (s),LAeq", lambda a, b: (at(a), b - a)),
    "no unit": ("Time,Duration,LAeq", lambda a, b: (at(a), (b - a) / 60)),
    "words": ("Time,Run Time,LAeq", lambda a, b: (at(a), f"{(b - a) // 60} min {(b - a) % 60} s")),
    "ends and durations": ("Time,Duration,LAeq", lambda a, b: (at(b), timedelta(seconds=b - a))),
    "ends alone": ("Time,LAeq", lambda a, b: [at(b)]),
    "a timer": ("Time,Timer,LAeq", lambda a, b: (at(b), timedelta(seconds=b))),
    "a timer alone": ("Elapsed time,LAeq", lambda a, b: [timedelta(seconds=b)]),
    "durations alone": ("Duration,LAeq", lambda a, b: [timedelta(seconds=b - a)]),
    "a stop above": (f"Start,{START}\nStop,{at(BEGINS[-1])}\nTime,LAeq", lambda a, b: [at(a)]),
    "a run time above": (f"Start: {START}\nRun time: 00:45:10\nTime,LAeq", lambda a, b: [at(a)]),
    "a total first": (f"Start,End,LAeq\n{START},{at(BEGINS[-1])},60", lambda a, b: (at(a), at(b))),
}


def uneven_log(shape):
    head, times = INTERVALS[shape]
    rows = [(*times(begin, begin + length), level) for begin, (level, length) in zip(BEGINS, UNEVEN, strict=False)]
    return text(head, rows)


@pytest.mark.parametrize("shape", INTERVALS)
def test_a_short_last_interval_counts_for_its_own_length(shape):
    found = read_log(uneven_log(shape))
    assert found.leq == pytest.approx(leq(*zip(*UNEVEN, strict=True)))
    assert (found.minutes, found.gaps) == (pytest.approx(2710 / 60, abs=1e-3), [])


def test_a_longer_interval_is_no_gap():
    lengths, levels = [60] * 8 + [900] * 4, [70] * 8 + [50] * 4
    found = read_log(text("Time,LAeq", zip(map(at, [0, *accumulate(lengths)]), levels, strict=False)))
    assert (found.leq, found.gaps) == (pytest.approx(leq(levels, lengths)), [])


def test_a_minute_of_each_hour_is_not_a_whole_day():
    found = read_log(text("Time,Duration,LAeq", [(at(3600 * hour), "00:01:00", 60) for hour in range(24)]))
    assert (found.ldn, found.minutes, len(found.gaps)) == (None, 24, 23)


MIDNIGHT = datetime(2024, 5, 14)
ENDS = [(at(3600 * (hour + 1), MIDNIGHT), level) for hour, level in enumerate(HOURLY)]
STARTS = [(at(3600 * hour, MIDNIGHT), level) for hour, level in enumerate(HOURLY)]
RAN = "Start time,2024-05-14 00:00\nEnd time,2024-05-15 00:00\n"
DAYS = {
    "start and end above": text(f"{RAN}Time,LAeq", ENDS),
    "the same, over starts": text(f"{RAN}Time,LAeq", STARTS),
    "stopped within the next hour": text("Start,2024-05-14 00:00:04\nEnd,2024-05-15 00:12\nTime,LAeq", ENDS),
    "start above": text("Measurement started: 5/14/2024 12:00:00 AM\nTime,LAeq", ENDS),
    "date and time apart": text("Start date,14.05.2024\nStart time,00:00:00\nTime,LAeq", ENDS),
    "across": text("Start,Stop\n2024-05-14 00:00,2024-05-15 00:00\n\nTime,LAeq", ENDS),
    "end below": text("Time,LAeq", ENDS, "Stopped at: 2024-05-15 00:00:00"),
    "in words": text("Time stamps mark the end of each interval\nTime,LAeq", ENDS),
    "heading": text("Period ending,LAeq", ENDS),
    "timer": text("Time,LAeq,Timer", [(*row, f"{hour}:00:00") for hour, row in enumerate(ENDS, 1)]),
    "markers": text("Type,Time,LAeq", [("Run", MIDNIGHT, ""), *(("", *it) for it in ENDS), ("Stop", ENDS[-1][0], "")]),
    "summary sheet": workbook(Summary=[("Start", MIDNIGHT), ("Stop", ENDS[-1][0])], Log=[("Time", "LAeq"), *ENDS]),
    "summary below": text(f"{RAN}Time,LAeq", ENDS, f"# Results over whole log period\nTime,LAeq\n{ENDS[-1][0]},68.0"),
    "to the 59th minute": text("Start,End,Leq", [(f"{n}:00", f"{n}:59", it) for n, it in enumerate(HOURLY)]),
    "periods": text("Hour,Leq", [(f"{n:02}:00-{n + 1:02}:00", it) for n, it in enumerate(HOURLY)]),
    "numbered hours": text("Hour,Leq", enumerate(HOURLY)),
    "no times": text(f"{RAN}LAeq", [[it] for it in HOURLY]),
}


@pytest.mark.parametrize("shape", DAYS)
def test_each_hour_is_put_where_the_file_shows_that_it_belongs(shape):
    found = read_log(DAYS[shape])
    assert (found.ldn, *found.hourly) == pytest.approx([LDN, *HOURLY], abs=0.005)


def test_times_that_may_be_ends_are_said_to_be_and_the_user_decides():
    data = text("Time,LAeq", ENDS)
    assert f"If they are ends, Ldn is {LDN:.1f} dB" in " ".join(read_log(data).notes)
    assert read_log(data, times_are_ends=True).ldn == pytest.approx(LDN)
    assert read_log(text(f"{RAN}Time,LAeq", ENDS), times_are_ends=False).start == ENDS[0][0]


MAXIMA = [round(level + 3, 1) for level in LEVELS]
ROWS = list(zip(map(at, range(120)), MAXIMA, LEVELS, strict=True))
MINUTES = "Start Time: 2024/05/14, 10:00:00.000\nEnd Time: 2024/05/14, 10:02:00.000\n"
SAMPLES = {
    "names over the time": by_second(",Profile 1,Profile 1\n,LAFmax,LAeq\nDate & time,,", MAXIMA, LEVELS),
    "names under the time": by_second("Time,Main,Main\n,LAFmax,LAeq\n,dB,dB", MAXIMA, LEVELS),
    "a name in two parts": by_second("Time,LAF,LAF\n,max,eq", MAXIMA, LEVELS),
    "units beside the time": by_second(",Lmax,Leq\nDate and time,dB,dB", MAXIMA, LEVELS),
    "a setting just above": by_second("Hold,Off,Max\nTime,Lmax,Leq", MAXIMA, LEVELS),
    "Noise Sentry": by_second("Time (Date hh:mm:ss.ms), L-Max dB -A , LEQ dB -A ", MAXIMA, LEVELS),
    "another language": by_second("Tiempo,LAFmax,LAeq", MAXIMA, LEVELS),
    "the time of a maximum": text("Max time,Time,LAeq", [(at(42), time, level) for time, _, level in ROWS]),
    "a total first": by_second("Time,LAeq\nOverall,57.0", LEVELS),
    "a total last": by_second("Time,LAeq", LEVELS, tail="Total,57.0"),
    "markers": text(
        "Time,Lmax,LAeq,Event",
        [(START, "", "", "Run"), *ROWS[:9], (at(8), 0, 0, "Marker 1"), *ROWS[9:], (at(120), "", "", "Stop")],
    ),
    "markers with levels": text(
        "Time,Lmax,LAeq,Type", [(at(-60), 94, 94, "Calibration"), (START, 0, 80, "Run"), *ROWS]
    ),
    "an unknown time under the names": by_second(",P1,P1\n,LAFmax,LAeq\nMoment,,", MAXIMA, LEVELS),
    "one name over two columns": by_second("Time,LAeq,\n,Running,Interval", AVERAGES["since the start"], LEVELS),
    "weightings over the names": by_second(",C,A\nTime,Leq,Leq", MAXIMA, LEVELS),
    "durations that cannot be": by_second("Time,Duration,LAeq", ["00:15:00"] * 120, LEVELS),
    "an empty row at a reading's time": text("Time,Lmax,LAeq", [(START, "", ""), *ROWS]),
    "hourly sheet first": workbook(Hours=[("Time", "LAeq"), *STARTS], Seconds=[("Time", "Lmax", "LAeq"), *ROWS]),
    "phone": text(f"{MINUTES}Max (dB): 75.2\nRecorded values (dB):", zip(LEVELS)),
    "phone, decimal commas": text(f"{MINUTES}dBA", [str(it).split(".") for it in LEVELS]),
    "an interval": text("Interval: 1 s\nNo.,dBA", enumerate(LEVELS, 1), "Max,75.2"),
    "milliseconds": text("Time (ms),dBA", zip(range(0, 120_000, 1000), LEVELS, strict=True)),
}


@pytest.mark.parametrize("shape", SAMPLES)
def test_the_samples_are_found_whatever_surrounds_them(shape):
    found = read_log(SAMPLES[shape])
    assert (found.leq, found.samples, found.minutes) == (pytest.approx(leq(LEVELS)), 120, 2)
    assert (found.gaps, found.warnings) == ([], [])


@pytest.mark.parametrize("head", ["", "LAeq", "Time,dB"])
def test_levels_alone_have_no_length(head):
    found = read_log(text(head, enumerate(LEVELS) if "," in head else zip(LEVELS)))
    assert (found.leq, found.minutes, found.start) == (pytest.approx(leq(LEVELS)), None, None)
    assert "taken to be of equal length" in " ".join(found.notes)


def test_readings_that_disagree_with_the_meters_own_leq_bring_a_warning():
    assert read_log(by_second(f"LAeq,{leq(LEVELS):.1f} dB\nTime,LAeq", LEVELS)).warnings == []
    [warning] = read_log(by_second(f"LAeq,{leq(LEVELS):.1f} dB\nTime,LAeq", LEVELS[:40])).warnings
    assert f"The file gives an Leq of {leq(LEVELS):.1f} dB" in warning


def test_any_column_and_sheet_can_be_chosen():
    book = workbook(A=[("Time", "Lmax", "LAeq"), *ROWS], B=[("Time", "Mic 1", "Mic 2"), *ROWS[:50]])
    maxima = read_log(book, column="lmax")
    assert (maxima.leq, len(maxima.warnings)) == (pytest.approx(leq(MAXIMA)), 1)
    for choice in ({"column": "Mic 2"}, {"sheet": "b", "column": "C"}):
        found = read_log(book, **choice)
        assert found.leq == pytest.approx(leq(LEVELS[:50]))
        assert 'column "Mic 2" in the sheet "B"' in found.notes[0]
    with pytest.raises(InputError, match='Several columns fit "mic"'):
        read_log(book, sheet="B", column="mic")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (text("LCeq", zip(LEVELS)), "A-weighted"),
        (text("Max (dB)", zip(LEVELS)), "A-weighted"),
        (text("", zip(MAXIMA, LEVELS, strict=True)), "cannot be told"),
        (text("Date,LAeq", [(START.date(), it) for it in LEVELS]), "no column with times"),
        (text("Start,End,LAeq", [(at(60), START, 50), (at(120), at(180), 50)]), "row 2: It ends before it starts"),
        (b"site,adt,speed_mph\n1,9000,45\n2,12000,55\n", "A-weighted"),
    ],
    ids=lambda it: it if isinstance(it, str) else "",
)
def test_what_is_no_log_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        read_log(data)
