"""Which column of a log holds the level of each sample, and which hold an average of the samples so far."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calc_engine.common.errors import InputError, Problem, quoted
from noiseapp.exchange.measurements.logs import names
from noiseapp.exchange.measurements.logs.names import normalize
from noiseapp.exchange.measurements.logs.values import is_level, read_level
from noiseapp.exchange.sheets.grid import Row, column_letters

Array = NDArray[np.float64]
_COMPARED_ROWS, _COMPARED_COLUMNS = 4000, 12
ROUNDING_DB = 0.11  # two levels, each printed to 0.1 dB
_MIN_UNNAMED_ROWS, _MIN_HINTED_ROWS = 30, 8  # fewer ordinary readings can look like a running average by chance


class Column(NamedTuple):
    place: int
    title: str  # as the user sees it, and no other column has it
    parts: list[str]  # of its heading, from each row

    @property
    def name(self) -> str:
        return normalize(" ".join(self.parts))

    @property
    def is_leq(self) -> bool:
        return bool(names.LEQ.search(self.name))

    @property
    def is_other_measure(self) -> bool:
        """A maximum, a percentile, a band or another weighting."""
        return bool(names.OTHER_LEVEL.search(self.name) or names.NOT_A_WEIGHTED.search(self.name))

    @property
    def is_for_comparison(self) -> bool:
        """A criterion, a prediction or a background level."""
        return bool(names.NOT_MEASURED.search(self.name))

    @property
    def is_named_as_average(self) -> bool:
        return bool(names.RUNNING.search(self.name) or names.MOVING.search(self.name))


def find_column(columns: Sequence[Column], wanted: str) -> Column:
    """The column that the user named, by its heading, a part of that, or its letter. Raises InputError."""
    name = normalize(wanted)
    for matches in (
        [it for it in columns if it.title == wanted],
        [it for it in columns if wanted.strip().casefold() in map(str.casefold, [it.title, *it.parts])],
        [it for it in columns if name and name in map(normalize, [it.title, *it.parts])],
        [it for it in columns if name.removeprefix("column ") == column_letters(it.place).lower()],
        [it for it in columns if name and f" {name} " in f" {it.name} "],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            message = f"Several columns fit {quoted(wanted)}: {titles(matches)}. Name one in full."
            raise InputError([Problem("column", message)])
    message = f"The log has no column of levels called {quoted(wanted)}. It has {titles(columns) or 'none'}."
    raise InputError([Problem("column", message)])


def titles(columns: Sequence[Column]) -> str:
    return ", ".join(quoted(it.title) for it in columns[:20])


def running_columns(columns: Sequence[Column], rows: Sequence[Row]) -> list[Column]:
    """Those that average earlier samples with their own, by their heading or by their values."""
    sample = {it.place: _values(rows[:_COMPARED_ROWS], it.place) for it in columns[:_COMPARED_COLUMNS]}

    def is_running(column: Column) -> bool:
        if (own := sample.get(column.place)) is None:
            return False
        others = [it for it in columns if it.place in sample and it != column]
        return is_cumulative(own[~np.isnan(own)], column) or any(
            _averages(own, sample[it.place], column.is_leq and it.is_leq) for it in others
        )

    return [it for it in columns if it.is_named_as_average or is_running(it)]


def patchy_columns(columns: Sequence[Column], rows: Sequence[Row]) -> list[Column]:
    """Those that are blank in a fifth or more of the rows where another has a level, as "Leq Night" is."""
    if len(columns) < 2:
        return []
    spread = rows[:: len(rows) // _COMPARED_ROWS + 1]
    filled = {it.place: ~np.isnan(_values(spread, it.place)) for it in columns[:_COMPARED_COLUMNS]}
    total = np.any(list(filled.values()), axis=0).sum()
    return [it for it in columns if it.place in filled and filled[it.place].sum() <= 0.8 * total]


def rank(column: Column) -> tuple[bool, bool, float, bool]:
    """Lowest for an Leq of the shortest period that is surely A-weighted."""
    period = re.search(r"(\d{1,6}) ?(ms|s|sec|m|min|h)\b", column.name)
    seconds = int(period[1]) * (names.unit_seconds(period[2]) or 1) if period else math.inf
    is_hinted = bool(names.MAYBE_RUNNING.search(column.name))
    is_own = re.search(r"\b(dt|short|interval)\b", column.name)
    return not column.is_leq, is_hinted, 0 if is_own else seconds, not names.A_WEIGHTED.search(column.name)


def _values(rows: Sequence[Row], place: int) -> Array:
    cells = (row.cells[place] if place < len(row.cells) else "" for row in rows)
    return np.array([read_level(cell) if is_level(cell) else math.nan for cell in cells], dtype=float)


def is_cumulative(levels: Array, column: Column) -> bool:
    """Whether each level is the Leq since the start. The energy so far then never falls, as no real sound manages."""
    if len(levels) < 2:
        return False
    exposure = levels + 10 * np.log10(np.arange(1, len(levels) + 1))
    if (np.maximum.accumulate(exposure) - exposure).max() > ROUNDING_DB:
        return False
    if names.RUNNING.search(column.name):
        return True
    needed = _MIN_HINTED_ROWS if names.MAYBE_RUNNING.search(column.name) else _MIN_UNNAMED_ROWS
    moves = np.diff(levels)
    return bool(len(levels) >= needed and np.ptp(levels) > 0.5 and (moves < 0).sum() >= 2)


def _averages(levels: Array, other: Array, are_both_leq: bool) -> bool:
    """Whether `levels` is an average of `other`, over any stretch, and with any fresh starts."""
    is_known = ~np.isnan(levels + other)
    levels, other = levels[is_known], other[is_known]
    if len(levels) < 3 or np.abs(levels - other).max() < 0.5:
        return False
    travel, other_travel = (np.abs(np.diff(it)).sum() for it in (levels, other))
    energy, other_energy = 10 ** (levels / 10), 10 ** (other / 10)
    if np.abs(10 * np.log10(np.cumsum(other_energy) / np.arange(1, len(other) + 1)) - levels).max() <= ROUNDING_DB:
        return True
    if len(levels) < _MIN_UNNAMED_ROWS:
        return False
    if are_both_leq and travel < other_travel / 3 and abs(10 * math.log10(energy.mean() / other_energy.mean())) < 1:
        return True
    # At each move, an average goes a part of the way towards the new sample.
    moved = np.flatnonzero(np.abs(np.diff(levels)) > 0.01)
    ways = other_energy[moved + 1] - energy[moved]
    shares = np.diff(energy)[moved] / np.where(ways == 0, np.inf, ways)
    if moved.size < _MIN_HINTED_ROWS or travel >= other_travel:
        return False
    return bool(((shares > 0) & (shares <= 1.1)).mean() >= 0.85 and np.median(shares) <= 0.6)
