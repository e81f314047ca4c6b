from collections.abc import Container
from typing import get_args

from django.core.paginator import Paginator
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from calc_engine import assess
from calc_engine.common.fields import one_line
from calc_engine.criteria.hud import Category
from noiseapp.access import get_for_edit, get_for_view, visible
from noiseapp.pages import editing
from noiseapp.projects.models import Project, Roadway, Role, Site
from noiseapp.projects.searching import LONGEST_SEARCH, SITE_ORDERS, matching
from noiseapp.questions.hourly import HourlyLimitsStep
from noiseapp.questions.project import LimitsStep, ProjectStep
from noiseapp.storage import documents, levels, services

PAGE_SIZE = 50
CATEGORIES = {word: word.replace("_", " ").capitalize() for word in get_args(Category)}


def _query(request: HttpRequest) -> str:
    return one_line(request.GET.get("q", ""))[:LONGEST_SEARCH]


def _chosen(request: HttpRequest, name: str, choices: Container[str]) -> str:
    return word if (word := request.GET.get(name, "")) in choices else ""


def _listing(request: HttpRequest, sites: QuerySet[Site], roadways: QuerySet[Roadway]) -> dict[str, object]:
    query, category = _query(request), _chosen(request, "category", CATEGORIES)
    ordering = _chosen(request, "ordering", SITE_ORDERS) or "name"
    if category or "ldn" in ordering:
        levels.refresh_outdated(sites)
    sites = matching(sites, query, "name", "location", "sources__name", "sources__roadway__name")
    sites = (sites.filter(hud_category=category) if category else sites).order_by(*SITE_ORDERS[ordering])
    sites = sites.select_related("project").prefetch_related("sources__roadway")
    site_page = Paginator(sites, PAGE_SIZE).get_page(request.GET.get("page"))
    roadways = matching(roadways, query, "name").select_related("project")
    roadways = roadways.annotate(
        site_count=Count("sources__site", distinct=True, filter=Q(sources__site__deleted_at=None))
    ).order_by("name", "pk")
    rows = []
    for site in site_page:
        sources = list(site.sources.all())
        assessment = assess(documents.read_stored_site(site, sources))
        assessment.warnings += documents.unused_roadway_facts(sources)
        rows.append((site, assessment))
    return {
        "query": query,
        "ordering": ordering,
        "category": category,
        "categories": CATEGORIES,
        "site_page": site_page,
        "site_rows": rows,
        "roadway_page": Paginator(roadways, PAGE_SIZE).get_page(request.GET.get("roadway_page")),
    }


def index(request: HttpRequest) -> HttpResponse:
    query = _query(request)
    projects = matching(visible(request, Project), query, "name", "description")
    projects = projects.annotate(site_count=Count("sites", filter=Q(sites__deleted_at=None)))
    found = _listing(request, visible(request, Site), visible(request, Roadway)) if query else {}
    return render(request, "projects/index.html", {"projects": projects.order_by("name", "pk")} | found)


def detail(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_for_view(request, Project, pk)
    listing = _listing(request, project.sites.all(), project.roadways.all())
    comments = project.comments.filter(site__deleted_at=None).select_related("user", "site").order_by("-pk")[:PAGE_SIZE]
    return render(request, "projects/project.html", {"project": project, "comments": list(comments)[::-1]} | listing)


def new(request: HttpRequest) -> HttpResponse:
    project = Project(preparer=str(request.user))
    return editing.edit(
        request,
        project,
        [ProjectStep, LimitsStep, HourlyLimitsStep],
        project.units,
        {"heading": "New project", "back": reverse("projects")},
        save=lambda project, values: services.create_project(request.user, values, project),
    )


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_for_edit(request, Project, pk)
    context = {"heading": f"Edit {project}", "project": project, "back": project.get_absolute_url()}
    return editing.edit(request, project, [ProjectStep, LimitsStep, HourlyLimitsStep], project.units, context)


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_for_edit(request, Project, pk, Role.OWNER)
    loses = f"Its sites ({project.sites.count()}) and roadways ({project.roadways.count()}) go with it."
    return editing.delete(request, project, project.get_absolute_url(), "projects", loses)
