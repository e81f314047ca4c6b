"""Starts the child process that makes a large PDF (pdf_renderer.py), talks to it, and ends it."""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Literal

Request = Literal["whole", "part", "end"]
COMMAND = [sys.executable, "-P", "-m", "noiseapp.reports.pdf_renderer"]


class RenderError(RuntimeError):
    """The process that was making a PDF ended without it. What that process printed is in the notes."""


@contextmanager
def renderer() -> Iterator[Callable[[Request, str], bytes]]:
    """Gives a function that sends a request with its content, and returns the next bytes of the PDF."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    with tempfile.TemporaryFile() as log:
        try:
            child = subprocess.Popen(
                COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, env=environment
            )
        except OSError as error:
            raise RenderError(f"The PDF could not be made: its process did not start ({error.strerror}).") from error
        requests, answers = child.stdin, child.stdout
        assert requests
        assert answers

        def ask(request: Request, content: str) -> bytes:
            try:
                pickle.dump((request, content), requests)
                requests.flush()
                answer: bytes = pickle.load(answers)
            except (OSError, EOFError, pickle.UnpicklingError):
                raise _failure(child, log) from None
            return answer

        try:
            yield ask
        finally:
            child.kill()
            with suppress(OSError):  # a request that it never read cannot be flushed
                requests.close()
            answers.close()
            child.wait()


def _failure(child: "subprocess.Popen[bytes]", log: IO[bytes]) -> RenderError:
    with suppress(subprocess.TimeoutExpired):
        child.wait(5)
    if child.returncode is not None and child.returncode < 0:
        why = f"was stopped by signal {-child.returncode}, perhaps for lack of memory"
    else:
        why = f"failed with exit status {child.returncode}"
    error = RenderError(f"The PDF could not be made: its process {why}.")
    log.seek(0)
    error.add_note(log.read().decode(errors="replace")[-4000:])
    return error
