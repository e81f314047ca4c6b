import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc_engine.sources.road.direct import RoadDirect
from noiseapp.questions.fields import Number
from noiseapp.questions.numbers import parse_number


@pytest.mark.parametrize(
    ("typed", "unit", "value"),
    [
        ("45,000", "vehicles", 45000), ("45 000", "vehicles", 45000), ("45\u202f000 vpd", "vehicles", 45000),
        ("12.5k", "vehicles", 12500), ("6%", "%", 6), (".8 %", "%", 0.8), ("−2", "%", -2), (" 180 ft", "ft", 180),
        ("180'", "ft", 180), ("180 FT.", "ft", 180), ("1,250.5", "ft", 1250.5), ("30.48 m", "ft", 100),
        ("0.25 mi", "ft", 1320), ("１８０", "ft", 180), ("90°", "°", 90), ("90º", "°", 90), ("45mph", "mph", 45),
        ("80.4672 km/h", "mph", 50), ("8' 6\"", "ft", 8.5), ("8 ft 3 in", "ft", 8.25),
    ],
)  # fmt: skip
def test_as_people_type_them(typed, unit, value):
    assert parse_number(typed, unit) == value


@pytest.mark.parametrize(
    ("typed", "unit", "words"),
    [
        ("1,5", "%", "point for decimals"), ("0,500", "ft", "point for decimals"), ("45,00", "vehicles", "commas"),
        ("45.000", "vehicles", "could mean 45,000"), ("1.2.3", "ft", "one number"), ("40 50", "mph", "one number"),
        ("40-50", "mph", "not a unit"), ("180 mph", "ft", "not a unit"), ("5'16\"", "ft", "not a unit"),
        ("1e3", "ft", "not a unit"), ("NaN", "ft", "in digits"), ("inf", "ft", "in digits"), ("1½", "ft", "fractions"),
    ],
)  # fmt: skip
def test_what_could_mean_two_things_is_refused(typed, unit, words):
    with pytest.raises(ValueError, match=words):
        parse_number(typed, unit)


@given(st.sampled_from(["adt", "distance_ft"]), st.integers(1000, 99_999_999))
def test_a_stored_number_reads_back_as_itself(name, thousandths):
    field = Number("", RoadDirect, name)
    assert field.clean(field.typed(thousandths / 1000)) == thousandths / 1000
