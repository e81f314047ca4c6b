"""xls and ods files sent to the pages and the API. In each, the first night share is a cell that shows 6%."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.forms import fields_of
from tests.noiseapp.exchange.workbook_files import saved
from tests.noiseapp.pages import address_of

pytestmark = pytest.mark.parametrize("extension", ["xls", "ods"])


def form(name, extension):
    return {"file": SimpleUploadedFile(f"{name}.{extension}", saved(f"{name}.{extension}"))}


def night_pct(project):
    return project.sites.get(name="A").sources.get().roadway.night_pct


def test_sites_by_the_pages(planner, project, extension):
    page = planner.post(f"/projects/{project.pk}/sheets/new", form("sites", extension), follow=True)
    planner.post(address_of(page), fields_of(page) | {"action": "import"})
    assert night_pct(project) == 6


def test_sites_by_the_api(api, project, extension):
    assert (
        api.client.post(f"/api/v1/projects/{project.pk}/imports/table", form("sites", extension)).json()["sites"] == 2
    )
    assert night_pct(project) == 6


def test_measurements(planner, project, extension):
    planner.post(f"/projects/{project.pk}/measurements/import", form("measurements", extension))
    assert project.measurements.get().details["night_pct"] == 6
