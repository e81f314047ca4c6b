"""However a map is disturbed, it ends with the cells of an undisturbed one, or fails in words and can be retried."""

import base64
import json
import signal
import uuid

import pytest
import redis

from deploy.processes import wait_for
from tests.remote import Program
from tests.serving import daynight, serving
from tests.streets import new_town

SPACING_FT = 8


@pytest.fixture(scope="module")
def workers(stack):
    with stack.worker(1) as first, stack.worker(1) as second:
        yield first, second


@pytest.fixture(scope="module")
def undisturbed(program, workers):
    return program.grid(program.start_map(new_town(program), SPACING_FT))


@pytest.fixture
def town(program, undisturbed):
    return new_town(program)


def under_way(program, town):
    run = program.start_map(town, SPACING_FT)
    assert program.map_when(run, lambda job: job["tiles_done"] >= 2)["status"] == "running"
    return run


@pytest.fixture
def run(program, town):
    return under_way(program, town)


@pytest.fixture
def unfinished(sql, run):
    return lambda: sql("SELECT count(*) FROM maps_tile WHERE run_id = %s AND NOT is_done", run)[0][0]


def messages_of(run, broker):
    """Those that wait, and those that a worker has. A message carries nothing but the id of its run."""
    with broker.pipeline() as at_once:
        waiting, taken = at_once.lrange("celery", 0, -1).hvals("unacked").execute()
    messages = [*map(json.loads, waiting), *(json.loads(it)[0] for it in taken)]
    return [it for it in messages if json.loads(base64.b64decode(it["body"]))[:2] == [["maps.Run", run], {}]]


def freeze_within_a_tile(worker, other, sql, run):
    """Gives the tile. The other worker is stopped meanwhile, so that the tile is known to be this one's."""
    other.stop()

    def held():
        worker.send(signal.SIGSTOP)
        open_tiles = "SELECT id FROM maps_tile WHERE run_id = %s AND claimed_at IS NOT NULL AND NOT is_done"
        found = sql(open_tiles, run)
        if found and found == sql(open_tiles, run):  # a statement that it had already sent has had time to end
            return found[0][0]
        return worker.send(signal.SIGCONT)

    tile = wait_for(held, "a tile to be begun", 20)
    other.start()
    return tile


def test_both_workers_share_a_map_and_no_tile_is_computed_twice(program, workers, run, sql, undisturbed):
    wait_for(lambda: sql("SELECT 1 FROM maps_tile WHERE claimed_at IS NOT NULL AND NOT is_done OFFSET 1"), "two", 20)
    assert program.grid(run) == undisturbed
    assert sql("SELECT DISTINCT attempts FROM maps_tile WHERE run_id = %s", run) == [(1,)]
    assert all(worker.is_healthy() for worker in workers)


def test_a_worker_killed_in_the_middle_of_a_tile(program, workers, run, sql, undisturbed):
    tile = freeze_within_a_tile(*workers, sql, run)
    workers[0].stop(signal.SIGKILL)
    try:
        assert program.grid(run) == undisturbed
        assert sql("SELECT attempts FROM maps_tile WHERE id = %s", tile) == [(2,)]
    finally:
        workers[0].start()


def test_a_tile_computed_twice_because_its_worker_only_seemed_dead(program, workers, run, sql, undisturbed):
    tile = freeze_within_a_tile(*workers, sql, run)
    wait_for(lambda: sql("SELECT 1 FROM maps_tile WHERE id = %s AND is_done AND attempts = 2", tile), "the other")
    workers[0].stop()  # which wakes it, and lets it finish its tile
    workers[0].start()
    assert program.grid(run) == undisturbed


def test_messages_delivered_twice(stack, program, run, unfinished, undisturbed):
    broker = redis.Redis.from_url(stack.redis.url)
    message = wait_for(lambda: messages_of(run, broker), "a message")[0]
    for _ in range(10):
        message["properties"]["delivery_tag"] = str(uuid.uuid4())
        broker.lpush("celery", json.dumps(message))
    assert unfinished()
    assert program.grid(run) == undisturbed
    wait_for(lambda: not messages_of(run, broker), "the copies to be used up")


def test_redis_restarted_and_emptied(stack, program, run, unfinished, undisturbed):
    stack.redis.stop(signal.SIGKILL)
    try:
        assert program.get("/health").json() == {"status": "degraded", "database": "ok", "broker": "down"}
        begun_meanwhile = program.start_map(new_town(program), SPACING_FT)
        assert unfinished()
    finally:
        stack.redis.start()
    assert program.grid(run) == program.grid(begun_meanwhile) == undisturbed


