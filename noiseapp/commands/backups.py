"""`daynight backup` and `daynight restore`."""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

from django.utils import timezone

from noiseapp.commands import CommandError, database
from noiseapp.errors import is_disk_fault
from noiseapp.operations import backup, schema
from noiseapp.operations.upgrade import upgrade


def save(options: argparse.Namespace) -> None:
    if options.data_dir and not options.data_dir.expanduser().is_dir():
        raise CommandError(f"There is no folder {options.data_dir}, so there is nothing to back up.")
    with database.opened(options):
        database.note_unused_folder(options)
        if not schema.applied():
            raise CommandError(f"There is nothing to back up in {database.place()}.")
        try:
            if options.file != "-":
                path = _new_path(options.file)
                print(f"Backed up {backup.save(path)} from {database.place()} to {path}")
            elif sys.stdout.isatty():
                raise CommandError("A backup is not text. Send it to a file or a pipe, or name a file.")
            else:
                with open(sys.stdout.fileno(), "wb", closefd=False) as output:
                    manifest = backup.write(output)
                print(f"Backed up {manifest}.", file=sys.stderr)
        except OSError as error:
            raise CommandError(f"Cannot write the backup to {options.file}: {error.strerror}.") from None


def _new_path(name: str) -> Path:
    path = Path(name).expanduser()
    if path.is_dir() or name.endswith(("/", os.sep)):
        path /= f"daynight-{timezone.localtime():%Y-%m-%d-%H%M%S}.zip"
    if path.exists():
        raise CommandError(f"{path} is already there, and a backup overwrites nothing. Choose another name.")
    return path


def restore(options: argparse.Namespace) -> None:
    try:
        file = tempfile.TemporaryFile() if options.file == "-" else open(options.file, "rb")  # noqa: SIM115
        if options.file == "-":  # a zip is read from its end
            shutil.copyfileobj(sys.stdin.buffer, file)
            file.flush()
    except OSError as error:
        what = "keep a copy of the backup in the temporary folder" if is_disk_fault(error) else f"read {options.file}"
        raise CommandError(f"Cannot {what}: {error.strerror}.") from None
    with file, database.opened(options):
        database.note_unused_folder(options)
        try:
            manifest = backup.restore(file)
        except KeyboardInterrupt:
            print("Stopped. Nothing was restored.", file=sys.stderr)
            raise
        upgrade(with_backup=False)
    made_at = f"{timezone.localtime(manifest.made_at):%Y-%m-%d %H:%M %Z}"
    print(f"Restored {manifest} to {database.place()}, as they were at {made_at}.")
