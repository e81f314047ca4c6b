"""Real processes, killed in the middle of an import or export. Each leaves the whole result or none."""

import json
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import psycopg
import pytest
import shapely

from deploy.processes import wait_for
from tests.remote import Program
from tests.serving import daynight, serving
from tests.streets import collection, new_town

HOUSES = 9000  # three batches
FILE = collection(shapely.box(x, y, x + 45, y + 35) for x in range(0, 9000, 100) for y in range(0, 10_000, 100))
LATER = {"Prefer": "respond-async"}


@pytest.fixture(scope="module")
def worker(stack):
    with stack.worker(1) as started:
        yield started


@pytest.fixture
def held_at(stack, sql):
    """Keeps any job from writing to a table. It gives a function that waits until one has come that far."""

    @contextmanager
    def hold(table):
        waiting = "SELECT pid FROM pg_locks WHERE NOT granted AND relation = %s::regclass"
        with psycopg.connect(stack.database_url) as connection:
            connection.execute(f"LOCK TABLE {table} IN EXCLUSIVE MODE")
            yield lambda: wait_for(lambda: sql(waiting, table), f"a write to {table}", 60)

    return hold


def start_import(program, project):
    form = {"files": {"file": ("houses.geojson", FILE)}, "data": {"kind": "building", "set": "height_ft=20"}}
    return program.call("POST", f"projects/{project}/imports/gis", headers=LATER, **form)["id"]


def job_when(program, job, is_so):
    return wait_for(lambda: is_so(shown := program.read(f"jobs/{job}")) and shown, f"job {job}", 90, 0.1)


def ended(program, job):
    return job_when(program, job, lambda shown: shown["status"] != "running")


def stored(program, project):
    return [program.read(name, project=project, page_size=1)["count"] for name in ("layers", "features")]


def processes_of(job):
    """A process that has ended has no command line."""
    found = []
    for path in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            if f"noiseapp.jobs.job_process\0{job}\0".encode() in path.read_bytes():
                found.append(path.parent)
        except OSError:
            continue
    return found


def process_of(job, parent):
    def is_child(process):
        return int((process / "stat").read_text().rpartition(")")[2].split()[1]) == parent

    return wait_for(lambda: next(filter(is_child, processes_of(job)), None), f"the process of job {job}", 60)


def has_gone(process):
    try:
        return not (process / "cmdline").read_bytes()
    except OSError:
        return True


def test_a_worker_killed_as_an_import_is_about_to_be_shown(program, worker, held_at, sql):
    project = program.make("projects", name="Houses")
    with held_at("projects_event") as reached:
        job = start_import(program, project)
        reached()
        process = process_of(job, worker.running.pid)
        worker.stop(signal.SIGKILL)
        wait_for(lambda: has_gone(process), "the job's process to end with its worker", 10)
    try:
        shown = job_when(program, job, lambda shown: shown["is_waiting"])
        assert (shown["status"], shown["attempts"], shown["result"]) == ("running", 1, None)
        assert sql("SELECT count(*) FROM projects_feature WHERE project_id = %s", project) == [(HOUSES,)]
        assert stored(program, project) == [0, 0]
    finally:
        worker.start()
    shown = ended(program, job)
    assert (shown["status"], shown["attempts"], stored(program, project)) == ("done", 2, [1, HOUSES])
    wait_for(
        lambda: sql("SELECT count(*) FROM projects_feature WHERE project_id = %s", project) == [(HOUSES,)], "the sweep"
    )


def test_a_worker_killed_as_an_export_is_stored(program, worker, held_at):
    town = new_town(program, 1000)
    with held_at("jobs_filepart") as reached:
        job = program.call("GET", f"projects/{town}/export", headers=LATER)["id"]
        reached()
        worker.stop(signal.SIGKILL)
    try:
        job_when(program, job, lambda shown: shown["is_waiting"])
        assert program.get(f"/api/v1/jobs/{job}/result").status_code == 409
    finally:
        worker.start()
    assert ended(program, job)["attempts"] == 2
    assert program.read(f"jobs/{job}/result") == program.read(f"projects/{town}/export")


def test_an_import_whose_process_is_killed_each_time_fails_and_says_so(program, worker):
    job = start_import(program, project := program.make("projects", name="Houses"))
    for _ in range(3):
        os.kill(int((process := process_of(job, worker.running.pid)).name), signal.SIGKILL)
        wait_for(lambda: has_gone(process), "it to end")
    shown = ended(program, job)
    assert (shown["status"], stored(program, project)) == ("failed", [0, 0])
    assert "each time its worker stopped" in shown["error"]
    assert shown["error"].endswith("Nothing was imported.")


def test_cancelling_ends_its_process(program, worker):
    job = start_import(program, project := program.make("projects", name="Houses"))
    os.kill(int((process := process_of(job, worker.running.pid)).name), signal.SIGSTOP)  # so it cannot end by itself
    assert program.call("POST", f"jobs/{job}/cancel")["status"] == "cancelled"
    wait_for(lambda: has_gone(process), "it to be killed", 10)
    assert stored(program, project) == [0, 0]


def test_a_program_that_waits_for_large_work_needs_no_worker(program, worker):
    worker.stop()
    try:
        project = program.make("projects", name="Houses")
        answer = program.upload(f"projects/{project}/imports/gis", FILE, kind="building", set="height_ft=20")
        assert answer["features"] == len(json.loads(program.read(f"projects/{project}/export"))["features"]) == HOUSES
        assert program.read("jobs", project=project)["results"][0]["kind"] == "import_gis"
    finally:
        worker.start()


def test_a_laptop_killed_in_an_import_and_then_shared_while_it_copies_and_opens(tmp_path):
    laptop = {"DATABASE_URL": ""}
    token = daynight("token", "planner", "--data-dir", tmp_path, **laptop).stdout
    with serving(tmp_path, **laptop) as server:
        program = Program(server.url, token)
        job = start_import(program, project := program.make("projects", name="Houses"))
        job_when(program, job, lambda shown: shown["step"])
        server.process.kill()
    with serving(tmp_path, **laptop) as server, ThreadPoolExecutor(1) as pool:
        program, colleague = Program(server.url, token), Program(server.url, token)
        assert (ended(program, job)["status"], stored(program, project)) == ("done", [1, HOUSES])

        def copy_and_open():
            exported = program.read(f"projects/{project}/export")
            return program.make(f"projects/{project}/copy"), program.upload("projects/import", exported)["id"]

        working, statuses = pool.submit(copy_and_open), set()
        while not working.done():
            change = {"json": {"name": "Houses"}, "headers": {"If-Match": "*"}}
            statuses.add(colleague.patch(f"/api/v1/projects/{project}", **change).status_code)
            time.sleep(0.1)
        assert (statuses, [stored(program, it) for it in working.result()]) == ({200}, 2 * [[1, HOUSES]])
