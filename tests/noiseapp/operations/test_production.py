"""The settings of an agency's server, and what its logs may hold."""

import logging
import runpy
import secrets
import sys

import pytest

from deploy.processes import free_port
from noiseapp.environment import basemap, tile_hosts
from noiseapp.operations.logs import WithoutSecrets
from tests.documents import ROOT
from tests.remote import Remote
from tests.serving import daynight, serving

PRODUCTION = {"DAYNIGHT_URL": "https://noise.example.gov", "DAYNIGHT_SECRET_KEY": secrets.token_hex(32)}


def test_the_deployment_check_is_clean(monkeypatch):
    monkeypatch.delenv("DJANGO_ALLOW_ASYNC_UNSAFE")
    arguments = ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"
    done = daynight(*arguments, command=[sys.executable], DAYNIGHT_DEBUG="1", **PRODUCTION)
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "environment", "words"),
    [
        ("serve", PRODUCTION | {"DAYNIGHT_SECRET_KEY": ""}, "Set DAYNIGHT_SECRET_KEY"),
        ("worker", PRODUCTION | {"DAYNIGHT_SECRET_KEY": "x" * 64}, "Set DAYNIGHT_SECRET_KEY"),
        ("serve", PRODUCTION | {"DAYNIGHT_URL": "http://noise.example.gov"}, "must be https://"),
        ("serve", PRODUCTION | {"DAYNIGHT_URL": "https://example.gov/noise"}, "no path"),
        ("serve --host 127.0.0.2", {}, "set DAYNIGHT_URL"),
        ("serve", {"DATABASE_URL": "mysql://a:hunter2@localhost/b"}, "DATABASE_URL must look like"),
        ("serve", {"DATABASE_URL": "postgresql://a:hunter2/3@localhost/b"}, "percent-encoded"),
        ("serve", {"CELERY_BROKER_URL": "localhost"}, "CELERY_BROKER_URL must look like"),
        ("serve", {"CELERY_BROKER_URL": "rediss://:hunter2@localhost?ssl_ca_certs=/absent"}, "not a PEM file"),
        ("worker", {"CELERY_BROKER_URL": "rediss://:hunter2@localhost?ssl_cert_reqs=yes"}, "required or none"),
        ("serve", {"DAYNIGHT_MAP_THREADS": "many"}, "DAYNIGHT_MAP_THREADS must be"),
        ("serve", {"EMAIL_URL": "hunter2@localhost:587"}, "EMAIL_URL must look like"),
        ("serve", {"TZ": "Chicago"}, "TZ must name a time zone"),
        ("worker", {}, "needs CELERY_BROKER_URL"),
    ],
)
def test_it_refuses_to_start(tmp_path, arguments, environment, words):
    done = daynight(*arguments.split(), "--data-dir", tmp_path, **environment)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
    assert "hunter2" not in done.stderr


def test_a_database_that_is_not_there(tmp_path):
    done = daynight("serve", "--data-dir", tmp_path, DATABASE_URL=f"postgresql://a:hunter2@127.0.0.1:{free_port()}/b")
    assert done.returncode == 2
    assert done.stderr.startswith("Cannot use the data in the PostgreSQL database b on 127.0.0.1")
    assert "hunter2" not in done.stderr


@pytest.mark.parametrize(("proxy", "status"), [("", 200), ("127.0.0.2", 301)])
def test_only_the_proxy_can_vouch_for_https(tmp_path, proxy, status):
    with serving(tmp_path, port=(port := free_port()), DAYNIGHT_PROXY=proxy, **PRODUCTION) as server:
        direct = Remote(f"http://127.0.0.1:{port}")
        forwarded = {"Host": "noise.example.gov", "X-Forwarded-Proto": "https"}
        assert direct.get("/", headers=forwarded, allow_redirects=False).status_code == status
        assert direct.get("/", headers=forwarded | {"Host": "example.com"}, allow_redirects=False).status_code == 400
        assert direct.get("/health").json() == {"status": "ok", "database": "ok"}
        assert server.link.startswith("https://noise.example.gov/welcome/")


@pytest.mark.parametrize(
    "text",
    [
        "Internal Server Error: /welcome/SECRET",
        "Exception while serving /shared/a-SECRET_b/report.pdf",
        "GET /reset/MQ/c1-SECRET 302",
        "/sign-in?next=%2Fwelcome%2FSECRET",
        "{'Authorization': 'Bearer SECRET'}",
        "no token dn_SECRET",
        "Cannot connect to redis://:SECRET@redis:6379/0",
        "postgresql://daynight:a@SECRET@postgres/daynight",
    ],
)
def test_a_log_hides_secrets_in_messages_and_tracebacks(text):
    record = logging.makeLogRecord({"msg": "%s", "args": (text,), "exc_info": (ValueError, ValueError(text), None)})
    logged = WithoutSecrets().format(record)
    assert ("SECRET" in logged, logged.count("[hidden]")) == (False, 2)


def test_no_page_may_run_an_inline_script(client, db, settings, monkeypatch):
    monkeypatch.setenv("DAYNIGHT_BASEMAP_URL", "http://127.0.0.1:8001/{z}/{x}/{y}.png")
    settings.CONTENT_SECURITY_POLICY = runpy.run_path(ROOT / "noiseapp/settings.py")["CONTENT_SECURITY_POLICY"]
    policy = dict(part.strip().split(" ", 1) for part in client.get("/")["Content-Security-Policy"].split(";"))
    assert policy["default-src"] == "'self'"
    assert not any(name.startswith(("script", "style")) for name in policy)
    assert policy["img-src"].split().count("http://127.0.0.1:8001") == 1


def test_the_basemap_is_openstreetmaps_unless_another_is_named():
    assert tile_hosts(basemap({})["url"]) == ["https://tile.openstreetmap.org"]


@pytest.mark.parametrize(
    ("url", "hosts"),
    [
        ("https://{s}.tiles.example.gov:8443/{z}/{x}/{y}?key=1", ["https://*.tiles.example.gov:8443"]),
        ("https://tiles-{s}.example.gov/{z}/{x}/{y}", ["https://*.example.gov"]),
        ("", []),
    ],
)
def test_the_policy_lets_the_basemap_in(url, hosts):
    assert tile_hosts(url) == hosts


def test_a_fault_of_ours_keeps_the_format_of_the_api(api, planner, project, monkeypatch):
    monkeypatch.setattr("noiseapp.access._way_to_project", lambda model: 1 / 0)
    api.client.raise_request_exception = planner.raise_request_exception = False
    assert "fault is Daynight's" in api.get("projects", 500)["errors"][0]["message"]
    assert "Something went wrong" in planner.get("/projects").text
