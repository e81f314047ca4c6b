"""A zip file. The names in it are only looked up, and never become paths on the disk."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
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

    def sibling(self, path: PurePosixPath, suffix: str) -> PurePosixPath | None:
        """The file of the same name with another suffix, in any letter case."""
        wanted = str(path.with_suffix(suffix)).lower()
        return next((other for other in self.paths if str(other).lower() == wanted), None)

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
