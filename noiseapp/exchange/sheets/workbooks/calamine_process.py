"""Calamine in a process of its own: on a damaged file it can panic, abort, or take any amount of memory."""

import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress
from typing import Any, NamedTuple

from calc_engine.common.errors import InputError
from noiseapp.exchange.sheets.workbooks import calamine_reader, formats
from noiseapp.exchange.sheets.workbooks.formats import Place
from noiseapp.exchange.uploads import refuse_file

_LIMIT_REACHED = {calamine_reader.OUT_OF_MEMORY} | {
    -getattr(signal, name) for name in ("SIGABRT", "SIGKILL", "SIGXCPU") if hasattr(signal, name)
}


class SheetEntry(NamedTuple):
    position: int
    name: str
    is_visible: bool


class CalamineProcess:
    """One workbook. Close it when done. Its methods raise InputError."""

    def __init__(self) -> None:
        self._child = subprocess.Popen(
            [sys.executable, "-P", calamine_reader.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        )
        assert self._child.stdin
        assert self._child.stdout
        self._requests, self._answers = self._child.stdin, self._child.stdout

    def open(self, data: bytes) -> list[SheetEntry]:
        """The sheets that hold cells."""
        try:
            pickle.load(self._answers)
        except EOFError:  # which is no fault of the file
            raise RuntimeError("The process that reads workbooks did not start.") from None
        return [SheetEntry(*it) for it in self._ask(data)]

    def read(self, sheet: SheetEntry) -> tuple[list[list[Any]], list[tuple[Place, Place]]]:
        """The rows from the first, and the corners of merged cells."""
        rows, merged = self._ask(sheet.position)
        return rows, merged

    def close(self) -> None:
        self._child.kill()
        with suppress(OSError):  # a request that it never read cannot be flushed
            self._requests.close()
        self._answers.close()
        self._child.wait()

    def _ask(self, request: object) -> Any:
        try:
            pickle.dump(request, self._requests)
            self._requests.flush()
            return pickle.load(self._answers)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise self._failure() from None

    def _failure(self) -> InputError:
        if self._child.wait() not in _LIMIT_REACHED:
            return formats.damaged()
        return refuse_file(
            "The workbook needs more than the limit of 2 GB of memory or 2 minutes to read. It may be damaged. Open "
            "it in a spreadsheet, and save the table as CSV."
        )
