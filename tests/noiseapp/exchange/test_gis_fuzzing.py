"""A damaged file ends in a result or an InputError, and in nothing else. FUZZ_ROUNDS sets how many are tried."""

import os
from contextlib import suppress
from random import Random

from calc_engine import InputError
from calc_engine.document.reading import parse_json
from calc_engine.map.scene import merge, read_scene
from noiseapp.exchange import gis
from tests.noiseapp.exchange.gis_files import zipped
from tests.noiseapp.exchange.mutations import mutated, originals

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "25"))
FILLS = {"adt": "9000", "speed_mph": "30", "height_ft": "20", "day": "2", "night": "1", "locomotives": "1", "cars": "9"}


def import_a_layer(data, random):
    """Whatever is imported must be a scene, and what is said of it must be text that can be stored."""
    layer = gis.open_layer(data, "upload", random.choice(gis.layer_names(data, "upload")))
    kind = gis.suggest_kind(layer) or "road"
    kind = random.choice([kind, kind, "building", "barrier"])
    values = {target.key: FILLS.get(target.key, "65") for target in gis.targets(kind) if target.required}
    imported = gis.convert(layer, gis.Choices(kind, gis.own_fields(layer, kind), values, skip_bad=True))
    " ".join([layer.name, *layer.columns, *imported.summary()]).encode()
    try:
        return read_scene({"features": imported.features})
    except InputError as error:
        raise AssertionError(f"What was imported is not a scene: {error}") from None


def read_as_scene(data, _):
    return merge([read_scene(parse_json(data))], "soft")


def test_damaged_files(tmp_path):
    files = originals(tmp_path)
    cases = [*((name, import_a_layer) for name in files), ("geojson", read_as_scene)]
    for name, read in cases:
        for seed in range(ROUNDS):
            try:
                with suppress(InputError):
                    read(mutated(files[name], random := Random(f"{name} {seed}")), random)
            except Exception as error:
                error.add_note(f"{read.__name__} of {name}, with the seed {seed}")
                raise


def test_the_files_are_read_before_they_are_damaged(tmp_path):
    files = originals(tmp_path)
    assert len(read_as_scene(files["geojson"], None).features) == 5
    for name, original in files.items():
        data = zipped(original) if isinstance(original, dict) else original
        assert all(gis.open_layer(data, name, layer).shape for layer in gis.layer_names(data, name))
