"""A test of a reduction fails when presolve does, although the product would go on without it."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import nlpresolve
from nlpresolve._reduce.presolver import Presolver
from tests.formats.models import plant

# These tests use the method `none`, judge a hand-written answer, or stop before any step.
NEED_NO_REDUCTION = r"test_check\.py|test_none_changes_nothing|test_verdict\.py.*none"


def broken(*arguments):
    raise ZeroDivisionError("made to fail")


def pytest_configure():
    """For the run below, which loads this file as a plugin."""
    Presolver._after = broken


@pytest.mark.usefixtures("ipopt")
def test_no_reduction_test_passes_when_presolve_raises():
    folder = Path(__file__).parent
    files = ["bounds", "check", "clean_up", "infeasibility", "pivots", "protected", "random_models", "starts"]
    command = [sys.executable, "-m", "pytest", "-p", __name__, "-p", "no:cacheprovider", "--tb=no", "-rp"]
    command += [str(folder / f"test_{name}.py") for name in (*files, "verdict")]
    environment = os.environ | {"NLPRESOLVE_TEST_SEEDS": "1", "PYTEST_ADDOPTS": ""}
    output = subprocess.run(
        command, cwd=folder.parents[1], env=environment, capture_output=True, text=True
    ).stdout
    assert int(re.search(r"(\d+) failed", output)[1]) > 500, output[-2000:]
    passed = re.findall(r"^PASSED (.*)", output, re.MULTILINE)
    assert [name for name in passed if not re.search(NEED_NO_REDUCTION, name)] == []


def test_even_with_warnings_allowed_the_bench_sees_that_the_original_answered(bench, monkeypatch):
    monkeypatch.setattr(Presolver, "_after", broken)
    with pytest.warns(nlpresolve.NlpresolveWarning), pytest.raises(AssertionError, match="original"):
        bench.solve(plant(), "d2")
