"""The installed command, and a server started with it."""

import hashlib
import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from deploy.services import new_database
from tests.selection import check_database_is_expected

DAYNIGHT = Path(sys.executable).with_name("daynight")
NO_OTHER_HOSTS = {"DAYNIGHT_BASEMAP_URL": "", "DAYNIGHT_DATA_SOURCES": ""}


class Server(NamedTuple):
    url: str
    link: str | None
    data_dir: Path
    process: subprocess.Popen


def environment_for(arguments, **given):
    """In a run on PostgreSQL, each data folder stands for a database of its own there."""
    environment = os.environ | NO_OTHER_HOSTS | {"DJANGO_SETTINGS_MODULE": "noiseapp.settings"}
    if "--data-dir" in arguments:
        check_database_is_expected()
    if (server := os.environ.get("TEST_DATABASE_URL")) and "--data-dir" in arguments:
        folder = str(arguments[arguments.index("--data-dir") + 1])
        environment["DATABASE_URL"] = new_database(server, f"test_{hashlib.sha256(folder.encode()).hexdigest()[:16]}")
    return environment | given


def daynight(*arguments, stdin="", command=(DAYNIGHT,), **environment):
    return subprocess.run(
        [*command, *map(str, arguments)], input=stdin, capture_output=True, text=isinstance(stdin, str), timeout=180,
        env=environment_for(arguments, **environment),
    )  # fmt: skip


@contextmanager
def serving(data_dir, command=(DAYNIGHT,), port=0, **environment):
    arguments = ["serve", "--port", str(port), "--data-dir", data_dir]
    with subprocess.Popen(
        [*command, *arguments], stdout=subprocess.PIPE, text=True, env=environment_for(arguments, **environment)
    ) as process:
        try:
            printed = ""
            while "Ctrl+C" not in printed:
                line = process.stdout.readline()
                assert line, f"The server stopped after printing: {printed}"
                printed += line
            url, *links = re.findall(r"https?://\S+", printed)
            yield Server(url, links[0] if links else None, data_dir, process)
        finally:
            process.terminate()
