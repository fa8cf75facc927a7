"""Long native calls: Ctrl-C, threads and warnings."""

from __future__ import annotations

import operator
import os
import sys
import threading
import warnings
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from . import _native

T = TypeVar("T")

# A wait without a limit is deaf to Ctrl-C on Windows.
_POLL_SECONDS = 0.1


class SymmetryWarning(UserWarning):
    """Something about the input, or a limit that was reached, may mislead."""


def warn(messages: Iterable[str]) -> None:
    """Warns at the first caller outside this package."""
    package, frame, level = os.path.dirname(__file__), sys._getframe(), 1
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, SymmetryWarning, stacklevel=level)


def whole(value: Any, name: str, least: int = 0, most: int = 2**64 - 1) -> int:
    """A whole number within bounds, which may be written as 1e9."""
    try:
        is_whole = isinstance(value, float) and value.is_integer()
        number = int(value) if is_whole else operator.index(value)
    except TypeError:
        raise TypeError(f"{name} is {value!r}; give a whole number") from None
    if not least <= number <= most:
        raise ValueError(f"{name} is {value}; give a number from {least} to {most}")
    return number


def interruptible(call: Callable[[], T]) -> T:
    """Makes a call that releases the GIL on another thread, so that this one hears Ctrl-C.

    After an interrupt the call runs on to its next check, and its result is dropped.
    """
    if threading.current_thread() is not threading.main_thread():
        return call()
    results: list[T] = []
    errors: list[BaseException] = []
    done = threading.Event()

    def work() -> None:
        try:
            results.append(call())
        except BaseException as error:  # noqa: BLE001 - raised again below
            errors.append(error)
        finally:
            done.set()

    threading.Thread(target=work, name="algdiv", daemon=True).start()
    while not done.wait(_POLL_SECONDS):
        pass
    if errors:
        raise errors.pop()
    return results.pop()


def search(call: Callable[[_native.Task], T], threads: int | None) -> T:
    """An interruptible call on this many threads, which an interrupt also cancels."""
    task = _native.Task(0 if threads is None else whole(threads, "threads", 1, 4096))
    try:
        return interruptible(lambda: call(task))
    finally:
        task.cancel()
