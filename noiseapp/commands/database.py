"""Starting Django for a command, and saying in words what keeps it from its data."""

import argparse
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError

from noiseapp.commands import CommandError
from noiseapp.errors import is_disk_fault
from noiseapp.operations.schema import DataError
from noiseapp.operations.upgrade import upgrade


def place() -> str:
    """Where the data is kept, in words."""
    database = settings.DATABASES["default"]
    if "sqlite" in database["ENGINE"]:
        return str(database["NAME"].parent)
    return f"the PostgreSQL database {database['NAME']} on {database['HOST'] or 'this machine'}"


@contextmanager
def opened(options: argparse.Namespace) -> Iterator[None]:
    """Starts Django on the database as it is, without migrating. Raises CommandError."""
    if options.data_dir:
        os.environ["DAYNIGHT_DATA_DIR"] = str(options.data_dir.expanduser())
    os.environ["DJANGO_SETTINGS_MODULE"] = "noiseapp.settings"
    try:
        django.setup()
        yield
    except (ImproperlyConfigured, DataError) as error:
        raise CommandError(str(error)) from None
    except (OSError, DatabaseError) as error:
        raise CommandError(_why_not(error)) from None


def _why_not(error: OSError | DatabaseError) -> str:
    where = getattr(error, "filename", None) or place()
    if is_disk_fault(error):
        return f"The disk of {where} is full, or cannot be written. Nothing was lost. Make room, and run this again."
    if isinstance(error, OSError):
        return f"Cannot keep data in {where}: {error.strerror}. Use --data-dir."
    return f"Cannot use the data in {where}: {str(error).splitlines()[0]}"


def note_unused_folder(options: argparse.Namespace) -> None:
    if options.data_dir and os.environ.get("DATABASE_URL"):
        print(f"DATABASE_URL is set, so this is about {place()} and not {options.data_dir}.", file=sys.stderr)


def prepare(options: argparse.Namespace) -> None:
    """Starts Django, and brings the database up to this version. Raises CommandError."""
    with opened(options):
        if backup_path := upgrade():
            print(f"Your data was upgraded for this version. As it was before, it is in {backup_path}", file=sys.stderr)
