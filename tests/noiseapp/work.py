"""Pieces of work done here and now, as they are when they are small, and a worker that runs when a test says so."""

import io

from noiseapp.issued.models import IssuedReport
from noiseapp.issued.work import IssueReport
from noiseapp.jobs import runner
from noiseapp.jobs.models import Job
from noiseapp.jobs.work import Attempt
from noiseapp.projects.models import Project, Site
from noiseapp.transfer.copies import CopyProject, CopySite
from noiseapp.transfer.exporting import ExportProject
from noiseapp.transfer.opening import OpenProject


def do(work, user=None, content=b""):
    return work.run(Attempt(user, io.BytesIO(content)))


def copy_project(project, owner):
    return Project.objects.get(pk=do(CopyProject(project=project.pk), owner).made[1])


def copy_site(site):
    return Site.objects.get(pk=do(CopySite(project=site.project_id, original=site.pk)).made[1])


def export_project(project):
    return do(ExportProject(project=project.pk)).file.content


def open_project(content, owner):
    return Project.objects.get(pk=do(OpenProject(), owner, content).made[1])


def issue(user, project, site=None):
    return IssuedReport.objects.get(pk=do(IssueReport(project=project.pk, site=site and site.pk), user).made[1])


def work_off():
    """Every job that is waiting, in this process, which alone can see the test's data."""
    for job in Job.objects.filter(status="running").order_by("pk"):
        if attempt := runner.claim(job):
            runner.execute(attempt)
