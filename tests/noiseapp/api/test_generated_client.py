"""A client that openapi-python-client makes from the schema, against a real server.

Position A is 71.64 dB, by an independent program. The rest are properties: a new name changes nothing else.
"""

import importlib
import io
import json
import subprocess
import sys

import pytest

from deploy.processes import wait_for
from tests.agency import MEASURED
from tests.documents import COMPONENT, DIRECT, EVERY_SOURCE, site
from tests.noiseapp.maps.places import AREA, HIGHWAY, WALL, collection
from tests.serving import DAYNIGHT, daynight, serving

pytestmark = pytest.mark.slow
STAMPS = {"updated_at", "changed_at"}


class Generated:
    """Calls the generated functions by the names of their operations, and builds bodies as their user would."""

    def __init__(self, url, token):
        package = importlib.import_module("daynight_client")
        self.client = package.AuthenticatedClient(url, token, raise_on_unexpected_status=True)
        self.models = importlib.import_module("daynight_client.models")
        self.file = importlib.import_module("daynight_client.types").File

    def __call__(self, tag, operation, *ids, status=200, **more):
        function = importlib.import_module(f"daynight_client.api.{tag}.{operation}").sync_detailed
        self.last = function(*ids, client=self.client, **more)
        assert self.last.status_code == status, self.last.content[:500]
        return self.last.parsed

    def body(self, model, **values):
        """By its constructor, which fills in any default that the schema gives."""
        kind = getattr(self.models, model)
        parsed, names = kind.from_dict(values), {it.name for it in kind.__attrs_attrs__}
        given = {name: getattr(parsed, name) for name in names if name.removesuffix("_") in values}
        made = kind(**given)
        if "additional_properties" in names:
            made.additional_properties = parsed.additional_properties
        return made

    def make(self, tag, model, status=201, /, **values):
        return self(tag, f"post_{tag}", status=status, body=self.body(model, **values)).id

    def upload(self, content):
        return self.file(io.BytesIO(content), "upload.geojson")


