"""Writes a PDF's objects as they come, and keeps only where each one is (ISO 32000-1, section 7.5).

pikepdf and pypdf hold every object until they save, and 300 sites have over 200,000 tags at about 2 kB each.
"""

import hashlib
import struct
import zlib

OBJECTS_IN_STREAM = 200
# A row of the cross-reference stream (section 7.5.8.3): its type, then an offset in the file, or else the number of an
# object stream and a place in that.
ROW = struct.Struct(">BIH")
FREE, IN_FILE, IN_STREAM = 0, 1, 2


def reference(number: int) -> bytes:
    return b"%d 0 R" % number


def references(numbers: list[int]) -> bytes:
    return b"[%b]" % b" ".join(map(reference, numbers))


class Writer:
    def __init__(self) -> None:
        self._rows = bytearray(ROW.pack(FREE, 0, 65535))
        self._waiting: list[tuple[int, bytes]] = []
        self._unsent: list[bytes] = []
        self._length = 0
        self._hash = hashlib.sha256()
        self._write(b"%PDF-1.7\n%\x80\x80\x80\x80\n")

    def new_number(self) -> int:
        """For an object that others can refer to before it is written."""
        self._rows += ROW.pack(FREE, 0, 0)
        return len(self._rows) // ROW.size - 1

    def put(self, number: int, text: bytes) -> None:
        self._waiting.append((number, text))
        if len(self._waiting) == OBJECTS_IN_STREAM:
            self._pack_waiting()

    def add(self, text: bytes) -> int:
        self.put(number := self.new_number(), text)
        return number

    def put_stream(self, number: int, entries: bytes, data: bytes) -> None:
        """`entries` are those of its dictionary, without the length."""
        ROW.pack_into(self._rows, number * ROW.size, IN_FILE, self._length, 0)
        self._write(b"%d 0 obj\n<<%b/Length %d>>\nstream\n%b\nendstream\nendobj\n" % (number, entries, len(data), data))

    def digest(self) -> bytes:
        """Of all that is written so far, in hexadecimal."""
        return self._hash.hexdigest()[:32].encode()

    def end(self, trailer_entries: bytes) -> None:
        self._pack_waiting()
        number, start = self.new_number(), self._length
        ROW.pack_into(self._rows, number * ROW.size, IN_FILE, start, 0)
        if FREE in self._rows[ROW.size :: ROW.size]:
            raise ValueError("An object of the PDF has a number, but was never written.")
        entries = b"/Type/XRef/Size %d/W[1 4 2]/Filter/FlateDecode%b" % (number + 1, trailer_entries)
        self.put_stream(number, entries, zlib.compress(self._rows))
        self._write(b"startxref\n%d\n%%%%EOF\n" % start)

    def take_bytes(self) -> bytes:
        """What was written since the last call."""
        unsent, self._unsent = self._unsent, []
        return b"".join(unsent)

    def _pack_waiting(self) -> None:
        """As one compressed object stream (section 7.5.7)."""
        if not self._waiting:
            return
        stream, index, offset = self.new_number(), b"", 0
        for place, (number, text) in enumerate(self._waiting):
            ROW.pack_into(self._rows, number * ROW.size, IN_STREAM, stream, place)
            index += b"%d %d " % (number, offset)
            offset += len(text) + 1
        entries = b"/Type/ObjStm/N %d/First %d/Filter/FlateDecode" % (len(self._waiting), len(index))
        self.put_stream(stream, entries, zlib.compress(index + b"\n".join(text for _, text in self._waiting)))
        self._waiting = []

    def _write(self, data: bytes) -> None:
        self._unsent.append(data)
        self._length += len(data)
        self._hash.update(data)
