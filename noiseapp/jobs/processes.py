"""Starting a process of Daynight's own that cannot outlive the one that started it."""

import os
import subprocess
import sys
import threading
from collections.abc import Callable

NO_ROOM_STATUS = 75  # with which a job's process ends when the disk refuses it: EX_TEMPFAIL


def start(module: str, *arguments: object, stdout: int | None = None) -> subprocess.Popen[bytes]:
    """Its own session keeps a terminal's Ctrl+C from it, and -P keeps the current folder off its path."""
    command = [sys.executable, "-P", "-m", module, *map(str, arguments)]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=stdout, bufsize=0, start_new_session=True)


def listen_to_parent(on_line: Callable[[str], object] = lambda line: None) -> None:
    """However the parent ends, the system closes its end of the pipe, and this process then ends at once."""

    def listen() -> None:
        with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as pipe:
            for line in pipe:
                on_line(line.decode())
        os._exit(1)

    threading.Thread(target=listen, name="parent", daemon=True).start()
