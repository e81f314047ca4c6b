"""The same feature twice, which counts its traffic or its residents twice."""

import numpy as np
import shapely

from calc_engine.map.features import KINDS
from calc_engine.map.geometry import Array
from noiseapp.exchange.gis.notes import Notes

DECIMALS = 6  # of a degree: about 4 inches
MIN_OVERLAP = 0.25  # of a line's length; ramps share less than this with the roads that they join
_EFFECTS = {
    "road": " That doubles the traffic there and adds 3 dB, unless each carries one direction.",
    "rail": " That doubles the trains there and adds 3 dB, unless each carries its own.",
    "building": " That doubles the count of buildings and residents there.",
}


def warn_of_duplicates(geometries: Array, places: Array, kind: str, warnings: Notes) -> None:
    """The later of each pair is named, so that leaving out those named leaves one of each."""
    noun, effect = KINDS[kind].noun, _EFFECTS.get(kind, "")
    rounded = shapely.transform(geometries, lambda points: points.round(DECIMALS) + 0.0)
    first: dict[bytes, int] = {}
    is_copy = np.array(
        [first.setdefault(it, place) != place for place, it in enumerate(shapely.to_wkb(shapely.normalize(rounded)))]
    )
    warnings.add(f"A duplicate: the same {noun} is there twice.{effect}", places[is_copy])
    if kind in ("road", "rail"):
        text = f"A partial duplicate: much of the {noun} is drawn twice.{effect}"
        warnings.add(text, places[(_repeated_share(rounded) > MIN_OVERLAP) & ~is_copy])


def _repeated_share(lines: Array) -> Array:
    """How much of each line is in segments that came before, in either direction."""
    parts, owners = shapely.get_parts(lines, return_index=True)
    coordinates, part = shapely.get_coordinates(parts, return_index=True)
    points = coordinates[:, 0] + 1j * coordinates[:, 1]  # complex numbers sort by x and then by y
    joined = part[:-1] == part[1:]
    ends = np.sort(np.column_stack([points[:-1], points[1:]])[joined], axis=1)
    owner, lengths = owners[part[:-1][joined]], np.abs(ends[:, 1] - ends[:, 0])
    order = np.lexsort((ends[:, 1], ends[:, 0]))
    repeated = order[1:][(ends[order[1:]] == ends[order[:-1]]).all(axis=1)]
    total = np.bincount(owner, lengths, len(lines))
    return np.asarray(np.bincount(owner[repeated], lengths[repeated], len(lines)) / np.where(total > 0, total, 1))
