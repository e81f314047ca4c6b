"""Each site's level is kept with it, so that lists can be filtered in the database. Reports never use the copy.

A level holds only while it bears this version's stamp, and whoever shows one calls `refresh_outdated` first. A deleted
site's level is never stamped: no related set holds such a site, so a write to its project could pass it by.
"""

from collections.abc import Iterable, Iterator

from django.db import connection
from django.db.models import Model, QuerySet
from django.utils import timezone

from calc_engine import __version__
from calc_engine.common.decibels import round_half_up
from calc_engine.criteria.hud import hud_verdict
from noiseapp.projects.models import Project, Roadway, Site, Source
from noiseapp.storage.documents import read_stored_site
from noiseapp.storage.staging import batches

BATCH = 500
# Django's bulk_update builds a CASE for each field, which is many times slower than this.
_STORE = f"UPDATE {Site._meta.db_table} SET ldn = %s, hud_category = %s, engine_version = %s WHERE id = %s"


def set_level(site: Site, sources: Iterable[Source]) -> None:
    """Without saving. Raises InputError."""
    ldn = read_stored_site(site, heard := list(sources)).total()
    site.ldn, site.hud_category = (None, "") if ldn is None else (round_half_up(ldn, 2), hud_verdict(ldn).category)
    site.engine_version = "" if site.deleted_at and heard else __version__  # with no source, a project changes nothing


def sites_hearing(roadway: Roadway) -> QuerySet[Site]:
    """Deleted ones too, since they may be restored."""
    return Site.everything.filter(pk__in=roadway.sources.values("site"))


def after_write(thing: Model) -> None:
    """Brings up to date every site that depends on a thing that was just saved, deleted or restored.

    Raises InputError if the write has made one of them invalid.
    """
    if isinstance(thing, Project):
        mark_changed(thing.sites.all())  # its settings and limits are no part of a level, but its corrections are
    elif isinstance(thing, Roadway):
        refresh(sites_hearing(thing))
    elif isinstance(thing, Site) and thing.deleted_at:
        Site.everything.filter(pk=thing.pk).update(engine_version="", changed_at=timezone.now())
    elif site_id := thing.pk if isinstance(thing, Site) else getattr(thing, "site_id", None):
        refresh(Site.everything.filter(pk=site_id))


def refresh(sites: QuerySet[Site]) -> None:
    """With the project's lock held."""
    for ids in _batches(sites):
        batch = _assessed(ids)
        _store(_STORE, [site for site, _ in batch])
        mark_changed(Site.everything.filter(pk__in=ids))


def refresh_outdated(sites: QuerySet[Site]) -> None:
    """Those without this version's stamp. One whose level moves counts as changed.

    It needs no lock, since it leaves alone any level that a writer has stamped meanwhile.
    """
    for ids in _batches(sites.exclude(engine_version=__version__)):
        batch = _assessed(ids)
        _store(f"{_STORE} AND engine_version <> %s", [site for site, _ in batch], __version__)
        if moved := [site.pk for site, before in batch if site.ldn != before]:
            mark_changed(Site.everything.filter(pk__in=moved))


def mark_changed(sites: QuerySet[Site]) -> None:
    """For a change that leaves the level as it is."""
    sites.update(changed_at=timezone.now())


def _batches(sites: QuerySet[Site]) -> Iterator[list[int]]:
    return batches(sites.order_by().values_list("pk", flat=True).distinct(), BATCH)


def _assessed(ids: list[int]) -> list[tuple[Site, float | None]]:
    """Each site with its new level, not yet saved, and the level that it had."""
    sites = Site.everything.filter(pk__in=ids).select_related("project").prefetch_related("sources__roadway")
    found = [(site, site.ldn) for site in sites]
    for site, _ in found:
        set_level(site, site.sources.all())
    return found


def _store(statement: str, sites: list[Site], *more: str) -> None:
    with connection.cursor() as cursor:
        cursor.executemany(statement, [(it.ldn, it.hud_category, it.engine_version, it.pk, *more) for it in sites])
