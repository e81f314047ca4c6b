"""A project's field measurements, the calibrations made of them, and the corrections that it has applied."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from django.db import transaction

from calc_engine import InputError
from calc_engine.calibration import measurement as engine
from calc_engine.common.errors import Problem
from calc_engine.sources.correction import Correction
from noiseapp import history
from noiseapp.projects.models import Measurement, Project
from noiseapp.storage import levels, schemas, services
from noiseapp.storage.locks import lock_and_reload, with_project_lock

if TYPE_CHECKING:
    from calc_engine.calibration.calibrate import Calibration

MOST = 5000


def _check_limit(project: Project, added_count: int) -> None:
    if project.measurements.count() + added_count > MOST:
        raise InputError([Problem("", f"A project may hold at most {MOST:,} measurements.")])


def save(stored: Measurement, values: dict[str, object]) -> Measurement:
    """The measurement, saved with these values. Raises InputError."""
    _check_limit(stored.project, 1 if stored.pk is None else 0)
    return services.save(stored, schemas.values_of(schemas.check(engine.Measurement, values)))


@with_project_lock
def add_many(project: Project, measurements: Sequence[engine.Measurement], origin: str) -> int:
    """Gives how many were new. One that is there already would count twice in a calibration, so it is passed over."""
    known = {engine.Measurement.model_validate(it.values()) for it in project.measurements.all()}
    rows = [Measurement(project=project) for it in measurements if it not in known]
    _check_limit(project, len(rows))
    for row, it in zip(rows, (it for it in measurements if it not in known), strict=True):
        row.assign(schemas.values_of(it))
    Measurement.objects.bulk_create(rows, 500)
    history.record(project, f"Imported {len(rows):,} measurements from {origin}")
    return len(rows)


def calibration_of(project: Project, method: str, name: str = "") -> "Calibration":
    """The method's calibration against the project's measurements as they are now. Raises InputError."""
    from calc_engine.calibration.calibrate import calibrate  # SciPy takes half a second to load

    applied = project.corrections.get(method, {})
    measurements = [engine.Measurement.model_validate(it.values()) for it in project.measurements.all()]
    return calibrate(name or applied.get("study") or f"{project} measurements"[:100], method, measurements)


@transaction.atomic
def apply(project: Project, method: str, correction: Correction | None) -> None:
    """Applies a correction to every site of the project that uses the method. None takes it off again."""
    lock_and_reload(project)
    project.corrections.pop(method, None)
    title = engine.METHODS[method].title
    if correction:
        project.corrections[method] = correction.model_dump(mode="json")
    project.save(update_fields=["corrections"])
    history.record(
        project, f"Applied “{correction.study}” to: {title}" if correction else f"Took the correction off: {title}"
    )
    levels.refresh(project.sites.all())
