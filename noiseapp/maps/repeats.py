"""Features of an import that the project's map has already, as when one file is imported twice."""

from collections import Counter
from collections.abc import Set
from itertools import compress
from typing import NamedTuple

import numpy as np
import shapely
from django.db.models import QuerySet

from calc_engine.common.errors import quoted
from calc_engine.map.features import KINDS
from calc_engine.map.geometry import Array, Frame
from calc_engine.map.scene import some
from noiseapp.exchange import gis
from noiseapp.exchange.fixes import REPLACE_EARLIER, SKIP_DUPLICATES
from noiseapp.exchange.gis.repeats.alongside import SAME_LINE_FT, find_alongside, lies_wholly_along
from noiseapp.exchange.gis.repeats.duplicates import EFFECTS, shape_keys
from noiseapp.projects.models import Feature, Layer, Project
from noiseapp.storage.staging import batches

DRAWN = 0  # in place of a layer's id, for a feature that has none
_MARGIN_DEG = 1e-4


class Matches(NamedTuple):
    """Pairs of a new feature's place, and the ids of a stored feature and of its layer.

    `may_skip` has a value for each new feature: whether the map would lack nothing without it.
    """

    new: Array
    old: Array
    layers: Array
    may_skip: Array


def check_against_map(project: Project, kind: str, imported: gis.Imported, fixes: Set[str]) -> list[Layer]:
    """Warns of them in `imported`, or takes them out of it. Gives the earlier imports that this one is to replace."""
    if not imported.features:
        return []
    stored = project.features.filter(kind=kind, scenario=None).order_by()
    found = (_lines_along if kind in ("road", "rail") else _same_shapes)(imported, stored)
    repeated = Counter(dict(zip(found.old.tolist(), found.layers.tolist(), strict=True)).values())
    others = {it: it.features.count() - repeated[it.pk] for it in project.layers.all() if it.pk in repeated}
    earlier = [it for it, count in others.items() if count < repeated[it.pk]]  # most of it is here again
    replaced = earlier if REPLACE_EARLIER in fixes else []
    if replaced:
        lost = sum(others[it] for it in replaced)
        more = f" Its features that this file lacks go too: {lost:,}." if lost else ""
        text = f"This replaces {_named(replaced)}, with any changes that were made to its features.{more}"
        imported.warnings.insert(0, gis.Note(text, []))
    remaining = found.new[~np.isin(found.layers, [it.pk for it in replaced])]
    is_repeat = np.isin(np.arange(len(imported.places)), remaining)
    is_skipped = is_repeat & found.may_skip & (SKIP_DUPLICATES in fixes)
    origin = [it for it in others if it not in replaced]
    text = f"The map has this {KINDS[kind].noun} already{f', from {_named(origin)}' if origin else ''}."
    if warned := sorted(set(compress(imported.places, is_repeat & ~is_skipped))):
        offered = [REPLACE_EARLIER] if earlier and not replaced else []
        offered += [SKIP_DUPLICATES] if (is_repeat & found.may_skip & ~is_skipped).any() else []
        imported.warnings.insert(0, gis.Note(f"{text}{EFFECTS.get(kind, '')}", warned, fixes=tuple(offered)))
    if is_skipped.any():
        imported.skipped.append(gis.Note(text, sorted(set(compress(imported.places, is_skipped)))))
        imported.keep_only(~is_skipped)
    return replaced


def _named(layers: list[Layer]) -> str:
    return f"the import of {some([quoted(it.name) for it in layers])}"


def _loaded(queries: list[QuerySet[Feature]]) -> tuple[Array, Array, Array, Array]:
    """The features' ids, layers and geometries, and the traffic of those that are roads."""
    rows = [row for query in queries for row in query.values_list("pk", "layer", "wkb", "roadway__adt")]
    ids, layers = np.array([(row[0], row[1] or DRAWN) for row in rows], dtype=int).reshape(-1, 2).T
    shapes = shapely.from_wkb(np.array([bytes(row[2]) for row in rows], dtype=object))
    return ids, layers, shapes, np.array([row[3] or 0 for row in rows])


def _same_shapes(imported: gis.Imported, stored: QuerySet[Feature]) -> Matches:
    geometries = imported.geometries
    wests = np.unique(shapely.bounds(geometries)[:, 0]).tolist() if stored.exists() else []
    ids, layers, shapes, _ = _loaded([stored.filter(west__in=batch) for batch in batches(wests)])
    by_key: dict[bytes, list[int]] = {}
    for at, key in enumerate(shape_keys(shapes)):
        by_key.setdefault(key, []).append(at)
    keys = shape_keys(geometries if by_key else geometries[:0])
    pairs = [(place, at) for place, key in enumerate(keys) for at in by_key.get(key, [])]
    new, old = np.array(pairs, dtype=int).reshape(-1, 2).T
    return Matches(new, ids[old], layers[old], np.ones(len(geometries), dtype=bool))


def _lines_along(imported: gis.Imported, stored: QuerySet[Feature]) -> Matches:
    """Whatever points they were drawn with. One that goes further, or has far more traffic, may not be skipped."""
    west, south, east, north = shapely.total_bounds(imported.geometries) + _MARGIN_DEG * np.array([-1, -1, 1, 1])
    near = stored.filter(west__lte=east, east__gte=west, south__lte=north, north__gte=south)
    ids, layers, shapes, old_adt = _loaded([near])
    if not len(ids):
        return Matches(ids, ids, ids, np.zeros(len(imported.features), dtype=bool))
    frame = Frame.around((west, south, east, north))
    lines, others = frame.flatten(imported.geometries), frame.flatten(shapes)
    pairs = find_alongside(lines, others, SAME_LINE_FT, lambda one, other: one >= 0)
    is_along = pairs.is_mostly_covered(lines)
    adt = np.array([it["properties"].get("adt", 0) for it in imported.features])
    may_skip = lies_wholly_along(lines, others, is_along, SAME_LINE_FT, lambda new, old: adt[new] <= 2 * old_adt[old])
    old = pairs.other[is_along[pairs.line]]
    return Matches(pairs.line[is_along[pairs.line]], ids[old], layers[old], may_skip)
