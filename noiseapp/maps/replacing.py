"""What becomes of a map when a newer one of its scenario is complete.

It leaves `Run.objects` at once, so nothing takes it for the current map. Whoever has its id can still download it for a
while, and after that is told what took its place.
"""

from datetime import timedelta
from typing import Any

from django.db.models.functions import Length
from django.shortcuts import get_object_or_404
from django.utils import timezone

from noiseapp.access import get_for_edit
from noiseapp.maps.models import Run
from noiseapp.projects.models import Project, Role

KEPT_FOR = timedelta(hours=1)
# Of one scenario's replaced maps. The oldest go first, and the newest is kept whatever its size.
MOST_KEPT, MOST_KEPT_BYTES, MOST_REMEMBERED = 20, 200 * 2**20, 1000
CELL_BYTES = 4
REPLACED = "A newer map has taken the place of this one."


def get_run(request: Any, pk: int, need: Role = Role.REVIEWER) -> Run:
    """Even one that was replaced."""
    run = get_object_or_404(Run.everything, pk=pk)
    run.project = get_for_edit(request, Project, run.project_id, need)
    return run


def replace_earlier(run: Run) -> None:
    """Under the project's lock, as the run becomes complete."""
    now = timezone.now()
    earlier = Run.everything.filter(project=run.project_id, scenario=run.scenario_id, pk__lt=run.pk)
    earlier.filter(status=Run.Status.RUNNING).update(status=Run.Status.CANCELLED)
    earlier.filter(kept_until=None).update(kept_until=now + KEPT_FOR)
    kept, size = earlier.filter(status=Run.Status.DONE, kept_until__gt=now), 0
    for count, older in enumerate(kept.annotate(inputs_size=Length("inputs__rows")), 1):
        size += older.grid.cells * CELL_BYTES + (older.inputs_size or 0)
        if count > MOST_KEPT or (count > 1 and size > MOST_KEPT_BYTES):
            kept.filter(pk__lte=older.pk).update(kept_until=now)
            break
    if forgotten := earlier[MOST_REMEMBERED:].values_list("pk", flat=True).first():
        earlier.filter(pk__lte=forgotten, inputs=None).delete()
