"""What /health says of an agency's workers."""

import signal

from deploy.processes import wait_for

WELL = {"status": "ok", "database": "ok", "broker": "ok"}


def test_workers_that_are_gone_are_shown_and_do_not_keep_the_next_from_starting(stack, program):
    def wait_until(expected):
        wait_for(lambda: program.get("/health").json() == expected, str(expected), 30, 0.2)

    with stack.worker(1) as worker:
        wait_until(WELL)
        worker.stop(signal.SIGKILL)
        wait_until(WELL | {"status": "degraded", "workers": "down"})
    assert stack.web.is_healthy()  # which the compose file waits for, before it starts a worker
