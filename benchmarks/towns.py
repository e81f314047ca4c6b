"""Made-up towns and the plain program that the map is measured against. Both are in benchmarks/reference."""

import io
import json
import subprocess
import sys
import zipfile
from typing import Any

import numpy as np
import shapely

from benchmarks.reference import baseline
from benchmarks.reference import town as reference_town
from calc_engine.map.geometry import Array
from calc_engine.map.grid import Grid, study_area
from calc_engine.map.result import Survey
from calc_engine.map.scene import merge, read_scene

HEIGHT_FT, CONVERGED_RAYS, QUIETEST_DB = 5, 2880, 45
FEATURES_A_FILE = 400_000


def town(miles: float, seed: int = 1, ground: str = "soft") -> dict[str, Any]:
    written = subprocess.check_output([sys.executable, reference_town.__file__, str(miles), str(seed)])
    return {**json.loads(written), "daynight": {"ground": ground}}


def zipped_layers(document: dict[str, Any]) -> list[tuple[str, bytes]]:
    """Each kind of feature but the receivers, in files that are within the limit on GeoJSON."""
    layers = []
    for kind in sorted({it["properties"]["kind"] for it in document["features"]} - {"receiver"}):
        features = [it for it in document["features"] if it["properties"]["kind"] == kind]
        for start in range(0, len(features), FEATURES_A_FILE):
            layer = {"type": "FeatureCollection", "features": features[start : start + FEATURES_A_FILE]}
            with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr(f"{kind}.geojson", json.dumps(layer))
            layers.append((kind, file.getvalue()))
    return layers


def survey_of(document: dict[str, Any], spacing_ft: float) -> Survey:
    scene = merge([read_scene(document)])
    area = study_area(scene)
    return Survey(scene, area, Grid.over(area, spacing_ft), HEIGHT_FT)


def errors_db(document: dict[str, Any], survey: Survey, levels: Array, count: int) -> tuple[Array, Array]:
    """Ours less the baseline's at outdoor cells picked at random: taken as receivers, and as the grid has them."""
    chosen = np.random.default_rng(0).permutation(np.flatnonzero(~np.isnan(levels)))[:count]
    x, y = (values.ravel()[chosen] for values in np.meshgrid(*survey.grid.centres()))
    receivers = [
        {"properties": {"kind": "receiver", "name": ""}, "geometry": point.__geo_interface__}
        for point in survey.scene.frame.restore(shapely.points(x, y))
    ]
    plain = baseline.Scene(document | {"features": document["features"] + receivers})
    expected = np.array([plain.level(at, HEIGHT_FT, CONVERGED_RAYS) for _, at, _ in plain.receivers[-len(x) :]])
    counts = expected >= QUIETEST_DB
    return (survey.model.at_points(x, y) - expected)[counts], (levels.ravel()[chosen] - expected)[counts]
