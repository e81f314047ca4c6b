"""Which columns of a meter's table hold the times, lengths and levels of its readings."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from calc_engine.common.errors import InputError, Problem, quoted
from noiseapp.exchange.measurements.logs import levels, names
from noiseapp.exchange.measurements.logs.levels import Column
from noiseapp.exchange.measurements.logs.names import normalize
from noiseapp.exchange.measurements.logs.sections import Section
from noiseapp.exchange.measurements.logs.time_columns import cells_of, find_times
from noiseapp.exchange.measurements.logs.times import Times
from noiseapp.exchange.measurements.logs.values import counts_rows, is_level, read_level
from noiseapp.exchange.sheets.grid import Row, column_letters, text_of
from noiseapp.exchange.uploads import refuse_file


@dataclass
class Layout:
    """`warnings` say why the results may not be the measurement's own."""

    section: Section
    times: Times
    level: Column
    is_chosen: bool  # by the user
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def all_columns(section: Section) -> list[Column]:
    parts = section.heading_parts() or [[] for _ in section.rows[0].cells]
    titles = [" ".join(it)[:100] for it in parts]
    counts, columns = Counter(titles), []
    for place, title in enumerate(titles):
        letter = column_letters(place)
        unique = f"Column {letter}" if not title else title if counts[title] == 1 else f"{title} (column {letter})"
        columns.append(Column(place, unique, parts[place]))
    return columns


def level_columns(section: Section) -> list[Column]:
    """Those that the user may choose: they hold numbers, and are not headed as a time or a count of the rows."""

    def holds_levels(column: Column) -> bool:
        cells = cells_of(section.rows, column.place)
        if names.names_level(column.name):
            return any(read_level(cell) is not None for cell in cells)
        is_time = names.TIME.search(column.name) or names.DURATION.search(column.name)
        return not (counts_rows(cells) or is_time) and any(map(is_level, cells))

    return [it for it in all_columns(section) if holds_levels(it)]


def find_layout(section: Section, wanted: str | None) -> Layout:
    """Raises InputError."""
    columns, offered = all_columns(section), level_columns(section)
    named = [it for it in offered if names.names_level(it.name) and not it.is_other_measure and not _is_time(it)]
    measured = [it for it in named if not it.is_for_comparison] or named
    running = levels.running_columns(measured, section.rows)
    patchy = levels.patchy_columns([it for it in measured if it not in running], section.rows)
    if wanted is not None:
        level = levels.find_column(offered, wanted)
    elif named:
        level = min(measured, key=lambda it: (it in running, it in patchy, levels.rank(it)))
    else:
        level = _only_level(section, offered)
    others = [it for it in columns if it != level and it not in named]
    layout = Layout(section, find_times(section, others), level, wanted is not None)
    if not level.parts and wanted is None:
        layout.notes.append(f"The log has no headings that name a level. {level.title} is taken to be A-weighted.")
    if passed_over := [it for it in running if it != level]:
        layout.notes.append(f"Running averages were not used: {levels.titles(passed_over)}.")
    if unused := [it for it in named if it != level and it not in running]:
        layout.notes.append(f"Other levels were not used: {levels.titles(unused)}.")
    if level in running:
        layout.warnings.append(running_warning(level))
    layout.warnings += _doubts(layout, columns, level in patchy)
    if level.is_other_measure:
        layout.warnings.append(
            f"The column {quoted(level.title)} is not headed as an A-weighted Leq or level. These results are of that "
            "column, and are not the Leq, L10 or Ldn of the measurement."
        )
    else:
        _check_weighting(layout, columns)
    return layout


def _doubts(layout: Layout, columns: Sequence[Column], is_patchy: bool) -> Iterator[str]:
    """Why the column may not be one whole measurement."""
    level = layout.level
    if level.is_for_comparison and not layout.is_chosen:
        yield f"The column {quoted(level.title)} is headed as a criterion, a prediction or a background level."
    if is_patchy and not layout.is_chosen:
        yield (
            f"The column {quoted(level.title)} is blank in many rows where another has a level. Those rows are left "
            "out: put all of the readings in one column."
        )
    for column in (it for it in columns if names.PLACE.fullmatch(it.name)):
        if column.name == "place" and counts_rows(cells_of(layout.section.rows, column.place)):
            continue  # some meters number their readings so
        rows = (it.cells for it in layout.section.rows if len(it.cells) > max(column.place, level.place))
        cells = dict.fromkeys(it[column.place] for it in rows if is_level(it[level.place]))
        if len(places := {text_of(it).casefold(): quoted(text_of(it)) for it in cells if it != ""}) > 1:
            yield (
                f"The column {quoted(column.title)} names {len(places):,} places, such as "
                f"{' and '.join(list(places.values())[:2])}. These results mix them: give each place its own file."
            )


def running_warning(level: Column) -> str:
    return (
        f"The column {quoted(level.title)} looks like a running average, which carries earlier samples into each row. "
        "Averaged again, it does not give the true levels. Choose a column with each sample's own level."
    )


def _is_time(column: Column) -> bool:
    """ "Reading time" is one, and "Noise level at the time (dB)" is not."""
    return bool(names.TIME.search(column.name) and not re.search(r"\b(db ?a?|l ?a?eq\w*|la[fs]|spl)\b", column.name))


def _only_level(section: Section, offered: Sequence[Column]) -> Column:
    """With no heading that names a level, there must be no headings, and one column that can be the level."""
    if section.heading_rows and not (
        len(offered) == 1 == len(all_columns(section)) and not offered[0].is_other_measure
    ):
        message = (
            f"None of the headings in row {section.heading_rows[-1].number} is an A-weighted level, such as LAeq, LAF "
            "or dBA, with numbers under it. Maxima, peaks, percentiles and C or Z weighting are not used. It has "
            f"{levels.titles([it for it in all_columns(section) if it.parts])}."
        )
        raise InputError([Problem("column" if offered else "file", message)])
    if len(offered) != 1:
        message = 'The level cannot be told from the other columns. Choose its column, or head it "LAeq".'
        raise InputError([Problem("column" if offered else "file", message)])
    [level] = offered
    above = [row.cells for row in section.remarks if row.number < section.rows[0].number][-1:]
    headings = [text_of(it[level.place]) for it in above if len(it) == len(section.rows[0].cells) > level.place]
    if level._replace(parts=headings).is_other_measure and not section.heading_rows:
        raise refuse_file("The log holds maxima, peaks, percentiles, or C or Z weighting. It needs A-weighted levels.")
    return level


def _check_weighting(layout: Layout, columns: Sequence[Column]) -> None:
    """A meter that heads its column only "Level" states the weighting above it, or beside each reading."""
    if names.A_WEIGHTED.search(layout.level.name):
        return
    first = layout.section.rows[0]
    lines: list[tuple[Row, str]] = [
        (row, normalize(" ".join(map(text_of, row.cells))))
        for row in layout.section.remarks
        if row.number < first.number
    ]
    lines = [(row, line) for row, line in lines if "peak" not in line]
    for column, cell in zip(columns, first.cells, strict=False):
        if isinstance(cell, str) and cell and read_level(cell) is None:
            lines.append((first, f"{column.name} {normalize(cell)}"))
    if row := next((row for row, line in lines if names.NOT_A_WEIGHTED.search(line)), None):
        raise refuse_file(f"Row {row.number} says that the levels are C- or Z-weighted. They must be A-weighted.")
