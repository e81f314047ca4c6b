"""However a run is disturbed, it must end with the grid of an undisturbed one, or say why it failed."""

from datetime import timedelta

import numpy as np
import pytest
import shapely
from django.utils import timezone

from calc_engine.map.result import Survey
from noiseapp import celery
from noiseapp.jobs import watch
from noiseapp.maps import results, runs, worker
from noiseapp.maps.models import Run
from tests import pdfs
from tests.documents import OPEN_ROAD, ldn
from tests.noiseapp.maps.places import AREA, HIGHWAY, WALL, add, computed, feature, finish


@pytest.fixture
def mapped(project):
    add(project, HIGHWAY, AREA, feature("building", shapely.box(0, -300, 100, -200), height_ft=20, residents=4))
    return project


@pytest.fixture
def undisturbed(mapped):
    return results.levels_of(computed(mapped, spacing_ft=8)).copy()


@pytest.fixture
def run(mapped, undisturbed):
    started = runs.start(mapped, None, "soft", 8, 5)
    assert started.tile_count == 4
    return started


def same(run, levels):
    return finish(run).status == "done" and np.array_equal(results.levels_of(run), levels, equal_nan=True)


def status(planner, project):
    return planner.get(f"/projects/{project.pk}/map/status").text


def test_a_grid_agrees_with_the_worksheet_and_counts_its_land(mapped):
    run = computed(mapped, spacing_ft=40)
    xs, ys = run.grid.centres()
    assert results.levels_of(run)[list(ys.round()).index(160), len(xs) // 2] == pytest.approx(
        ldn(OPEN_ROAD | {"near_lane_ft": 140, "far_lane_ft": 180}), abs=0.05
    )
    acres, buildings, residents = map(sum, run.tally)
    assert (acres, buildings, residents) == (pytest.approx((1000**2 - 100**2) / 43560, abs=0.15), 1, 4)


def test_a_partial_map_is_neither_shown_nor_exported_as_complete(planner, mapped, run):
    worker.compute_next_tile(run.pk)
    page = status(planner, mapped)
    assert "Not complete: 1 of 4 tiles" in page
    assert "Download" not in page
    assert "cannot be downloaded" in planner.get(f"/runs/{run.pk}/map.tif", follow=True).text


def test_a_cancelled_run_stops_and_can_go_on(planner, mapped, run, undisturbed):
    worker.compute_next_tile(run.pk)
    planner.post(f"/runs/{run.pk}/cancel")
    assert (finish(run).status, run.tiles_done()) == ("cancelled", 1)
    assert "was cancelled after 1 of 4 tiles" in status(planner, mapped)
    planner.post(f"/runs/{run.pk}/retry")
    assert same(run, undisturbed)
    assert list(mapped.runs.all()) == [run]


def test_an_edit_during_a_run_leaves_it_whole_and_marks_it_old(planner, mapped, run, undisturbed):
    worker.compute_next_tile(run.pk)
    add(mapped, WALL)
    assert same(run, undisturbed)
    assert "older than its inputs" in status(planner, mapped)
    assert "older than its inputs" in pdfs.text_of(planner.get(f"/runs/{run.pk}/map.pdf").content)
    assert "outdated" in planner.get(f"/runs/{run.pk}/map.kml")["Content-Disposition"]


@pytest.mark.parametrize(
    "change",
    [
        lambda project: project.roadways.get(name="Highway").save(),
        lambda project: project.features.get(kind="building").delete(),
        lambda project: project.features.get(kind="study_area").save(),
    ],
)
def test_each_kind_of_change_outdates_a_map(mapped, change):
    run = computed(mapped, spacing_ft=100)
    assert not runs.is_outdated(run)
    change(mapped)
    assert runs.is_outdated(run)


def test_a_tile_whose_worker_died_is_taken_up_after_its_lease(run, undisturbed, monkeypatch):
    run.tiles.filter(number=0).update(claimed_at=timezone.now(), attempts=1)
    assert (finish(run).status, run.tiles_done()) == ("running", 3)
    long_ago, sent = timezone.now() - timedelta(hours=1), []
    run.tiles.update(claimed_at=long_ago)
    Run.objects.update(heartbeat_at=long_ago)
    monkeypatch.setattr(celery, "publish", lambda table, pk, times: sent.append(pk))
    watch.revive()
    watch.revive()
    assert sent == [run.pk]
    assert same(run, undisturbed)


def test_a_tile_that_always_fails_fails_the_run_with_its_reason(planner, mapped, run, undisturbed, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Survey, "levels", lambda survey, tile: 1 / 0)
        assert finish(run).status == "failed"
    assert "Tile 1 failed 3 times: ZeroDivisionError" in status(planner, mapped)
    planner.post(f"/runs/{run.pk}/retry")
    assert same(run, undisturbed)


def test_a_horn_without_a_railway_fails_in_words(mapped):
    add(mapped, feature("horn", shapely.Point(0, 100)))
    assert "needs a railway" in computed(mapped, spacing_ft=100).error


def test_the_size_is_shown_first_and_too_large_a_grid_is_refused(planner, mapped):
    url, settings = f"/projects/{mapped.pk}/map", {"ground": "soft", "height": "5"}
    assert "10,000 cells, about" in planner.get(f"{url}/estimate", settings | {"spacing": "10"}).text
    add(mapped, feature("study_area", shapely.box(-5000, -5000, 5000, 5000)))
    assert "the limit is 25,000,000" in planner.post(f"{url}/compute", settings | {"spacing": "1"}, follow=True).text
    assert not mapped.runs.exists()
