"""Clearing away old jobs and scratch projects, a little at a time so that nobody's save waits."""

from collections.abc import Callable
from datetime import timedelta

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from noiseapp.jobs.models import FilePart, Job
from noiseapp.jobs.work import let_others_write
from noiseapp.projects.models import Feature, Project, Roadway, Site, delete_features

KEPT_FOR = timedelta(days=1)


def sweep() -> None:
    ended = Job.objects.exclude(status=Job.Status.RUNNING)
    old = ended.filter(heartbeat_at__lt=timezone.now() - KEPT_FOR)
    is_result = Q(job__status=Job.Status.DONE, attempt=F("job__attempts")) & ~Q(job__in=old)
    _delete(FilePart.objects.filter(job__in=ended).exclude(is_result), 40)
    _delete(old.filter(parts=None), 100)
    in_use = Job.objects.filter(status=Job.Status.RUNNING).exclude(scratch=None).values("scratch")
    for project in Project.everything.filter(is_scratch=True).exclude(pk__in=in_use):
        for layer in project.layers.all():
            _delete(Feature._base_manager.filter(layer=layer), 5000, delete_features)
        _delete(Feature._base_manager.filter(project=project), 5000, delete_features)
        _delete(Site.everything.filter(project=project), 500)
        _delete(Roadway.objects.filter(project=project), 500)
        project.delete()


def _delete(rows: QuerySet, batch: int, delete: Callable[[QuerySet], object] = QuerySet.delete) -> None:
    while ids := list(rows.order_by().values_list("pk", flat=True)[:batch]):
        with transaction.atomic():
            delete(rows.model._base_manager.filter(pk__in=ids))
        let_others_write()
