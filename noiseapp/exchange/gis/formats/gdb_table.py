"""One table of a File Geodatabase. GDAL sees its two files alone, and only once their layout has been checked.

The layout is that of Even Rouault's FGDB specification, by which GDAL reads it.
"""

import mmap
import shutil
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

import numpy as np

from calc_engine.map.features import Shape
from calc_engine.map.geometry import Array
from noiseapp.exchange.archive import Archive
from noiseapp.exchange.gis.crs import declared_crs, names_a_file
from noiseapp.exchange.gis.formats import gdal
from noiseapp.exchange.gis.layer import Layer, check_size, input_error

DRIVER = "OpenFileGDB"
MAX_ROW_BYTES = 4 * 2**20  # and as much is read at once. Curves can take sixty times that as points.
_VERSIONS = 3, 4  # the second has ids of 64 bits
_MAX_FIELDS_BYTES, _MAX_INDEX_BYTES = 2**20, 100 * 2**20
_HEADER = struct.Struct("<I28xQ")  # version, and where the fields are described
_FIELDS = struct.Struct("<I4xB")  # bytes in that description, and the type of geometry
_INDEX_HEADER = struct.Struct("<4xI4xI")  # blocks of 1,024 rows, and bytes to a row
_MULTIPATCH = 9
_SHAPES: dict[int, Shape] = {1: "point", 2: "point", 3: "line", 4: "polygon", _MULTIPATCH: "polygon"}


class Table:
    """`shape` is None where it has no geometry. Raises InputError."""

    def __init__(self, archive: Archive, path: PurePosixPath) -> None:
        self._archive, self._path = archive, path
        version, start = _HEADER.unpack(archive.read(path, _HEADER.size).ljust(_HEADER.size, b"\xff"))
        if version not in _VERSIONS or start + _FIELDS.size > archive.size(path):
            raise gdal.damaged(DRIVER)
        with archive.open(path) as file:
            file.seek(start)
            size, self._geometry_type = _FIELDS.unpack(file.read(_FIELDS.size).ljust(_FIELDS.size, b"\xff"))
        if size > _MAX_FIELDS_BYTES:
            raise gdal.damaged(DRIVER)
        self._fields, self.shape = slice(start, start + size + 4), _SHAPES.get(self._geometry_type)

    def rows(self, *columns: str) -> gdal.Rows:
        """Only these columns, of which none may be missing."""
        with self._copy() as (path, _):
            rows = gdal.read_rows(path, DRIVER, read_geometry=False, columns=list(columns))
        if rows.columns.keys() != set(columns):
            raise gdal.damaged(DRIVER)
        return rows

    def layer(self) -> Layer:
        if self._geometry_type == _MULTIPATCH:
            raise input_error("file", "The layer holds 3D shapes (multipatches). Export their footprints.")
        with self._copy() as (path, sizes):
            if sizes.max(initial=0) > MAX_ROW_BYTES:
                raise input_error("file", "One of its features is larger than the limit of 4 MB. Cut it into parts.")
            rows = gdal.read_rows(path, DRIVER, read_geometry=False)
            if len(rows.ids) != len(sizes):  # GDAL passes over a row that it cannot read
                raise gdal.damaged(DRIVER)
            ends = np.flatnonzero(np.diff(np.cumsum(sizes) // (MAX_ROW_BYTES // 4))) + 1
            blobs = gdal.read_blobs(path, DRIVER, np.split(rows.ids, ends) if len(sizes) else [])
        ids = {rows.id_name: rows.ids.tolist()} if rows.id_name else {}
        return gdal.as_layer(blobs, ids | rows.columns, declared_crs(rows.crs))

    @contextmanager
    def _copy(self) -> Iterator[tuple[Path, Array]]:
        """The table on the disk, and the size of each of its rows."""
        if not (index_path := self._archive.sibling(self._path, ".gdbtablx")):
            raise input_error("file", f"{self._path.stem}.gdbtablx is missing. Zip the whole .gdb folder.")
        index = self._archive.read(index_path, _MAX_INDEX_BYTES)
        offsets = _row_offsets(index)
        with TemporaryDirectory() as folder:
            path = Path(folder, "a000000ff.gdbtable")
            path.with_suffix(".gdbtablx").write_bytes(index)
            with self._archive.open(self._path) as packed, path.open("wb") as copy:
                shutil.copyfileobj(packed, copy)
            with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
                if names_a_file(data[self._fields].replace(b"\0", b"").decode("latin-1")):
                    raise input_error("file", "Its coordinate system names a grid file. Export it in a plain one.")
                sizes = np.array([int.from_bytes(data[at : at + 4], "little") + 4 for at in offsets.tolist()], int)
                # Rows that overlap would let a small file be read as a huge one.
                if sizes.sum() > len(data) or (offsets + sizes > len(data)).any():
                    raise gdal.damaged(DRIVER)
            yield path, sizes


def _row_offsets(index: bytes) -> Array:
    """Where each row begins, leaving out those that were deleted."""
    blocks, width = _INDEX_HEADER.unpack(index[: _INDEX_HEADER.size].ljust(_INDEX_HEADER.size, b"\xff"))
    size = blocks * 1024 * width
    if int.from_bytes(index[:4], "little") not in _VERSIONS or not 4 <= width <= 6:
        raise gdal.damaged(DRIVER)
    if _INDEX_HEADER.size + size > len(index):
        raise gdal.damaged(DRIVER)
    digits = np.frombuffer(index, np.uint8, size, _INDEX_HEADER.size).reshape(-1, width)
    is_present = digits.any(axis=1)
    check_size(int(is_present.sum()))
    return np.asarray(digits[is_present].astype(np.int64) @ 256 ** np.arange(width))
