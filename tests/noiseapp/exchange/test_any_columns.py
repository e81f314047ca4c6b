"""Whatever columns and values a table or a layer has, it ends in a result or an InputError. Seeded."""

import contextlib
import csv
import io
import random

import pytest
import shapely

from calc_engine import InputError
from calc_engine.map.features import KINDS
from noiseapp.exchange import gis
from noiseapp.exchange.fixes import FIXES
from noiseapp.exchange.sheets.results import result_of
from noiseapp.exchange.sheets.sites import open_table, read_sites
from tests.noiseapp.exchange.gis_files import imported
from tests.noiseapp.maps.places import collection, geojson

HEADINGS = [
    "Road", "Name", "Route", "Direction", "Year", "Count date", "AADT", "AADT", "Truck %", "Truck AADT", "Speed (km/h)",
    "AADT_SINGLE_UNIT", "Medium trucks %", "DayThru", "NghtThru", "TotalSwt", "MaxTtSpd", "type", "surface", "oneway",
    "osm_id", "maxspeed", "height", "building:levels", "lanes", "highway", "facility_type", "structure_type", "bridge",
    "assumed", "mix_pct", "trains", "autos", "night_pct", "Distance (mi)", "Truck fraction", "PEAK_HOUR", "",
]  # fmt: skip
USUAL = [2, 6, 30, 2019, 2021, 9000, 9000, "", "yes"]
ODD = [
    0,
    -1,
    1e300,
    1.6e12,
    "N",
    "S",
    "I-5 NB",
    "rail",
    "rail_hud",
    "road_hud",
    "35 mph;x",
    "1,5",
    "²",
    ";",
    True,
    None,
]


def rows_of(chance, odd=ODD):
    headings, usual = chance.sample(HEADINGS, chance.randint(1, 7)), {it: chance.choice(USUAL) for it in HEADINGS}
    return [
        {it: usual[it] if chance.random() < 0.7 else chance.choice(USUAL + odd) for it in headings}
        for _ in range(chance.randint(1, 5))
    ]


def fixes_of(chance):
    return frozenset(chance.sample(list(FIXES), chance.randint(0, 2)))


def try_table(chance):
    rows, text = [{"site": chance.choice("AAB")} | row for row in rows_of(chance)], io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    values = {"ground": "soft", "distance_ft": "100", "speed_mph": "40", "adt": "500", "trains_per_day": "5"}
    values |= {"type": chance.choice(["road_direct", "road_hud", "rail_hud"])}
    found = read_sites(open_table(text.getvalue().encode()), {}, values, fixes=fixes_of(chance))
    return [result_of(it.site) for it in found.sites]


def try_layer(chance):
    kind = chance.choice(["road", "road", "rail", "building"])
    shapes = [shapely.box(0, y, 90, y + 40) for y in (0, 0, 80)]
    if KINDS[kind].shape == "line":
        shapes = [shapely.LineString([(0, y), (length, y)]) for y in (0, 0, 3, 60) for length in (0.5, 900)]
    rows = rows_of(chance, [*ODD, [1], {"a": 1}, float("nan")])
    data = collection(
        *({"geometry": geojson(chance.choice(shapes)), "properties": it, "type": "Feature"} for it in rows)
    )
    values = {it.key: "20" for it in gis.targets(kind) if it.required}
    fields = gis.suggest_fields(gis.open_layer(data, "a"), kind)
    return imported(data, kind, fields, values, fixes=fixes_of(chance)).features


@pytest.mark.parametrize("attempt", [try_table, try_layer])
def test_a_result_or_a_refusal(attempt):
    results = 0
    for seed in range(150):
        with contextlib.suppress(InputError):
            results += bool(attempt(random.Random(seed)))
    assert results > 50
