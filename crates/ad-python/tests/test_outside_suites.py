"""Suites that we did not write."""

import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from algdiv.sklearn import MatchedTransform, SymmetricCovariance
from sklearn.utils.estimator_checks import check_estimator


def test_scipy_passes_its_own_tests_on_our_backend(tmp_path):
    path = os.pathsep.join([str(Path(__file__).parent / "scipy_backend"), *sys.path])
    run = subprocess.run(
        [
            sys.executable,
            "-m",
            "pytest",
            "-q",
            "-p",
            "no:cacheprovider",
            "--pyargs",
            "scipy.fft.tests",
        ],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": path},
        capture_output=True,
        text=True,
        check=False,
    )
    assert run.returncode == 0, run.stdout[-8000:] + run.stderr
    calls = Counter()
    for counts in tmp_path.glob("calls-*.json"):
        calls.update(json.loads(counts.read_text()))
    print(run.stdout.splitlines()[-1], calls)
    assert set(calls) == {"served", "long double", "fht", "plan"}
    assert calls["served"] > 0.8 * sum(calls.values())


@pytest.mark.filterwarnings("ignore::algdiv.SymmetryWarning")
@pytest.mark.parametrize(
    "estimator",
    [
        MatchedTransform(),
        MatchedTransform(1, whiten=True, standardize=True),
        SymmetricCovariance(),
        SymmetricCovariance(assume_centered=True),
    ],
    ids=repr,
)
def test_scikit_learn_accepts_the_estimator(estimator):
    results = check_estimator(estimator)
    assert sum(result["status"] == "passed" for result in results) > 30
