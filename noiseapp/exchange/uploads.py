from typing import Any

from calc_engine.common.errors import InputError, Problem
from calc_engine.common.fields import one_line
from calc_engine.document.reading import MEGABYTE

MAX_FILE_BYTES = 100 * MEGABYTE


def refuse_file(message: str) -> InputError:
    return InputError([Problem("file", message)])


def check_upload(file: Any) -> str:
    """The name of a file from a form. Raises InputError."""
    if not hasattr(file, "size"):
        raise refuse_file("Choose a file.")
    if file.size > MAX_FILE_BYTES:
        raise refuse_file("The file is larger than the limit of 100 MB.")
    return one_line(file.name)[-200:]


def uploaded(file: Any) -> tuple[str, bytes]:
    """The name and content of a file from a form. Raises InputError."""
    return check_upload(file), file.read()
