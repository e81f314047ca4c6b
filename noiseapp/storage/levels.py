"""Each site's level is kept with it, so that lists can be filtered in the database. Reports never use the copy."""

from collections.abc import Iterable

from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from calc_engine import __version__
from calc_engine.common.decibels import round_half_up
from calc_engine.criteria.hud import hud_verdict
from noiseapp.projects.models import Site, Source
from noiseapp.storage.documents import read_stored_site

BATCH = 500


def set_level(site: Site, sources: Iterable[Source]) -> None:
    """Without saving. Raises InputError."""
    ldn, site.engine_version = read_stored_site(site, sources).total(), __version__
    site.ldn, site.hud_category = (None, "") if ldn is None else (round_half_up(ldn, 2), hud_verdict(ldn).category)


def refresh(sites: QuerySet[Site], are_changed: bool = True) -> None:
    ids = list(sites.order_by().values_list("pk", flat=True).distinct())
    # Django's bulk_update builds a CASE for each field, which is many times slower than this.
    statement = f"UPDATE {Site._meta.db_table} SET ldn = %s, hud_category = %s, engine_version = %s WHERE id = %s"
    for start in range(0, len(ids), BATCH):
        batch, rows = Site.everything.filter(pk__in=ids[start : start + BATCH]), []
        for site in batch.select_related("project").prefetch_related("sources__roadway"):
            set_level(site, site.sources.all())
            rows.append((site.ldn, site.hud_category, site.engine_version, site.pk))
        with connection.cursor() as cursor:
            cursor.executemany(statement, rows)
        if are_changed:
            batch.update(changed_at=timezone.now())


def refresh_outdated(sites: QuerySet[Site]) -> None:
    """Those that another version of the engine assessed, or none has."""
    refresh(sites.exclude(engine_version=__version__), are_changed=False)


def mark_changed(sites: QuerySet[Site]) -> None:
    """For a change that leaves the level as it is."""
    sites.update(changed_at=timezone.now())
