"""Files that are just over each limit, the words that refuse them, and the command under a cap of 2 GB."""

import io
import json
import sys
import zipfile

import xlsxwriter

from tests.documents import POSITION_A
from tests.serving import DAYNIGHT

MB = 2**20
# Libraries set memory aside for each core, so the cap is tried on two.
CAP = (
    "import os, resource, sys; resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31)); "
    "os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2]); os.execv(sys.argv[1], sys.argv[1:])"
)
CAPPED = sys.executable, "-c", CAP, DAYNIGHT
HEADINGS = ["site", "ground", "distance_ft", "adt", "speed_mph"]
POINT = b'{"type":"Feature","properties":{"kind":"horn"},"geometry":{"type":"Point","coordinates":[-84.5,38]}}'


def zipped(name):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive, archive.open(name, "w") as member:
        for _ in range(501):
            member.write(bytes(MB))
    return file.getvalue()


def workbook():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADINGS)
        sheet.write_column(1, 0, range(100_001))
    return file.getvalue()


FILES = {
    "sources": lambda: json.dumps(POSITION_A | {"sources": POSITION_A["sources"] * 201}).encode(),
    "document": lambda: json.dumps(POSITION_A | {"name": "x" * MB}).encode(),
    "levels": lambda: b'{"name":' + b"[" * 33 + b"]" * 33 + b"}",
    "brackets": lambda: b'{"features":[' + b"[[]]," * (19 * MB) + b"0]}",
    "numbers": lambda: b'{"features":[' + b"1.5," * (24 * MB) + b"0]}",
    "words": lambda: b'{"features":[' + b'"ab",' * (19 * MB) + b"0]}",
    "rows": lambda: ",".join(HEADINGS).encode() + b"\nA,soft,180,45000,45" * 100_001,
    "all rows": lambda: ",".join(HEADINGS).encode() + b"\n1,1" * (24 * MB),
    "one row": lambda: b"ab," * (33 * MB),
    "workbook": workbook,
    "upload": lambda: b" " * (100 * MB + 1),
    "unpacked": lambda: zipped("roads.geojson"),
    "features": lambda: b'{"type":"FeatureCollection","features":[' + b",".join([POINT] * 500_001) + b"]}",
}
DOCUMENTS = {"sources": "200", "document": "1 MB", "levels": "32 levels"}
TABLES = {"rows": "100,000 rows", "all rows": "100,000 rows", "workbook": "100,000 rows", "one row": "1,000 columns"}
MAPS = {"features": "500,000 features", "brackets": "limit of", "numbers": "limit of", "words": "limit of"}
UPLOADS = {"upload": "100 MB", "unpacked": "500 MB"}


def cases(ways):
    return [(way, name, words) for way, limits in ways.items() for name, words in limits.items()]
