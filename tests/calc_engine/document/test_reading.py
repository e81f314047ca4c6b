"""Bad input names its field and its fault."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calc_engine import InputError, assess, read_site
from calc_engine.document.reading import read_json
from tests.documents import COMPONENT, DIRECT, POSITION_B, site, without

TEXT = json.dumps(POSITION_B | {"name": "Cañon Road"}, indent=2, ensure_ascii=False)


@pytest.mark.parametrize(
    ("source", "field", "words"),
    [
        (DIRECT | {"distance_ft": -180}, "distance_ft", "from 1 to 100,000 ft, not -180"),
        (DIRECT | {"speed_mph": 91}, "speed_mph", "from 5 to 90 mph"),
        (DIRECT | {"adt": 1_000_001}, "adt", "1,000,000"),
        (DIRECT | {"adt": float("nan")}, "adt", "cannot be NaN"),
        (DIRECT | {"night_pct": float("inf")}, "night_pct", "cannot be Infinity"),
        (DIRECT | {"adt": True}, "adt", "must be a number"),
        (DIRECT | {"adt": "45,000"}, "adt", "without quotes"),
        (DIRECT | {"nite_pct": 3}, "nite_pct", 'Did you mean "night_pct"?'),
        (DIRECT | {"type": "Road Direct"}, "type", 'Did you mean "road_direct"?'),
        (DIRECT | {"vehicles_per_hour": 50000}, "vehicles_per_hour", "whole day"),
        (DIRECT | {"name": "x" * 201}, "name", "200 characters"),
        (without(DIRECT, "type"), "type", "needs a type"),
        (without(DIRECT, "speed_mph"), "speed_mph", "is missing"),
        (without(COMPONENT, "mix_pct"), "mix_pct", "is missing"),
        (COMPONENT | {"heavy_truck_pct": 4}, "heavy_truck_pct", "one of the two"),
        (COMPONENT | {"far_lane_ft": 100}, "far_lane_ft", "nearer than the near lane"),
        (COMPONENT | {"median_ft": 40}, "median_ft", "narrower"),
        (COMPONENT | {"mix_pct": {"auto": 60}}, "mix_pct", "adds up to 60%"),
        (COMPONENT | {"mix_pct": {"auto": 0.95, "heavy_truck": 0.05}}, "mix_pct", "not fractions"),
        (COMPONENT | {"mix_pct": {"autos": 100}}, "mix_pct.autos", 'Did you mean "auto"?'),
        (COMPONENT | {"surface": "Smooth"}, "surface", 'Did you mean "smooth"?'),
        (COMPONENT | {"barrier": {"height_ft": 9, "to_near_lane_ft": 160}}, "barrier.to_near_lane_ft", "behind"),
        (COMPONENT | {"barrier": 15}, "barrier", "an object"),
        (COMPONENT | {"buildings": {"rows": 1.5}}, "buildings.rows", "whole number"),
    ],
)
def test_a_bad_source(source, field, words):
    with pytest.raises(InputError) as caught:
        read_site(site(DIRECT, source))
    [problem] = caught.value.problems
    assert problem.field == f"sources[1].{field}"
    assert words in problem.message


@pytest.mark.parametrize("total", [99, 101])
def test_a_mix_may_be_off_by_one(total):
    read = read_site(site(COMPONENT | {"mix_pct": {"auto": total - 10.3, "heavy_truck": 10.1, "motorcycle": 0.2}}))
    assert sum(read.sources[0].shares_pct.values()) == pytest.approx(100)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (TEXT[:200].encode(), "cut short"),
        (TEXT.encode("cp1252"), "Line 2 is not UTF-8"),
        (b'{"ground": "soft", "ground": "hard"}', "twice"),
        (b'{"ground": "soft",}', "comma before"),
        (b"{'ground': 'soft'}", "straight double quotes"),
        (b'{// a site\n"ground": "soft"}', "no comments"),
        (b"{} {}", "one list"),
        (b"12", "an object"),
        (b"[" * 40 + b"]" * 40, "32 levels"),
        (b"[" * 100_000, "32 levels"),
        (b'{"ground": ' + b"9" * 5000 + b"}", "thousands of digits"),
        (json.dumps(site(*[DIRECT] * 201)).encode(), "limit is 200"),
        (json.dumps(site(DIRECT, contours_db=[65, 650])).encode(), r"contours_db\[1\]: Contour must be from 30 to 100"),
        (json.dumps(site(name="x" * 1_100_000)).encode(), "1 MB"),
        (json.dumps([site(DIRECT), site(ground="wet")]).encode(), r"\[1\].ground"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file(data, words):
    with pytest.raises(InputError, match=words):
        read_json(data)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_file_as_windows_saves_it(encoding):
    read = read_json(TEXT.replace("\n", "\r\n").encode(encoding))
    assert (read.name, assess(read).as_json()["ldn"]) == ("Cañon Road", 60.47)


junk = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5) | st.sampled_from([5e-324, 10**400]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=4), inner, max_size=2),
    max_leaves=3,
)


@pytest.mark.parametrize("road", [DIRECT, COMPONENT])
@given(data=st.data())
def test_any_value_anywhere_gives_a_message_or_a_finite_result(road, data):
    document = site(road | {data.draw(st.sampled_from([*road, "typical", "median_ft"])): data.draw(junk)})
    try:
        outcome = json.dumps(assess(read_json(json.dumps(document).encode())).as_json(), allow_nan=False)
    except InputError as error:
        outcome = str(error)
    assert outcome.startswith(('{"name"', "sources[0]"))
