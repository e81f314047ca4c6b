"""The commands that need heavy libraries. `cli` imports each only when it is run."""

import sys

from noiseapp.exchange.uploads import MAX_FILE_BYTES

FIX_FLAG = "--fix "


class CommandError(Exception):
    """Something that the user can put right, said without a traceback."""


def read_file(name: str) -> bytes:
    try:
        with sys.stdin.buffer if name == "-" else open(name, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {name}: {error.strerror}.") from None
    if len(data) > MAX_FILE_BYTES:
        raise CommandError(f"{name} is larger than the limit of 100 MB.")
    return data
