"""The commands, where the only IPOPT is the library that the extra `ipopt` brings."""

import csv
import gzip
import json
import os
import re
from pathlib import Path

import pytest

from benchmarks import shapes
from tests.parameters.models import plant
from tests.reference import read_model
from tests.solving import models
from tests.solving.judging import assert_solves

OURS = "running with linear solver nlpresolve's own"


def report():
    return json.loads(Path("report.json").read_text())


@pytest.mark.parametrize("activated", [False, True])
@pytest.mark.parametrize("choice", [[], ["--solver", "ipopt"], ["--solver", "casadi"]])
def test_solve_and_check(bare, bare_scripts, model, monkeypatch, choice, activated):
    """POUNCE is installed too, and has to be asked for."""
    if activated:
        monkeypatch.setenv("PATH", str(bare_scripts))
    log = bare("solve", model, "tol=1e-9", "max_cpu_time=100", *choice).stdout
    assert assert_solves(model).message.startswith("Ipopt 3.14")
    assert "linear solver MUMPS" in log and "Tried to set" not in log and "aside" not in log
    assert "passed" in bare("check", model, "model.sol").stdout


def test_a_larger_model_gets_our_factorisation(bare):
    model = shapes.network(Path("model.nl").resolve(), 2200)
    assert OURS in bare("solve", model, "--report", "report.json").stdout
    assert report()["schur"] and len(report()["attempts"]) == 1
    assert_solves(model)


@pytest.mark.parametrize("program", ["nlpresolve", "nlpresolve-ipopt"])
def test_as_an_ampl_solver_with_options_from_every_place(bare, model, program):
    Path("ipopt.opt").write_bytes(b"print_user_options yes\r\nbound_push 0.25\r\n")
    variables = {"ipopt_options": "mu_init=0.5", "nlpresolve_options": "presolve_method=d2 max_iter=77"}
    done = bare("model", "-AMPL", "presolve_schur=yes", program=program, env=os.environ | variables)
    assert all(text in done.stdout for text in ("bound_push = 0.25", "mu_init = 0.5", "max_iter = 77", OURS))
    assert "d2 eliminated 3" in done.stderr
    assert_solves(model)


def test_the_stand_in_gives_the_librarys_version(bare):
    assert re.fullmatch(r"Ipopt 3\.14\.\d+ \(casadi\)\n", bare("-v", program="nlpresolve-ipopt").stdout)


def test_a_solver_beside_us_is_found(bare, model, scratch):
    done = bare("solve", model, "-m", "d2", "--solver", "pounce", "--report", "report.json", text=False)
    assert "pounce" in assert_solves(model).message.lower() and report()["iterations"] > 0
    assert b"\r\r" not in done.stdout and not any(scratch.iterdir())


def test_reduce_and_postsolve_in_a_folder_with_any_name(bare, model):
    (folder := Path("Jörg's models & 模型").resolve()).mkdir()
    bare("-m", "d2", model, folder / "small.nl")
    assert read_model(folder / "small.nl").n_var == 3
    assert OURS in bare("solve", "small.nl", "--schur", "yes", cwd=folder).stdout
    bare("postsolve", folder / "small.nlmap", folder / "small.sol", "model.sol")
    assert_solves(model)


def test_binary_data_passes_through_pipes(bare, saved):
    model = saved(models.plant(), binary="<")
    Path("model.sol").write_bytes(
        bare("solve", "-", input=gzip.compress(model.read_bytes()), text=False).stdout
    )
    assert_solves(model)


def test_diagnose(bare, saved):
    assert "overspecified" in bare("diagnose", saved(models.misplaced_specification()), code=1).stdout


def test_attempts_run_side_by_side(bare, saved):
    bare("solve", saved(models.out_of_reach()), "--report", "report.json", code=1)
    assert report()["status"] == "infeasible" and len(report()["attempts"]) > 2


def test_a_model_that_the_library_cannot_take(bare, saved):
    m = models.plant()
    m.minimize(m.var("spare", 0, 1))
    errors = bare("solve", saved(m), "--solver", "casadi", code=4).stderr
    assert "several objectives, which IPOPT's library does not take" in errors
    assert "so it goes to the pounce program" in bare("solve", "model.nl", code=None).stderr


def test_batch_and_sweep(bare, saved):
    def statuses(path):
        with open(path, encoding="utf-8-sig") as file:
            return [row["status"] for row in csv.DictReader(file)]

    saved(models.plant(), "a1.nl"), saved(models.steep_logarithm(), "a2.nl"), saved(plant(), "plant.nl")
    bare("batch", "a?.nl", "-o", "batch.csv", "-j", "1")
    bare("sweep", "plant.nl", "--vary", "feed=1:2:3", "-o", "sweep.csv", "-j", "1")
    assert statuses("batch.csv") + statuses("sweep.csv") == ["solved"] * 5


def test_the_list_of_solvers(bare):
    _, casadi, pounce = bare("-v", "--verbose").stdout.split("\n\n")
    assert casadi.startswith("--solver casadi (the default)") and "Ipopt 3.14" in casadi
    assert "factorisation: yes" in casadi and "derivatives: yes" in casadi
    assert "pounce" in pounce and "factorisation: no" in pounce


def test_the_papers_counts_for_the_moving_bed_and_a_solve(bare, shared):
    published = json.loads((shared / "paper" / "published.json").read_text())["models"]["mb"]
    (model := Path("model.nl")).write_bytes(gzip.decompress((shared / "paper" / "mb.nl.gz").read_bytes()))
    # Two differ: a product with a fixed variable turns linear for us, and gr depends on the order of rows.
    differences = {"ld1": 3, "ecd2": 0, "ld2": 0, "d2": 0, "gr": -33, "lm": 0}
    for method, difference in differences.items():
        bare("--paper", "-m", method, model, "small.nl")
        eliminated = read_model(model).n_var - read_model("small.nl").n_var
        assert eliminated == published[method]["eliminated"] + difference, method
    assert OURS in bare("solve", model, "-m", "d2", "--schur", "yes", "--no-retry").stdout
    assert_solves(model)
    assert "passed" in bare("check", model, "model.sol").stdout
