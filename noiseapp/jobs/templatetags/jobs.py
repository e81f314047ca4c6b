from typing import Any

from django import template
from django.core.cache import cache

from noiseapp.errors import NO_ROOM
from noiseapp.jobs import disk, presence
from noiseapp.jobs.services import jobs_of
from noiseapp.projects.models import Project

register = template.Library()
REMEMBERED_SECONDS = 5  # a page that shows progress asks twice a second


@register.inclusion_tag("jobs/unseen.html", takes_context=True)
def unseen_jobs(context: template.Context, project: Project | None = None) -> dict[str, Any]:
    """Those that are running, and those whose end the user has not yet seen."""
    jobs = jobs_of(context["request"].user).filter(is_listed=True).defer("outcome", "problems")
    return {"jobs": jobs.filter(project=project) if project else jobs}


def _obstacle() -> str:
    if not disk.can_be_written():
        return f"{NO_ROOM} This will go on by itself once there is room."
    if not presence.has_workers():
        return "No worker is running, or none can be reached. This will go on by itself once one is."
    return ""


@register.inclusion_tag("jobs/obstacle.html")
def obstacle_to_work() -> dict[str, Any]:
    """What keeps every map and job from going on, if anything does."""
    return {"obstacle": cache.get_or_set("obstacle_to_work", _obstacle, REMEMBERED_SECONDS)}
