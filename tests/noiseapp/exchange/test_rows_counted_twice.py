"""Traffic that a table has twice. Twice the traffic is 10 log 2 = 3 dB more, and three times is 4.8 dB more."""

import csv
import io

import pytest

from noiseapp.exchange.sheets.sites import open_table, read_sites


def table(text, *fixes, fields=None, **values):
    values |= {"ground": "soft", "distance_ft": "100", "speed_mph": "55"}
    return read_sites(open_table(text.encode(), fields), fields or {}, values, fixes=frozenset(fixes))


def traffic(found):
    assert found.bad == []
    return [source["adt"] for it in found.sites for source in it.document["sources"]]


def offers(found):
    return [fix for it in found.findings for fix in it.fixes]


def test_each_road_of_a_site_keeps_its_own_latest_count():
    found = table("site,Road,Year,AADT\nA,Elm,2021,1000\nA,Elm,2019,2000\nA,Oak,2018,500\nA,Elm,2022,\n")
    assert (traffic(found), offers(found)) == ([1000, 500], [])
    assert all(words in found.sites[0].notes[0] for words in ("2019, 2021 and 2022", "Only 2021", "4.8 dB"))


def test_roads_without_names_are_not_taken_for_one_unasked():
    text = "site,Count date,AADT\nA,3/4/2019,30000\nA,3/4/2021,2000\n"
    assert (traffic(table(text)), offers(table(text))) == ([30000, 2000], ["latest-year"])
    assert traffic(table(text, "latest-year")) == [2000]


def test_a_row_that_goes_may_be_the_one_that_describes_its_site():
    found = table("site,ground,Road,Year,AADT\nA,hard,Elm,2019,900\nA,,Elm,2021,1000\n")
    assert found.sites[0].site.ground == "hard"


def test_a_row_twice():
    text = "site,Road,AADT\nA,Elm,1000\nB,Elm,1000\nA,Elm,1000\n"
    assert (traffic(table(text)), "adds 3 dB" in table(text).findings[0].text) == ([1000] * 3, True)
    assert traffic(table(text, "skip-duplicates")) == [1000] * 2


@pytest.mark.parametrize(
    "text",
    ["site,Road,AADT\nA,I-5 NB,1000\nA,I-5 SB,1000\n", "site,Route,Direction,AADT\nA,5,East,1000\nA,5,West,1000\n"],
)
def test_both_directions_as_rows(text):
    assert offers(table(text)) == ["split-counts", "keep-counts"]
    assert (traffic(table(text, "split-counts")), table(text, "keep-counts").findings) == ([500, 500], [])


def test_two_streets_with_one_count_as_rows():
    assert table("site,Road,AADT\nA,Elm Street,1000\nA,Oak Street,1000\n").findings == []


@pytest.mark.parametrize(
    "text",
    [
        "site,Road,Year,AADT\nA,I-5,2021,90000\nA,I-5,2023,5000\n",
        "site,Road,facility_type,Year,AADT\nA,I-5,2,2021,9000\nA,I-5,4,2023,8000\n",
        "site,ON_ROAD,Year,AADT\nA,Main,2021,9000\nA,Oak,2023,8000\n",
    ],
)
def test_rows_that_may_be_different_roads_are_both_kept(text):
    assert (len(traffic(table(text))), offers(table(text))) == (2, ["latest-year"])


def test_a_filled_gap_is_not_the_latest_count():
    assert traffic(table("site,Road,Year,AADT\nA,Main,2022,20000\nA,Main,2023,\n", adt="500")) == [20000]


def test_lettered_streets_and_directional_counts_are_no_carriageways():
    assert table("site,Road,AADT\nA,Avenue E,1000\nA,Avenue W,1000\n").findings == []
    assert table("site,Road,Dir AADT\nA,I-5 NB,1000\nA,I-5 SB,1000\n", fields={"adt": "Dir AADT"}).findings == []


def test_caltrans_raises_no_doubt(shared):
    text = (shared / "data/caltrans-aadt.csv").read_text(encoding="utf-8-sig")
    found = table(text, fields={"site": "OBJECTID", "adt": "AHEAD_AADT"})
    assert len(found.sites) == sum(bool(it["AHEAD_AADT"]) for it in csv.DictReader(io.StringIO(text)))
    assert (found.findings, [it for it in found.sites if it.notes]) == ([], [])
