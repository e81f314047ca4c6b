"""A real Redis behind TLS, whose certificate is for 127.0.0.1 and from an authority that no system knows."""

import sys

import pytest

from deploy.processes import HOST, NotInstalled, wait_for
from deploy.services import Redis
from deploy.stack import Container
from tests.remote import Program, Remote
from tests.serving import daynight, serving
from tests.streets import new_town


@pytest.fixture(scope="module")
def redis():
    try:
        with Redis(has_tls=True) as server:
            yield server
    except NotInstalled as error:
        pytest.skip(str(error))


def refusals(url, tmp_path):
    """What each of Celery's two kinds of connection says: nothing, if it connects."""
    script = """from noiseapp.celery import app
for connection in app.connection_for_read(), app.connection_for_write():
    try:
        connection.ensure_connection(max_retries=0)
        print()
    except Exception as error:
        print(error)"""
    done = daynight("-c", script, command=[sys.executable], CELERY_BROKER_URL=url, DAYNIGHT_DATA_DIR=str(tmp_path))
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


@pytest.mark.parametrize(
    ("host", "options", "words"),
    [
        (HOST, "", "self-signed certificate"),
        ("localhost", "?ssl_ca_certs={}", "Hostname mismatch"),
    ],
)
def test_a_certificate_is_refused(redis, tmp_path, host, options, words):
    url = redis.url.replace(HOST, host) + options.format(redis.certificate)
    assert [words in it for it in refusals(url, tmp_path)] == [True, True]


def test_checking_can_be_turned_off_in_so_many_words(redis, tmp_path):
    assert refusals(f"{redis.url}?ssl_cert_reqs=none", tmp_path) == ["", ""]


def test_a_map_is_computed_by_way_of_a_private_authority(redis, stack, tmp_path):
    settings = {"CELERY_BROKER_URL": f"{redis.url}?ssl_ca_certs={redis.certificate}", "DATABASE_URL": ""}
    token = daynight("token", "planner", "--data-dir", tmp_path, **settings).stdout
    worker = Container(stack, "worker", ["--data-dir", str(tmp_path)])
    worker.environment |= settings
    with serving(tmp_path, **settings) as server, worker:
        program = Program(server.url, token)
        assert program.grid(program.start_map(new_town(program, 500), 50))
        wait_for(lambda: Remote(server.url).get("/health").json()["status"] == "ok", "the worker to be seen", 30)
        assert worker.is_healthy()
        assert "insecure" not in worker.log
