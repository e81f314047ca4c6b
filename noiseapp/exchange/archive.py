"""Packed files: gzip, bzip2 and zip. The names in a zip are only looked up, and never become paths on the disk."""

import bz2
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePosixPath
from typing import IO

from calc_engine.common.errors import InputError
from calc_engine.document.reading import MEGABYTE
from noiseapp.exchange.uploads import refuse_file

MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_FILES = 10_000
_ENCRYPTED = 1  # a bit of the flags


def check_unpacked_size(size: int, noun: str) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise refuse_file(f"The {noun} unpacks to more than the limit of 500 MB.")


def is_packed(data: bytes) -> bool:
    """Whether it is gzip or bzip2."""
    return bool(re.match(rb"\x1f\x8b|BZh[1-9]", data))


def is_pbf(data: bytes) -> bool:
    """Whether it is OpenStreetMap's PBF, whose blocks are packed."""
    return data[4:15] == b"\n\tOSMHeader"


def hides_its_size(data: bytes) -> bool:
    """Whether only unpacking it can tell how much it holds. A zip states that, but not for a PBF or workbook in it."""
    if not data.startswith(b"PK"):
        return is_packed(data) or is_pbf(data)
    try:
        archive = Archive(data)
    except InputError:
        return False
    for path in archive.paths:
        with suppress(InputError):
            if is_pbf(start := archive.read(path, 15)) or start.startswith(b"PK"):
                return True
    return False


def unpack(data: bytes) -> bytes:
    """The content of a gzip or bzip2 file. Raises InputError."""
    content = io.BytesIO()
    try:
        with (bz2.open if data.startswith(b"BZh") else gzip.open)(io.BytesIO(data)) as file:
            while part := file.read(MEGABYTE):
                check_unpacked_size(content.tell() + len(part), "file")
                content.write(part)
    except (OSError, EOFError, zlib.error):
        raise refuse_file("The packed file is damaged or incomplete. Download it again.") from None
    return content.getvalue()


class Archive:
    def __init__(self, data: bytes) -> None:
        with _as_input_errors():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        members = self._zip.infolist()
        if len(members) > MAX_FILES:
            raise refuse_file(f"The zip holds more than the limit of {MAX_FILES:,} files.")
        # zipfile gives no more of a member than its stated size, so a false size gains nothing.
        check_unpacked_size(sum(member.file_size for member in members), "zip")
        named = {PurePosixPath(member.filename.replace("\\", "/")): member for member in members}
        self._members = {
            path: member
            for path, member in named.items()
            if not (member.filename.endswith("/") or "__MACOSX" in path.parts or path.name.startswith("._"))
        }
        self.paths = list(self._members)
        self._in_lower_case = {str(path).lower(): path for path in reversed(self.paths)}

    def sibling(self, path: PurePosixPath, suffix: str) -> PurePosixPath | None:
        """The file of the same name with another suffix, in any letter case."""
        return self._in_lower_case.get(str(path.with_suffix(suffix)).lower())

    def size(self, path: PurePosixPath) -> int:
        return self._members[path].file_size

    def read(self, path: PurePosixPath, max_bytes: int = MAX_UNPACKED_BYTES) -> bytes:
        with self.open(path) as file:
            return file.read(min(max_bytes, self.size(path)))

    @contextmanager
    def open(self, path: PurePosixPath) -> Iterator[IO[bytes]]:
        member = self._members[path]
        if member.flag_bits & _ENCRYPTED:
            raise refuse_file("The zip has a password. Zip the files again without one.")
        # zipfile unpacks the other methods a whole block at a time, whatever size that comes to.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise refuse_file("The zip is packed in an unusual way. Zip the files again with the usual settings.")
        with _as_input_errors(), self._zip.open(member) as file:
            yield file


@contextmanager
def _as_input_errors() -> Iterator[None]:
    try:
        yield
    except InputError:  # a ValueError too, but already explained
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError):
        raise refuse_file("The zip is damaged or incomplete. Download or zip it again.") from None
