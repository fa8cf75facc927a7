"""Prepares and times Python peers for `benches/src/python.rs`, one JSON line a request.

The timing follows the rules of `benches/src/timing.rs`.
"""

import importlib
import itertools
import json
import math
import os
import sys
import traceback
from collections.abc import Callable
from time import perf_counter
from typing import Any

Work = Callable[[], object]

BURST = 20e-6
LONG_CALL = 1e-3
INSTALL = {
    "algdiv": "pip install crates/ad-python",
    "dejavu_gi": "pip install dejavu-gi",
    "fftw3": "apt-get install libfftw3-dev",
    "pywt": "pip install PyWavelets",
    "sklearn": "pip install scikit-learn",
}


def seconds_waited() -> float:
    """How long this thread has been ready to run without a processor."""
    try:
        with open("/proc/thread-self/schedstat", "rb", buffering=0) as statistics:
            return int(statistics.read().split()[1]) * 1e-9
    except OSError:
        return 0.0


class Clock:
    """The least time that a call has taken so far."""

    def __init__(self, work: Work) -> None:
        self.work = work
        self.best = math.inf

    def burst(self) -> None:
        work, is_long = self.work, self.best > LONG_CALL
        calls = range(max(1, math.ceil(BURST / self.best)))
        start = perf_counter()
        before = seconds_waited() if is_long else 0.0
        for _ in calls:
            work()
        waiting = seconds_waited() - before if is_long else 0.0
        seconds = perf_counter() - start
        if seconds - waiting > LONG_CALL:
            seconds -= waiting
        self.best = min(self.best, max(seconds, 1e-9) / len(calls))

    def turn(self, seconds: float) -> float:
        end = perf_counter() + seconds
        self.burst()
        if self.best < 10 * seconds:
            self.burst()
        while perf_counter() < end:
            self.burst()
        return self.best


def least_time(work: Work) -> float:
    """Counts bursts, not seconds, so that one long interruption cannot be the result."""
    clock = Clock(work)
    for _ in range(200):
        clock.burst()
    return clock.best


class Server:
    """Holds prepared work, each piece with the overhead of calling it."""

    def __init__(self) -> None:
        self.prepared: dict[int, tuple[Clock, float]] = {}
        self.ids = itertools.count()

    def answer(self, request: dict[str, Any]) -> object:
        if "time" in request:
            clock, overhead = self.prepared[request["time"]]
            return max(clock.turn(request["seconds"]) - overhead, 1e-9)
        if "release" in request:
            del self.prepared[request["release"]]
            return None
        module, function = (request.get("call") or request["prepare"]).split(".")
        call = getattr(importlib.import_module(module), function)
        result = call(*request["arguments"])
        return result if "call" in request else self.keep(result)

    def keep(self, made: Work | tuple[Work, Work]) -> int:
        work, idle = made if isinstance(made, tuple) else (made, None)
        key = next(self.ids)
        self.prepared[key] = Clock(work), least_time(idle) if idle else 0.0
        return key


def main() -> None:
    # Whatever a peer prints must not be taken for a reply.
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    server = Server()
    for line in sys.stdin:
        try:
            reply = json.dumps({"value": server.answer(json.loads(line))})
        except ModuleNotFoundError as error:
            package = (error.name or "").split(".")[0]
            install = INSTALL.get(package, f"pip install {package}")
            reply = json.dumps({"missing": package, "install": install})
        except Exception:  # noqa: BLE001 (a broken peer must not stop the others)
            reply = json.dumps({"error": traceback.format_exc()})
        print(reply, file=replies, flush=True)


if __name__ == "__main__":
    main()
