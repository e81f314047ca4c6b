"""Kentucky's example through the L10 wizard, and a calibration on made-up measurements."""

import pytest

from tests.browser.planner import OPEN_ROAD
from tests.made_up import KENTUCKY, l10, table

PAGES = [
    {"What kind of source": "A road in its loudest hour"},
    dict(list(OPEN_ROAD.items())[:3]),
    {"What is the site called?": "Appendix E", "What is the ground like?": "Soft"},
    {"road called": "KY 80", "autos pass": "500", "How many heavy": "150", "autos go": "50", "trucks go": "40"},
    {"nearest lane?": "200", "How many lanes": "4"},
    {},
    {},
]


@pytest.mark.slow
@pytest.mark.parametrize("width", [1280, 375])
def test_from_the_wizard_through_a_calibration_to_the_pdf(visit, width, tmp_path):
    planner = visit(viewport={"width": width, "height": 800})
    planner.new_project()
    planner.press("Add a site")
    planner.go_through(PAGES, planner.audit)
    planner.press("Save and see the report")
    planner.reads("69.6 dB")  # by an independent program; the report reads 70.8 from its charts
    planner.audit()

    planner.press("Test project")
    planner.press("Measurements")
    for link in "Add a measurement", "Read a meter’s log":
        planner.press(link)
        planner.audit()
        planner.press("Measurements")
    planner.press("Import a table")
    (path := tmp_path / "made-up.csv").write_bytes(table(bias_db=-4))
    planner.page.get_by_label("File").set_input_files(path)
    planner.audit()
    planner.press("Upload")
    planner.audit()
    planner.press("NCHRP 117 worksheet")
    planner.reads("A correction is offered")
    planner.audit()
    assert "Made up 24" in planner.downloaded_pdf()
    planner.answer({"call this calibration": "Spring calibration"})
    planner.press("Apply the correction")

    planner.press("Test project")
    planner.press("Appendix E")
    planner.press("Hourly L10")
    shown = float(planner.page.locator(".result .level strong").text_content().split()[0])
    assert shown == pytest.approx(l10(KENTUCKY) - 4, abs=0.4)
    text = planner.downloaded_pdf()
    assert f"{shown:.1f} dB" in text
    assert "from the calibration “Spring calibration”" in text
