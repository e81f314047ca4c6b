"""A JSON object that is too large to parse at once, read a member at a time, and its long lists an item at a time.

The `json` module does the parsing. The usual limit on values holds for each item, so memory stays bounded.
"""

import codecs
import copy
import json
import re
from collections.abc import Collection, Iterator
from typing import IO, Any

from calc_engine import InputError
from calc_engine.common.errors import Problem
from calc_engine.document.reading import MEGABYTE, check_value_count, without_repeated_keys

READ_BYTES = MEGABYTE
LONGEST_ITEM = 500 * MEGABYTE
_SPACE = re.compile(r"[ \t\r\n]*")
_FOLLOWS_A_VALUE = re.compile(r"[ \t\r\n]*[,:\]}]")
_decoder = json.JSONDecoder(object_pairs_hook=without_repeated_keys)


class _Text:
    def __init__(self, file: IO[bytes]) -> None:
        file.seek(0)
        self._decoder = codecs.getincrementaldecoder(json.detect_encoding(file.read(4)))()
        self._file, self._offset, self._text, self._at = file, 0, "", 0

    def refusal(self) -> InputError:
        megabytes = self._offset / MEGABYTE
        why = f"The file is damaged or cut short, within its first {megabytes:,.0f} MB. Export or download it again."
        return InputError([Problem("file", why)])

    def _read_more(self) -> bool:
        """False at the end of the file. It keeps its own place there, so that several readers can share it."""
        rest = self._text[self._at :]
        check_value_count(rest, "file")
        if len(rest) > LONGEST_ITEM:
            raise self.refusal()
        self._file.seek(self._offset)
        data = self._file.read(max(READ_BYTES, len(rest) // 4))
        self._offset += len(data)
        try:
            self._text, self._at = rest + self._decoder.decode(data, final=not data), 0
        except UnicodeDecodeError:
            raise self.refusal() from None
        return bool(data)

    def peek(self) -> str:
        """The next character that is not a space, or nothing at the end."""
        while True:
            self._at = _SPACE.match(self._text, self._at).end()  # type: ignore[union-attr]
            if self._at < len(self._text) or not self._read_more():
                return self._text[self._at : self._at + 1]

    def take(self, allowed: str) -> str:
        if not (sign := self.peek()) or sign not in allowed:
            raise self.refusal()
        self._at += 1
        return sign

    def value(self) -> Any:
        self.peek()
        while True:
            try:
                value, end = _decoder.raw_decode(self._text, self._at)
                if _FOLLOWS_A_VALUE.match(self._text, end):  # or else it may be the start of a longer number
                    self._at = end
                    return value
            except json.JSONDecodeError:
                pass  # most likely the rest of it has not been read yet
            except InputError:
                raise
            except (RecursionError, ValueError):
                raise self.refusal() from None
            if not self._read_more():
                raise self.refusal()

    def items(self) -> Iterator[Any]:
        self.take("[")
        sign = self.take("]") if self.peek() == "]" else ","
        while sign == ",":
            yield self.value()
            sign = self.take(",]")


class LongList:
    """It reads its items from the file again each time that it is gone through."""

    def __init__(self, text: _Text) -> None:
        self._start, self._decoding = copy.copy(text), text._decoder.getstate()
        self._length = sum(1 for _ in text.items())

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Any]:
        text = copy.copy(self._start)
        text._decoder = copy.copy(text._decoder)
        text._decoder.setstate(self._decoding)
        return text.items()


def read_object(file: IO[bytes], keys: Collection[str], long_lists: Collection[str]) -> dict[str, Any]:
    """Its members, with a LongList for each of `long_lists`. It may have each of `keys` once. Raises InputError."""
    found: dict[str, Any] = {}
    text, sign = _Text(file), ","
    text.take("{")
    while sign == ",":
        if not isinstance(key := text.value(), str) or key in found or (key not in keys and "version" not in found):
            raise text.refusal()
        if key not in keys:  # as in the file of a later version, which its reader will say
            return found | {key: None}
        text.take(":")
        found[key] = LongList(text) if key in long_lists and text.peek() == "[" else text.value()
        sign = text.take(",}")
    if text.peek():
        raise text.refusal()
    return found
