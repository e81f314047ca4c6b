"""The same feature twice, which counts its traffic or its residents twice."""

from collections.abc import Hashable, Iterable, Sequence, Set

import numpy as np
import shapely

from calc_engine.map.features import KINDS
from calc_engine.map.geometry import Array
from noiseapp.exchange.fixes import SKIP_DUPLICATES
from noiseapp.exchange.gis.notes import ImportLog

DECIMALS = 6  # of a degree: about 4 inches
MIN_OVERLAP = 0.25  # of a line's length; ramps share less than this with the roads that they join
EFFECTS = {
    "road": " That doubles the traffic there and adds 3 dB, unless each carries one direction.",
    "rail": " That doubles the trains there and adds 3 dB, unless each carries its own.",
    "building": " That doubles the count of buildings and residents there.",
}


def _rounded(geometries: Array) -> Array:
    return np.asarray(shapely.transform(geometries, lambda points: points.round(DECIMALS) + 0.0))


def shape_keys(geometries: Array) -> Array:
    """Equal for geometries that are the same, whichever way they were drawn."""
    return _keys_of(_rounded(geometries))


def _keys_of(rounded: Array) -> Array:
    return np.asarray(shapely.to_wkb(shapely.normalize(rounded)))


def check_duplicates(
    geometries: Array, places: Array, kind: str, fixes: Set[str], log: ImportLog, traits: Sequence[Hashable]
) -> Array:
    """A mask of those to leave out. The later of each pair is named, so that leaving those out leaves one of each.

    The fix is only for a copy that also has the same `traits`, such as its count and its direction.
    """
    noun, effect, rounded = KINDS[kind].noun, EFFECTS.get(kind, ""), _rounded(geometries)
    shapes = _keys_of(rounded)
    is_copy, is_exact = _is_repeat(shapes), _is_repeat(zip(shapes, traits, strict=True))
    text = f"A duplicate: the same {noun} is there twice."
    is_dropped = is_exact & (SKIP_DUPLICATES in fixes)
    log.skipped.add(text, places[is_dropped])
    log.warnings.add(f"{text}{effect}", places[is_exact & ~is_dropped], fixes=(SKIP_DUPLICATES,))
    text = f"A duplicate of another {noun}'s shape, with other values. Both are kept: check which is right."
    log.warnings.add(
        f"{text}{' Their traffic is added.' if kind in ('road', 'rail') else ''}", places[is_copy & ~is_exact]
    )
    if kind in ("road", "rail"):
        text = f"A partial duplicate: much of the {noun} is drawn twice.{effect}"
        log.warnings.add(text, places[(_repeated_share(rounded) > MIN_OVERLAP) & ~is_copy])
    return np.asarray(is_dropped)


def _is_repeat(keys: Iterable[Hashable]) -> Array:
    first: dict[Hashable, int] = {}
    return np.array([first.setdefault(key, at) != at for at, key in enumerate(keys)], dtype=bool)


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
