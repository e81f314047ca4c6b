from typing import Any

from django import template

from noiseapp.jobs.services import jobs_of
from noiseapp.projects.models import Project

register = template.Library()


@register.inclusion_tag("jobs/unseen.html", takes_context=True)
def unseen_jobs(context: template.Context, project: Project | None = None) -> dict[str, Any]:
    """Those that are running, and those whose end the user has not yet seen."""
    jobs = jobs_of(context["request"].user).filter(is_listed=True).defer("outcome", "problems")
    return {"jobs": jobs.filter(project=project) if project else jobs}
