"""Features of an import that the project's map has already, as when one file is imported twice."""

from collections import Counter
from collections.abc import Set
from itertools import compress

import numpy as np
import shapely
from django.db.models import QuerySet

from calc_engine.common.errors import quoted
from calc_engine.map.features import KINDS
from calc_engine.map.geometry import Array, Frame
from calc_engine.map.scene import some
from noiseapp.exchange import gis
from noiseapp.exchange.fixes import REPLACE_EARLIER, SKIP_DUPLICATES
from noiseapp.exchange.gis.repeats.alongside import find_alongside
from noiseapp.exchange.gis.repeats.duplicates import EFFECTS, MOSTLY, SAME_LINE_FT, shape_keys
from noiseapp.projects.models import Feature, Layer, Project
from noiseapp.storage.staging import batches

DRAWN = 0  # in place of a layer's id, for a feature that has none
_MARGIN_DEG = 1e-4


def check_against_map(project: Project, kind: str, imported: gis.Imported, fixes: Set[str]) -> list[Layer]:
    """Warns of them in `imported`, or takes them out of it. Gives the earlier imports that this one is to replace."""
    if not imported.features:
        return []
    stored = project.features.filter(kind=kind, scenario=None).order_by()
    find = _lines_along if kind in ("road", "rail") else _same_shapes
    new, old, old_layers = find(imported.geometries, stored)
    repeated = Counter(dict(zip(old.tolist(), old_layers.tolist(), strict=True)).values())
    layers = [it for it in project.layers.all() if it.pk in repeated]
    earlier = [it for it in layers if 2 * repeated[it.pk] > it.features.count()]  # most of it is here again
    replaced = earlier if REPLACE_EARLIER in fixes else []
    if replaced:
        text = f"This replaces {_named(replaced)}, with any changes that were made to its features."
        imported.warnings.insert(0, gis.Note(text, []))
    is_repeat = np.isin(np.arange(len(imported.places)), new[~np.isin(old_layers, [it.pk for it in replaced])])
    if not is_repeat.any():
        return replaced
    others = [it for it in layers if it not in replaced]
    text = f"The map has this {KINDS[kind].noun} already{f', from {_named(others)}' if others else ''}."
    places = sorted(set(compress(imported.places, is_repeat)))
    if SKIP_DUPLICATES in fixes:
        imported.skipped.append(gis.Note(text, places))
        imported.keep_only(~is_repeat)
    else:
        offered = (REPLACE_EARLIER, SKIP_DUPLICATES) if earlier and not replaced else (SKIP_DUPLICATES,)
        imported.warnings.insert(0, gis.Note(f"{text}{EFFECTS.get(kind, '')}", places, fixes=offered))
    return replaced


def _named(layers: list[Layer]) -> str:
    return f"the import of {some([quoted(it.name) for it in layers])}"


def _loaded(queries: list[QuerySet[Feature]]) -> tuple[Array, Array, Array]:
    """The features' ids, layers and geometries."""
    rows = [row for query in queries for row in query.values_list("pk", "layer", "wkb")]
    ids, layers = np.array([(pk, layer or DRAWN) for pk, layer, _ in rows], dtype=int).reshape(-1, 2).T
    return ids, layers, shapely.from_wkb(np.array([bytes(row[2]) for row in rows], dtype=object))


def _same_shapes(geometries: Array, stored: QuerySet[Feature]) -> tuple[Array, Array, Array]:
    """For each pair: the new feature's place, and the ids of the stored one and of its layer."""

    wests = np.unique(shapely.bounds(geometries)[:, 0]).tolist() if stored.exists() else []
    ids, layers, shapes = _loaded([stored.filter(west__in=batch) for batch in batches(wests)])
    by_key: dict[bytes, list[int]] = {}
    for at, key in enumerate(shape_keys(shapes)):
        by_key.setdefault(key, []).append(at)
    keys = shape_keys(geometries if by_key else geometries[:0])
    pairs = [(place, at) for place, key in enumerate(keys) for at in by_key.get(key, [])]
    new, old = np.array(pairs, dtype=int).reshape(-1, 2).T
    return new, ids[old], layers[old]


def _lines_along(geometries: Array, stored: QuerySet[Feature]) -> tuple[Array, Array, Array]:
    """As `_same_shapes`, for lines that lie along stored ones, whatever points they were drawn with."""
    west, south, east, north = shapely.total_bounds(geometries) + _MARGIN_DEG * np.array([-1, -1, 1, 1])
    near = stored.filter(west__lte=east, east__gte=west, south__lte=north, north__gte=south)
    ids, layers, shapes = _loaded([near])
    if not len(ids):
        return ids, ids, ids
    frame = Frame.around((west, south, east, north))
    flat = frame.flatten(geometries)
    pairs = find_alongside(flat, frame.flatten(shapes), SAME_LINE_FT, lambda one, other: one >= 0)
    is_along = (pairs.covered_ft(pairs.line >= 0, len(flat)) >= MOSTLY * shapely.length(flat))[pairs.line]
    return pairs.line[is_along], ids[pairs.other[is_along]], layers[pairs.other[is_along]]
