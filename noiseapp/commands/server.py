"""The commands that keep running: the web application, and a worker for its long work."""

import argparse
import os
import signal
import sys
import threading
import time
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress.channel import HTTPChannel
from waitress.server import create_server

from noiseapp.commands import CommandError, database
from noiseapp.errors import if_there_is_room
from noiseapp.exchange.uploads import MAX_FILE_BYTES
from noiseapp.operations import schema
from noiseapp.operations.buffers import RequestParser

LOOPBACK = "127.0.0.1"
# A browser keeps several connections open. Windows has only select(), which can watch 512.
MOST_CONNECTIONS = 400 if sys.platform == "win32" else 900


def address(port: int) -> str:
    return settings.PUBLIC_URL or f"http://{LOOPBACK}:{port}"


def serve(options: argparse.Namespace) -> None:
    with database.opened(options):
        if options.host not in (LOOPBACK, "localhost") and not settings.PUBLIC_URL:
            raise CommandError(
                "To serve other machines, set DAYNIGHT_URL and put Daynight behind an HTTPS proxy. Otherwise "
                "passwords would cross the network in the clear. See docs/deployment.md."
            )
        if settings.HAS_BROKER:
            _warn_of_sqlite()
    database.prepare(options)
    from noiseapp.accounts.services import first_account_token

    server = _listen(options.host, options.port)
    if not settings.HAS_BROKER:
        _start_worker()
    url = address(getattr(server, "effective_port", options.port))  # port 0 takes any free one
    print(f"Daynight is at {url}/ and keeps its data in {database.place()}")
    if token := first_account_token():
        print(
            f"\nTo create the first account, open this link. It works once.\n{url}{reverse('welcome', args=[token])}\n"
        )
    print("Press Ctrl+C to stop.", flush=True)
    signal.signal(signal.SIGTERM, lambda *unused: sys.exit())  # waitress then lets the requests in hand finish
    server.run()
    os._exit(0)  # the worker ends with it, and the next start takes up what it had in hand


def _warn_of_sqlite() -> None:
    if not os.environ.get("DATABASE_URL"):
        why = "so only processes that share that folder will see the same data"
        print(f"Warning: DATABASE_URL is not set. This uses SQLite in {database.place()}, {why}.", file=sys.stderr)


def _listen(host: str, port: int) -> Any:
    from noiseapp.transfer import project_file

    most_bytes = project_file.MAX_BYTES + MAX_FILE_BYTES  # so that a file somewhat too large gets our own message
    proxy: dict[str, Any] = {
        "trusted_proxy": os.environ.get("DAYNIGHT_PROXY") or LOOPBACK,
        "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto",
    }
    HTTPChannel.parser_class = RequestParser
    try:
        return create_server(
            get_wsgi_application(), host=host, port=port, threads=8, max_request_body_size=most_bytes,
            connection_limit=MOST_CONNECTIONS, asyncore_use_poll=True, channel_timeout=30, ident="Daynight",
            outbuf_overflow=sys.maxsize,  # no answer waits in a file, so that downloads go on when the disk is full
            **(proxy if settings.PUBLIC_URL else {}),
        )  # fmt: skip
    except OSError as error:
        raise CommandError(f"Cannot listen on port {port}: {error.strerror}. Choose another with --port.") from None
    except ValueError:
        raise CommandError(f"Cannot listen on {host}. Give --host an address of this machine.") from None


def _start_worker() -> None:
    from calc_engine.map.model import warm_up
    from noiseapp.jobs import messages, watch

    messages.local_worker.is_used = True
    with if_there_is_room():  # or else the watch does it later
        watch.revive(everything=True)
    watch.start_watch()
    watch.repeat(messages.local_worker.restart)
    threading.Thread(target=warm_up, name="warm_up", daemon=True).start()


def work(options: argparse.Namespace) -> None:
    with database.opened(options):
        if not settings.HAS_BROKER:
            raise CommandError("A worker needs CELERY_BROKER_URL. Without it, `daynight serve` does the work itself.")
        _warn_of_sqlite()
        schema.check_known(schema.applied(), "The database")
        if schema.is_behind():
            print(f"Waiting for `daynight serve` to migrate the data in {database.place()}.", flush=True)
        while schema.is_behind():
            time.sleep(1)
    from calc_engine.map.grid import cores
    from noiseapp.jobs.worker import run_worker

    threads = options.threads or cores()
    print(
        f"Working on the maps and jobs in {database.place()}, {threads} tiles at a time. Press Ctrl+C to stop.",
        flush=True,
    )
    run_worker(threads)
