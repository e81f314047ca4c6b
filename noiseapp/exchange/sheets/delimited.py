"""CSV, with commas, semicolons, tabs or bars between its cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from noiseapp.exchange.sheets import grid
from noiseapp.exchange.sheets.decoding import decode
from noiseapp.exchange.sheets.grid import MAX_TITLE_ROWS, Cell, Grid, IsHeading, Row
from noiseapp.exchange.uploads import refuse_file

_DELIMITERS = ",;\t|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.I)  # Excel's own first line
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports keep the zeros of 00123 from Excel
_SAMPLE_SIZE = 200_000
_MAX_DELIMITERS_PER_ROW = 1_000_000  # in delimiters, with those inside quotation marks


def read_delimited(data: bytes, is_heading: IsHeading, max_rows: int) -> Grid:
    """The cells of a CSV file, whose delimiter is declared in it or else is found. Raises InputError."""
    text, notes = decode(data)
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda it: _delimiter_score(text[:_SAMPLE_SIZE], it, is_heading))
    # A space after a closing quote is harmless, but a strict reader stops at it.
    text = re.sub(f'" +(?=[{re.escape(delimiter)}\r\n]|$)', '"', text)
    rows, number, count = [], 0, 0
    try:
        for number, record in enumerate(_reader(text, delimiter, strict=True), 1):
            if len(record) > grid.MAX_COLUMNS or count > grid.MAX_CELLS:
                raise grid.too_many_cells()
            if any(cells := [_clean_cell(cell) for cell in record]):
                rows.append(Row(number, cells))
                count += len(cells)
            if len(rows) > max_rows + MAX_TITLE_ROWS:
                raise grid.too_many_rows(max_rows)
    except csv.Error:
        raise refuse_file(
            f'Row {number + 1} has a quotation mark (") that is not closed at the end of its cell, so the rows after '
            "it cannot be told apart."
        ) from None
    return Grid(rows, delimiter, notes, ends_mid_line=not text.endswith(("\n", "\r")))


def _reader(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    """csv builds a row whole, however wide, so its lines are measured on their way in."""
    in_row = 0

    def lines() -> Iterator[str]:
        nonlocal in_row
        for line in io.StringIO(text, newline=""):
            if (in_row := in_row + line.count(delimiter)) > _MAX_DELIMITERS_PER_ROW:
                raise grid.too_many_cells()
            yield line

    for record in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=strict):
        in_row = 0
        yield record


def _clean_cell(text: str) -> Cell:
    text = text.strip()
    return kept[1] if text[:1] == "=" and (kept := _KEPT_AS_TEXT.fullmatch(text)) else text


def _delimiter_score(sample: str, delimiter: str, is_heading: IsHeading) -> tuple[int, int, int]:
    """The known headings that a delimiter gives, then the rows of one width, then that width."""
    records: list[list[str]] = []
    with suppress(csv.Error):
        records.extend(islice(filter(any, _reader(sample, delimiter, strict=False)), MAX_TITLE_ROWS))
    split = [record for record in records if len(record) > 1]
    if not split:
        return 0, 0, 0
    [(width, count)] = Counter(map(len, split)).most_common(1)
    return max(grid.known_headings(record, is_heading) for record in split), count, width
