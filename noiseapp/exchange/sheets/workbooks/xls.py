"""The formats and size of the sheets of an xls workbook, from Excel 5 to 2003 ([MS-XLS])."""

import struct
from collections.abc import Iterator

from noiseapp.exchange.sheets.workbooks import formats
from noiseapp.exchange.sheets.workbooks.compound_file import CompoundFile
from noiseapp.exchange.sheets.workbooks.formats import Area, SheetScan

_BOF, _EOF, _FILE_PASS, _BOUND_SHEET, _FORMAT, _XF, _ROW = 0x809, 0x0A, 0x2F, 0x85, 0x41E, 0xE0, 0x208
_NUMBER, _RK, _MUL_RK, _FORMULA, _BOOL_ERR = 0x203, 0x27E, 0xBD, 0x06, 0x205
_LABELS = (0xFD, 0x204, 0xD6)
_BIFF5, _HIDDEN_ROW = 0x500, 0x20
_RECORD, _CELL = struct.Struct("<HH"), struct.Struct("<HHH")  # kind and length; row, column and style


def scan_xls(data: bytes) -> list[SheetScan]:
    """A scan of every sheet, since calamine loads them all. Raises InputError, or as `CompoundFile` does."""
    stream = _workbook_stream(CompoundFile(data))
    starts, styles, codes, version = [], [], {}, 0
    for kind, body in _records(stream):
        if kind == _BOF:
            [version] = struct.unpack_from("<H", body)
        elif kind == _FILE_PASS:
            raise formats.has_password()
        elif kind == _BOUND_SHEET:
            starts.append(struct.unpack_from("<I", body)[0])
        elif kind == _XF:
            styles.append(struct.unpack_from("<2xH", body)[0])
        elif kind == _FORMAT:
            codes[struct.unpack_from("<H", body)[0]] = _format_code(bytes(body), version)
    percent, scans = formats.percent_styles(styles, codes), list[SheetScan]()
    formats.check_size(len(starts), 0)
    ends = dict(zip(sorted(starts), [*sorted(starts)[1:], len(stream)], strict=False))
    for start in starts:
        scans.append(_scan_sheet(stream[start : ends.pop(start)], percent))
        formats.check_size(len(scans), sum(scan.cells for scan in scans))
    return scans


def _workbook_stream(file: CompoundFile) -> memoryview:
    if "encryptedpackage" in file.streams:  # an xlsx file
        raise formats.has_password()
    if not (name := next((it for it in ("workbook", "book") if it in file.streams), None)):
        what = "a Word document" if "worddocument" in file.streams else "a file of another program"
        raise formats.not_a_spreadsheet(f"{what}, and not a spreadsheet")
    return memoryview(file.stream(name))


def _records(stream: memoryview) -> Iterator[tuple[int, memoryview]]:
    """Those of the first part of the stream, without the charts within it. Raises struct.error if it has no end."""
    place, depth = 0, 0
    while True:
        kind, length = _RECORD.unpack_from(stream, place)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[place + 4 : place + 4 + length]
        place += 4 + length


def _format_code(body: bytes, version: int) -> str:
    if version == _BIFF5:
        return body[3:].decode("latin-1")
    return body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")


def _scan_sheet(stream: memoryview, percent: set[int]) -> SheetScan:
    if _RECORD.unpack_from(stream)[0] != _BOF:
        raise formats.damaged()
    scan = SheetScan()
    for kind, body in _records(stream):
        if kind in (_NUMBER, _RK, _MUL_RK, _FORMULA, _BOOL_ERR, *_LABELS):
            row, column, style = _CELL.unpack_from(body)
            styles = [it for [it] in struct.iter_unpack("<H4x", body[4:-2])] if kind == _MUL_RK else [style]
            scan.reach(row, column + len(styles) - 1)
            scan.percentages += [Area(row, place) for place, it in enumerate(styles, column) if it in percent]
            # A formula's result is a number unless it ends in FFFF. Its first byte is then 2 for an error.
            is_failed_formula = kind == _FORMULA and bytes(body[12:14]) == b"\xff\xff" and body[6] == 2
            if is_failed_formula or (kind == _BOOL_ERR and body[7]):
                scan.errors.append(Area(row, column))
        elif kind == _ROW and body[12] & _HIDDEN_ROW:
            scan.hidden_rows.add(struct.unpack_from("<H", body)[0] + 1)
    return scan
