"""Ask the real AMPL Solver Library what a file means, as IPOPT would.

ASL is not always right. Besides its faults with V segments, it drops a variable from an objective's
gradient when that variable's G coefficient and its linear terms in the tree add up to zero.
"""

import atexit
import functools
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

HEADERS = Path(sys.prefix, "include", "asl")
LIBRARIES = Path(sys.prefix, "lib")


class AslValues(NamedTuple):
    objective: float
    rows: np.ndarray
    gradient: np.ndarray
    jacobian: np.ndarray
    hessian: np.ndarray  # of objective + row_weights @ rows


def asl_available():
    return bool(shutil.which("cc")) and (HEADERS / "asl_pfgh.h").exists() and any(LIBRARIES.glob("libasl.*"))


def asl_evaluate(path, x, row_weights):
    """Raises RuntimeError if ASL refuses the file, cannot evaluate it, or crashes."""
    n, m = len(x), len(row_weights)
    with tempfile.TemporaryDirectory() as folder:
        question, reply = Path(folder, "in"), Path(folder, "out")
        np.concatenate([x, row_weights], dtype=float).tofile(question)
        _run(_program(), path, question, reply)
        values = np.fromfile(reply)
    objective, rows, gradient, jacobian, hessian = np.split(values, np.cumsum([1, m, n, m * n]))
    return AslValues(float(objective[0]), rows, gradient, jacobian.reshape(m, n), hessian.reshape(n, n))


@functools.cache
def _program():
    folder = tempfile.mkdtemp(prefix="asl-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    program = Path(folder, "asl_evaluate")
    source = Path(__file__).with_name("asl_evaluate.c")
    linking = [f"-L{LIBRARIES}", f"-Wl,-rpath,{LIBRARIES}", "-lasl", "-lm", "-ldl"]
    _run("cc", f"-I{HEADERS}", source, "-o", program, *linking)
    return program


def _run(*command):
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=120)
    if done.returncode != 0:
        raise RuntimeError(
            f"{Path(command[0]).name} exited with {done.returncode}: {done.stdout}{done.stderr}"
        )
