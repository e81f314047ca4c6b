"""Writes to a project's members and comments."""

from typing import Any

from calc_engine import InputError
from calc_engine.common.errors import Problem
from noiseapp import history
from noiseapp.errors import InUse
from noiseapp.projects.models import Comment, Member, Project, Role, Site
from noiseapp.storage.locks import with_project_lock

LONGEST_COMMENT = 5000
ROLES = {
    Role.REVIEWER.value: "Reads, downloads and comments.",
    Role.EDITOR.value: "Also changes everything in the project, and issues reports.",
    Role.OWNER.value: "Also manages the team, and can delete the project.",
}


@with_project_lock
def join(project: Project, user: Any, role: str) -> None:
    """An invitation never lowers a role."""
    member, is_new = project.members.get_or_create(user_id=user.pk, defaults={"role": role})
    if is_new:
        history.record(project, f"{user} joined as {role}")
    elif not Role(member.role).covers(Role(role)):
        change_role(member, role)


@with_project_lock
def change_role(member: Member, role: str | None) -> None:
    """None takes the member out of the team. Raises InUse."""
    project = member.project
    if role != Role.OWNER and not project.members.filter(role=Role.OWNER).exclude(pk=member.pk).exists():
        raise InUse([Problem("role", "A project needs an owner. Make someone else one first.")])
    if role is None:
        history.record(project, f"Took {member} out of the team")
        member.delete()
    elif role != member.role:
        history.record(project, f"Changed the role of {member}", changes=[["Role", member.role, role]])
        member.role = role
        member.save()


def comment(project: Project, site: Site | None, user: Any, text: str) -> Comment:
    """A new comment on the site, or else on the project. Raises InputError."""
    text = text.replace("\0", "").replace("\r\n", "\n").strip()
    if not 0 < len(text) <= LONGEST_COMMENT:
        raise InputError([Problem("text", f"Enter a comment, of at most {LONGEST_COMMENT:,} characters.")])
    return Comment.objects.create(project=project, site=site, user_id=user.pk, text=text)
