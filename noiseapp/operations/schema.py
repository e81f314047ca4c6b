"""The database as its applied migrations describe it, which may be older than today's models."""

from collections.abc import Iterable

from django.apps import apps
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

MigrationKey = tuple[str, str]  # a migration's app and name


class DataError(Exception):
    """Why a database or a backup cannot be used, in words for whoever runs Daynight."""


def _is_backed_up(label: str) -> bool:
    """Who is signed in or locked out is not worth keeping, and a backup of it would let its reader in."""
    return label in ("auth", "contenttypes") or any(it.name == f"noiseapp.{label}" for it in apps.get_app_configs())


def applied() -> list[MigrationKey]:
    return sorted(
        migration for migration in MigrationLoader(connection).applied_migrations if _is_backed_up(migration[0])
    )


def is_behind() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def check_known(migrations: Iterable[MigrationKey], subject: str) -> None:
    if set(migrations) - MigrationLoader(None).disk_migrations.keys():
        raise DataError(f"{subject} is from a newer version of Daynight. Upgrade this one, which has changed nothing.")


def tables_after(migrations: Iterable[MigrationKey]) -> dict[str, type[Model]]:
    state = MigrationLoader(None).project_state(list(migrations))
    models = state.apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in sorted(models, key=lambda it: it._meta.db_table)}


def build(migrations: list[MigrationKey]) -> None:
    """These migrations and no others, in a database that has had none."""
    executor = MigrationExecutor(connection)
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    executor.migrate(
        migrations, [(it, is_backwards) for it, is_backwards in plan if (it.app_label, it.name) in migrations]
    )
