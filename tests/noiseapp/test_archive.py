"""A project's file. What goes out and comes in again must go out the same, and give the same levels."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
import shapely
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, connections

from noiseapp.maps import features, points
from noiseapp.projects.models import Project
from noiseapp.storage import services
from noiseapp.storage.documents import LoadedSite
from noiseapp.transfer import project_file
from tests.documents import EVERY_SOURCE
from tests.noiseapp.maps.places import FRAME, HIGHWAY, WALL, add, feature
from tests.noiseapp.pages import text_of


@pytest.fixture
def exported(project):
    limits = [{"land_use": "Schools", "level": 60, "descriptor": "cnel"}]
    services.save(project, project.values() | {"name": "Río “Grande”", "evening_pct": 12, "limits": limits})
    site = services.save_document(project, EVERY_SOURCE | {"land_use": "Schools"})
    site.scenarios.create(name="Wall").changes.create(source=site.sources.all()[1], details={"wall": {"height_ft": 14}})
    wall = add(project, HIGHWAY, feature("receiver", shapely.Point(0, 180), name="Lot 9"), WALL).features.last()
    features.set_left_out(wall, project.map_scenarios.create(name="No wall", growth_pct=1), True)
    return project_file.export_project(project)


def test_it_imports_again_unchanged(planner, project, exported):
    assert planner.get(f"/projects/{project.pk}/export").json() == json.loads(exported)
    twin = planner.post("/projects/open", {"file": SimpleUploadedFile("a.json", exported)}, follow=True).context[
        "project"
    ]
    assert twin != project
    assert json.loads(project_file.export_project(twin)) == json.loads(exported)
    assert [LoadedSite(site).checked for site in twin.sites.all()] == [
        LoadedSite(site).checked for site in project.sites.all()
    ]
    ours, theirs = (
        points.level_at(it, it.map_scenarios.get(), *FRAME.to_degrees(0, 180), "soft", 5) for it in (project, twin)
    )
    assert ours == theirs


@pytest.mark.parametrize("spare", [0, -1])
@pytest.mark.parametrize(
    "limit", ["noiseapp.exchange.uploads.MAX_FILE_BYTES", "calc_engine.document.reading.MAX_VALUES"]
)
def test_the_browser_warns_of_just_the_files_that_cannot_be_opened(
    planner, project, exported, monkeypatch, limit, spare
):
    """A property, with each limit lowered to the file's own size and to one less: the warning and the refusal agree."""
    exported = project_file.export_project(Project.objects.get())  # as stored, where 12 has become 12.0
    values = 3 * exported.count(b"{") + exported.count(b"[") + exported.count(b",")
    monkeypatch.setattr(limit, (len(exported) if limit.endswith("BYTES") else values) + spare)
    address = f"/projects/{project.pk}/export"
    warned = b"could not be opened again" in planner.get(address).content
    refused = b"than the limit" in planner.post("/projects/open", {"file": SimpleUploadedFile("a", exported)}).content
    assert warned == refused == (spare < 0)
    assert planner.get(f"{address}?anyway=1").content == exported


@pytest.mark.django_db(transaction=True)
def test_an_export_keeps_no_writer_waiting_and_is_of_one_moment(project, exported):
    """Another connection adds a site and its roadways after the roadways have been read, and before the sites are."""

    def write():
        try:
            return services.save_document(project, EVERY_SOURCE)
        finally:
            connections.close_all()

    def meanwhile(execute, sql, *rest):
        if 'FROM "projects_site"' in sql and not added:
            added.append(pool.submit(write).result(timeout=60))
        return execute(sql, *rest)

    added = []
    with ThreadPoolExecutor(1) as pool, connection.execute_wrapper(meanwhile):
        assert project_file.export_project(project) == exported
    assert project.sites.filter(pk=added[0].pk).exists()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version":1', '"version":2', "upgrade"),
        ("daynight-project", "other", "not a project"),
        ('"adt":45000.0', '"adt":-1', "roadways[0].adt"),
        ('"distance_ft":180', '"distance_ft":"far"', "sites[0].distance_ft"),
        ('"roadway":1', '"roadway":99', "place 99"),
        ('"height_ft":14', '"height_ft":null', "Wall height"),
        ('"kind":"barrier"', '"kind":"road"', "features[2]"),
        ("]}]}", "", "cut short"),
    ],
)
def test_a_damaged_file_is_refused_whole_with_its_cause(planner, exported, old, new, words):
    assert old.encode() in exported
    damaged = exported.replace(old.encode(), new.encode())
    assert words in text_of(planner.post("/projects/open", {"file": SimpleUploadedFile("a.json", damaged)}))
    assert Project.objects.count() == 1
