"""The basemap's credit. Daynight's own icon stands in for its tiles."""

import pytest
from playwright.sync_api import expect

from deploy.processes import free_port
from tests.browser.planner import Planner
from tests.serving import serving


@pytest.mark.slow
def test_openstreetmaps_credit_links_to_its_copyright_page_and_the_rest_stays_text(new_context, tmp_path):
    basemap = {"DAYNIGHT_BASEMAP_URL": f"http://127.0.0.1:{(port := free_port())}/static/icon.svg?{{z}}"}
    with serving(tmp_path, port=port, DAYNIGHT_BASEMAP_CREDIT="<b>GIS</b>, © OpenStreetMap", **basemap) as server:
        planner = Planner(new_context(base_url=server.url).new_page())
        planner.page.goto(server.link)
        planner.create_account("Example Planner", "planner")
        planner.page.goto("/projects/1/map")
        credit = planner.page.locator(".leaflet-control-attribution")
        expect(credit).to_have_text("<b>GIS</b>, © OpenStreetMap")
        link = credit.get_by_role("link", name="OpenStreetMap")
        expect(link).to_have_attribute("href", "https://www.openstreetmap.org/copyright")
        planner.audit()
