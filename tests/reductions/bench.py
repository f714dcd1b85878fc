"""Reduces and solves models, and reads what comes out with the reference readers."""

import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

import nlpresolve
from nlpresolve._model.profile import UNKNOWN_SOLVER, SolverProfile
from nlpresolve._reduce.presolve import presolve
from nlpresolve._timing import Seconds
from tests.reference import Builder, Model, read_answer, read_model, residuals

PAPER_METHODS = ("ld1", "ecd2", "ld2", "d2", "gr", "lm")
METHODS = (*PAPER_METHODS, "auto", "max")
IPOPT = SolverProfile(overshoot=lambda: 1e-8)  # from 3.14, with its default options


def names(path, extension):
    return path.with_suffix(extension).read_text().splitlines()


def run_ipopt(path, *options):
    subprocess.run(["ipopt", path, "-AMPL", *options], capture_output=True, check=True, timeout=300)
    return path.with_suffix(".sol")


def assert_values(found, expected, tolerance=1e-5):
    """Only the names in `expected` are compared."""
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=tolerance, abs=tolerance)


class Reduced(NamedTuple):
    path: Path
    model: Model
    cols: list[str]
    rows: list[str]  # without logical rows and objectives
    reduction: nlpresolve.Reduction

    @property
    def start(self):
        return dict(zip(self.cols, self.model.start, strict=True))

    def bounds(self, name):
        col = self.cols.index(name)
        return self.model.lower[col], self.model.upper[col]

    def suffix(self, name, kind="variable"):
        labels = self.cols if kind == "variable" else self.rows
        return {labels[k]: value for k, value in self.model.suffixes.get((kind, name), {}).items()}


class Solved(NamedTuple):
    """Values by name."""

    objective: float
    x: dict[str, float]
    y: dict[str, float]
    z_lower: dict[str, float]
    z_upper: dict[str, float]


class Bench:
    """A model is a Builder or the path of a file."""

    def __init__(self, folder):
        self.folder = folder

    def save(self, model, **options):
        if not isinstance(model, Builder):
            return model
        model.write(self.folder / "model.nl", **options)
        return self.folder / "model.nl"

    def reduce(self, model, method, **options):
        return self.write(nlpresolve.presolve(self.save(model), method, **options))

    def reduce_with(self, model, method, profile=UNKNOWN_SOLVER):
        """For a `Method` or a profile that the API does not offer."""
        presolved = presolve(nlpresolve.read(self.save(model))._problem, method, profile)
        return self.write(nlpresolve.Reduction(presolved, Seconds()))

    def write(self, reduction):
        path = self.folder / "reduced.nl"
        nlpresolve.write(reduction, path)
        model = read_model(path)
        return Reduced(path, model, names(path, ".col"), names(path, ".row")[: model.n_con], reduction)

    def write_answer(self, x, y=(), code=0, n_rows=1, objective=0, **z):
        """A .sol file by hand. `z` may have zL and zU."""
        lines = ["by hand", "", "Options", 3, 1, 1, 0, n_rows, len(y), len(x), len(x), *y, *x]
        lines.append(f"objno {objective} {code}")
        for side, values in z.items():
            lines += [f"suffix 4 {len(values)} 13 0 0", f"ipopt_{side}_out"]
            lines += [f"{col} {value}" for col, value in enumerate(values)]
        (self.folder / "hand.sol").write_text("".join(f"{line}\n" for line in lines))
        return self.folder / "hand.sol"

    def attempt(self, model, method, solver="ipopt", **options):
        """Asserts that the method itself answers: a retry or the unreduced model would hide its fault."""
        solution = nlpresolve.solve(self.save(model), method, solver=solver, retry=False, **options)
        assert solution.report["method"] == method, solution.message
        return solution

    def solve(self, model, method, **options):
        path = self.save(model)
        return self.judge(path, self.attempt(path, method, **options))

    def judge(self, path, solution, primal_only=False):
        """Asserts that the solution is a KKT point of the model."""
        assert solution.status == "solved", solution.message
        nlpresolve.write(solution, self.folder / "answer.sol")
        model, answer = read_model(path), read_answer(self.folder / "answer.sol")
        found = residuals(model, answer)
        assert primal_only or answer.y is not None or not model.n_con
        assert (found.primal if primal_only else max(found)) < 1e-5, found
        cols, rows = names(path, ".col"), names(path, ".row")[: model.n_con]
        return Solved(
            model.objective(answer.x, max(answer.objno or 0, 0)),
            _by_name(cols, answer.x),
            _by_name(rows, answer.y),
            _by_name(cols, answer.z_lower),
            _by_name(cols, answer.z_upper),
        )


def _by_name(labels, values):
    return dict.fromkeys(labels, 0.0) if values is None else dict(zip(labels, values, strict=True))
