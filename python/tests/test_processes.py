import concurrent.futures
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import imghuff
from imghuff import _helper

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="looks into /proc")


def round_trips(seed):
    a = np.random.default_rng(seed).integers(0, 99, (200, 300), "u2")
    return all((imghuff.decode(imghuff.encode(a)) == a).all() for _ in range(5))


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_ended(pid):
    try:
        return ") Z " in Path(f"/proc/{pid}/stat").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True


def test_threads_and_forks_at_once():
    with concurrent.futures.ThreadPoolExecutor(6) as threads:
        results = threads.map(round_trips, range(30))
        with multiprocessing.get_context("fork").Pool(3) as forks:
            assert all(forks.map_async(round_trips, range(9)).get(120))
        assert all(results)


def test_one_thread_does_not_wait_for_another():
    class File:
        def write(self, _):
            with concurrent.futures.ThreadPoolExecutor(1) as other:
                assert other.submit(round_trips, 1).result(120)

    imghuff.imwrite(File(), [1])


def test_a_killed_helper_is_replaced():
    assert round_trips(1)
    for helper in list(_helper._pool.idle):
        helper.process.kill()
        helper.process.wait()
    assert round_trips(2)


ENDLESS = """
import numpy as np, imghuff
from imghuff import _helper
imghuff.encode([1])
print(_helper._pool.idle[0].process.pid, flush=True)
try:
    imghuff.imwrite("a.hfi", np.broadcast_to(np.random.default_rng(1).integers(0, 9, (1000, 1000), "u1"), (99999, 1000, 1000)))
except KeyboardInterrupt:
    print(imghuff.decode(imghuff.encode([7])))
"""


@pytest.mark.parametrize("stop, last_words", [(signal.SIGINT, "[7]\n"), (signal.SIGKILL, "")])
def test_nothing_is_left_behind(tmp_path, stop, last_words):
    python = subprocess.Popen(
        [sys.executable, "-c", ENDLESS], cwd=tmp_path, stdout=subprocess.PIPE, text=True, start_new_session=True,
        env={**os.environ, "TMPDIR": str(tmp_path)}, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    try:
        helper = int(python.stdout.readline())
        wait_until(lambda: os.listdir(tmp_path))
        os.killpg(python.pid, stop)
        assert python.communicate(timeout=120)[0] == last_words
    finally:
        python.kill()
    wait_until(lambda: has_ended(helper))
    assert os.listdir(tmp_path) == []
