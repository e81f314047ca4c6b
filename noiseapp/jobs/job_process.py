"""The process of one attempt at one job. Its arguments are the job's id and the attempt's number."""

import os
import sys

import django

from noiseapp.celery import lower_priority
from noiseapp.errors import if_there_is_room
from noiseapp.jobs.processes import NO_ROOM_STATUS, listen_to_parent

PROGRESS_SECONDS = 1


def main(job_id: int, number: int) -> None:
    lower_priority()
    listen_to_parent()
    django.setup()
    from noiseapp.jobs.heartbeat import heartbeat
    from noiseapp.jobs.models import Job
    from noiseapp.jobs.runner import execute
    from noiseapp.jobs.work import Attempt

    if job := Job.objects.filter(pk=job_id, attempts=number).select_related("user").first():
        attempt = Attempt(job.user, job=job)
        with heartbeat(lambda: attempt.progress and attempt.own_job().update(**attempt.progress), PROGRESS_SECONDS):
            execute(attempt)


if __name__ == "__main__":
    status = NO_ROOM_STATUS
    with if_there_is_room():
        main(int(sys.argv[1]), int(sys.argv[2]))
        status = 0
    os._exit(status)  # freeing millions of objects one by one would only keep the next job waiting
