"""Judges answers by the reference evaluator and by plain IPOPT."""

import re
import shutil
import subprocess
import time
from contextlib import suppress

import psutil
from numpy.testing import assert_allclose

from tests.reference import read_answer, read_model, residuals


def assert_solves(model, sol=None):
    """Returns the answer, which is in `sol` or beside the model."""
    answer = read_answer(sol or model.with_suffix(".sol"))
    assert answer.code == 0, answer.message
    assert answer.y is not None
    assert max(residuals(read_model(model), answer)) < 1e-5
    return answer


def plain(model, *options):
    """IPOPT's own answer and log."""
    copy = shutil.copy(model, model.with_name("plain.nl"))
    done = subprocess.run(["ipopt", copy, "-AMPL", *options], capture_output=True, text=True, check=True)
    return read_answer(copy.with_suffix(".sol")), done.stdout


def assert_same(answer, expected):
    for name in ("x", "y", "z_lower", "z_upper"):
        assert_allclose(getattr(answer, name), getattr(expected, name), rtol=1e-5, atol=1e-5, err_msg=name)


def iterations(log):
    return int(re.search(r"Number of Iterations\.*: (\d+)", log)[1])


def eventually(condition):
    """The limit only guards against a hang."""
    deadline = time.monotonic() + 120
    while not (result := condition()) and time.monotonic() < deadline:
        time.sleep(0.01)
    return result


def is_running(pid):
    """A zombie is not: the first process of a container may never collect it."""
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
    return False
