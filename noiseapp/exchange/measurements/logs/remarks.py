"""What a meter's file says of the whole measurement, such as when it ran and how often it logged."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from noiseapp.exchange.measurements.logs.names import normalize
from noiseapp.exchange.measurements.logs.stamps import Stamp
from noiseapp.exchange.measurements.logs.statements import says_ends, says_utc
from noiseapp.exchange.measurements.logs.values import is_level, read_length, read_level, stamp_or_none
from noiseapp.exchange.sheets.grid import Cell, Row, text_of

_OF = r"((measurement|meas|log|logging|record|recording|run|session|survey) ?)?"
_WHEN = r"( ?(date|time|and|at|on))*"
_LABELS = {
    "start": re.compile(rf"{_OF}(start|started|begin|from){_WHEN}|date|{_OF}date time"),
    "end": re.compile(rf"{_OF}(end|ended|stop|stopped|finish|finished|to){_WHEN}"),
    "interval": re.compile(
        rf"{_OF}(interval|period( length)?)|(sample|sampling) ?(rate|time|period|interval)|time step"
    ),
    "duration": re.compile(rf"{_OF}duration|(run|elapsed|measurement) ?time"),
    "length": re.compile(
        rf"(each )?{_OF}length|(each measurement|sample|reading) (length|duration)"
        r"|(length|duration) (of|per) (each )?(measurement|sample|reading)s?"
    ),
    "leq": re.compile(r"(overall |total )?la?eq( db ?a?)?"),
}
_LABEL_END = re.compile(r"(?<=[^\d\s])\s*[:=]")
_MAX_CELLS = 12  # of a row: a wider one is a table's


@dataclass
class Remarks:
    start: Stamp | None = None
    end: Stamp | None = None
    interval: float | None = None  # in seconds, as is the duration
    duration: float | None = None
    length: float | None = None  # of each sample or of them all, as the times will show
    leq: float | None = None
    says_ends: bool | None = None
    says_utc: bool = False


def read_remarks(rows: Sequence[Row]) -> Remarks:
    """Where a thing is said twice, the first stands."""
    found, sure_duration = Remarks(says_ends=says_ends(rows), says_utc=says_utc(rows)), None
    for key, values, below in _labelled(rows):
        if key in ("start", "end"):
            setattr(found, key, _joined(getattr(found, key), _stamp(values) or _stamp([below])))
        elif getattr(found, key) is None and values:
            setattr(found, key, _leq(values[0]) if key == "leq" else _length(values))
            if key == "duration" and text_of(values[0]).count(":") != 1:  # 24:00 may be hours or minutes
                sure_duration = found.duration
    found.length = found.length or sure_duration
    return found


def _labelled(rows: Sequence[Row]) -> Iterator[tuple[str, list[Cell], Cell]]:
    """Each label's meaning, the values after it, and the cell under it."""
    for row, after in zip(rows, [*rows[1:], Row(0, [])], strict=False):
        for place, cell in enumerate(row.cells[:_MAX_CELLS]):
            label, *rest = _LABEL_END.split(cell, maxsplit=1) if isinstance(cell, str) and len(cell) < 200 else [""]
            if key := next((key for key, it in _LABELS.items() if it.fullmatch(normalize(label))), None):
                values = [it for it in (*map(str.strip, rest), *row.cells[place + 1 : place + 4]) if it != ""]
                if values and type(values[0]) is date and len(values) == 1 and not normalize(label).endswith("date"):
                    values.append("00:00")  # a workbook gives midnight as a date alone
                yield key, values, after.cells[place] if place < len(after.cells) else ""


def _stamp(values: list[Cell]) -> Stamp | None:
    """The date and the time may be in one cell or in several. A small number is no time."""
    if not values or 0 <= (read_level(values[0]) or -1) <= 1 or read_level(values[0]) == 0:
        return None
    joined = (" ".join(map(text_of, values[:count])) for count in (3, 2, 1))
    return next(filter(None, map(stamp_or_none, joined)), None)


def _joined(known: Stamp | None, stamp: Stamp | None) -> Stamp | None:
    """The date and the time may be on rows of their own."""
    if not (known and stamp):
        return known or stamp
    if known.seconds is None and stamp.day and stamp.seconds is not None:
        return stamp
    return Stamp(known.day or stamp.day, stamp.seconds if known.seconds is None else known.seconds)


def _leq(cell: Cell) -> float | None:
    return read_level(cell) if is_level(cell) else None


def _length(values: list[Cell]) -> float | None:
    text = " ".join(map(text_of, values[:2]))
    if rate := re.match(r"(\d{1,4}(?:\.\d+)?) ?hz\b", text, re.I):
        return 1 / float(rate[1]) if float(rate[1]) >= 0.001 else None
    seconds = read_length(values[0]) or read_length(text)
    return seconds if seconds and 0.001 <= seconds < 1e8 else None
