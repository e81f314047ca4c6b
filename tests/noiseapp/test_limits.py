"""Each limit of the design, at its real size, is refused in words by a server that may use only 2 GB."""

import sys

import pytest

from tests.noiseapp.oversized import CAPPED, DOCUMENTS, FILES, MAPS, TABLES, UPLOADS, cases
from tests.remote import Program
from tests.serving import daynight, serving
from tests.streets import new_town

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
ROUTES = {
    "projects/1/imports/table": TABLES | UPLOADS,
    "projects/1/imports/gis": MAPS | UPLOADS,
    "projects/import": {"upload": "100 MB", "brackets": "limit of", "numbers": "limit of", "words": "limit of"},
}


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    with serving(folder := tmp_path_factory.mktemp("data"), CAPPED) as server:
        program = Program(server.url, daynight("token", "agency", "--data-dir", folder).stdout)
        assert new_town(program, 6000) == 1
        yield program
        assert program.get("/health").json()["status"] == "ok"


def refusal(response):
    assert response.status_code == 400, response.text[:500]
    return response.json()["detail"]


@pytest.mark.parametrize(("address", "name", "words"), cases(ROUTES))
def test_the_server_refuses_a_file(program, address, name, words):
    form = {"kind": "horn"} if address.endswith("gis") else {}
    assert words in refusal(program.post(f"/api/v1/{address}", files={"file": FILES[name]()}, data=form))


@pytest.mark.parametrize(("name", "words"), DOCUMENTS.items())
def test_the_server_refuses_a_document(program, name, words):
    assert words in refusal(program.post("/api/v1/assess", data=FILES[name]()))


def test_the_server_refuses_too_large_a_grid(program):
    assert "25,000,000" in refusal(program.post("/api/v1/maps", json={"project": 1, "ground": "soft", "spacing_ft": 1}))
