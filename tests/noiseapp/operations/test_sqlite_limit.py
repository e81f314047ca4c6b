"""SQLite's stock limit of 32,766 variables to a statement (sqlite.org/limits.html), which Debian's build raises."""

import json
import sqlite3
from contextlib import contextmanager

import pytest
from django.db import OperationalError, connection

from noiseapp.jobs.sweep import sweep
from noiseapp.maps.layers import add_layer, delete_layer
from noiseapp.projects.models import Project, Roadway, Site, Source
from noiseapp.storage import bulk, levels, services
from tests.noiseapp.work import copy_project, export_project, open_project

# Django itself sends up to 999 values at once. A statement that grows with the data passes that with this many rows.
LOW_LIMIT, MANY = 1000, 1100


@contextmanager
def low_limit():
    if connection.vendor != "sqlite":
        yield
        return
    before = connection.connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, LOW_LIMIT)
    try:
        yield
    finally:
        connection.connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, before)


@pytest.fixture
def empty(owner, monkeypatch):
    monkeypatch.setattr(bulk, "MOST_VALUES", LOW_LIMIT)
    with low_limit():
        yield Project.objects.create(name="Large")


def test_a_connection_takes_the_stock_number_of_variables_and_no_more(db):
    def ask(count):
        connection.cursor().execute(f"SELECT 1 WHERE 'a' IN ({','.join(['%s'] * count)})", ["a"] * count)

    ask(32_766)
    if connection.vendor == "sqlite":
        with pytest.raises(OperationalError, match="too many SQL variables"):
            ask(32_767)


def test_a_list_of_ids_may_be_of_any_length_and_text_stays_text(project, position_a):
    others = range(-40_000, 0)
    assert list(Site.objects.filter(pk__in=[position_a.pk, None, *others])) == [position_a]
    assert set(Site.objects.filter(project__in=[project, *others])) == set(project.sites.all())
    assert list(Site.objects.filter(name__in=["Position A", "name", "%s", "') OR ('1"])) == [position_a]


def test_sites_that_each_hear_roadways_of_their_own(empty, owner):
    roadways = Roadway.objects.bulk_create(Roadway(project=empty, name="R", adt=100, speed_mph=45) for _ in range(MANY))
    sites = Site.objects.bulk_create(Site(project=empty, name="Lot", ground="soft") for _ in range(MANY // 10))
    Source.objects.bulk_create(
        Source(site=sites[number // 10], roadway=it, type="road_direct", details={"distance_ft": 100})
        for number, it in enumerate(roadways)
    )
    levels.refresh(empty.sites.all())
    (level,) = set(empty.sites.values_list("ldn", flat=True))  # they are all alike
    assert level is not None
    for twin in copy_project(empty, owner), open_project(export_project(empty), owner):
        assert (twin.roadways.count(), twin.sites.filter(ldn=level).count()) == (MANY, len(sites))
        services.delete(twin, for_good=True)
    assert Source.objects.count() == MANY


def test_a_project_deleted_for_good_with_the_many_sites_of_a_deleted_layer(empty, owner):
    place = {"properties": {"kind": "receiver"}, "geometry": {"type": "Point", "coordinates": [-84.5, 38.0]}}
    layer = add_layer(empty, "Houses", [place] * MANY, [])
    assert len(json.loads(export_project(copy_project(empty, owner)))["features"]) == MANY
    delete_layer(layer)
    services.delete(empty, for_good=True)
    sweep()
    assert Site.everything.count() == MANY  # the copy's
