"""Runs systems through a C++ program: ldl_driver.cpp or ma27_driver.cpp."""

import os
import subprocess
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse

import nlpresolve
from tests.conftest import program

HERE = Path(__file__).parent
SOURCES = HERE.parents[1] / "nlpresolve" / "_kkt"
LIBRARY = Path(nlpresolve.__file__).parent / "_kkt" / f"ma27{EXTENSION_SUFFIXES[0]}"
SANITISERS = {
    "address": ("-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-D_GLIBCXX_ASSERTIONS"),
    "thread": ("-O1", "-fsanitize=thread"),
}


class Series(NamedTuple):
    """Matrices of one pattern, as in one solve. Places count from 0, in either triangle, and may repeat."""

    order: int
    row: np.ndarray
    col: np.ndarray
    values: list[np.ndarray]
    is_strict: bool = False  # in its choice of pivots

    def matrix(self, k):
        given = sparse.csr_array((self.values[k], (self.row, self.col)), shape=(self.order, self.order))
        return given + given.T - sparse.diags_array(given.diagonal())

    def right_side(self, k):
        """It is in the matrix's range, even if that is singular."""
        with np.errstate(invalid="ignore"):
            return self.matrix(k) @ (np.cos(np.arange(self.order)) * equilibrating(self.matrix(k)))


FACTORISED, NOT_FINITE = range(2)  # ldl_driver.cpp's statuses


class Outcome(NamedTuple):
    status: int  # one of those above, or MA27's flag
    rank: int
    negative: int
    cost: int  # that its tree predicts
    x: np.ndarray


def bits(outcomes):
    return [(outcome.rank, outcome.negative, outcome.x.tobytes()) for outcome in outcomes]


def equilibrating(matrix):
    """Scales under which the largest entry of each row is about 1."""
    entries, scale = abs(matrix).tocoo(), np.ones(matrix.shape[0])
    for _ in range(12):
        largest = np.zeros(len(scale))
        np.maximum.at(largest, entries.row, entries.data * scale[entries.row] * scale[entries.col])
        scale /= np.sqrt(np.where(largest > 0, largest, 1))
    return scale


def build(source, target, *flags):
    """Without contraction, as in setup.py, so that the bits are those of the library."""
    compiler = [program("c++"), "-std=c++17", "-pthread", "-ffp-contract=off"]
    subprocess.run([*compiler, *flags, HERE / source, "-o", target, "-ldl"], check=True)
    return target


def run(command, all_series, setting=None):
    """`setting` is that of NLPRESOLVE_SCHUR."""
    question = []
    for series in all_series:
        sizes = [series.order, len(series.row), len(series.values), series.is_strict]
        question.append(np.concatenate([sizes, series.row, series.col]).astype(np.int32))
        fits = max(series.row.max(initial=0), series.col.max(initial=0)) < series.order
        for k, values in enumerate(series.values):
            question += [values, series.right_side(k) if fits else np.ones(series.order)]
    env = {name: value for name, value in os.environ.items() if name != "NLPRESOLVE_SCHUR"}
    env |= {"NLPRESOLVE_SCHUR": setting} if setting else {}
    data = b"".join(part.tobytes() for part in question)
    return subprocess.run(command, input=data, capture_output=True, env=env)


def solve(command, all_series):
    """For each series, a list of outcomes. Nothing else may be printed."""
    done = run(command, all_series)
    assert (done.returncode, done.stdout) == (0, b""), done.stderr[-3000:].decode(errors="replace")
    numbers, outcomes = np.frombuffer(done.stderr), []
    for series in all_series:
        block, numbers = np.split(numbers, [len(series.values) * (4 + series.order)])
        rows = block.reshape(len(series.values), -1)
        outcomes.append([Outcome(*map(int, row[:4]), row[4:]) for row in rows])
    return outcomes