@pytest.fixture(scope="module")
def call(tmp_path_factory):
    folder = tmp_path_factory.mktemp("generated")
    with serving(folder / "data") as server, pytest.MonkeyPatch.context() as patch:
        (folder / "config.yaml").write_text("post_hooks: []")
        command = [DAYNIGHT.with_name("openapi-python-client"), "generate", "--url", f"{server.url}api/v1/schema"]
        command += ["--meta", "none", "--output-path", "daynight_client", "--config", "config.yaml"]
        done = subprocess.run([*command, "--fail-on-warning"], cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, (done.stdout + done.stderr)[:3000]
        patch.setattr(sys, "path", [str(folder), *sys.path])
        generated = Generated(server.url, daynight("token", "agency", "--data-dir", server.data_dir).stdout.strip())
        with generated.client:
            yield generated


def test_a_new_name_changes_nothing_else(call):
    """Each thing is made with values that are not the defaults."""
    limits = [{"land_use": "Schools", "level": 60}]
    project = call.make("projects", "ProjectFields", name="A", preparer="B", length_unit="m", limits=limits)
    within = {"project": project, "name": "A"}
    traffic = {key: COMPONENT[key] for key in ("adt", "speed_mph", "mix_pct")}
    roadway = call.make("roadways", "GivenRoadway", **within, **traffic, grade_pct=6, surface="rough")
    place = {"location": "Lot 4", "longitude": -84.5, "latitude": 38, "population_per_sq_mi": 900}
    upstairs = call.make("sites", "GivenSite", **within, **place, ground="soft", observer_height_ft=45)
    lanes = {key: COMPONENT[key] for key in ("type", "near_lane_ft", "far_lane_ft", "barrier")}
    source = call.make("sources", "GivenSource", site=upstairs, roadway=roadway, **lanes)
    changes = [{"source": source, "setback_ft": 400}]
    scenario = call.make("scenarios", "GivenScenario", site=upstairs, name="A", years=25, growth_pct=2, changes=changes)
    later = call.make("map_scenarios", "GivenMapScenario", **within, years=25, growth_pct=2)
    counted = MEASURED | {"location": "A", "minutes": 15, "observer_height_ft": 12}
    measurement = call.make("measurements", "GivenMeasurement", project=project, **counted)
    wall = {"kind": "barrier", "geometry": WALL["geometry"], "properties": {"height_ft": 15}, "left_out_of": [later]}
    feature = call.make("features", "GivenFeature", project=project, **wall)

    def levels():
        assessed = call("sites", "get_sites_one_assessment", upstairs).ldn
        listed = call("sites", "get_sites_one", upstairs).ldn
        return assessed, listed, call("scenarios", "get_scenarios_one_assessment", scenario).ldn

    before, named = levels(), {"name": "Renamed"}
    for tag, model, pk, change in [
        ("sites", "GivenSite", upstairs, named),
        ("projects", "ProjectFields", project, named),
        ("roadways", "GivenRoadway", roadway, named),
        ("sources", "GivenSource", source, named),
        ("scenarios", "GivenScenario", scenario, named),
        ("map_scenarios", "GivenMapScenario", later, named),
        ("measurements", "GivenMeasurement", measurement, {"location": "Renamed"}),
        ("features", "GivenFeature", feature, {"properties": wall["properties"] | named}),
    ]:
        old, body = call(tag, f"get_{tag}_one", pk).to_dict(), call.body(f"Partial{model}", **change)
        assert body.to_dict() == change
        new = call(tag, f"patch_{tag}_one", pk, body=body, if_match=call.last.headers["ETag"]).to_dict()
        assert {key: value for key, value in new.items() if value != old.get(key) and key not in STAMPS} == change
        assert (old.keys() <= new.keys(), levels()) == (True, before)
    with pytest.raises(TypeError, match="if_match"):
        call("sites", "patch_sites_one", upstairs, body=call.body("PartialGivenSite", **named))


def test_a_site_is_assessed_and_its_files_are_read(call):
    assert call("assess", "assess", body=call.body("Site", **site(DIRECT))).ldn == 71.64
    everything = EVERY_SOURCE | {"include": ["fixes", "floors", "land_uses", "comparisons"]}
    assert call("assess", "assess", body=call.body("Site", **everything)).to_dict() == json.loads(call.last.content)
    project = call.make("projects", "ProjectFields", name="Permits")
    lot = call.make("sites", "GivenSite", project=project, name="Lot 4", ground="soft")
    call.make("sources", "GivenSource", site=lot, **DIRECT)
    assert call("sites", "get_sites_one_document", lot).sources[0].distance_ft == 180
    assert [it.ldn for it in call("sites", "get_sites", project=project).results] == [71.64]
    assert "Lot 4,71.64" in call("projects", "get_projects_one_results_csv", project)
    assert call("projects", "get_projects_one_results_xlsx", project).payload.read(2) == b"PK"
    report = call.make("reports", "GivenReport", site=lot)
    assert call("reports", "get_reports_one_report_pdf", report).payload.read(4) == b"%PDF"
    assert call("projects", "get_projects_one_history", project).count > 2
    assert "no such thing" in call("sites", "get_sites_one", 10**9, status=404).detail


def test_a_map_goes_from_import_to_download_and_a_job_to_its_result(call):
    def ended(tag, pk):
        wait_for(lambda: call(tag, f"get_{tag}_one", pk).status != "running", f"{tag} {pk}", pause=0.2)
        assert call.last.parsed.status == "done"

    project = call.make("projects", "ProjectFields", name="Town")
    form = call.models.PostProjectsOneImportsGisBody
    for item in HIGHWAY, AREA:
        kind = call.models.PostProjectsOneImportsGisBodyKind(item["properties"]["kind"])
        body = form(kind=kind, file=call.upload(collection(item)))
        assert call("projects", "post_projects_one_imports_gis", project, body=body).features == 1
    ended("maps", run := call.make("maps", "GivenMap", 202, project=project, ground="soft", spacing_ft=100))
    assert call("maps", "get_maps_one_map_tif", run).payload.read(3) == b"II*"
    assert call("maps", "get_maps_one_map_geojson", run)["features"]
    ended("jobs", job := call("projects", "post_projects_one_copy", project, prefer="respond-async", status=202).id)
    call("jobs", "get_jobs_one_result", job, status=303)
    assert call.last.headers["Location"] == f"/api/v1/projects/{project + 1}"
