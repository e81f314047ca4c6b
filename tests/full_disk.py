"""A disk that is full: a real one of a few megabytes, or a database that answers as it does on one."""

import os
import re
import sqlite3
import subprocess
import tempfile
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import pytest
from django.db import connection


class SmallDisk:
    def __init__(self, folder):
        self.folder = folder

    @contextmanager
    def full(self, but_for_bytes=0):
        assert self.folder.is_mount()  # and so is not the machine's own
        with (ballast := self.folder / "ballast").open("wb", buffering=0) as file, suppress(OSError):
            while True:
                file.write(bytes(2**20))
        os.truncate(ballast, ballast.stat().st_size - but_for_bytes)
        try:
            yield
        finally:
            ballast.unlink()


@contextmanager
def small_disk(megabytes):
    with tempfile.TemporaryDirectory() as folder:
        mount = ["mount", "-t", "tmpfs", "-o", f"size={megabytes}m", "tmpfs", folder]
        if subprocess.run(mount, capture_output=True).returncode:
            pytest.skip("a small file system cannot be mounted here: that takes root on Linux")
        try:
            yield SmallDisk(Path(folder))
        finally:
            subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def no_room_for(table="", after=0):
    """Writes to tables whose names start so fail with the database's own error, once `after` of them have passed."""
    passes = iter(range(after))

    def refuse(execute, sql, values, many, context):
        if not re.match(rf'(INSERT INTO|UPDATE|DELETE FROM) "{table}', sql) or next(passes, None) is not None:
            return execute(sql, values, many, context)
        if connection.vendor == "postgresql":
            return execute("DO $$ BEGIN RAISE disk_full; END $$", None, False, context)
        with connection.wrap_database_errors, closing(sqlite3.connect(":memory:")) as tiny:
            return tiny.executescript("PRAGMA max_page_count = 1; CREATE TABLE t (c)")

    with connection.execute_wrapper(refuse):
        yield
