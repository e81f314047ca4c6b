"""Writing a command's files, so that a full disk leaves neither a part of one nor a mix of old and new."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path

from noiseapp.commands import CommandError


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Each is written beside its place, and all are moved in once all are whole. Raises CommandError."""
    places: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            place = Path(os.path.realpath(path))
            if path.exists() and not _can_be_replaced(place):
                path.write_bytes(content)
                continue
            places[partial := place.with_name(f".daynight-{os.getpid()}-{len(places)}")] = place
            partial.write_bytes(content)
            if place.exists():
                shutil.copymode(place, partial)
        for partial, path in places.items():
            partial.replace(path)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from None
    finally:
        for partial in filter(os.path.exists, places):
            partial.unlink()


def _can_be_replaced(place: Path) -> bool:
    """Not a pipe or a device, a file that is read-only, or one in a folder that is."""
    return place.is_file() and os.access(place, os.W_OK) and os.access(place.parent, os.W_OK)
