"""The nodes, ways and relations of a file, in whatever order they come, and the geometry that they make."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from calc_engine.map.geometry import Array
from calc_engine.map.scene import MAX_FEATURES
from noiseapp.exchange.gis.formats.osm.tags import THEMES, THEMES_OF, Tags, has_place_in, why_left_aside
from noiseapp.exchange.gis.layer import too_many

LIMITS = {"nodes": 15_000_000, "ways and relations": 3_000_000, "members": 20_000_000, "tags": 8_000_000}
NO_ID = -(2**62)  # and those above it are given to the points that come without one
Element = tuple[str, int]  # "node", "way" or "relation", and its id
_KEYS = {key for theme in THEMES for key in theme.values}


class Extract:
    """`features` and `left_aside` are by the name of a layer. An element that comes twice is kept once."""

    def __init__(self) -> None:
        self.features: dict[str, dict[Element, Tags]] = defaultdict(dict)
        self.left_aside: dict[str, Counter[str]] = defaultdict(Counter)
        self.warnings: list[str] = []
        self._counts: Counter[str] = Counter()
        self._node_ids, self._coordinates = array("q"), array("d")
        self._way_ids, self._way_ends, self._way_nodes = array("q"), array("q", [0]), array("q")
        self._ways_of: dict[int, array[int]] = {}
        self._unnamed = NO_ID

    def count(self, what: str, number: int = 1) -> None:
        """Raises InputError once there are too many."""
        self._counts[what] += number
        if self._counts[what] > LIMITS[what]:
            raise too_many(LIMITS[what], "members of ways and relations" if what == "members" else what)

    def new_id(self) -> int:
        self._unnamed += 1
        return self._unnamed

    def add_node(self, node_id: int, longitude: float, latitude: float) -> int:
        self.count("nodes")
        self._node_ids.append(node_id)
        self._coordinates.extend((longitude, latitude))
        return node_id

    def add_nodes(self, ids: Array, coordinates: Array) -> None:
        self.count("nodes", len(ids))
        self._node_ids.frombytes(ids.astype(np.int64).tobytes())
        self._coordinates.frombytes(coordinates.astype(float).tobytes())

    def add_way(self, way_id: int, nodes: Sequence[int], tags: Tags) -> int:
        self.count("ways and relations")
        self.count("members", len(nodes))
        if nodes:
            self._way_ids.append(way_id)
            self._way_nodes.extend(nodes)
            self._way_ends.append(len(self._way_nodes))
        self.add_tags(("way", way_id), tags)
        return way_id

    def add_relation(self, relation_id: int, ways: Sequence[int], tags: Tags) -> None:
        self.count("ways and relations")
        self.count("members", len(ways))
        if tags.get("type") == "multipolygon":
            self._ways_of[relation_id] = array("q", dict.fromkeys(ways))
            self.add_tags(("relation", relation_id), tags)

    def add_tags(self, element: Element, tags: Tags) -> None:
        self.count("tags", len(tags))
        if _KEYS.isdisjoint(tags):
            return
        for theme in THEMES_OF[element[0]]:
            if not has_place_in(theme, tags):
                continue
            if reason := why_left_aside(theme, tags):
                self.left_aside[theme.name][reason] += 1
            elif len(self.features[theme.name]) <= MAX_FEATURES:  # a layer with more is refused, but not the others
                self.features[theme.name][element] = tags

    def lines_of(self, element: Element) -> list[Array]:
        """The ids of the nodes in each of its ways. A way that the file lacks is one node that it lacks."""
        element_type, element_id = element
        if element_type == "node":
            return [np.array([element_id])]
        ways = np.array(self._ways_of[element_id] if element_type == "relation" else [element_id], np.int64)
        nodes, ends = np.frombuffer(self._way_nodes, np.int64), self._way_ends
        return [
            nodes[ends[place] : ends[place + 1]] if place >= 0 else np.array([NO_ID])
            for place in self._way_index.find(ways).tolist()
        ]

    def locate(self, nodes: Array) -> Array:
        """Their longitudes and latitudes, which are NaN for a node that the file lacks."""
        places = self._node_index.find(nodes)
        points = np.full((len(nodes), 2), np.nan)
        points[places >= 0] = np.frombuffer(self._coordinates).reshape(-1, 2)[places[places >= 0]]
        return points

    @cached_property
    def _node_index(self) -> "_Index":
        return _Index(self._node_ids)

    @cached_property
    def _way_index(self) -> "_Index":
        return _Index(self._way_ids)


class _Index:
    def __init__(self, ids: "array[int]") -> None:
        unsorted = np.frombuffer(ids, np.int64)
        self._order = np.argsort(unsorted, kind="stable")
        self._ids = unsorted[self._order]

    def find(self, ids: Array) -> Array:
        """The place at which each id last came, or -1."""
        if not len(self._ids):
            return np.full(len(ids), -1)
        places = self._ids.searchsorted(ids, "right") - 1
        return np.where(self._ids[places] == ids, self._order[places], -1)
