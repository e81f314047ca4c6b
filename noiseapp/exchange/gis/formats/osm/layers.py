"""An extract as a few layers in a planner's words, with each tag as a column of raw text."""

from collections import Counter
from functools import partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from calc_engine.common.errors import quoted
from calc_engine.common.fields import one_line
from calc_engine.map.features import KINDS, Shape
from calc_engine.map.geometry import Array
from calc_engine.map.scene import some
from noiseapp.exchange.gis import layer as limits
from noiseapp.exchange.gis import positions
from noiseapp.exchange.gis.crs import WGS_84
from noiseapp.exchange.gis.formats.osm.extract import Element, Extract
from noiseapp.exchange.gis.formats.osm.tags import THEMES, Tags, Theme
from noiseapp.exchange.gis.layer import Layer, Listing, as_array, check_points, check_size, input_error

_WITH_NODES = 'Export it again with whole ways: in an Overpass query, end with "out geom;".'


def listings(extract: Extract) -> dict[str, Listing]:
    """The layers that hold anything. Raises InputError if none does."""
    found = {
        theme.name: Listing(partial(_layer, extract, theme), KINDS[theme.kind].shape, theme.kind)
        for theme in THEMES
        if extract.features[theme.name]
    }
    if not found:
        nothing = "It is OpenStreetMap data with no roads, railways, buildings, walls, woods or level crossings."
        left_aside = _left_aside(sum(extract.left_aside.values(), Counter()))
        raise input_error("file", " ".join([nothing, *extract.warnings, *left_aside]))
    return found


def _layer(extract: Extract, theme: Theme) -> Layer:
    features, shape = extract.features[theme.name], KINDS[theme.kind].shape
    check_size(len(features))
    geometries: list[BaseGeometry | None] = []
    unreadable, incomplete, point_count = set(), [], 0
    for place, element in enumerate(features):
        ways = extract.lines_of(element)
        check_points(point_count := point_count + sum(map(len, ways)))
        lines = [extract.locate(nodes) for nodes in ways]
        if not (is_whole := bool(lines) and not any(np.isnan(line).any() for line in lines)):
            incomplete.append(element)
        try:
            geometries.append(_geometry(lines, shape) if is_whole else _what_is_left(lines, shape))
        except positions.GEOMETRY_ERRORS:
            unreadable.add(place)
            geometries.append(None)
    if len(incomplete) == len(features) and not any(geometries):
        raise input_error("file", f"It lacks the nodes that say where its {theme.name} are. {_WITH_NODES}")
    columns, warnings = _columns(features)
    if incomplete:
        loss = "Only their parts between nodes that it has are read" if shape == "line" else "Those are skipped"
        warnings.append(
            f"The file lacks nodes of {len(incomplete):,} of its {theme.name} "
            f"({some([f'{it[0]} {it[1]}' for it in incomplete])}). {loss}, so the map will have gaps. {_WITH_NODES}"
        )
    warnings = [*extract.warnings, *warnings, *_left_aside(extract.left_aside[theme.name], theme.name)]
    return Layer("", as_array(geometries), columns, WGS_84, frozenset(unreadable), warnings)


def _geometry(lines: list[Array], shape: Shape) -> BaseGeometry:
    if shape == "point":
        return positions.point(lines[0][0])
    if shape == "line":
        return shapely.LineString(lines[0]) if len(lines[0]) > 1 else shapely.LineString()
    rings = [line for line in lines if (line[0] == line[-1]).all()]
    if pieces := [shapely.LineString(line) for line in lines if (line[0] != line[-1]).any()]:
        faces, *left_over = shapely.polygonize_full(pieces)
        if not all(it.is_empty for it in left_over):
            raise ValueError("Its ways do not close.")
        rings += map(shapely.get_coordinates, shapely.get_exterior_ring(shapely.get_parts(faces)))
    return positions.nested_rings(rings)


def _what_is_left(lines: list[Array], shape: Shape) -> BaseGeometry | None:
    """A line is broken at each missing node, since a straight piece across the gap would be a road that is not."""
    if shape != "line":
        return None
    is_present = np.pad(~np.isnan(lines[0]).any(axis=1), 1)
    runs = np.flatnonzero(np.diff(is_present)).reshape(-1, 2)
    return positions.combine([shapely.LineString(lines[0][start:end]) for start, end in runs if end - start > 1])


def _columns(features: dict[Element, Tags]) -> tuple[dict[str, list[str | None]], list[str]]:
    """A city has hundreds of tags that few features use. The rarest give way where the table would be too large."""
    uses = Counter(key for tags in features.values() for key in tags)
    most = min(limits.MAX_COLUMNS, limits.MAX_CELLS // len(features)) - 2
    kept = {key for key, _ in uses.most_common(most)}
    columns: dict[str, list[str | None]] = {key: [None] * len(features) for key in uses if key in kept}
    for place, tags in enumerate(features.values()):
        for key in tags.keys() & kept:
            columns[key][place] = tags[key]
    columns["osm_id"], columns["osm_type"] = [str(it[1]) for it in features], [it[0] for it in features]
    if not (dropped := [quoted(key) for key, _ in uses.most_common()[most:]]):
        return columns, []
    return columns, [f"It has too many different tags for one table, so the rarest were not read: {some(dropped, 10)}."]


def _left_aside(reasons: Counter[str], layer_name: str = "") -> list[str]:
    if not reasons:
        return []
    counts = some([f"{count:,} with {one_line(reason)}" for reason, count in reasons.most_common()], 6)
    return [f"Left aside{layer_name and f', as not {layer_name}'}: {reasons.total():,} ({counts})."]
