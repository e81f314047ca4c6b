"""OpenStreetMap's PBF. Field numbers are those of fileformat.proto and osmformat.proto, which define it."""

import zlib
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import numpy as np

from calc_engine.common.errors import InputError, quoted
from noiseapp.exchange import archive
from noiseapp.exchange.gis.formats.osm.extract import NO_ID, Extract
from noiseapp.exchange.gis.formats.osm.tags import Tags
from noiseapp.exchange.gis.layer import input_error, too_many

MAX_FIELDS = 30_000_000
_MAX_BLOCK_BYTES = 32 * 2**20  # by the format's own rule
_MAX_LIST = 2_000_000  # a block usually has 8,000 elements
_KNOWN_FEATURES = b"OsmSchema-V0.6", b"DenseNodes"
_CONTINUING_BYTES = bytes(range(128, 256))
_VARINT, _BYTES, _FIXED_BYTES = 0, 2, {1: 8, 5: 4}  # Protocol Buffers' wire types
_WAY = 1  # a member's type
Message = dict[int, list[Any]]


def read(data: bytes) -> Extract:
    reader = _Reader()
    try:
        for block_type, block in reader.blocks(data):
            if block_type == b"OSMHeader":
                _check_features(block[4])
            elif block_type == b"OSMData":
                reader.add_block(block)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, OverflowError, AttributeError, zlib.error):
        raise input_error("file", "It is OpenStreetMap's PBF, but damaged or cut short. Download it again.") from None
    return reader.extract


def _check_features(required: list[bytes]) -> None:
    for feature in required:
        if feature == b"HistoricalInformation":
            raise input_error("file", "It holds the whole history of each feature. Give an extract of today's map.")
        if feature not in _KNOWN_FEATURES:
            raise input_error("file", f"It needs {quoted(feature.decode())}, which we do not read. Give it as XML.")