def test_postgresql_restarted(stack, program, run, unfinished, undisturbed):
    stack.postgres.stop(signal.SIGQUIT)  # as a power cut would
    try:
        assert program.get("/health").status_code == 503
        assert not stack.web.is_healthy()
        answer = program.get("/api/v1/projects")
        assert (answer.status_code, answer.headers["Retry-After"]) == (503, "5")
        assert "cannot be reached" in answer.json()["detail"]
    finally:
        stack.postgres.start()
    assert program.grid(run) == undisturbed
    assert stack.web.is_healthy()


def test_a_tile_that_always_fails(program, town, sql, undisturbed):
    sql("ALTER TABLE maps_tile ADD CONSTRAINT a_fault CHECK (number != 5 OR NOT is_done) NOT VALID")
    try:
        job = program.ended(run := program.start_map(town, SPACING_FT))
    finally:
        sql("ALTER TABLE maps_tile DROP CONSTRAINT a_fault")
    assert job["status"] == "failed"
    assert job["error"].startswith("Tile 6 failed 3 times")
    assert "a_fault" in job["error"]
    assert program.get(f"/api/v1/maps/{run}/map.tif").status_code == 409
    program.make(f"maps/{run}/retry")
    assert program.grid(run) == undisturbed


def test_a_job_cancelled(stack, program, run, unfinished, undisturbed):
    assert program.call("POST", f"maps/{run}/cancel")["status"] == "cancelled"
    left, broker = unfinished(), redis.Redis.from_url(stack.redis.url)
    wait_for(lambda: not messages_of(run, broker), "the workers to let go")
    assert 0 < left - 2 <= unfinished()  # each worker finishes the tile that it has
    program.make(f"maps/{run}/retry")
    assert program.grid(run) == undisturbed


def test_a_project_edited(program, town, run, unfinished, undisturbed):
    road = program.read("roadways", project=town)["results"][0]["id"]
    program.call("PATCH", f"roadways/{road}", json={"adt": 90000}, headers={"If-Match": "*"})
    assert unfinished()
    assert program.grid(run) == undisturbed
    assert program.read(f"maps/{run}")["is_outdated"]


def test_a_project_deleted_and_restored(program, town, run, sql, undisturbed):
    program.call("DELETE", f"projects/{town}")
    wait_for(lambda: sql("SELECT 1 FROM maps_run WHERE id = %s AND status = 'failed'", run), "the map to stop")
    program.make(f"projects/{town}/restore")
    assert "project was deleted" in program.read(f"maps/{run}")["error"]
    program.make(f"maps/{run}/retry")
    assert program.grid(run) == undisturbed


def test_a_map_deleted_for_good_harms_no_other(program, workers, town, undisturbed):
    scenario = program.make("map-scenarios", project=town, name="Later")
    logged = [len(worker.log) for worker in workers]
    doomed = program.make("maps", project=town, scenario=scenario, ground="soft", spacing_ft=SPACING_FT)
    run = under_way(program, town)
    assert program.read(f"maps/{doomed}")["status"] == "running"
    program.call("DELETE", f"map-scenarios/{scenario}")
    assert program.grid(run) == undisturbed
    assert not any("Traceback" in worker.log[start:] for worker, start in zip(workers, logged, strict=True))


def test_a_big_map_does_not_starve_a_small_one(program, town):
    small_town = new_town(program, 1000)
    big = program.start_map(town, 1)
    program.map_when(big, lambda job: job["tiles_done"] >= 2)
    small = program.start_map(small_town, SPACING_FT)
    before = program.read(f"maps/{big}")
    job = program.ended(small, pause=0.02)
    after = program.call("POST", f"maps/{big}/cancel")
    assert (job["status"], job["tiles"], after["status"]) == ("done", 4, "cancelled")
    # Taking turns, the big one gets a tile for each of the small one's. More may pass while the small one is prepared.
    assert after["tiles_done"] - before["tiles_done"] < 40 < after["tiles"] / 10


def test_a_laptop_killed_and_started_again(tmp_path, undisturbed):
    laptop = {"DATABASE_URL": ""}
    token = daynight("token", "planner", "--data-dir", tmp_path, **laptop).stdout
    with serving(tmp_path, **laptop) as server:
        program = Program(server.url, token)
        run = under_way(program, new_town(program))
        server.process.kill()
    with serving(tmp_path, **laptop) as server:
        assert Program(server.url, token).grid(run) == undisturbed
