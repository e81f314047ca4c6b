"""The L10 report, command and route. Levels are Kentucky's App. E; the rest are properties."""

import io
import json
from dataclasses import asdict

import pytest
from django.template.loader import render_to_string
from pypdf import PdfReader

from calc_engine import read_l10, read_site
from noiseapp.cli import main
from noiseapp.reports import pdf
from noiseapp.reports.content import build_report
from noiseapp.reports.l10 import build_l10_report
from noiseapp.reports.units import FEET, METRES
from tests.calc_engine.l10.roads import CORRECTION, KENTUCKY, STREET, document, road
from tests.documents import POSITION_A, ROOT

URL = "/api/v1/l10"
EXAMPLE = ROOT / "examples/l10.json"


def report(*elements, units=FEET, **fields):
    return build_l10_report(read_l10(document(*elements, **fields)), units)


def text_of(data):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(data)).pages).split())


def section(report, anchor):
    return next(it for it in report.sections if it.anchor == anchor)


def test_the_command_and_the_route_agree(client, capsys, tmp_path):
    assert main(["l10", str(EXAMPLE), "--pdf", str(tmp_path / "l10.pdf")]) == 0
    assert client.post(URL, EXAMPLE.read_bytes(), "application/json").json() == json.loads(capsys.readouterr().out)
    text = text_of((tmp_path / "l10.pdf").read_bytes())
    for words in ("Hourly L10", "Kentucky's correction (approximated)", "5 lanes, 50 mph", "five methods side by side"):
        assert words in text
    assert "Ldn" not in text


def test_a_list_gives_a_list(client):
    [result] = client.post(URL, [document(KENTUCKY)], "application/json").json()
    assert result["l10"] == pytest.approx(70.8, abs=1.3)
    assert client.post(URL, [document(KENTUCKY)] * 1001, "application/json").status_code == 400


def test_bad_input_names_the_field(client, capsys, tmp_path):
    (path := tmp_path / "bad.json").write_text(json.dumps([document(KENTUCKY | {"lanes": 0})]))
    response = client.post(URL, path.read_bytes(), "application/json")
    assert (main(["l10", str(path)]), response.status_code) == (2, 400)
    assert "[0].elements[0].lanes" in capsys.readouterr().err
    assert "[0].elements[0].lanes" in response.content.decode()


def test_the_headline_is_the_worst_verdict():
    headline = report(KENTUCKY, limit_l10=90, limit_leq=40).headline
    assert headline.verdict == "Leq: over the limit"
    assert [finding.outcome for finding in headline.findings[:2]] == ["Met", "Exceeded"]
    assert "Hourly L10" in render_to_string("reports/lead.html", {"report": {"headline": headline}})


def test_a_report_frozen_without_a_descriptor_is_of_ldn():
    frozen = asdict(build_report(read_site(POSITION_A)))
    del frozen["headline"]["descriptor"]
    assert "Day-night level (Ldn)" in render_to_string("reports/lead.html", {"report": frozen})
    assert "Day-night level (Ldn)" in text_of(pdf.compile_pdf(json.dumps([frozen])))


def test_both_ends_of_a_range_are_in_meters():
    # 50 and 400 ft are 15.24 and 121.92 m.
    metric = report(KENTUCKY | {"near_lane_ft": 900}, units=METRES, correction=CORRECTION)
    assert "15.24 m to 121.92 m" in " ".join(section(metric, "warnings").blocks[0].items)


def test_no_element_is_parted_from_its_total():
    tables = [it for it in section(report(*[STREET] * 3), "nchrp-117").blocks if it.kind == "worksheet"]
    assert [len(table.head) - 3 for table in tables] == [4, 2]


@pytest.mark.parametrize(
    "element", [road(100, 2, 0, 0, 30, 30), road(1, 1, 1e5, 1e5, 90, 5), road(1e5, 30, 0, 1, 5, 5)]
)
def test_extreme_roads_have_a_report(element):
    built = report(element, road(50, 2, 0, 0, 30, 30), activity="A")
    assert (built.headline is None) == (element["trucks_per_hour"] == 0)
    assert pdf.render_pdf([built]).startswith(b"%PDF")