class _Reader:
    def __init__(self) -> None:
        self.extract = Extract()
        self._fields = self._unpacked_bytes = 0
        self._strings: list[str] = []
        self._granularity, self._offsets = 100, (0, 0)

    def blocks(self, data: bytes) -> Iterator[tuple[bytes, Message]]:
        at = 0
        while at < len(data):
            header, at = _take(data, at + 4, int.from_bytes(data[at : at + 4]))
            about = self._message(header)
            blob, at = _take(data, at, about[3][0])
            yield about[1][0], self._message(self._unpack(self._message(blob)))

    def _unpack(self, blob: Message) -> bytes:
        if blob.keys() & {4, 5, 6, 7}:
            raise input_error("file", "It is a PBF that is packed in an unusual way. Save it again with zlib.")
        if 1 in blob:
            block: bytes = blob[1][0]
        else:
            unpacker = zlib.decompressobj()
            block = unpacker.decompress(blob[3][0], _MAX_BLOCK_BYTES)
            if not unpacker.eof:
                raise ValueError("A block is too large, or cut short.")
        self._unpacked_bytes += len(block)
        archive.check_unpacked_size(self._unpacked_bytes, "file")
        return block

    def add_block(self, block: Message) -> None:
        self._strings = [text.decode(errors="replace") for text in self._message(block[1][0])[1]]
        self._granularity = block.get(17, [100])[0]
        self._offsets = _signed(block.get(20, [0])[0]), _signed(block.get(19, [0])[0])
        for group in map(self._message, block[2]):
            for node in map(self._message, group[1]):
                node_id, latitude, longitude = (_zigzag(node[field][0]) for field in (1, 8, 9))
                self._add_nodes([node_id], [longitude], [latitude])
                self.extract.add_tags(("node", node_id), self._tags(node))
            for nodes in map(self._message, group[2]):
                self._add_dense_nodes(nodes)
            for way in map(self._message, group[3]):
                self._add_way(way)
            for relation in map(self._message, group[4]):
                members = zip(self._running(relation[9]), self._numbers(relation[10]), strict=True)
                ways = [member for member, member_type in members if member_type == _WAY]
                self.extract.add_relation(_signed(relation[1][0]), ways, self._tags(relation))

    def _add_nodes(self, ids: list[int], longitudes: list[int], latitudes: list[int]) -> None:
        nanodegrees = np.array([longitudes, latitudes], float).T * self._granularity + self._offsets
        if len(nanodegrees) != len(ids):
            raise ValueError("Some nodes have no place.")
        self._count_fields(10)  # for about as much time
        self.extract.add_nodes(np.array(ids, np.int64), nanodegrees / 1e9)

    def _add_dense_nodes(self, nodes: Message) -> None:
        ids = self._running(nodes[1])
        self._add_nodes(ids, self._running(nodes[9]), self._running(nodes[8]))
        numbers = iter(self._numbers(nodes[10]))  # keys and values in turn, with a 0 after those of each node
        for node_id in ids:
            tags = {}
            while key := next(numbers, 0):
                tags[self._strings[key]] = self._strings[next(numbers, 0)]
            if tags:
                self.extract.add_tags(("node", node_id), tags)

    def _add_way(self, way: Message) -> None:
        nodes = self._running(way[8])
        if 9 in way:  # it carries its own points
            self._add_nodes(nodes, self._running(way[10]), self._running(way[9]))
        if not NO_ID < (way_id := _signed(way[1][0])) < -NO_ID:
            raise ValueError("An id is too long.")
        self.extract.add_way(way_id, nodes, self._tags(way))

    def _tags(self, element: Message) -> Tags:
        pairs = zip(self._numbers(element[2]), self._numbers(element[3]), strict=True)
        return {self._strings[key]: self._strings[value] for key, value in pairs}

    def _running(self, parts: list[bytes]) -> list[int]:
        """Numbers of which each is stored as its difference from the one before."""
        return list(accumulate((number >> 1) ^ -(number & 1) for number in self._numbers(parts)))

    def _numbers(self, parts: list[bytes]) -> list[int]:
        data = b"".join(parts)
        if len(data.translate(None, _CONTINUING_BYTES)) > _MAX_LIST:
            raise ValueError("A list is too long.")
        self._count_fields(len(data) // 10)
        if data.isascii():
            return list(data)
        numbers, number, shift = [], 0, 0
        for byte in data:
            if byte < 128:
                numbers.append(number | byte << shift)
                number = shift = 0
            elif shift < 63:
                number, shift = number | (byte & 127) << shift, shift + 7
            else:
                raise ValueError("A number is too long.")
        return numbers

    def _message(self, data: bytes) -> Message:
        """The values of each field, by its number."""
        fields: Message = defaultdict(list)
        at = count = 0
        while at < len(data):
            key, at = _varint(data, at)
            value: int | bytes
            if key & 7 == _VARINT:
                value, at = _varint(data, at)
            else:
                size, at = _varint(data, at) if key & 7 == _BYTES else (_FIXED_BYTES[key & 7], at)
                value, at = _take(data, at, size)
            fields[key >> 3].append(value)
            if (count := count + 1) > _MAX_LIST:
                raise ValueError("A message is too long.")
        self._count_fields(count + 1)
        return fields

    def _count_fields(self, count: int) -> None:
        """This bounds the time that a file can take, whatever it is filled with."""
        self._fields += count
        if self._fields > MAX_FIELDS:
            raise too_many(MAX_FIELDS, "fields")


def _take(data: bytes, at: int, size: int) -> tuple[bytes, int]:
    if at + size > len(data):
        raise ValueError("It ends too soon.")
    return data[at : at + size], at + size


def _varint(data: bytes, at: int) -> tuple[int, int]:
    if (byte := data[at]) < 128:
        return byte, at + 1
    number = 0
    for place, byte in enumerate(data[at : at + 10]):
        number |= (byte & 127) << 7 * place
        if byte < 128:
            return number, at + place + 1
    raise ValueError("A number is too long.")


def _zigzag(number: int) -> int:
    return (number >> 1) ^ -(number & 1)


def _signed(number: int) -> int:
    return number - 2**64 if number >= 2**63 else number
