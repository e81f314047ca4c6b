"""Pieces of a line joined end to end, across gaps. Lengths are in feet."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import LineString

from calc_engine.map.geometry import Array

SMALL_GAP_FT = 50  # as digitizing leaves, and little beside the accuracy of any contour
NEAREST_ENDS = 8
LABEL_GAP_SHARE = 0.1  # of the two lines' length
LABEL_GAP_COSINE = 0.7  # it turns from neither line by more than 45°


def join_small_gaps(lines: Sequence[LineString]) -> list[LineString]:
    """A piece that is there twice counts once. A ring comes back closed."""
    distinct = list(dict.fromkeys(shapely.normalize(np.array(lines, object))))
    merged = shapely.line_merge(shapely.MultiLineString([it for it in distinct if not it.is_closed]))
    lines = [*(it for it in distinct if it.is_closed), *shapely.get_parts(merged)]
    rings, pieces = [it for it in lines if it.is_closed], [it for it in lines if not it.is_closed]
    ends, lengths = _ends(pieces), np.repeat([it.length for it in pieces], 2)
    gaps_ft, other = KDTree(ends).query(ends, NEAREST_ENDS)
    one = np.indices(other.shape)[0]
    # The two ends of a short, straight piece are near each other too.
    is_gap = (gaps_ft <= SMALL_GAP_FT) & ((one // 2 != other // 2) | (lengths[one] > 4 * gaps_ft))
    return rings + _joined(pieces, one[is_gap], other[is_gap])


def join_label_gaps(pieces: Sequence[LineString]) -> list[LineString]:
    """Across the gaps that are short beside the lines and lie in their course, as where a label was printed."""
    ends, lengths = _ends(pieces), np.repeat([it.length for it in pieces], 2)
    behind = [it.interpolate(at, normalized=True).coords[0] for it in pieces for at in (0.01, 0.99)]
    onward, gaps = ends - np.reshape(behind, (-1, 2)), ends[None] - ends[:, None]
    gaps_ft = np.linalg.norm(gaps, axis=2)
    is_ahead = (gaps * onward[:, None]).sum(axis=2) > LABEL_GAP_COSINE * gaps_ft * np.hypot(*onward.T)[:, None]
    is_short = gaps_ft < LABEL_GAP_SHARE * (lengths[None] + lengths[:, None])
    return _joined(pieces, *np.nonzero(is_ahead & is_ahead.T & is_short))


def _ends(pieces: Sequence[LineString]) -> Array:
    """Those of piece n are at 2n and 2n + 1."""
    return np.reshape([it.coords[at] for it in pieces for at in (0, -1)], (-1, 2))


def _joined(pieces: Sequence[LineString], one: Array, other: Array) -> list[LineString]:
    """Of these pairs of ends, the nearest are joined first."""
    ends, partner = _ends(pieces), dict[int, int]()
    order = np.argsort(np.hypot(*(ends[one] - ends[other]).T), kind="stable")
    for first, second in zip(one[order].tolist(), other[order].tolist(), strict=True):
        if first != second and first not in partner and second not in partner:
            partner[first], partner[second] = second, first
    lines, done = [], set()
    for start in sorted(range(len(ends)), key=partner.__contains__):  # an open line is walked from a free end
        end, points = start, []
        while end >= 0 and end // 2 not in done:
            done.add(end // 2)
            points.append(shapely.get_coordinates(pieces[end // 2])[:: -1 if end % 2 else 1])
            end = partner.get(end ^ 1, -1)
        if points:
            lines.append(LineString(np.vstack(points + ([points[0][:1]] if end == start else []))))
    return lines
