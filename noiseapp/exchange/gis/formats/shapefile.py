"""A shapefile in a zip. Its coordinate system and the encoding of its text are read here, and the rest by GDAL."""

import codecs
import re
import shutil
import struct
from functools import partial
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from calc_engine.map.features import Shape
from noiseapp.exchange.archive import Archive
from noiseapp.exchange.gis.crs import declared_crs
from noiseapp.exchange.gis.formats import gdal
from noiseapp.exchange.gis.layer import Layer, Listing, check_size, input_error

# ESRI Shapefile Technical Description: the file code 9994, a header of 100 bytes, and 8 bytes to a record in the index.
MAGIC = b"\0\0\x27\x0a"
_HEADER_BYTES, _INDEX_RECORD_BYTES = 100, 8
_SHAPES: dict[int, Shape] = {1: "point", 8: "point", 3: "line", 5: "polygon"}  # with Z a type is 10 more, with M 20
_DBF_HEADER = struct.Struct("<4xIHH17xB2x")  # records, bytes in the header, bytes to a record, language
_DBF_LANGUAGES = {0x01: "cp437", 0x02: "cp850", 0x1B: "cp437", 0x64: "cp852", 0xC8: "cp1250", 0xC9: "cp1251"}


def listing(archive: Archive, path: PurePosixPath) -> Listing:
    shape_type = int.from_bytes(archive.read(path, 36)[32:], "little")
    return Listing(partial(_read, archive, path), _SHAPES.get(shape_type % 10) if shape_type < 30 else None)


def _read(archive: Archive, path: PurePosixPath) -> Layer:
    index, table, projection, code_page = (archive.sibling(path, suffix) for suffix in (".shx", ".dbf", ".prj", ".cpg"))
    if not index:
        raise input_error("file", f"{path.stem}.shx is missing. Zip the .shp with its .shx, .dbf and .prj files.")
    for part in path, index:
        _check_complete(archive, part)
    count = (archive.size(index) - _HEADER_BYTES) // _INDEX_RECORD_BYTES
    check_size(count)
    _check_index(archive, path, index, count)
    language = _check_table(archive, table, count) if table else 0
    crs = declared_crs(_text(archive, projection))
    with TemporaryDirectory() as folder:
        for part in filter(None, (path, index, table)):
            with archive.open(part) as packed, Path(folder, "layer" + part.suffix.lower()).open("wb") as copy:
                shutil.copyfileobj(packed, copy)
        layer = gdal.read(Path(folder, "layer.shp"), "ESRI Shapefile", crs, encoding="ISO-8859-1")
    encoding = _codec(_text(archive, code_page)) or _DBF_LANGUAGES.get(language, "cp1252")
    layer.columns = {
        _decode(name, encoding): [_decode(value, encoding) for value in values]
        for name, values in layer.columns.items()
    }
    if not table:
        layer.warnings.append(f"The zip has no {path.stem}.dbf, which is where a shapefile keeps its columns.")
    return layer


def _check_complete(archive: Archive, path: PurePosixPath) -> None:
    """Refuses a file that is cut short, whose features GDAL would give as if they had no geometry."""
    header = archive.read(path, _HEADER_BYTES)
    if not header.startswith(MAGIC) or archive.size(path) < max(_HEADER_BYTES, 2 * int.from_bytes(header[24:28])):
        raise input_error("file", f"{path.name} is damaged or cut short. Export it again.")


def _check_index(archive: Archive, path: PurePosixPath, index: PurePosixPath, count: int) -> None:
    """Records that overlap would let a small file be read as a huge one."""
    lengths = np.frombuffer(archive.read(index)[_HEADER_BYTES:][: count * _INDEX_RECORD_BYTES], ">u4")[1::2]
    if 2 * lengths.sum(dtype=np.int64) > archive.size(path) + count * _INDEX_RECORD_BYTES:
        raise input_error("file", f"{index.name} is damaged, or is that of another shapefile. Export it again.")


def _check_table(archive: Archive, path: PurePosixPath, count: int) -> int:
    """The code of a .dbf file's language. Raises InputError if it is cut short or has the wrong number of rows."""
    records, start, width, language = _DBF_HEADER.unpack(archive.read(path, 32).ljust(32, b"\xff"))
    if archive.size(path) < start + records * width:
        raise input_error("file", f"{path.name} is damaged or cut short. Export it again.")
    if records != count:
        raise input_error("file", f"{path.name} has {records:,} rows for {count:,} shapes, so they cannot be matched.")
    return int(language)


def _text(archive: Archive, path: PurePosixPath | None) -> str:
    return archive.read(path, 65_536).decode("utf-8-sig", "replace").strip() if path else ""


def _codec(code_page: str) -> str | None:
    """Python's codec for the text of a .cpg file, such as "UTF-8", "1252", "ANSI 1252" or "88591"."""
    name = re.sub(r"^8859-?", "iso8859-", re.sub(r"^(ANSI|OEM) ", "", code_page.upper()))
    try:
        codec = codecs.lookup(f"cp{name}" if name.isdecimal() else name).name
        b"a".decode(codec, "replace")  # not every codec is for text
    except (LookupError, ValueError):
        return None
    return codec


def _decode(value: Any, encoding: str) -> Any:
    """Text was read byte for byte. What is valid as UTF-8 is UTF-8, whatever the file declares."""
    if not isinstance(value, str) or value.isascii():
        return value
    raw = value.encode("latin-1", "replace")
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode(encoding, "replace")
