"""The files that jobs take and give, kept in the database."""

import zipfile
import zlib
from collections.abc import Iterator
from typing import IO

from noiseapp.exchange.archive import hides_its_size
from noiseapp.jobs.models import FilePart, Job

PART_BYTES = 2**20


def store(job: Job, attempt: int, file: IO[bytes]) -> None:
    file.seek(0)
    while part := file.read(PART_BYTES):
        FilePart.objects.create(job=job, attempt=attempt, data=zlib.compress(part, 1))


def parts_of(job: Job, attempt: int) -> Iterator[bytes]:
    for pk in list(job.parts.filter(attempt=attempt).order_by("pk").values_list("pk", flat=True)):
        yield zlib.decompress(FilePart.objects.get(pk=pk).data)


def size_of(file: IO[bytes]) -> int:
    size = file.seek(0, 2)
    file.seek(0)
    return size


def unpacks_to_at_most(file: IO[bytes] | None, limit: int) -> bool:
    """A zip counts as what it holds. A damaged one is quickly refused."""
    if file is None or size_of(file) > limit:
        return False
    try:
        if hides_its_size(file.read()):
            return False
        with zipfile.ZipFile(file) as archive:
            return sum(member.file_size for member in archive.infolist()) <= limit
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError, OSError):
        return True
    finally:
        file.seek(0)
