"""These tests run what docker-compose.yml describes: PostgreSQL, Redis, a web server behind a proxy, and workers."""

import psycopg
import pytest

from deploy.processes import NotInstalled
from deploy.stack import running
from tests.remote import Program
from tests.serving import NO_OTHER_HOSTS


@pytest.fixture(scope="session")
def stack():
    try:
        with running(DAYNIGHT_TILE_LEASE_SECONDS="4", DAYNIGHT_MAP_THREADS="2", **NO_OTHER_HOSTS) as started:
            yield started
    except NotInstalled as error:
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def program(stack):
    return Program(stack.url, stack.web.run("daynight", "token", "agency").stdout, stack.proxy.certificate)


@pytest.fixture
def sql(stack):
    def run(statement, *values):
        with psycopg.connect(stack.database_url) as connection:
            cursor = connection.execute(statement, values or None)
            return cursor.fetchall() if cursor.description else None

    return run
