"""One meaning for a heading in every reader. Expected values are converted by hand from those in each made-up file."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc_engine import InputError
from noiseapp.exchange import gis
from noiseapp.exchange.headings import doubt_about, read_heading
from noiseapp.exchange.measurements.headings import meaning
from noiseapp.exchange.sheets import headings
from tests.noiseapp.exchange.gis_files import BLOCK, feature, geojson, imported, places, properties, road
from tests.noiseapp.exchange.sheet_files import sites_in

SET = {"ground": "soft", "distance_ft": "100"}
OSM = {"@id": "way/1"}


def source(text, fields=None, **values):
    found = sites_in(text, fields, **SET | values)
    assert found.bad == []
    return found.sites[0].document["sources"][0]


def suggested(kind="road", shape=(), **columns):
    data = geojson(feature(*shape, **columns))
    return imported(data, kind, gis.suggest_fields(gis.open_layer(data, "a"), kind))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Truck %", 12), ("Heavy trucks %", 12), ("% Trucks", 12), ("PCT_TRK", 12), ("Heavy truck percent", 12),
     ("HT (%)", 12), ("MU_AADT", 2400),
     ("Trucks, % of AADT", 12), ("Truck AADT", 2400), ("AADT_COMBINATION", 2400), ("AADT_COMBI", 2400),
     ("Heavy trucks per day", 2400), ("Daily trucks", 2400)],
)  # fmt: skip
def test_trucks_are_the_same_share_in_a_spreadsheet_and_in_a_layer(heading, cell):
    assert source(f'site,AADT,Speed,"{heading}"\nA,20000,50,{cell}\n')["heavy_truck_pct"] == 12
    assert properties(suggested(AADT=20000, Speed=50, **{heading: cell}))["mix_pct"]["heavy_truck"] == 12


@pytest.mark.parametrize("heading", ["Speed (km/hr)", "speed_kmh", "SpeedKPH", "Speed, km per hour", "SPEED KM/H"])
def test_a_unit_is_read_by_all_three(heading):
    mph = pytest.approx(37.2823, abs=1e-4)
    assert source(f'site,AADT,"{heading}"\nA,20000,60\n')["speed_mph"] == mph
    assert properties(suggested(AADT=20000, **{heading: 60}))["speed_mph"] == mph
    assert 60 * meaning(heading).factor == mph


@pytest.mark.parametrize(("heading", "cell"), [("Distance (yd)", 176), ("distance_mi", 0.1), ("Dist km", 0.1609344)])
def test_rarer_units(heading, cell):
    assert source(f"site,adt,speed_mph,{heading}\nA,9000,50,{cell}\n")["distance_ft"] == pytest.approx(528)


def test_a_chosen_column_is_read_in_the_unit_of_its_heading():
    found = source("site,adt,speed_mph,Setback (m)\nA,9000,50,30.48\n", {"distance_ft": "Setback (m)"})
    assert found["distance_ft"] == 100


@pytest.mark.parametrize("heading", ["AHEAD_PEAK_HOUR", "Volume (veh/h)", "DHV", "PM Peak", "AM_VOL", "AMPKVOL", "vph"])
def test_an_hourly_count_is_never_suggested_and_is_doubted_if_chosen(heading):
    layer = gis.open_layer(geojson(feature(**{heading: 4000})), "a")
    assert (gis.suggest_fields(layer, "road"), headings.match(heading)) == ({}, None)
    found = sites_in(f"site,{heading}\nA,4000\n", {"adt": heading}, speed_mph="50", **SET)
    in_layer = gis.convert(layer, gis.Choices("road", {"adt": heading}, {"speed_mph": "50"}))
    assert all("is hourly" in it for it in (found.warnings[0], found.sites[0].notes[0], in_layer.warnings[0].text))


@pytest.mark.parametrize("heading", ["AHEAD_AADT", "BACK_PEAK_MADT", "24 hour volume", "ADT (veh/day)", "Count"])
def test_a_daily_count_is_not_doubted(heading):
    assert doubt_about(heading, "adt", []) is None


@pytest.mark.parametrize(
    ("heading", "key", "words"),
    [("trainsperweek", "trains_per_day", "8 dB too high"), ("Truck %", "heavy_trucks", "is a share"),
     ("TRUCK_AADT", "heavy_truck_pct", "is a count"), ("AADT_YEAR", "adt", "is a year"),
     ("Truck AADT", "adt", "trucks alone"), ("PCT_PEAK_COMBINATION", "heavy_truck_pct", "peak hour")],
)  # fmt: skip
def test_other_wrong_columns_are_doubted(heading, key, words):
    assert words in doubt_about(heading, key, [])


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("truck", 1), ("Track", 2), ("Type", "Arterial"), ("Surface", "PCC"), ("Day", "Tue"), ("Level", 3), ("Cars", 90),
     ("Rack", 4), ("Grade", "B"), ("MaxTtSpd", 79), ("Origin", "Survey"), ("Trucks per hour", 40)],
)  # fmt: skip
def test_a_column_that_no_row_needs_is_left_alone(heading, cell):
    found = sites_in(f"site,adt,speed_mph,{heading}\nA,9000,50,{cell}\n", **SET)
    assert found.sites[0].document["sources"] == [source("site,adt,speed_mph\nA,9000,50\n")]
    assert f'These columns are not used: "{heading}".' in found.warnings


def test_a_misspelt_type_or_heading_of_types_is_still_an_error():
    assert "cannot be" in sites_in("site,adt,speed_mph,type\nA,9000,50,railway\n", **SET).bad[0].message
    with pytest.raises(InputError, match='Did you mean "type"'):
        sites_in("site,adt,speed_mph,tpye\nA,9000,50,road_hud\n", **SET)


HPMS = {"aadt": 40000, "aadt_single_unit": 2000, "aadt_combination": 4000, "speed_limit": 65, "through_lanes": 4,
        "future_aadt": 52000, "pct_dh_combination": 1.1, "lane_width": 12, "data_year": 2025}  # fmt: skip


def test_hpms_in_a_spreadsheet_and_in_a_layer():
    text = f"site,{','.join(HPMS)}\nA,{','.join(map(str, HPMS.values()))}\n"
    for found in source(text, type="road_hud"), properties(suggested(**HPMS)):
        assert (found["adt"], found["speed_mph"]) == (40000, 65)
        assert found["mix_pct"] == {"auto": 85, "medium_truck": 5, "heavy_truck": 10}


def test_trucks_given_both_ways_and_as_two_shares():
    assert source("site,AADT,Speed,Truck AADT,Truck %\nA,20000,50,2400,12\n")["heavy_truck_pct"] == 12
    found = source("site,AADT,Speed,Medium trucks %,Heavy trucks %\nA,20000,50,4,6\n", type="road_hud")
    assert found["mix_pct"] == {"auto": 90, "medium_truck": 4, "heavy_truck": 6}


@pytest.mark.parametrize(
    "columns",
    [{"AM_VOL": 1, "PM_VOL": 1, "DAY_VOL": 2}, {"AB_AADT": 1, "BA_AADT": 1, "TOT_AADT": 2}, {"AADT19": 1, "AADT23": 2}],
)
def test_the_whole_day_s_latest_count_of_both_directions_is_suggested(columns):
    assert properties(suggested(Speed=50, **columns))["adt"] == 2


def test_what_a_guess_leaves_out_is_warned_of():
    assert "3 dB too low" in suggested(Speed=50, AADT_NB=9, AADT_SB=9).warnings[0].text
    assert "a count or a share" in suggested(Speed=50, AADT=9000, Trucks=900).warnings[0].text
    assert "a count or a share" in sites_in("site,adt,speed_mph,Trucks\nA,9000,50,900\n", **SET).sites[0].notes[0]
    assert properties(suggested(Speed=50, AADT_CUR=9000, TRK_AADT_P=20))["mix_pct"]["heavy_truck"] == 20


def test_a_row_of_hpms_without_its_combination_trucks_takes_the_usual_share():
    found = sites_in("site,aadt,speed_mph,AADT_SINGLE_UNIT,AADT_COMBINATION\nA,9000,50,600,\n", **SET)
    assert (found.bad, "Roads with no heavy_truck_pct" in found.warnings[-1]) == ([], True)


def test_an_agency_s_maxspeed_is_not_openstreetmap_s():
    assert properties(suggested(HIGHWAY="US 30", AADT=9000, MAXSPEED=55))["speed_mph"] == 55


@pytest.mark.parametrize("label", ["65-70", "65 to 70 DNL", "DNL 65–69.9 dB", "65+", "> 65 dB", "65 dB and above"])
def test_a_contour_s_band_has_its_lowest_level(label):
    assert properties(imported(geojson(feature([BLOCK], "Polygon", ldn=label)), "airport_contour"))["ldn"] == 65


def test_of_several_years_the_latest_that_is_no_forecast_is_suggested():
    assert properties(suggested(AADT_2019=1, AADT_2023=2, AADT_2095=3, Speed=50))["adt"] == 2


@pytest.mark.parametrize(
    ("day", "night"),
    [("DayThru", "NghtThru"), ("totaldaylightthrutrains", "totalnighttimethrutrains"),
     ("Day Thru Trains (6 AM to 6 PM)", "Night Thru Trains (6 PM to 6 AM)")],
)  # fmt: skip
def test_fra_hours_become_those_of_ldn(day, night):
    # 8 of FRA's 12 night hours and 1 of its 12 day hours are in Ldn's night: 9 × 8/12 + 20/12 = 7.667.
    text = f"site,{day},{night},MaxTtSpd,AADT\nA,20,9,79,19800\n"
    in_table = source(text, type="rail", **{"trains.locomotives": "2", "trains.cars": "50"})
    in_layer = properties(suggested("rail", **{day: 20, night: 9, "MaxTtSpd": 79, "locomotives": 2, "cars": 50}))
    expected = {"day": 21.333, "night": 7.667, "speed_mph": 79, "locomotives": 2, "cars": 50}
    assert in_table["trains"] == in_layer["trains"] == [pytest.approx(expected, abs=1e-3)]
    by_hud = source(text, type="rail_hud")
    assert (by_hud["trains_per_day"], by_hud["night_pct"]) == pytest.approx((29, 26.437), abs=1e-3)


def test_trains_that_are_not_fra_s_keep_their_hours():
    found = source("site,Day trains,Night trains\nA,20,9\n", type="rail_hud")
    assert found["night_pct"] == pytest.approx(100 * 9 / 29)


def test_trains_that_fra_counts_elsewhere_are_warned_of_at_their_site():
    text = "site,DayThru,NghtThru,TotalSwt\nA,20,9,8\nB,20,9,0\nC,0,0,0\n"
    a, b, c = (" ".join(it.notes) for it in sites_in(text, type="rail_hud", **SET).sites)
    assert ("switching" in a, b, "no through trains" in c) == (True, "", True)
    assert "twelve hours" in sites_in(text, {"trains_per_day": "DayThru"}, type="rail_hud", **SET).sites[1].notes[0]


@pytest.mark.parametrize(
    ("tags", "height_ft"),
    [({"height": "15.24"}, 50), ({"height": "15,24"}, 50), ({"height": "50'"}, 50), ({"height": "15.24 m"}, 50),
     ({"building:levels": "4"}, 40), ({"height": "tall", "building:levels": "4;5"}, 40)],
)  # fmt: skip
def test_openstreetmap_heights(tags, height_ft):
    result = imported(geojson(feature([BLOCK], "Polygon", **OSM | tags)), "building")
    assert properties(result)["height_ft"] == height_ft


def test_a_height_that_is_not_openstreetmap_s_stays_in_feet():
    assert properties(suggested("building", ([BLOCK], "Polygon"), height=30))["height_ft"] == 30


@pytest.mark.parametrize(("maxspeed", "mph"), [("35 mph", 35), ("35 mph;45 mph", 45), ("80.4672", 50), ("signals", 25)])
def test_openstreetmap_speeds(maxspeed, mph):
    data = geojson(feature(maxspeed=maxspeed, lanes="two", surface="sett", **OSM))
    found = properties(imported(data, values={"adt": "9000", "speed_mph": "25"}))
    assert (found["speed_mph"], found["width_ft"], found["surface"]) == (mph, 24, "rough")


def test_a_bare_speed_of_openstreetmap_is_warned_of():
    data = geojson(feature(maxspeed="35 mph", **OSM), feature(BLOCK, maxspeed="35", **OSM))
    assert places(imported(data, values={"adt": "9000"}).warnings, "meant as mph") == [1]


def test_hpms_structures_and_unbuilt_roads_are_warned_of():
    rows = [{"structure_type": 2}, {"structure_type": 1}, {"facility_type": 7}, {"facility_type": 2}]
    found = imported(geojson(*(road([[-74, 40 + n / 50], [-73.9, 40 + n / 50]], **it) for n, it in enumerate(rows))))
    assert [places(found.warnings, word) for word in ("tunnel", "bridge", "not built")] == [[0], [1], [2]]


WORDS = "truck trucks % aadt peak hour speed km/h m ft night day height 2021 _ . ( ) 0 site trains é 速 per of"


@given(st.one_of(st.text(max_size=30), st.lists(st.sampled_from(WORDS.split()), max_size=6).map(" ".join)))
def test_any_heading_is_read_without_error_and_alike_in_capitals(text):
    for read in headings.match, headings.meant, meaning, lambda it: doubt_about(it, "adt", [it]):
        read(text)
    if text.isascii() and text.islower():
        assert read_heading(text) == read_heading(text.upper())
