"""A damaged table or log ends in a result or an InputError, and a log's levels are numbers within its range.

`FUZZ_SEEDS=20000 pytest` on this file runs a long campaign.
"""

import json
import os
import random
import re
from contextlib import suppress
from datetime import datetime, timedelta

import pytest

from calc_engine import InputError
from noiseapp.exchange.measurements import read_log, read_measurements
from noiseapp.exchange.sheets.table import read_table
from tests.documents import FAULTS
from tests.noiseapp.exchange.fault_logs import LOGS
from tests.noiseapp.exchange.test_meter_exports import DAYS, INTERVALS, SAMPLES, uneven_log
from tests.noiseapp.exchange.workbook_files import parts_of, saved, zipped

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
SEEDS = int(os.environ.get("FUZZ_SEEDS", 300))
MEASUREMENTS = (
    b"Location,L10,Leq,Distance (m),Lanes,Ground,Autos,Heavy trucks,Minutes,Speed (km/h)\n"
    b'Corner,68.0,65.1,30,2,grass,150,10,15,70\nMill,71.5,,"12,5",4,hard,"1,900",85,60 min,55 mph\n'
)
TEXT_LOGS = [*((FAULTS / name).read_bytes() for name in LOGS), *DAYS.values(), *SAMPLES.values()]
TEXT_LOGS = [it for it in TEXT_LOGS if not it.startswith(b"PK")] + [uneven_log(shape) for shape in INTERVALS]
ODD = [
    *b"0 1 -1 60 999 1e99 1e999 nan inf 45426.5 1715680800 99999999999 0.0001 1,5 24:00 99:59:59 00:00:00".split(),
    *b"2024-02-30 1900-01-01 2200-12-31 3/10/2024 Start End Time Duration LAeq Total Run Stop PM +99:00 %".split(),
    *("²", "٣", "−"),
    *(b"", b'"', b",", b";", b"\t", b"\n", b"\0", b"\xff", b"9" * 400),
]
TOKEN = re.compile(rb'\d+|[\d:.-]+|[^,;\t\n"<>=]+')


def mutated(data, chance):
    for _ in range(chance.choice([1, 1, 2, 4, 10])):
        place, lines = chance.randrange(len(data) + 1), data.split(b"\n")
        line, other = (chance.randrange(min(len(lines), chance.choice([6, 9999]))) for _ in range(2))
        odd = odd.encode() if isinstance(odd := chance.choice(ODD), str) else odd
        found = TOKEN.search(data, chance.choice([place, place % 300]))
        word = found[0] if found else b"\0"
        lines[line] = chance.choice([b"", lines[other], lines[line] + b"\n" + lines[other]])
        data = chance.choice(
            [
                data[:place],
                data[:place] + data[place + chance.randrange(1, 40) :],
                data[:place] + chance.randbytes(1) + data[place + 1 :],
                data[: found.start()] + odd + data[found.end() :] if found else odd,
                data.replace(word, odd) if len(odd) < 99 else data,
                b"\n".join(lines),
                b"\n".join(lines[: chance.randrange(2, 9)]),
            ]
        )
    return data


def mutated_workbook(data, chance):
    """Within the zip, or in place, since a file that has lost its shape gets no further than its first bytes."""
    if chance.random() < 0.1:
        return data[: chance.randrange(len(data))]
    if data.startswith(b"PK") and chance.random() < 0.9:
        parts = parts_of(data)
        name = chance.choice([it for it in parts if re.search("content|sheet|styles|workbook|Strings|manifest", it)])
        values = list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+', parts[name]))
        found = chance.choice([it for it in values if it[0][-1:].isdigit()] or values)
        odd = parts[name][: found.start()] + chance.choice(ODD[:17]) + parts[name][found.end() :]
        return zipped(parts | {name: odd if chance.random() < 0.7 else mutated(parts[name], chance)})
    changed = bytearray(data)
    for _ in range(chance.choice([1, 3, 10])):
        changed[chance.randrange(len(data))] = chance.choice([0, 1, 255, chance.randrange(256)])
    return bytes(changed)


def check_log(data, chance):
    choices = {"times_are_ends": chance.choice([None, None, True, False]), "column": chance.choice([None] * 8 + ["B"])}
    log = read_log(data, chance.choice([None, None, True]), **choices)
    levels = [it for it in (log.leq, log.l10, log.l50, log.l90, log.ldn, *(log.hourly or [])) if it is not None]
    assert all(9.99 <= it <= 170 for it in levels)
    assert log.minutes is None or log.minutes >= 0
    assert not re.search(r"\b(nan|inf) (second|minute|hour|day)", json.dumps(log.notes + log.gaps))


def survives(read, samples, mutate, seeds):
    results = 0
    for seed in range(seeds):
        chance = random.Random(seed)
        data = mutate(chance.choice(samples), chance)
        try:
            with suppress(InputError):
                read(data, chance)
                results += 1
        except Exception as error:
            raise AssertionError(f"seed {seed}") from error
    assert 0 < results < seeds  # or else the changes are too rough, or too mild, to try anything


def test_logs():
    survives(check_log, TEXT_LOGS, mutated, SEEDS)


def jumbled(_, chance):
    """A small table of columns that logs have, under any of their headings, with odd cells among them."""
    step, start = chance.choice([0.1, 1, 60, 900, 3600, 86_400]), datetime(2024, *chance.choice([(3, 10), (11, 3)]))
    kinds = {
        "Time|Start|End time|Date|Sample time": lambda n: start + timedelta(seconds=n * step),
        "Time|Time (mm:ss)|Stop|Elapsed|Timer": lambda n: timedelta(seconds=n * step),
        "Duration|Run time|Interval|Timer": lambda n: chance.choice([timedelta(seconds=step), step, "15:00"]),
        "Hour|Time (s)|No.|Duration": lambda n: n,
        "LAeq|Running Leq|dB|Lmax|Total": lambda n: round(chance.uniform(40, 80), 1),
        "LAeq|Level": lambda n: 60,
        "Type|": lambda n: chance.choice(["", "", "Run", "Stop", "Total"]),
    }
    columns = [*chance.choices(list(kinds), k=chance.randrange(4)), "LAeq|Level"]
    chance.shuffle(columns)
    labels = chance.sample(["Start", "End", "Interval", "Duration", "Leq"], chance.randrange(4))
    rows = [[label, chance.choice(list(kinds.values()))(chance.randrange(9))] for label in labels]
    rows += [[chance.choice(it.split("|")) for it in columns] for _ in range(chance.choice([0, 1, 1, 1, 2]))]
    for number in range(chance.choice([1, 2, 3, 5, 30])):
        rows.append([kinds[it](number + (chance.random() < 0.03)) for it in columns])
    data = "\n".join(",".join(map(str, row)) for row in rows).encode()
    return mutated(data, chance) if chance.random() < 0.5 else data


def test_jumbled_logs():
    survives(check_log, [b""], jumbled, SEEDS)


def test_tables_of_measurements():
    survives(lambda data, _: read_measurements(data), [MEASUREMENTS], mutated, SEEDS)


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
def test_workbooks(extension):
    log = (FAULTS / "12-summary-sheet-first.xlsx").read_bytes() if extension == "xlsx" else saved(f"log.{extension}")
    samples = [saved(f"cells.{extension}"), log]

    def read(data, chance):
        with suppress(InputError):
            check_log(data, chance)
        read_table(data, lambda text: text in ("name", "share", "Time", "LAeq"))

    survives(read, samples, mutated_workbook, max(10, SEEDS // 30))
