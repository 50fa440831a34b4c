import subprocess
import sys

import pytest

from tests.browser.driver import ROOT

# As in the server, a daemon thread runs a study, and not the first. Its trials would never end.
SERVER = """
import sys, threading
from hippoviz.lab.runner import Runner
from hippoviz.lab.trials import Trial
from hippoviz.lab.workers import LocalWorkers

class Endless:
    def __reduce__(self):
        return eval, ("print('working', flush=True) or __import__('time').sleep(600)",)

class Study:
    size = 2
    def rounds(self, done):
        yield [Trial("run", None, {"seed": seed}, {"work": Endless()}) for seed in range(2)]

earlier = LocalWorkers(1)
earlier.submit(None)
earlier.close()
thread = threading.Thread(target=Runner(Study()).run, args=[LocalWorkers(1)], daemon=True)
thread.start()
sys.stdin.readline()
"""


@pytest.fixture
def server():
    """Its workers share its output, so the end of that is the end of them all."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", SERVER], cwd=ROOT, text=True, **pipes) as process:
        try:
            assert process.stdout.readline() == "working\n"
            yield process
        finally:
            process.kill()


def test_a_server_that_stops_in_the_middle_of_a_trial_ends_its_workers_quietly(server):
    assert server.communicate("stop\n", timeout=60) == ("", "")
    assert server.returncode == 0


def test_a_killed_server_leaves_no_worker_behind(server):
    server.kill()
    assert "Traceback" not in server.communicate(timeout=60)[1]
