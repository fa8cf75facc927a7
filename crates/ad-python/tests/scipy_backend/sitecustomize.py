"""Sets our backend for SciPy's tests, and counts the calls.

Every interpreter loads it, since one test compares a child's last bits with its parent's.
"""

import atexit
import collections
import json
import os

import algdiv.fft
import numpy as np
import scipy.fft

calls = collections.Counter()


class Counting:
    __ua_domain__ = algdiv.fft.__ua_domain__

    @staticmethod
    def __ua_function__(method, args, kwargs):
        outcome = "served"
        try:
            result = algdiv.fft.__ua_function__(method, args, kwargs)
            if result is NotImplemented:
                outcome = reason(method, args, kwargs)
            return result
        finally:
            calls[outcome] += 1


def reason(method, args, kwargs):
    if method.__name__ in ("fht", "ifht"):
        return "fht"
    if kwargs.get("plan") is not None:
        return "plan"
    return "long double" if np.asarray(args[0]).dtype.char in "gG" else "other"


@atexit.register
def write_counts():
    # A pool ends its workers at any moment, so a file gets its name only when it is whole.
    name = f"calls-{os.getpid()}"
    with open(name, "w") as file:
        json.dump(calls, file)
    os.replace(name, f"{name}.json")


scipy.fft.set_global_backend(Counting)
scipy.fft.register_backend("scipy")
