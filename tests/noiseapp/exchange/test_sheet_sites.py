"""Rows as site documents. Each expected document is written out by hand."""

import pytest

from calc_engine import InputError
from noiseapp.exchange.sheets.columns import TYPES, columns
from noiseapp.exchange.sheets.headings import match
from noiseapp.exchange.sheets.template import template
from tests.noiseapp.exchange.sheet_files import SOURCES, TYPED, every_type, sites_in, workbook

HEAD = "site,ground,distance_ft,adt,speed_mph"
ROAD = {"type": "road_direct", "distance_ft": 180, "adt": 45000, "speed_mph": 45}


def sources(found):
    assert found.bad == []
    return [source for it in found.sites for source in it.document["sources"]]


def test_every_type_of_source():
    assert {source["type"] for source in SOURCES} == set(TYPES)
    assert sources(sites_in(every_type())) == SOURCES


@pytest.mark.parametrize(("typed", "source"), list(zip(TYPED, SOURCES, strict=True)))
def test_each_type_in_a_table_of_its_own_with_its_type_given_for_all_rows(typed, source):
    cells = {"site": "A", "ground": "soft"} | dict(pair.split("=") for pair in typed.split(","))
    cells.pop("type", None)
    assert sources(sites_in(f"{','.join(cells)}\n{','.join(cells.values())}\n", type=source["type"])) == [source]


def test_no_two_columns_share_a_heading():
    assert all(match(key).column.key == key == match(key.upper()).column.key for key in columns())


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_template_reads_without_remark(extension):
    found = sites_in(template(extension))
    assert (len(found.sites), found.bad, found.warnings) == (2, [], [])


def test_usual_headings_are_read_and_others_reported():
    found = sites_in("Parcel,GROUND,Distance (feet),AADT,Speed Limit,Truck %,Owner\nA,Soft,180,45000,45,6%,Kim\n")
    assert sources(found) == [ROAD | {"heavy_truck_pct": 6}]
    assert 'These columns are not used: "Owner".' in found.warnings
    assert any("three or more axles" in note for note in found.warnings)


def test_metric_columns():
    # By definition a foot is 0.3048 m, and a mile 1.609344 km.
    assert sources(sites_in("site,ground,distance_m,adt,Speed (km/h)\nA,soft,54.864,45000,72.42048\n")) == [ROAD]
    with pytest.raises(InputError, match="names no unit"):
        sites_in("site,ground,distance_m,adt,Speed\nA,soft,54,45000,72\n")


@pytest.mark.parametrize("heading", ["nite_pct", "heavy_truk_pct", "barrier.hight", "trains.0.day", "Truk %"])
def test_a_misspelling_is_an_error(heading):
    with pytest.raises(InputError, match="Did you mean"):
        sites_in(f"{HEAD},{heading}\nA,soft,180,45000,45,5\n")


def test_a_misspelling_can_be_mapped_or_left_out():
    text = f"{HEAD},nite_pct\nA,soft,180,45000,45,5\n"
    assert sources(sites_in(text, {"night_pct": "NITE_PCT"})) == [ROAD | {"night_pct": 5}]
    assert sources(sites_in(text, {"night_pct": ""})) == [ROAD]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("site,distance_ft,adt,speed_mph\nA,180,45000,45\n", "Ground is missing"),
        (f"{HEAD},ADT\nA,soft,180,45000,45,9\n", "could each be"),
    ],
)
def test_faults_of_the_whole_table(text, cause):
    with pytest.raises(InputError, match=cause):
        sites_in(text)


def test_a_value_fills_only_gaps():
    found = sites_in(f"{HEAD}\nA,,180,45000,\nB,,180,45000,0\nB,hard,180,45000,30\n", ground="soft", speed_mph="45")
    assert [it["speed_mph"] for it in sources(found)] == [45, 45, 30]
    assert [it.site.ground for it in found.sites] == ["soft", "hard"]


def test_trucks_as_counts():
    # 2,700 of 45,000 is 6%.
    assert sources(sites_in(f"{HEAD},heavy_trucks\nA,soft,180,45000,45,2700\n")) == [ROAD | {"heavy_truck_pct": 6}]


def test_every_bad_row_is_listed_and_takes_its_site_with_it():
    found = sites_in(
        f"{HEAD},barrier.height_ft\n"
        "A,soft,180,45000,45,\nA,soft,180,lots,450,\n\nA,soft,,45000,45,\n"
        "B,soft,180,45000,45,\nB,hard,180,45000,45,\nC,soft,180,45000,45,10\nD,soft,180,NaN,45,\n"
        "E,soft,180,45000,45,\n,soft,180,45000,45,\n"
    )
    causes = {3: "from 5 to 90", 5: "distance_ft", 7: "soft in row 6", 8: "no such field", 9: "NaN", 11: "site"}
    assert [it.field for it in found.bad] == [f"row {number}" for number in causes]
    assert all(cause in it.message for it, cause in zip(found.bad, causes.values(), strict=True))
    assert ([it.site.name for it in found.sites], found.skipped) == (["E"], 4)
    assert "too low" in found.sites[0].warnings[0]


def test_a_hud_road_without_traffic_is_a_bad_row_and_not_a_silent_road():
    assert "traffic is missing" in sites_in(f"{HEAD},type\nA,soft,180,,45,road_hud\n").bad[0].message


def test_gaps_and_fractions_among_shares_are_reported():
    gaps, fractions = sites_in(f"{HEAD},night_pct\nA,soft,180,45000,45,0.3\nB,soft,180,45000,45,?\n").warnings
    assert ("usual value: 1." in gaps, "fractions" in fractions) == (True, True)


def test_a_site_has_at_most_200_rows():
    assert "limit is 200" in sites_in(HEAD + "\nA,soft,180,45000,45" * 201).bad[0].message


def test_a_merged_site_cell_and_a_number_for_a_name():
    rows = [HEAD.split(","), [12, "soft", 180, 45000, 45], [None, None, 180, 45000, 45]]
    [found] = sites_in(workbook(rows, lambda sheet: sheet.merge_cells("A2:A3"))).sites
    assert found.document == {"name": "12", "ground": "soft", "sources": [ROAD, ROAD]}
