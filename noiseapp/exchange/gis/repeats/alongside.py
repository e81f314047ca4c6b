"""Which lines run alongside which others, and how far apart. It is how one road drawn twice is found."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely

from calc_engine.map.geometry import Array

SAME_LINE_FT, _MOSTLY = 10, 0.8  # a line that is this near to another for this share of its length is the same road
_SAMPLE_EVERY_FT, _MOST_SAMPLES = 150, 8  # on each part of a line
_MIN_COSINE = 0.94  # within 20° of parallel
_TANGENT_FT, _CHECK_EVERY_FT = 10, 100
_SAMPLES_AT_ONCE = 20_000


@dataclass(frozen=True)
class Alongside:
    """Each pair is a sample point of a `line`, and an `other` line that passes beside it. Both are places, from 0."""

    line: Array
    other: Array
    apart_ft: Array
    is_opposed: Array  # drawn in opposite directions
    sample: Array
    sample_lines: Array
    sample_lengths_ft: Array

    def covered_ft(self, pairs: Array, count: int) -> Array:
        """For each of the `count` lines, the length along which it has one of the pairs that this mask picks."""
        samples = np.unique(self.sample[pairs])
        return np.bincount(self.sample_lines[samples], self.sample_lengths_ft[samples], count)

    def is_mostly_covered(self, lines: Array) -> Array:
        return np.asarray(self.covered_ft(self.line >= 0, len(lines)) >= _MOSTLY * shapely.length(lines))


def find_alongside(
    lines: Array, others: Array | None, reach_ft: float, may_pair: Callable[[Array, Array], Array]
) -> Alongside:
    """Lines are in feet. Without `others` they are paired among themselves, and so are the parts of one line.

    `may_pair` takes the places of lines and of others, and rules pairs out before they are measured.
    """
    parts, owners = shapely.get_parts(lines, return_index=True)
    other_parts, other_owners = (parts, owners) if others is None else shapely.get_parts(others, return_index=True)
    lengths = shapely.length(parts)
    counts = np.clip(np.ceil(lengths / _SAMPLE_EVERY_FT), 1, _MOST_SAMPLES).astype(int)
    part = np.repeat(np.arange(len(parts)), counts)
    steps_ft = (lengths / counts)[part]
    along_ft = (np.arange(len(part)) - (np.cumsum(counts) - counts)[part] + 0.5) * steps_ft
    tree, found = shapely.STRtree(other_parts), [np.empty((4, 0))]
    for start in range(0, len(part), _SAMPLES_AT_ONCE):
        batch = slice(start, start + _SAMPLES_AT_ONCE)
        points = shapely.line_interpolate_point(parts[part[batch]], along_ft[batch])
        x, y = shapely.get_coordinates(points).T
        point, near = tree.query(shapely.box(x - reach_ft, y - reach_ft, x + reach_ft, y + reach_ft))
        own = part[batch][point]
        kept = may_pair(owners[own], other_owners[near]) & ((own != near) | (others is not None))
        point, near, own = point[kept], near[kept], own[kept]
        other_along_ft = shapely.line_locate_point(other_parts[near], points[point])
        apart_ft = shapely.distance(other_parts[near], points[point])
        other_end_ft = shapely.length(other_parts[near]) - 1e-6
        is_beside = (other_along_ft > 0) & (other_along_ft < other_end_ft)  # not past an end
        kept = is_beside & (apart_ft <= reach_ft)
        point, near, own = point[kept], near[kept], own[kept]
        ours, theirs = _heading(parts[own], along_ft[batch][point]), _heading(other_parts[near], other_along_ft[kept])
        cosine = (ours * theirs).sum(axis=1)
        found.append(np.array([start + point, near, apart_ft[kept], cosine])[:, np.abs(cosine) >= _MIN_COSINE])
    samples, nears, aparts_ft, cosines = np.concatenate(found, axis=1)
    samples = samples.astype(int)
    line, other = owners[part[samples]], other_owners[nears.astype(int)]
    return Alongside(line, other, aparts_ft, cosines < 0, samples, owners[part], steps_ft)


def lies_wholly_along(
    lines: Array, others: Array, is_candidate: Array, reach_ft: float, may_pair: Callable[[Array, Array], Array]
) -> Array:
    """A mask of the candidates that have one of `others` near them from end to end, so that they can be left out."""
    candidates = np.flatnonzero(is_candidate)
    points, owner = shapely.get_coordinates(shapely.segmentize(lines[candidates], _CHECK_EVERY_FT), return_index=True)
    point, other = shapely.STRtree(others).query(shapely.points(points), "dwithin", distance=reach_ft)
    is_alone = ~np.isin(np.arange(len(points)), point[may_pair(candidates[owner[point]], other)])
    return np.isin(np.arange(len(lines)), np.setdiff1d(candidates, candidates[owner[is_alone]]))


def _heading(lines: Array, along_ft: Array) -> Array:
    """A unit vector for each line, at that distance along it."""
    before, after = (
        shapely.get_coordinates(shapely.line_interpolate_point(lines, np.maximum(along_ft + step, 0)))
        for step in (-_TANGENT_FT, _TANGENT_FT)
    )
    return np.asarray((after - before) / np.maximum(np.hypot(*(after - before).T), 1e-9)[:, None])
