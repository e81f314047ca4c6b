"""Workbooks that no spreadsheet would save, written from the specifications of ods and xls."""

import io
import struct
import zipfile
from pathlib import Path

WORKBOOKS = Path(__file__).parents[2] / "workbooks"
END = 0xFFFFFFFE  # of a chain of sectors


def saved(name):
    return (WORKBOOKS / name).read_bytes()


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def ods(*sheets, styles="", manifest=""):
    tables = "".join(f'<table:table table:name="S{place}">{it}</table:table>' for place, it in enumerate(sheets))
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest:manifest>{manifest}</manifest:manifest>",
            "content.xml": f"<office:document-content>{styles}{tables}</office:document-content>",
        }
    )


def ods_row(*cells, times=1):
    return f'<table:table-row table:number-rows-repeated="{times}">{"".join(cells)}</table:table-row>'


def ods_cell(value=None, times=1, more="", text=""):
    kind = "" if value is None else f'office:value-type="float" office:value="{value}"'
    if isinstance(value, str):
        kind, text = 'office:value-type="string"', f"<text:p>{value}</text:p>"
    return f'<table:table-cell table:number-columns-repeated="{times}" {kind} {more}>{text}</table:table-cell>'


def record(kind, layout="", *values):
    body = struct.pack(f"<{layout}", *values)
    return struct.pack("<HH", kind, len(body)) + body


def xls_number(row, column, value, style=0):
    return record(0x203, "HHHd", row, column, style, value)


def xls(*sheets, settings=b"", version=0x600):
    def part(kind, records):
        return record(0x809, "HH12x", version, kind) + records + record(0x0A)

    def book(starts):
        name = "B2s" if version == 0x500 else "Bx2s"
        listed = [record(0x85, f"I2x{name}", start, 2, b"S%d" % place) for place, start in enumerate(starts)]
        return part(5, settings + b"".join(listed))

    parts = [part(0x10, it) for it in sheets]
    starts = [len(book([0] * len(parts))) + sum(map(len, parts[:place])) for place in range(len(parts))]
    return compound("Book" if version == 0x500 else "Workbook", book(starts) + b"".join(parts))


def compound(name, stream):
    """A compound file with one stream of under 60 KB: its table, its directory, then the stream."""

    def entry(title, kind, child, first, size):
        spelled = f"{title}\0".encode("utf-16-le")
        return struct.pack("<64sHBBiii36xIQ", spelled, len(spelled), kind, 1, -1, -1, child, first, size)

    stream = stream.ljust(max(4096, -(-len(stream) // 512) * 512), b"\0")
    header = struct.pack("<16x5H10xII4xIIIIII", 0x3E, 3, 0xFFFE, 9, 6, 1, 1, 4096, END, 0, END, 0, 0)
    table = [0xFFFFFFFD, END, *range(3, 2 + len(stream) // 512), END]
    return b"".join(
        [
            (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + header).ljust(512, b"\xff"),
            struct.pack(f"<{len(table)}I", *table).ljust(512, b"\xff"),
            (entry("Root Entry", 5, 1, END, 0) + entry(name, 2, -1, 2, len(stream))).ljust(512, b"\0"),
            stream,
        ]
    )
