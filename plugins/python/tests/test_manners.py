"""The interpreter stays sound, whatever happens to a run."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
import zeroset

NAMES = "abcdefghijkl"
# Cyclic-12, which nobody has finished.
ENDLESS = [
    *("+".join("*".join(NAMES[(i + j) % 12] for j in range(k)) for i in range(12)) for k in range(1, 12)),
    "*".join(NAMES) + " = 1",
]


def count(_=None):
    return len(zeroset.solve("x^2 + y^2 = 4, y = x^3 - 3x + 1/2"))


def test_limits_end_a_run():
    with pytest.raises(zeroset.LimitError, match="time limit"):
        zeroset.solve(ENDLESS, timeout=0.2)
    with pytest.raises(zeroset.LimitError, match="memory limit"):
        zeroset.groebner(ENDLESS, max_memory=1)
    assert count() == 4


def test_another_thread_runs_and_can_interrupt():
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        zeroset.solve(ENDLESS, timeout=120)
    assert count() == 4


def test_progress_is_reported_and_may_raise():
    def stop(stage, done, total):
        if stage:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        zeroset.groebner(ENDLESS, characteristic=65521, progress=stop, timeout=120)
    assert count() == 4


@pytest.mark.filterwarnings("ignore:.*fork")
def test_children_of_a_fork_solve():
    assert count() == 4
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(count, range(4)).get(120) == [4] * 4
    assert count() == 4


def test_sympy_and_numpy_are_optional():
    blocked = "import sys; sys.modules.update(numpy=None); import zeroset"
    script = f"{blocked}; print(float(zeroset.solve('4x = 1')[0]['x']), 'sympy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "0.25 False\n"


def test_the_wheel_installs_the_command():
    command = Path(sys.executable).with_name("zeroset")
    assert subprocess.check_output([command, "solve", "-e", "2x = 1"], text=True).startswith("1 real solution")
    assert subprocess.run([command, "solve", "-e", "2x = "], capture_output=True).returncode == 2
