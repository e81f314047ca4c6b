"""Properties of the report, on made-up measurements."""

import io

import pytest
from pypdf import PdfReader

from calc_engine.calibration.calibrate import calibrate
from calc_engine.document.reading import read_site
from noiseapp.exchange.sheets.columns import columns
from noiseapp.reports.calibration import build_calibration_report
from noiseapp.reports.inputs import describe
from noiseapp.reports.pdf import render_pdf
from noiseapp.reports.units import FEET, METRES
from tests.calc_engine.calibration.made_up import made_up, sloped


def tables(report):
    return {it.title: it for section in report.sections for it in section.blocks if it.kind == "table"}


def test_the_pdf_gives_the_bias_that_was_put_in():
    result = calibrate("Trial", "tsc", made_up(1, 12, lambda *_: -5, method="tsc", noise_db=0))
    pages = PdfReader(io.BytesIO(render_pdf([build_calibration_report(result)]))).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert all(words in text for words in ("Calibration", "5.0 dB too high", "= −5 dB", "Made up 12"))


@pytest.mark.parametrize("units", [FEET, METRES])
@pytest.mark.parametrize("locations", [1, 2, 30])
@pytest.mark.parametrize("method", ["leq", "road_hud"])
def test_every_measurement_is_in_each_table(method, locations, units):
    result = calibrate("Trial", method, made_up(2, locations, sloped, method=method, noise_db=0.5))
    found = tables(build_calibration_report(result, units))
    for title in ("By distance", "By heavy trucks an hour", "Measurements by size of error"):
        assert sum(int(row.cells[1].text) for row in found[title].rows) == locations
    assert all(len(row.cells) == len(table.head) for table in found.values() for row in table.rows)
    assert ("Corrected, dB" in [cell.text for cell in found["By distance"].head]) == (locations == 30)


def test_a_correction_is_one_line_of_the_inputs_and_no_column():
    measurements = made_up(1, 6, lambda *_: -5, method="road_hud", noise_db=0)
    correction = calibrate("Trial", "road_hud", measurements).correction.model_dump()
    road = {"type": "road_hud", "distance_ft": 100, "speed_mph": 40, "autos": 9000, "correction": correction}
    shown = dict(describe(read_site({"ground": "soft", "sources": [road]}).sources[0], FEET))
    assert "“Trial”: −5.0 dB" in shown["Local correction"]
    assert not [key for key in columns() if "correction" in key]
