"""The public names of the package."""

import json
import os
import pickle
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

import nlpresolve
from tests.reference import read_model

from . import models
from .judging import assert_solves, plain


def test_model_tells_its_sizes_and_names(model, saved):
    loaded = nlpresolve.read(model.with_suffix(""))
    assert (loaded.n_variables, loaded.n_constraints, loaded.stats()["equalities"]) == (6, 5, 4)
    assert list(loaded.variable_names) == Path("model.col").read_text().split()
    assert list(loaded.constraint_names) == Path("model.row").read_text().split()[:5]
    unnamed = nlpresolve.read(saved(models.plant(), "unnamed.nl", names=False))
    assert (unnamed.variable_names, unnamed.constraint_names) == (None, None)


def test_steps_write_what_the_commands_write(cli, model, ipopt):
    reduction = nlpresolve.presolve(model, "D2", keep="he*")
    nlpresolve.write(reduction, Path("small.nl"))
    cli("-m", "d2", "--keep", "he*", model, "other.nl")
    for kind in ("nl", "col", "row", "nlmap"):
        assert Path(f"small.{kind}").read_bytes() == Path(f"other.{kind}").read_bytes()
    assert "heat" in Path("small.col").read_text()
    assert (reduction.method, reduction.eliminated, reduction.report["status"]) == ("d2", 3, "reduced")
    subprocess.run([ipopt, "small", "-AMPL"], check=True, capture_output=True)
    for way_back in (reduction, "small.nlmap"):
        solution = nlpresolve.postsolve(way_back, "small.sol")
        nlpresolve.write(solution, "model.sol")
        assert_solves(model)
        assert solution.report["status"] == "solved"
        assert nlpresolve.check(model, solution) == nlpresolve.check(model, "model.sol") == solution.check


def test_solution_has_ipopts_values(model, ipopt, capfd):
    solution = nlpresolve.solve(
        nlpresolve.read(model), "auto", options={"tol": 1e-9, "honor_original_bounds": True}
    )
    assert capfd.readouterr() == ("", "")
    expected, _ = plain(model)
    assert (solution.status, solution.code, solution.check.passed) == ("solved", 0, True)
    assert solution.objective == pytest.approx(read_model(model).objective(expected.x))
    found = (solution.x, solution.duals, solution.lower_duals, solution.upper_duals)
    for ours, theirs in zip(found, (expected.x, expected.y, expected.z_lower, expected.z_upper), strict=True):
        assert_allclose(ours, theirs, atol=1e-5)
    assert (solution.x <= read_model(model).upper).all()
    assert json.loads(json.dumps(solution.report)) == pickle.loads(pickle.dumps(solution)).report


def test_log_goes_to_pythons_standard_output(model, ipopt, capsys):
    nlpresolve.solve(model, "auto", log=True)
    assert "EXIT: Optimal Solution Found." in capsys.readouterr().out


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
def test_threads_can_share_a_model_and_leave_nothing_open(model, ipopt, solver):
    pytest.importorskip("cyipopt")
    loaded = nlpresolve.read(model)
    expected = nlpresolve.solve(loaded, "auto", solver=solver).objective
    open_files = len(os.listdir("/dev/fd"))
    with ThreadPoolExecutor(3) as pool:
        solutions = list(pool.map(lambda _: nlpresolve.solve(loaded, "auto", solver=solver), range(3)))
    assert [solution.objective for solution in solutions] == [expected] * 3
    assert len(os.listdir("/dev/fd")) <= open_files


def test_written_model_means_the_same(saved, ipopt):
    nlpresolve.write(nlpresolve.read(saved(models.plant(), binary=">")), "text.nl")
    assert Path("text.nl").read_text().startswith("g")
    assert_allclose(sorted(plain(Path("text.nl"))[0].x), sorted(plain(Path("model.nl"))[0].x), atol=1e-7)


def test_infeasibility_is_an_error_of_presolve_and_a_status_of_solve(saved):
    model = saved(models.contradiction())
    with pytest.raises(nlpresolve.InfeasibleError) as caught:
        nlpresolve.presolve(model)
    assert any("same" in line for line in caught.value.proof)
    solution = nlpresolve.solve(model, "auto")
    assert (solution.status, solution.code, solution.x, solution.objective) == ("infeasible", 200, None, None)


MISTAKES = {
    "missing file": (lambda: nlpresolve.read("missing.nl"), nlpresolve.InputError),
    "unknown method": (lambda: nlpresolve.solve("model.nl", "best"), nlpresolve.InputError),
    "paper with auto": (lambda: nlpresolve.presolve("model.nl", paper=True), nlpresolve.InputError),
    "our option": (
        lambda: nlpresolve.solve("model.nl", "auto", options={"presolve_retry": 0}),
        nlpresolve.InputError,
    ),
    "missing solver": (
        lambda: nlpresolve.solve("model.nl", "auto", solver="no-such-solver"),
        nlpresolve.SolverError,
    ),
    "another model": (
        lambda: nlpresolve.check("model.nl", nlpresolve.solve("p.nl", "auto")),
        nlpresolve.InputError,
    ),
    "bad tolerance": (
        lambda: nlpresolve.check("p.nl", nlpresolve.solve("p.nl", "auto"), tolerance=float("nan")),
        nlpresolve.InputError,
    ),
    "no folder": (lambda: nlpresolve.write(nlpresolve.read("p.nl"), "no/p.nl"), nlpresolve.OutputError),
    "path as item": (lambda: nlpresolve.write("model.nl", "copy.nl"), TypeError),
}


@pytest.mark.parametrize(("call", "error"), MISTAKES.values(), ids=MISTAKES)
def test_mistakes_raise_the_documented_error(model, saved, call, error):
    saved(models.nothing_left(), "p.nl")
    with pytest.raises(error):
        call()
