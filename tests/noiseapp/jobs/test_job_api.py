"""The property: with `Prefer: respond-async` a route's job leads to what the route gives without it."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction

from noiseapp.jobs.models import Job
from tests import pdfs
from tests.noiseapp.maps.places import AREA, HIGHWAY, add, collection, computed
from tests.noiseapp.work import export_project, work_off

ASYNC = {"Prefer": "respond-async"}
TABLE = b"site,ground,distance_ft,adt,speed_mph\nA,soft,180,45000,45\n"
MAY_DIFFER = {"id", "layer", "created_at", "updated_at", "changed_at", "issued_at", "sha256"}
REQUESTS = {
    "export": ("GET", "projects/{project}/export", {}),
    "results": ("GET", "projects/{project}/results.csv", {}),
    "report": ("GET", "projects/{project}/report.pdf", {}),
    "contours": ("GET", "maps/{run}/map.geojson", {}),
    "copy": ("POST", "projects/{project}/copy", {}),
    "copy of a site": ("POST", "sites/{site}/copy", {}),
    "copy of a roadway": ("POST", "roadways/{roadway}/copy", {}),
    "issue": ("POST", "reports", {}),
    "opening": ("POST", "projects/import", {"file": None}),
    "opening, refused": ("POST", "projects/import", {"file": b"{}"}),
    "gis": ("POST", "projects/{project}/imports/gis", {"file": collection(HIGHWAY), "kind": "road"}),
    "gis, refused": ("POST", "projects/{project}/imports/gis", {"file": b"{}", "kind": "road", "set": "a\0=1"}),
    "table": ("POST", "projects/{project}/imports/table", {"file": TABLE}),
    "table, previewed": ("POST", "projects/{project}/imports/table", {"file": TABLE, "preview": "true"}),
    "table, refused": ("POST", "projects/{project}/imports/table", {"file": TABLE + b"B,soft,180,,45\n" * 60}),
}


def essence(response):
    content, kind = response.getvalue(), response["Content-Type"]
    if kind == "application/json":
        content = {key: value for key, value in response.json().items() if key not in MAY_DIFFER}
    content = pdfs.text_of(content) if kind == "application/pdf" else content
    return response.status_code // 100, kind, response.get("Content-Disposition"), content


@pytest.mark.parametrize("name", REQUESTS)
def test_a_job_gives_what_its_route_does(name, api, project, position_a):
    method, address, form = REQUESTS[name]
    add(project, HIGHWAY, AREA)
    run = computed(project, spacing_ft=100).pk if "{run}" in address else None
    ids = {"project": project.pk, "site": position_a.pk, "roadway": project.roadways.first().pk, "run": run}

    def ask(headers):
        url = f"/api/v1/{address.format(**ids)}"
        if "file" in form:
            file = SimpleUploadedFile("a", form["file"] or export_project(project))
            return api.client.post(url, form | {"file": file}, headers=headers)
        body = f'{{"project": {project.pk}}}' if name == "issue" else ""
        return api.client.generic(method, url, body, "application/json", headers=headers)

    with transaction.atomic():
        expected = essence(ask({}))
        assert (expected[0], Job.objects.exists()) == (4 if "refused" in name else 2, False)
        transaction.set_rollback(True)
    started = ask(ASYNC)
    location = f"/api/v1/jobs/{started.json()['id']}"
    assert (started.status_code, started["Location"], started["Preference-Applied"]) == (202, location, "respond-async")
    assert api.client.get(f"{location}/result").status_code == 409
    work_off()
    job = api.client.get(location).json()
    assert job["status"] == ("failed" if "refused" in name else "done")
    assert essence(api.client.get(f"{location}/result", follow=True)) == expected
    if job["result"]:
        assert essence(api.client.get(job["result"])) == expected
    else:
        assert job["errors"] == expected[3]["errors"]


@pytest.mark.parametrize(
    ("header", "status"),
    [
        ("respond-async, wait=100", 202),  # the example of RFC 7240, section 2.1
        ("handling=lenient,Respond-Async; x=1", 202),
        ("return=minimal", 200),
        ('x="a, respond-async"', 200),
        ("not-respond-async", 200),
    ],
)
def test_the_header_is_read_as_the_rfc_has_it(api, project, header, status):
    assert api.client.get(f"/api/v1/projects/{project.pk}/export", headers={"Prefer": header}).status_code == status


def test_a_job_that_has_ended_is_not_cancelled(api, project):
    job = api("post", f"projects/{project.pk}/copy", status=202, **ASYNC)["id"]
    work_off()
    assert api.post(f"jobs/{job}/cancel", 200)["status"] == "done"
