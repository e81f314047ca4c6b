import pytest
from playwright.sync_api import expect

TABLE = """Parcels to screen
Lot;Road name;Distance (ft);AADT;Speed Limit;Night %;Truck %;Owner
Position A;Route B;180;45.000;45;10;6,0;City
Café corner;Elm Street;95;3.200;30;;2,5;County
Back lot;Elm Street;400;not counted;30;;2,5;County
"""


@pytest.mark.slow
@pytest.mark.parametrize("width", [1280, 375])
def test_a_planner_imports_a_table(visit, width):
    planner = visit(viewport={"width": width, "height": 800})
    page = planner.page
    planner.new_project(f"Parcels {width}")
    project = page.url
    page.goto(f"{project}/sheets/new")
    planner.audit()
    file = {"name": "parcels.csv", "mimeType": "text/csv", "buffer": TABLE.encode("cp1252")}
    page.get_by_label("File").set_input_files(file)
    planner.press("Upload")
    expect(page.get_by_role("alert")).to_contain_text("Ground is missing")
    planner.audit()

    planner.answer({"Lot": "site: Site", "Ground": "Soft: grass, shrubs or fields"})
    planner.press("Update the preview")
    planner.reads("2 sites are ready", "Preview")
    planner.reads("Position A71.", "Preview")  # Illustration 3-3 of the manual prints 71.5 dB
    expect(page.get_by_role("row", name="Row 5")).to_contain_text("not counted")
    planner.audit()
    planner.press("Import")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was imported")

    planner.answer({"Import without the sites": True})
    planner.press("Import")
    expect(page).to_have_url(project)
    expect(page.get_by_role("link", name="Café corner").first).to_be_visible()
    expect(page.get_by_role("link", name="Back lot")).to_have_count(0)
