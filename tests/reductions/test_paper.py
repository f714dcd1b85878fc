"""The paper's models: its counts, the promises of its methods, and the known optima."""

import functools
import gzip
import json

import numpy as np
import pytest

import nlpresolve
from nlpresolve._model.derivatives import Incidence
from tests.reference import read_answer, read_model, residuals

from .bench import METHODS, run_ipopt

MODELS = ("mb", "dist", "pipe", "opf")
DEGREE_TWO = ("ld1", "ecd2", "ld2", "d2")


@pytest.fixture(scope="module")
def published(shared):
    return json.loads((shared / "paper" / "published.json").read_text())


@pytest.fixture(scope="module")
def load(shared):
    return functools.cache(lambda name: nlpresolve.read(shared / "paper" / f"{name}.nl.gz"))


@pytest.mark.parametrize("method", DEGREE_TWO)
@pytest.mark.parametrize("name", MODELS)
def test_degree_two_methods_reach_the_papers_counts_and_keep_rows_small(load, published, name, method):
    reduction = nlpresolve.presolve(load(name), method)
    count = published["models"][name][method]["eliminated"]
    assert count <= reduction.eliminated <= 1.09 * count

    presolved = reduction._presolved
    before, after = presolved.map.original, presolved.problem
    new = np.flatnonzero(presolved.map.stack.origin.rows < before.n_rows)  # the others were bounds
    old = presolved.map.stack.origin.rows[new]
    degree_before, degree_after = (np.diff(Incidence.of(problem.tape).indptr) for problem in (before, after))
    assert (degree_after[new] <= degree_before[old]).all()
    if method != "d2":
        assert (after.tape.nonlinear_outputs()[new] <= before.tape.nonlinear_outputs()[old]).all()


@pytest.mark.parametrize("name", MODELS)
def test_matchings_come_near_the_papers_counts_and_max_passes_them(load, published, name):
    paper = published["models"][name]
    greedy, matching, most = (nlpresolve.presolve(load(name), method) for method in ("gr", "lm", "max"))
    assert greedy.eliminated >= 0.85 * paper["gr"]["eliminated"]
    assert matching.eliminated >= 0.97 * paper["lm"]["eliminated"]
    assert most.eliminated > paper["lm"]["eliminated"]
    assert most.eliminated >= matching.eliminated


@pytest.mark.parametrize("name", MODELS)
def test_one_matching_lies_between_the_bounds_of_the_theorem(load, published, name):
    report = nlpresolve.presolve(load(name), "lm", paper=True).report
    assert report["lower_bound"] <= report["eliminated"] <= report["upper_bound"]
    assert report["upper_bound"] == published["lm_lower_and_upper_bound"][name][1]


@pytest.mark.parametrize("method", DEGREE_TWO)
def test_the_papers_bound_rows_give_its_row_counts(load, published, method):
    report = nlpresolve.presolve(load("opf"), method, paper=True).report
    assert report["after"]["constraints"] == published["models"]["opf"][method]["constraints"]


def test_the_same_input_gives_the_same_bytes(cli, shared, tmp_path, monkeypatch, method):
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        cli("--method", method, shared / "paper" / "mb.nl.gz", f"{seed}.nl")
    for extension in ("nl", "nlmap", "col", "row"):
        assert (tmp_path / f"1.{extension}").read_bytes() == (tmp_path / f"2.{extension}").read_bytes()


@pytest.mark.usefixtures("ipopt")
@pytest.mark.parametrize(
    ("name", "method"),
    [*((name, method) for name in ("mb", "opf118") for method in METHODS), ("pipe", "auto")],
)
def test_three_commands_reach_the_known_optimum(cli, shared, published, tmp_path, name, method):
    (tmp_path / "in.nl").write_bytes(gzip.decompress((shared / "paper" / f"{name}.nl.gz").read_bytes()))
    cli("--method", method, "in.nl", "out.nl")
    run_ipopt(tmp_path / "out.nl")
    cli("postsolve", "out.nlmap", "out.sol", "in.sol")
    model, answer = read_model(tmp_path / "in.nl"), read_answer(tmp_path / "in.sol")
    assert (answer.code, len(answer.y)) == (0, model.n_con)
    assert model.objective(answer.x) == pytest.approx(published["objective"][name], rel=1e-6, abs=1e-6)
    assert max(residuals(model, answer)) < 1e-5
