"""Starting, cancelling and reviving runs. `worker.py` computes them."""

from contextlib import suppress
from datetime import timedelta
from typing import Any, NamedTuple

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from calc_engine import InputError
from calc_engine.common.errors import Problem
from calc_engine.map.grid import TILE_CELLS, Grid, study_area
from calc_engine.map.model import WIDEST_PACKET_FT
from noiseapp import celery
from noiseapp.maps import scenes
from noiseapp.maps.models import Inputs, Run, Tile
from noiseapp.projects.models import MapScenario, Project
from noiseapp.storage.locks import project_lock, with_project_lock

QUICK_SECONDS = 8  # a map that took less is computed again after each edit
MANY_CELLS = 1_000_000
# Seconds on one core, from docs/performance.md. They only make the first estimate for a project.
OPEN_CELL_S, SHIELDED_CELL_S, LONE_CELL_S, BUILDING_S, FEATURE_S = 2e-6, 2e-5, 2e-4, 5e-4, 3e-4


class Plan(NamedTuple):
    grid: Grid
    layout: dict[str, Any]
    seconds: float


def runs_of(project: Project, scenario: MapScenario | None) -> QuerySet[Run]:
    return project.runs.filter(scenario=scenario)


def plan(project: Project, scenario: MapScenario | None, spacing_ft: float) -> Plan:
    """Raises InputError."""
    scene = scenes.scene_from((scenes.Row("study_area", {}, it.wkb_hex) for it in scenes.study_areas(project)), "soft")
    grid = Grid.over(study_area(scene), spacing_ft)
    layout: dict[str, Any] = {"centre": [scene.frame.longitude, scene.frame.latitude], "grid": list(grid)}
    features = scenes.features_in(project, scenario)
    if not features.filter(kind__in=["road", "rail", "airport_contour"]).exists():
        raise InputError([Problem("", "Nothing here makes noise yet. Draw or import a road, a railway or an airport.")])
    is_built_up = features.filter(kind__in=["building", "barrier", "vegetation"]).count() > 100
    # A tile must be worth its round trip to the database, and yet keep no other map waiting long.
    layout["tile_cells"] = TILE_CELLS * (2 if grid.cells > MANY_CELLS and not is_built_up else 1)
    last = project.runs.filter(status=Run.Status.DONE, layout__grid__2=grid.spacing_ft).first()
    if last and last.seconds and last.seconds > 2:
        return Plan(grid, layout, last.seconds * grid.cells / last.grid.cells)
    cell_s = OPEN_CELL_S
    if is_built_up:
        cell_s = SHIELDED_CELL_S * (1 + spacing_ft / 40) if 4 * spacing_ft <= WIDEST_PACKET_FT else LONE_CELL_S
    shared_s = grid.cells * cell_s + features.filter(kind="building").count() * BUILDING_S
    return Plan(grid, layout, features.count() * FEATURE_S + shared_s / settings.MAP_THREADS)


def start(project: Project, scenario: MapScenario | None, ground: str, spacing_ft: float, height_ft: float) -> Run:
    """It takes the place of any run of the same scenario that is not complete. Raises InputError."""
    planned = plan(project, scenario, spacing_ft)
    # In this order, an edit made meanwhile marks the map as outdated.
    fingerprint, rows = scenes.fingerprint(project, scenario), scenes.pack(scenes.rows_of(project, scenario))
    count = len(planned.grid.tiles(planned.layout["tile_cells"]))
    with project_lock(project):
        runs_of(project, scenario).filter(status=Run.Status.RUNNING).update(status=Run.Status.CANCELLED)
        run = Run.objects.create(
            project=project, scenario=scenario, ground=ground, height_ft=height_ft, layout=planned.layout,
            fingerprint=fingerprint, tile_count=count,
        )  # fmt: skip
        Inputs.objects.create(run=run, rows=rows)
        Tile.objects.bulk_create((Tile(run=run, number=number) for number in range(count)), 500)
        transaction.on_commit(lambda: _send(run))
    return run


def _send(run: Run) -> None:
    celery.send(run.pk, min(run.tile_count, settings.MAP_THREADS))


def refresh_if_quick(project: Project, scenario: MapScenario | None) -> None:
    latest, done = runs_of(project, scenario).first(), runs_of(project, scenario).filter(status=Run.Status.DONE).first()
    if not (latest and done and (done.seconds or 0) < QUICK_SECONDS and is_outdated(latest)):
        return
    with suppress(InputError):  # the page then says that the map is outdated, and why it cannot be computed
        if plan(project, scenario, done.grid.spacing_ft).grid.cells < 2 * done.grid.cells:
            start(project, scenario, done.ground, done.grid.spacing_ft, done.height_ft)


def is_outdated(run: Run) -> bool:
    return run.fingerprint != scenes.fingerprint(run.project, run.scenario)


def cancel(run: Run) -> None:
    Run.objects.filter(pk=run.pk, status=Run.Status.RUNNING).update(status=Run.Status.CANCELLED)


@with_project_lock
def retry(run: Run) -> None:
    """Goes on from the tiles that are stored."""
    stopped = Run.objects.filter(pk=run.pk, status__in=[Run.Status.FAILED, Run.Status.CANCELLED])
    if stopped.update(status=Run.Status.RUNNING, error="", stirred_at=timezone.now()):
        run.tiles.filter(is_done=False).update(attempts=0, claimed_at=None)
        transaction.on_commit(lambda: _send(run))


def revive(everything: bool = False) -> None:
    """Sends again each run that has shown no life for a lease. The only worker there is revives `everything`."""
    running, now = Run.objects.filter(status=Run.Status.RUNNING), timezone.now()
    if everything:
        Tile.objects.filter(run__in=running, is_done=False).update(claimed_at=None)
    stalled = running.filter(stirred_at__lte=now - timedelta(seconds=0 if everything else settings.TILE_LEASE_SECONDS))
    for run in stalled:
        if stalled.filter(pk=run.pk).update(stirred_at=now):
            _send(run)
