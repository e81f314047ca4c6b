"""Every page and API route, found from the URL configuration, as each kind of user. The rules are written by hand."""

import re

import pytest
from django.test import Client

from noiseapp.projects.models import Project
from noiseapp.storage import copies
from tests.noiseapp.clients import Api, signed_in
from tests.noiseapp.routes import attempt, bodies, routes

RANKS = ["anonymous", "outsider", "reviewer", "editor", "owner"]
# The lowest rank that may use each page. "own" pages are for the one user whose draft or token it is.
PAGES = {
    "anonymous": """home estimate-live estimate-report estimate-pdf sign-in sign-out welcome forgotten
        password_reset_confirm shared shared-pdf shared-json api-assess api-l10 api-schema api-docs api-missing""",
    "outsider": "projects project-new project-open deleted account password estimate-save",
    "reviewer": """project project-copy project-export project-comment project-results project-pdf history team leave
        site site-pdf site-document site-comment scenario scenario-pdf reports report report-pdf report-json
        map map-status map-estimate map-features map-point run-tile run-download layer sheet-template
        site-l10 site-l10-pdf measurements measurements-template meter-log calibration calibration-pdf""",
    "editor": """project-edit project-issue roadway-new roadway roadway-copy roadway-delete site-new site-edit site-copy
        site-delete site-restore site-try site-issue source-new source-edit source-copy source-delete scenario-new
        scenario-edit scenario-delete scenario-try scenario-issue report-share link-revoke map-draw map-changed
        run-start run-cancel run-retry upload-new upload upload-discard layer-delete map-scenario-new map-scenario-edit
        map-scenario-delete feature feature-remove feature-worksheet sheet-new sheet sheet-discard
        measurement-new measurements-import measurement measurement-delete calibration-apply""",
    "owner": "project-delete project-restore project-purge site-purge invite invitation-withdraw member",
    "own": "draft draft-check draft-discard draft-step draft-live token-revoke",
}
RULES = {name: rank for rank, names in PAGES.items() for name in names.split()}
# The API: whoever has a token may list what is theirs, a member may read, and an editor may write, but for these.
API_RULES = {
    "POST projects": "outsider",
    "POST projects/import": "outsider",
    "POST projects/1/copy": "reviewer",
    "POST comments": "reviewer",
    "DELETE projects/1": "owner",
    "POST projects/1/restore": "owner",
    "POST projects/1/invitations": "owner",
    "PATCH members/1": "owner",
    "DELETE members/1": "owner",
}


def page_faults(things, address, route, rank, client):
    if route.name not in RULES:
        yield f"{route.name} has no rule"
        return
    rule = RULES[route.name]
    if rule == "anonymous":
        return
    is_allowed = rank == "owner" if rule == "own" else RANKS.index(rank) >= RANKS.index(rule)
    tried = [attempt(things, address, send) for send in (client.get, client.post)]
    codes = {response.status_code for response, _ in tried}
    if is_allowed:
        is_right = codes & {200, 302, 409} and codes <= {200, 302, 405, 409}
    elif rank == "anonymous":
        is_right = all(response.status_code == 302 and response.url.startswith("/sign-in?") for response, _ in tried)
    else:
        is_right = codes - {405} == {404 if rank == "outsider" or rule == "own" else 403}
    leaks = rank in RANKS[:2] and any(b"Position A" in response.content for response, _ in tried)
    if not is_right or leaks or (not is_allowed and any(wrote for _, wrote in tried)):
        yield f"{route.name}: {codes}"


def api_faults(things, address, route, rank, client):
    short = address.removeprefix("api/v1/").replace("<int:pk>", "1")
    for method in set(route.callback.cls().allowed_methods) - {"OPTIONS", "HEAD"}:
        usual = "editor" if method != "GET" else "reviewer" if "<" in address else "outsider"
        is_allowed = RANKS.index(rank) >= RANKS.index(API_RULES.get(f"{method} {short}", usual))

        def send(url, method=method):
            if method == "GET":
                return client.get(url, {"longitude": -84.5, "latitude": 38} if url.endswith("/level") else {})
            if "import" in url:
                return client.post(url, {"kind": "road"} if url.endswith("gis") else {})
            body = bodies(things).get(short, {}) if method == "POST" else {}
            return getattr(client, method.lower())(url, body, "application/json", headers={"If-Match": "*"})

        response, wrote = attempt(things, address, send)
        if is_allowed:
            is_right = (
                response.status_code < 300
                or response.status_code == 409
                or (response.status_code == 400 and "POST" in method and short not in bodies(things))
            )
        else:
            unknown = 404 if "<" in address else 400  # an id in a body is a field at fault
            is_right = response.status_code == {"anonymous": 401, "outsider": unknown}.get(rank, 403) and not wrote
        if not is_right or (rank in RANKS[:2] and re.search(b"Position A|Example project|Highway", response.content)):
            yield f"{method} {short}: {response.status_code}"


