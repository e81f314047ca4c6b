"""The container of Office's older files, and of any that has a password ([MS-CFB])."""

import struct
from collections.abc import Iterator, Sequence

_LAST_SECTOR = 0xFFFFFFFA  # higher numbers mark a chain's end, or a free sector
_ENTRY = struct.Struct("<64sHBxIII36xII4x")  # name, its length, kind, two siblings, child, first sector, size
_SMALL_SECTOR_BYTES, _SMALL_STREAM_BYTES = 64, 4096


class CompoundFile:
    """Its top-level streams, by their names in lower case. Raises ValueError, IndexError or struct.error."""

    def __init__(self, data: bytes) -> None:
        shift, directory, small_table, more_tables = struct.unpack_from("<30xH16xI8xI4xI", data)
        if shift not in (9, 12):
            raise ValueError("not a size of sector")
        self._size = 1 << shift
        self._sectors = memoryview(data)[self._size :]
        self._table = self._allocation_table(_numbers(data[76:512]), more_tables)
        self._small_table = small_table
        entries = list(_ENTRY.iter_unpack(self._read(directory)))
        self._small_streams: int = entries[0][6]
        self.streams: dict[str, tuple[int, int]] = {}
        waiting, seen = [entries[0][5]], set()
        while waiting:
            if (place := waiting.pop()) <= _LAST_SECTOR and place not in seen:
                seen.add(place)
                name, length, _, left, right, _, first, size = entries[place]
                self.streams[name[: length - 2].decode("utf-16-le", "replace").lower()] = first, size
                waiting += [left, right]

    def stream(self, name: str) -> bytes:
        first, size = self.streams[name]
        if size >= _SMALL_STREAM_BYTES:
            return self._read(first)[:size]
        sectors, table = memoryview(self._read(self._small_streams)), _numbers(self._read(self._small_table))
        return _join(sectors, _SMALL_SECTOR_BYTES, _chain(first, table))[:size]

    def _allocation_table(self, listed: list[int], more: int) -> list[int]:
        """For each sector, the next of its stream. The header lists the table's first sectors, and `more` the rest."""
        needed = len(self._sectors) * 4 // self._size**2 + 1
        while len(listed) < needed and more <= _LAST_SECTOR:
            *others, more = _numbers(_join(self._sectors, self._size, [more]))
            listed += others or [_LAST_SECTOR + 1]
        return _numbers(_join(self._sectors, self._size, [it for it in listed[:needed] if it <= _LAST_SECTOR]))

    def _read(self, first: int) -> bytes:
        return _join(self._sectors, self._size, _chain(first, self._table))


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))


def _chain(sector: int, table: Sequence[int]) -> Iterator[int]:
    seen = set()
    while sector <= _LAST_SECTOR:
        if sector in seen:
            raise ValueError("the sectors run in a circle")
        seen.add(sector)
        yield sector
        sector = table[sector]


def _join(sectors: memoryview, size: int, numbers: Iterator[int] | list[int]) -> bytes:
    return b"".join(sectors[number * size : (number + 1) * size] for number in numbers)
