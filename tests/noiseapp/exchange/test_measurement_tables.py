"""Expected values are those typed into each made-up table, converted by hand."""

import io

import openpyxl
import pytest

from calc_engine.calibration.measurement import Measurement
from calc_engine.common.errors import InputError
from noiseapp.exchange.measurements import read_measurements, template

HEAD = "Site,L10 (dBA),Distance (ft),Lanes,Ground,Cars,Trucks,Minutes,Speed (mph)"
ROW = "A,71.5,100,4,Soft,250,20,10,50"
EXPECTED = Measurement(
    location="A", descriptor="l10", measured_db=71.5, near_lane_ft=100, lanes=4, ground="soft", autos=250, trucks=20,
    minutes=10, auto_speed_mph=50,
)  # fmt: skip


def read(*lines):
    return read_measurements("\n".join(lines).encode())


@pytest.mark.parametrize(
    "lines",
    [
        (HEAD, ROW),
        ("Survey of May", "", HEAD, ROW),
        (",".join(Measurement.model_fields), "A,l10,71.5,100,4,soft,250,20,,10,50,,,"),
        (
            "Location;LA10;Distance to near lane [m];No. of lanes;Ground;Autos;Heavy trucks;Duration (s);Speed km/h",
            "A;71,5;30,48;4;grass;250;20;600;80,4672",
        ),
        (HEAD.replace("Cars,Trucks", "Cars/hr,Trucks per hour"), ROW.replace("250,20", "1500,120")),
        (HEAD, "A,71.5 dBA,30.48 m,4,soft,250,20,10 min,50 mph"),
    ],
)
def test_usual_tables(lines):
    assert read(*lines)[0] == [EXPECTED]


def test_each_level_in_a_row_is_a_measurement():
    found, notes = read(f"{HEAD},Leq,Wind", f"{ROW},68,calm")
    assert [(it.descriptor, it.measured_db) for it in found] == [("l10", 71.5), ("leq", 68)]
    assert notes == ['These columns were not read: "Wind".']


def test_what_is_taken_for_granted_is_noted():
    notes = " ".join(read("Site,L10,Distance,Lanes,Ground,Cars,Trucks,Speed", "A,70,100,2,hard,900,20,40")[1])
    assert all(words in notes for words in ("in feet", "in mph", "of one hour"))


def test_every_bad_row_is_named():
    with pytest.raises(InputError) as caught:
        read(HEAD, ROW.replace("71.5", "715"), ROW, ROW.replace("Soft", "sand"), ROW.replace(",20,", ",,"), f"{ROW},1")
    assert [it.field for it in caught.value.problems] == ["row 2", "row 4", "row 5", "row 6"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Distance (ft)", "Distance to centerline", "needs a column"),
        ("Trucks", "Trucks (%)", "needs a column"),
        ("L10 (dBA)", "Level", "a level headed"),
        ("L10 (dBA)", "L10 (dBC)", "a level headed"),
        ("Cars", "Cars per day", "by the day"),
        ("L10", "Ldn", "whole day"),
        ("Lanes", "Autos", "mean the same"),
    ],
)
def test_a_column_that_means_something_else_is_not_taken(old, new, words):
    with pytest.raises(InputError, match=words):
        read(HEAD.replace(old, new), ROW)


def test_the_template_has_no_rows_and_is_read_once_filled():
    assert len(template("csv").splitlines()) == 1
    book, file = openpyxl.load_workbook(io.BytesIO(template("xlsx"))), io.BytesIO()
    assert book.active.max_row == 1
    book.active.append(["A", "L10", 71.5, 100, 4, "soft", 250, None, 20, 10, 50])
    book.save(file)
    assert read_measurements(file.getvalue()) == ([EXPECTED], [])
