"""The interpreter stays sound, whatever happens to a run."""

import ast
import ctypes
import graphlib
import multiprocessing
import os
import platform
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


@pytest.mark.skipif(sys.platform != "linux", reason="counts the threads in /proc")
@pytest.mark.parametrize(
    "call",
    [
        "roots('x^200000 - 3x^77 + x^5000 - x + 1'",
        "roots('x^200000 - 3x^77 + x^5000 - x + 1', method='continued-fractions'",
        "roots('x^30000 - 3x^77 + x^5000 - x + 1', method='bernstein'",
        "solve('x^400 + y^390 + x*y = 1, y^400 - x^280 + y = 2', method='subdivision', box=(-2, 2)",
        "solve('a*x^3 + b*y^3 + c*x*y + d*x = 1, e*x^3 + f*y^2*x + g*y + h, z^2 = x + a*y', parameters=[*'abcdefgh']",
    ],
)
def test_the_threads_of_a_run_end_after_its_limit(call):
    """Each of these is inside one operation of minutes when the limit comes."""
    script = f"""
import contextlib, os, time, zeroset
with contextlib.suppress(zeroset.LimitError):
    zeroset.{call}, timeout=0.5, threads=2)
while len(os.listdir("/proc/self/task")) > 1:
    time.sleep(0.05)
assert len(zeroset.solve("(x + y)^2 = 4, x = y")) == 2
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)


def test_another_thread_runs_and_can_interrupt(request):
    # A shell's background jobs start with this signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        zeroset.solve(ENDLESS, timeout=120)
    assert count() == 4


def test_explain_tells_what_ran_in_the_askers_names(capsys):
    import sympy

    found = zeroset.solve(sympy.Symbol("a name") ** 2 - 2, explain=True)
    told = capsys.readouterr().err
    assert "a name" in told and "exact solver" in told
    assert f"{found[1]['a name']:.40f}".startswith("1.414") and not capsys.readouterr().err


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


@pytest.mark.skipif((sys.platform, platform.machine()) != ("linux", "x86_64"), reason="sets MXCSR through glibc")
@pytest.mark.parametrize("modes", [0x8040, 0x2000, 0x4000], ids=["flush to zero", "round down", "round up"])
def test_the_floating_point_modes_of_the_host_change_no_answer(modes):
    def answers(threads):
        texts = ["x^2 + y^2 <= 1e-312, x > 0, y > 0", "x^2 + y^2 = 1e-620, y = x^3 - 3x"]
        batch = zeroset.solve_many("x^2 + y^2 = a, x*y = 1", {"a": [3, 5]}, threads=threads)
        return [zeroset.solve(text, threads=threads) for text in texts], batch.to_numpy().tobytes()

    libm, usual, changed = ctypes.CDLL("libm.so.6"), (ctypes.c_uint32 * 8)(), (ctypes.c_uint32 * 8)()
    libm.fegetenv(usual)
    libm.fegetenv(changed)
    changed[7] |= modes
    libm.fesetenv(changed)
    try:
        # Threads inherit the modes, so these must be new ones.
        zeroset._native.release_threads()
        found = answers(2)
        libm.fegetenv(changed)
    finally:
        libm.fesetenv(usual)
    assert changed[7] & modes == modes and found[0][0].real == "infinite"
    assert repr(found) == repr(answers(1))


def test_imports_run_one_way():
    def imported(file):
        nodes = ast.walk(ast.parse(file.read_text()))
        relative = [node for node in nodes if isinstance(node, ast.ImportFrom) and node.level]
        return {node.module or name.name for node in relative for name in node.names}

    graph = {file.stem: imported(file) for file in Path(zeroset.__file__).parent.glob("*.py")}
    assert "_errors" in graph["_request"]
    graphlib.TopologicalSorter(graph).prepare()


def test_sympy_and_numpy_are_optional():
    blocked = "import sys; sys.modules.update(numpy=None); import zeroset"
    script = f"{blocked}; print(float(zeroset.solve('4x = 1')[0]['x']), 'sympy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "0.25 False\n"


def test_the_wheel_installs_the_command():
    command = Path(sys.executable).with_name("zeroset")
    assert subprocess.check_output([command, "solve", "-e", "2x = 1"], text=True).startswith("1 real solution")
    assert subprocess.run([command, "solve", "-e", "2x = "], capture_output=True).returncode == 2
