"""The page of a project's members and invitations."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from calc_engine import InputError
from noiseapp.access import get_for_edit, get_for_view
from noiseapp.accounts import services
from noiseapp.accounts.forms import InviteStep
from noiseapp.accounts.models import Invitation
from noiseapp.projects.models import Member, Project, Role
from noiseapp.storage import teams


def _team_page(request: HttpRequest, project: Project, link: str = "") -> HttpResponse:
    context = {"project": project, "members": project.members.select_related("user"), "roles": list(teams.ROLES)}
    context |= {
        "invitations": services.open_invitations().filter(project=project),
        "form": InviteStep({}),
        "link": link,
    }
    return render(request, "accounts/team.html", context)


@require_safe
def team(request: HttpRequest, pk: int) -> HttpResponse:
    return _team_page(request, get_for_view(request, Project, pk))


@require_POST
@never_cache
def invite(request: HttpRequest, pk: int) -> HttpResponse:
    project, form = get_for_edit(request, Project, pk, Role.OWNER), InviteStep(request.POST.dict())
    if not form.is_valid():
        return redirect("team", pk)
    return _team_page(
        request,
        project,
        request.build_absolute_uri(services.invite_to(project, form.cleaned_data["role"], request.user)),
    )


@require_POST
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    invitation = get_for_edit(request, Invitation, pk, Role.OWNER)
    invitation.delete()
    messages.success(request, "That link no longer works.")
    return redirect("team", invitation.project_id)


def _change_role(request: HttpRequest, member: Member, role: str | None) -> HttpResponse:
    try:
        teams.change_role(member, role)
    except InputError as error:
        messages.warning(request, error.problems[0].message)
        return redirect("team", member.project_id)
    messages.success(request, f"{member} is now {'out of the team' if role is None else f'among the {role}s'}.")
    return redirect("projects") if role is None and member.user == request.user else redirect("team", member.project_id)


@require_POST
def change(request: HttpRequest, pk: int) -> HttpResponse:
    member, role = get_for_edit(request, Member, pk, Role.OWNER), request.POST.get("role", "")
    if "remove" not in request.POST and role not in teams.ROLES:
        return redirect("team", member.project_id)
    return _change_role(request, member, None if "remove" in request.POST else role)


@require_POST
def leave(request: HttpRequest, pk: int) -> HttpResponse:
    return _change_role(request, get_for_view(request, Project, pk).members.get(user=request.user.pk), None)
