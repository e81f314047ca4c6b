from django.db.models import QuerySet
from django.http import HttpRequest

from noiseapp.access import visible
from noiseapp.projects.models import Project, Role
from noiseapp.wizard.models import Draft


def own_drafts(request: HttpRequest) -> QuerySet[Draft]:
    """The user's own, in projects that they can still edit, and not of a deleted site."""
    projects = visible(request, Project, Role.EDITOR).values("pk")
    return Draft.objects.filter(owner=request.user.pk, project__in=projects, site__deleted_at=None)
