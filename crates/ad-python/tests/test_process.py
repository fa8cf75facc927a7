"""Signals, the GIL, forks, imports and documents."""

import doctest
import importlib
import multiprocessing
import pkgutil
import re
import subprocess
import sys
import threading
import time

import algdiv
import numpy as np
import pytest
from conftest import ROOT, command, ring_samples

# Each call would take minutes. The program ends only once no thread of ours is left.
INTERRUPTED = """
import os, signal, threading, numpy as np, algdiv
signal.signal(signal.SIGINT, signal.default_int_handler)
rng = np.random.default_rng(0)
{setup}
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt:
    for thread in set(threading.enumerate()) - {{threading.main_thread()}}:
        thread.join()
    print("interrupted")
"""


def python(program):
    words = [sys.executable, "-c", program]
    run = subprocess.run(
        words, capture_output=True, text=True, timeout=120, check=False
    )
    assert run.returncode == 0, run.stderr
    return run.stdout.strip()


@pytest.mark.skipif(sys.platform == "win32", reason="it has no SIGINT to send")
@pytest.mark.parametrize(
    ("setup", "call"),
    [
        (
            "x = algdiv.Samples(rng.normal(size=(300, 200)))",
            "algdiv.discover(x, work_limit=1e15)",
        ),
        (
            "x = np.broadcast_to(rng.normal(size=500), (10**9, 500))",
            "algdiv.Samples(x)",
        ),
    ],
)
def test_ctrl_c_stops_a_long_call(setup, call):
    assert python(INTERRUPTED.format(setup=setup, call=call)) == "interrupted"


@pytest.mark.skipif(sys.platform == "win32", reason="it has no interval timer")
def test_a_signal_is_heard_within_a_batch():
    program = """
import signal, numpy as np, algdiv
x = np.ones((1 << 15, 1 << 11), np.float32)
def stop(*_):
    if x[0, 0] != 1:
        raise KeyboardInterrupt
signal.signal(signal.SIGALRM, stop)
signal.setitimer(signal.ITIMER_REAL, 0.001, 0.001)
try:
    algdiv.fft.dct(x, overwrite_x=True)
except KeyboardInterrupt:
    signal.signal(signal.SIGALRM, signal.SIG_IGN)
    print(x[-1, 0])
"""
    assert python(program) == "1.0"


def test_python_runs_during_a_native_call():
    x = np.ones((1 << 12, 1 << 11), np.float32)
    seen = set()
    for _ in range(20):
        x[:] = 1
        worker = threading.Thread(
            target=algdiv.fft.dct, args=(x,), kwargs={"overwrite_x": True}
        )
        worker.start()
        while worker.is_alive():
            seen.add((x[0, 0] == 1, x[-1, 0] == 1))
            time.sleep(0)
        if (False, True) in seen:
            break
    assert (False, True) in seen


def order_of_ring(seed):
    return algdiv.discover(ring_samples(2000, seed=seed), threads=2).group.order


@pytest.mark.skipif(sys.platform != "linux", reason="forks are safe only there")
def test_a_forked_child_can_search():
    assert order_of_ring(0) == 16
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(order_of_ring, (0,)).get(120) == 16


def test_only_numpy_is_needed():
    program = """
import sys
sys.modules.update(dict.fromkeys(["scipy", "pandas", "networkx", "sklearn", "dask"]))
import algdiv
print(algdiv.discover([[2, 1], [1, 2]]).group.order, algdiv.fft.dct([1.0]))
try:
    algdiv.sklearn
except ImportError as error:
    print(error)
"""
    assert re.match(r"2 \[2\.\]\n.*pip install", python(program))


def test_the_command_gives_its_status():
    assert command("--version").stdout.strip() == f"algdiv {algdiv.__version__}"
    assert [command("group", "D").returncode, command("nonsense").returncode] == [1, 2]


def test_the_docstrings_examples_run():
    names = [
        f"algdiv.{module.name}" for module in pkgutil.iter_modules(algdiv.__path__)
    ]
    results = [
        doctest.testmod(importlib.import_module(name)) for name in ["algdiv", *names]
    ]
    assert (
        sum(r.failed for r in results) == 0 and sum(r.attempted for r in results) > 40
    )


@pytest.mark.filterwarnings("ignore::algdiv.SymmetryWarning")
@pytest.mark.parametrize("page", ["docs/python.md", "crates/ad-python/README.md"])
def test_the_manuals_examples_run(page, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    examples = re.findall(
        r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL
    )
    assert examples
    exec("\n".join(examples), {})  # noqa: S102
