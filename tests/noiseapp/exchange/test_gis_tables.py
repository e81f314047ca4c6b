"""Tables as layers. Each is typed from a known point or street, which must come back."""

import io

import pytest
import shapely
import xlsxwriter

from noiseapp.exchange.gis import layer_names, open_layer
from tests.noiseapp.exchange.gis_files import (
    STREET,
    assert_is_street,
    geojson,
    geometry,
    imported,
    projected,
    properties,
    refusal,
    road,
    said,
    why_refused,
    written,
    zipped,
)

SCHOOL = "Name,Latitude,Longitude\nSchool,42.125,-93.5\n"
IN_FEET = shapely.LineString(projected(STREET, 2263)).wkt


def workbook(*rows):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        book.add_worksheet("About").write(0, 0, "Schools of the county")
        sheet = book.add_worksheet("Schools")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        SCHOOL,
        "LON,LAT,name\n-93.5,42.125,School",
        "Schools of the county\n\nName;Lat (deg);Long (deg)\nSchool;42,125;-93,500",
        "name\tSITE_LAT\tSITE_LNG\nSchool\t42.125 N\t93.5 W",
        "name|latitude|longitude\nSchool|42°07'30\"N|93°30'W",
        "name,lat,lon\nSchool,42.125,93.5-",
        "Name,Latitude (N),Longitude (W)\nSchool,42.125,93.5",
        "Name,Latitude (°N),Longitude (°W)\nSchool,42.125,-93.5",
        "Name,North latitude,West longitude\nSchool,42 07 30,93 30 00",
        "Name,latitude (degrees_north),longitude (degrees_east)\nSchool,42.125,-93.5",
        "Name,West end lat,West end lon\nSchool,42.125,-93.5",
        zipped({"schools.txt": "Name,Lat,Lon_W\nSchool,42.125,93.5"}),
        "X,Y,name\n-93.5,42.125,School",
        "POINT_X,POINT_Y,name,Latitude,Longitude\n1500000,3400000,School,42.125,-93.5",
        "name,Location\nSchool,POINT Z (-93.5 42.125 7)",
        SCHOOL.encode("utf-16"),
        zipped({"schools.txt": SCHOOL, "codes.csv": "a,b\n1,2"}),
        workbook(["Name", "Latitude", "Longitude"], ["School", 42.125, -93.5]),
        zipped({"schools.xlsx": workbook(["Name", "Latitude", "Longitude"], ["School", 42.125, -93.5])}),
    ],
    ids=range(19),
)
def test_a_point(data):
    [feature] = imported(data.encode() if isinstance(data, str) else data, "receiver").features
    assert (feature["properties"]["name"], feature["geometry"]["coordinates"]) == ("School", [-93.5, 42.125])


def test_a_heading_gives_its_hemisphere_to_cells_that_name_none():
    layer = open_layer(b"Lat (S),Lon (W)\n14.25,170.5\n13.5 N,144.75 E", "a.csv")
    assert shapely.get_coordinates(layer.geometries).tolist() == [[-170.5, -14.25], [144.75, 13.5]]


@pytest.mark.parametrize("zeros", [1, 3])
@pytest.mark.parametrize(
    ("text", "crs"),
    [("Lon,Lat\n-93.5,42", None), ("X,Y\n500000,4650000", "EPSG:26915"), ("X,Y\n987000,212000", "EPSG:2263")],
)
def test_rows_at_zero_are_named_however_few_the_others(text, crs, zeros):
    result = imported((text + "\n0,0" * zeros).encode(), "receiver", crs=crs)
    assert (result.places, result.bad[0].places) == ([0], list(range(1, zeros + 1)))


def test_a_needless_coordinate_system_names_the_columns_that_were_read():
    why = refusal(b"Northing,Easting,Lat,Lon\n4650000,500000,42.002,-93", "receiver", crs="EPSG:26915").message
    assert 'read from "Lon" and "Lat"' in why
    assert "no coordinate system is needed" in why


def test_a_sheet_of_libreoffice(tmp_path):
    data = written(tmp_path / "a.ods", [None], columns={"lat": 42.125, "lon": -93.5})
    assert geometry(imported(data, "receiver")) == shapely.Point(-93.5, 42.125)


def test_lines_as_wkt():
    assert_is_street(imported(f'the_geom,adt,speed_mph\n"{shapely.LineString(STREET)}","20,000",35'.encode()))
    assert_is_street(imported(f'geom,adt,speed_mph\n"SRID=2263;{IN_FEET}",20000,35'.encode()))
    in_feet = f"WKT;adt;speed_mph\n{IN_FEET};20000;35".encode()
    assert refusal(in_feet).field == "crs"
    assert_is_street(imported(in_feet, crs="EPSG:2263"))


def test_a_line_longer_than_a_cell_of_csv_usually_is():
    line = shapely.LineString([(-93 + step / 1e6, 42.123456) for step in range(10_000)])
    assert open_layer(f'WKT,adt\n"{line}",1'.encode(), "a.csv").geometries[0].equals_exact(line, 1e-9)


def test_the_decimal_mark_of_the_file():
    assert properties(imported(b"lat;lon;height_ft\n42,25;-93,5;5,250", "receiver"))["height_ft"] == 5.25
    [point] = open_layer(b'Easting,Northing\n"987,654.5","212,000"', "a.csv").geometries
    assert point == shapely.Point(987_654.5, 212_000)


def test_rows_with_no_place_are_skipped_and_those_with_a_bad_one_are_named():
    data = f"{SCHOOL}Planned,,\nClinic,42.1,\nPark,see map,-93\nHall,42 61 00,-93".encode()
    result = imported(data, "receiver")
    assert (result.skipped[0].places, result.bad[0].places) == ([1], [2, 3, 4])
    assert 'row 4 cannot be read: "Longitude" is "" and "Latitude" is "42.1"' in said(data)


def test_wkt_that_would_crash_geos():
    with_empty_hole = b"WKT;name\nMULTIPOLYGON (((-93 42, -92 42, -92 43, -93 42), EMPTY), EMPTY);Woods"
    assert geometry(imported(with_empty_hole, "vegetation")).area == 0.5
    deep = "GEOMETRYCOLLECTION(" * 100_000 + "POINT(1 1)" + ")" * 100_000
    assert open_layer(f"WKT\nPOINT(1 1)\n{deep}".encode(), "a.csv").unreadable == {1}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,address\nSchool,1 Elm St", "no column that says where each row is. Give it latitude and longitude, x"),
        ("North lat,South lat,East lon,West lon\n43,42,-92,-93", "no column that says where each row is"),
        ("beg_lat,beg_lon,end_lat,end_lon\n42,-93,42,-92", "more than one place in each row"),
        (f"{SCHOOL}Elm, School,42,-93\nHall,42,-93", "Row 3: It has 4 cells"),
    ],
)
def test_tables_that_cannot_be_placed(text, words):
    assert words in why_refused(text.encode())


def test_a_table_beside_a_layer_does_not_displace_it():
    data = zipped({"roads.csv": SCHOOL, "roads.geojson": geojson(road())})
    assert layer_names(data, "a.zip") == ["roads", "roads.csv: roads"]
    assert open_layer(data, "a.zip").shape == "line"
