"""`python -m benchmarks.reproduce`, on the project's small models and on a stand-in for the paper's files."""

import gzip
import json
import os
import re
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from benchmarks.shared import SETTING

from .reference import Builder

pytest.importorskip("matplotlib")


@pytest.fixture
def reproduce(tmp_path):
    def run(*arguments, code=0):
        command = [
            sys.executable,
            "-m",
            "benchmarks.reproduce",
            "--results",
            tmp_path / "results",
            *arguments,
        ]
        environment = os.environ | {SETTING: str(tmp_path / "shared")}
        done = subprocess.run(
            command, cwd=Path(__file__).parents[1], env=environment, capture_output=True, text=True
        )
        assert done.returncode == code, done.stderr
        return done

    return run


def write_stand_in(shared):
    """A `pipe` of two variables, whose sweep is infeasible in its last column, and invented figures."""
    (shared / "paper").mkdir(parents=True)
    (shared / "docs").mkdir()
    for name, most in (("good", 10), ("bad", -1)):
        b = Builder()
        x, y = b.var("x", start=3), b.var("y", upper=most)
        b.equal("curve", y, x**2)
        b.minimize((y - 4) ** 2)
        b.write(shared / f"{name}.nl", names=False)
    (shared / "paper" / "pipe.nl.gz").write_bytes(gzip.compress((shared / "good.nl").read_bytes()))
    with tarfile.open(shared / "paper" / "sweep-pipe.tar.xz", "w:xz") as archive:
        for i in range(11):
            for j in range(11):
                archive.add(shared / ("bad.nl" if i == 10 else "good.nl"), f"pipe-{i:02}-{j:02}.nl")
    figures = {"variables": 1234, "eliminated": 55, "solve_seconds": 6.0, "iterations": 77}
    figures |= {"percent_converged": 42, "percent_function_jacobian_hessian_other": [1, 2, 3, 94]}
    published = {"models": {model: {"lm": figures} for model in ("dist", "mb", "pipe")}}
    (shared / "paper" / "published.json").write_text(
        json.dumps(published | {"lm_lower_and_upper_bound": {"pipe": [50, 60]}})
    )
    (shared / "docs" / "paper.tex").write_text(
        "\\midrule\nLM & 1 & 1.5 & 2 & 2.5 & 3 & 3.5 & 4\\\\\n\\label{tab:convergence}"
    )


def test_our_figures_stand_beside_the_published_ones(reproduce, tmp_path, ipopt):
    write_stand_in(tmp_path / "shared")
    choice = ["--models", "pipe", "--methods", "lm", "--jobs", "1", "--solver", ipopt]
    reproduce(*choice, "--parts", "structure")
    assert reproduce(*choice).stderr.count("nlpresolve compare") == 1
    assert "there is no 'reactor'" in reproduce("--models", "reactor", code=2).stderr
    folder = tmp_path / "results" / "paper"
    tables = (folder / "tables.md").read_text()
    assert "| pipe | lm | 1 (1,234) |" in tables
    assert "| pipe | lm | 1 (50) | 1 (55) | 1 (60) |" in tables
    assert " (77) |" in tables
    assert "| pipe | lm | 110 of 121 | 91 (42) |" in tables
    assert tables.endswith("(3.50) |\n")
    assert {path.name for path in folder.glob("*.png")} == {"time-per-iteration.png", "convergence-pipe.png"}


def test_without_the_papers_files_it_runs_our_own(reproduce, tmp_path, ipopt):
    pytest.importorskip("pyomo")
    choice = ["--models", "distillation", "--parts", "structure,convergence", "--methods", "d2,default"]
    reproduce("--small", "--jobs", "1", *choice)
    tables = (tmp_path / "results" / "own-small" / "tables.md").read_text()
    assert "| distillation | default | 4 of 4 | 100 |" in tables
    assert re.findall("## (.*)", tables) == ["Structure", "Convergence"]
