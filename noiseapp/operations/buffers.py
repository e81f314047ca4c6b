"""Waitress keeps a large request in a temporary file, and would hang up without a word when that does not fit."""

import io
from contextlib import suppress
from typing import Any

from waitress.buffers import OverflowableBuffer
from waitress.parser import HTTPRequestParser


class LostBody(io.BytesIO):
    """What the application is given in place of a body that could not be kept."""


class _Body(OverflowableBuffer):
    is_lost = False

    def append(self, data: bytes) -> None:
        """The rest of a lost body is still read, since a client listens for the answer only once it has sent it all."""
        if self.is_lost:
            return
        try:
            super().append(data)
        except OSError:
            with suppress(OSError):
                self.close()
            self.is_lost, self.buf = True, None

    def getfile(self) -> Any:
        return LostBody() if self.is_lost else super().getfile()


class RequestParser(HTTPRequestParser):
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Body(self.adj.inbuf_overflow)