@pytest.mark.parametrize("rank", RANKS)
def test_every_route_keeps_its_rule(things, owner, member, rank):
    user = {"anonymous": lambda: None, "owner": lambda: owner, "outsider": lambda: member(None)}.get(
        rank, lambda: member(rank)
    )()
    browser, program = (signed_in(user), Api(user).client) if user else (Client(), Client())
    faults = []
    for address, route in routes():
        if route.name.startswith("api "):
            faults += api_faults(things, address, route, rank, program)
        else:
            faults += page_faults(things, address, route, rank, browser)
    assert faults == []


def test_a_read_only_token_writes_nothing_and_a_cookie_is_no_token(things, owner, planner):
    reader = Api(owner, read_only=True).client
    for address, route in routes():
        for method in route.callback.cls().allowed_methods if route.name.startswith("api ") else ():
            if method not in ("GET", "HEAD", "OPTIONS"):
                assert attempt(things, address, getattr(reader, method.lower()))[0].status_code == 403, address
    assert reader.get("/api/v1/projects").status_code == 200
    assert planner.get("/api/v1/projects").status_code == 401


def test_ids_of_another_project_are_refused_in_a_body(things, owner, api):
    """Even where the user owns both."""
    twin, usual = copies.copy_project(things["projects"], owner), bodies(things)
    roadway, site, scenario = twin.roadways.first().pk, twin.sites.first(), twin.map_scenarios.get().pk
    road = {"site": things["sites"].pk, "type": "road_direct", "distance_ft": 100, "roadway": roadway}
    line = {"kind": "road", "geometry": {"type": "LineString", "coordinates": [[-84.5, 38], [-84.4, 38]]}}
    for address, field, body in [
        ("sources", "roadway", road),
        ("scenarios", "changes[0].source", usual["scenarios"] | {"changes": [{"source": site.sources.get().pk}]}),
        ("comments", "site", usual["comments"] | {"site": site.pk}),
        ("features", "roadway", usual["features"] | line | {"roadway": roadway, "properties": {"width_ft": 24}}),
        ("features", "site", usual["features"] | {"kind": "receiver", "site": site.pk}),
        ("features", "scenario", usual["features"] | {"scenario": scenario}),
        ("features", "left_out_of", usual["features"] | {"left_out_of": [scenario]}),
        ("maps", "scenario", usual["maps"] | {"scenario": scenario}),
    ]:
        assert api.refusal(address, **body) == field
    assert api.patch(f"sites/{things['sites'].pk}", 400, project=twin.pk)["errors"][0]["field"] == "project"
    assert api.patch(f"sources/{things['sources'].pk}", 400, roadway=roadway)["errors"][0]["field"] == "roadway"


def test_a_reviewer_is_offered_nothing_that_would_be_refused(things, member):
    client = signed_in(member("reviewer"))
    for name in "projects", "sites", "scenarios", "reports", "runs":
        page = client.get(things[name].get_absolute_url()).text
        for url in set(re.findall(r'href="(/[^"#]+)', page)):
            assert url.startswith("/static") or client.get(url).status_code in (200, 302), url


def test_search_finds_nothing_of_another_user(outsider, project):
    assert "Nothing matches" in outsider.get("/projects?q=Position").text


def test_a_form_needs_its_csrf_token(owner, project):
    client = Client(enforce_csrf_checks=True)
    client.force_login(owner)
    response = client.post(f"/projects/{project.pk}/delete")
    assert (response.status_code, Project.objects.count()) == (403, 1)
    assert "That form was not sent" in response.text


def test_an_id_too_large_for_the_database_is_not_found(planner):
    assert planner.get(f"/sites/{10**30}").status_code == 404
