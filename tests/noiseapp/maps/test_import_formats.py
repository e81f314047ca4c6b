"""The files of tests/faults/15-*, through the command, the pages and the API. Counts and places are the files' own."""

import gzip
import json

import pytest
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile

from noiseapp.cli import main
from noiseapp.jobs.models import Job
from tests.documents import FAULTS
from tests.forms import fields_of
from tests.noiseapp.exchange.gis_files import geojson, road, sample, unzipped, zipped
from tests.noiseapp.maps.test_imports import upload
from tests.noiseapp.pages import send
from tests.noiseapp.work import work_off

ROAD = -93.003691, 42, -92.996309, 42
FILES = {  # kind, what it lacks, count and bounds
    "15-esri.json": ("road", {"speed_mph": "35"}, 1, ROAD),
    "15-roads.gdb.zip": ("road", {"speed_mph": "35"}, 1, ROAD),
    "15-road.osm": ("road", {"speed_mph": "35", "adt": "9000"}, 1, (-93, 42, -92.99, 42)),
    "15-points.csv": ("receiver", {}, 1, (-93, 42.001, -93, 42.001)),
    "15-footprints.geojsonl": ("building", {"height_ft": "20"}, 2, (-93.0000738, 41.9999451, -92.9995571, 42.0000549)),
}


def path_of(name):
    return FAULTS / name


def check(name, kinds, shapes):
    kind, _, count, bounds = FILES[name]
    assert kinds == [kind] * count
    assert shapely.total_bounds(shapes) == pytest.approx(bounds, abs=1e-7)


def check_stored(name, project):
    features = list(project.features.all())
    check(name, [it.kind for it in features], [it.geometry for it in features])


@pytest.mark.parametrize("name", FILES)
def test_the_command(name, capsys):
    kind, values, *_ = FILES[name]
    assert (
        main(["import", str(path_of(name)), "--kind", kind, *(f"--set={key}={it}" for key, it in values.items())]) == 0
    )
    features = json.loads(capsys.readouterr().out)["features"]
    check(
        name, [it["properties"]["kind"] for it in features], [shapely.geometry.shape(it["geometry"]) for it in features]
    )


@pytest.mark.parametrize("name", FILES)
def test_the_pages(name, planner, project):
    kind, values, *_ = FILES[name]
    page = upload(planner, project, path_of(name).read_bytes(), name)
    assert fields_of(page)["kind"] == kind
    send(planner, page, action="import", **{f"value_{key}": it for key, it in values.items()})
    check_stored(name, project)


@pytest.mark.parametrize("name", FILES)
def test_the_api(name, api, project):
    kind, values, *_ = FILES[name]
    file = SimpleUploadedFile(name, path_of(name).read_bytes())
    form = {"file": file, "kind": kind, "set": ";".join(f"{key}={it}" for key, it in values.items())}
    reply = api.client.post(f"/api/v1/projects/{project.pk}/imports/gis", form)
    assert reply.status_code == 200, reply.content
    check_stored(name, project)


@pytest.mark.parametrize(
    "data",
    [gzip.compress(geojson(road())), sample("town.osm.pbf"), zipped({"a": sample("town.osm.pbf")})],
    ids=["gzip", "pbf", "zipped pbf"],
)
def test_a_file_that_hides_its_size_is_not_read_within_the_request(data, planner, project):
    upload(planner, project, data)
    assert (Job.objects.count(), project.uploads.get().preview) == (1, None)
    work_off()
    assert project.uploads.get().answers["kind"] == "road"


def test_a_first_layer_that_cannot_be_read_does_not_hide_the_others(planner, project):
    parts = unzipped(sample("county.gdb.zip"))
    del parts["county.gdb/a00000009.gdbtablx"]
    page = upload(planner, project, zipped(parts), "county.zip")
    assert fields_of(page)["kind"] == "building"
    assert "gdbtablx is missing" in page.text
