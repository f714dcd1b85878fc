"""Runs systems through a build of the library, in a process without Python."""

import subprocess
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse

from tests.conftest import program

HERE = Path(__file__).parent
SOURCE = HERE.parents[1] / "nlpresolve" / "_kkt" / "ma27.cpp"
SANITISERS = ("-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-D_GLIBCXX_ASSERTIONS")


class Series(NamedTuple):
    """Matrices of one pattern, as in one solve. Places count from 0, in either triangle, and may repeat."""

    order: int
    row: np.ndarray
    col: np.ndarray
    values: list[np.ndarray]
    pivtol: float = 1e-8

    def matrix(self, k):
        given = sparse.csr_array((self.values[k], (self.row, self.col)), shape=(self.order, self.order))
        return given + given.T - sparse.diags_array(given.diagonal())

    def right_side(self, k):
        """It is in the matrix's range, even if that is singular."""
        with np.errstate(invalid="ignore"):
            return self.matrix(k) @ (np.cos(np.arange(self.order)) * equilibrating(self.matrix(k)))


class Outcome(NamedTuple):
    flag: int
    rank: int
    negative: int
    blas_calls: int
    x: np.ndarray


def equilibrating(matrix):
    """Scales under which the largest entry of each row is about 1."""
    entries, scale = abs(matrix).tocoo(), np.ones(matrix.shape[0])
    for _ in range(12):
        largest = np.zeros(len(scale))
        np.maximum.at(largest, entries.row, entries.data * scale[entries.row] * scale[entries.col])
        scale /= np.sqrt(np.where(largest > 0, largest, 1))
    return scale


def build(folder, library=None):
    """The command for a `library`, or else for one that is compiled here with the sanitisers."""
    compiler = [program("c++"), "-std=c++17", "-pthread", *(() if library else SANITISERS)]
    subprocess.run(
        [*compiler, "-O1", "-rdynamic", HERE / "driver.cpp", "-o", folder / "driver", "-ldl"], check=True
    )
    if not library:
        library = folder / "ma27.so"
        subprocess.run([*compiler, "-g1", "-fPIC", "-shared", SOURCE, "-o", library], check=True)
    return [folder / "driver", library]


def solve(command, all_series):
    """For each series, a list of outcomes."""
    question = []
    for series in all_series:
        sizes = [series.order, len(series.row), len(series.values)]
        question.append(np.concatenate([sizes, series.row + 1, series.col + 1]).astype(np.int32))
        for k, values in enumerate(series.values):
            fits = max(series.row.max(initial=0), series.col.max(initial=0)) < series.order
            question += [
                np.array([series.pivtol]),
                values,
                series.right_side(k) if fits else np.ones(series.order),
            ]
    done = subprocess.run(command, input=b"".join(part.tobytes() for part in question), capture_output=True)
    assert done.returncode == 0, done.stderr.decode()[-3000:]
    numbers, outcomes = np.frombuffer(done.stdout), []
    for series in all_series:
        block, numbers = np.split(numbers, [len(series.values) * (4 + series.order)])
        rows = block.reshape(len(series.values), -1)
        outcomes.append([Outcome(*map(int, row[:4]), row[4:]) for row in rows])
    return outcomes
