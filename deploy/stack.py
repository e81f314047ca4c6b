"""The processes of docker-compose.yml, on loopback and behind nginx. Nothing is kept when they stop.

python -m deploy.stack              runs them until Ctrl+C
python -m deploy.stack COMMAND...   runs a command with only PostgreSQL, whose address is in TEST_DATABASE_URL
"""

import os
import re
import secrets
import signal
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import yaml

from deploy.processes import HOST, NotInstalled, Process, free_port
from deploy.services import Nginx, Postgres, Redis, new_database

ROOT = Path(__file__).parents[1]
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
_VARIABLE = re.compile(r"\$\$|\$\{(\w+)(:\?|:-|-)([^}]*)\}")


class Container(Process):
    """A service of the compose file. Its home and temporary files are its own, so it shares no disk with another."""

    def __init__(self, stack: "Stack", name: str, arguments: Sequence[str] = ()) -> None:
        super().__init__()
        self.stack, self.service = stack, COMPOSE["services"][name]
        self.command = [*map(stack.localised, self.service["command"]), *arguments]
        self.environment = {key: stack.localised(text) for key, text in self.service["environment"].items()} | {
            "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.defpath]),
            "PYTHONPATH": str(ROOT),  # this checkout, whichever is installed
            "HOME": str(self.folder),
            "TMPDIR": str(self.folder),
            **stack.settings,
        }

    def start(self) -> None:
        self.starts = self.log.count("Ctrl+C") if self.running else 0
        super().start()

    def is_ready(self) -> bool:
        return self.log.count("Ctrl+C") > self.starts

    def run(self, *command: str) -> subprocess.CompletedProcess[str]:
        """As `docker compose exec` would."""
        return subprocess.run(command, cwd=self.folder, env=self.environment, capture_output=True, text=True)

    def is_healthy(self) -> bool:
        kind, *command = map(self.stack.localised, self.service["healthcheck"]["test"])
        return self.run(*(["sh", "-c"] if kind == "CMD-SHELL" else []), *command).returncode == 0


class Stack:
    """`settings` are variables for the web server and workers, over those of the compose file."""

    def __init__(self, exits: ExitStack, settings: Mapping[str, str]) -> None:
        self.settings, self.web_port = settings, free_port()
        self.proxy = exits.enter_context(Nginx(self.web_port))
        self.postgres, self.redis = exits.enter_context(Postgres()), exits.enter_context(Redis())
        self.url, self.database_url = self.proxy.url, new_database(self.postgres.url, "daynight")
        self.variables = {
            "DAYNIGHT_URL": self.url,
            "DAYNIGHT_SECRET_KEY": secrets.token_hex(32),
            "POSTGRES_PASSWORD": self.postgres.password,
            "REDIS_PASSWORD": self.redis.password,
        }
        self.web = exits.enter_context(Container(self, "web"))

    def worker(self, threads: int | None = None) -> Container:
        """Not yet started: use it in a `with`."""
        return Container(self, "worker", ["--threads", str(threads)] if threads else [])

    def localised(self, text: str) -> str:
        """Text of the compose file, with this machine's addresses and with its variables from the environment."""

        def filled(found: re.Match[str]) -> str:
            name, sign, default = found.groups()
            return "$" if not name else self.variables[name] if sign == ":?" else os.environ.get(name, default)

        places = {"postgres:5432": f"{HOST}:{self.postgres.port}", "redis:6379": f"{HOST}:{self.redis.port}"}
        places |= {"0.0.0.0": HOST, "8000": str(self.web_port)}
        return _VARIABLE.sub(filled, re.sub("|".join(map(re.escape, places)), lambda found: places[found[0]], text))


@contextmanager
def running(**settings: str) -> Iterator[Stack]:
    """All but the workers. Raises NotInstalled."""
    with ExitStack() as exits:
        yield Stack(exits, settings)


def main(command: Sequence[str]) -> int:
    signal.signal(signal.SIGTERM, lambda *unused: sys.exit(1))
    if command:
        with Postgres(durable=False) as postgres:
            return subprocess.call(command, env=os.environ | {"TEST_DATABASE_URL": postgres.url})
    with running() as stack, stack.worker(), suppress(KeyboardInterrupt):
        print(f"Its certificate, {stack.proxy.certificate}, is one that no browser knows.\n{stack.web.log}", flush=True)
        signal.pause()
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except NotInstalled as error:
        sys.exit(str(error))
