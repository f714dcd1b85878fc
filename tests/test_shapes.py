"""No shape blows up: each runs under caps on memory and processor time, and its result loads in IPOPT."""

import json
import resource
import subprocess

import pytest

from benchmarks.shapes import SHAPES

SIZES = {"deep_expression": 1_000_000, "deep_sum": 1_000_000, "long_row": 300_000, "grid": 30_000}
CHAIN = 100_000
ALL_BUT_A_FEW = ("nonlinear_chain", "bounded_chain", "copy_chain", "fixed_chain", "doubling_chain")


def cap():
    """Far above what a linear algorithm needs, and far below what a quadratic one would."""
    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (120, 120))


@pytest.fixture(scope="module", params=SHAPES)
def shape(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("shape") / f"{request.param}.nl"
    yield SHAPES[request.param](path, SIZES.get(request.param, CHAIN))
    path.unlink()


@pytest.mark.parametrize("method", ["lm", "auto"])
def test_the_reduced_model_stays_small_and_loads(cli, ipopt, tmp_path, shape, method):
    cli("--method", method, shape, "out.nl", "--report", "report.json", preexec_fn=cap)
    report = json.loads((tmp_path / "report.json").read_text())
    assert (tmp_path / "out.nl").stat().st_size < 6 * shape.stat().st_size
    if shape.stem in ALL_BUT_A_FEW:
        assert report["eliminated"] > (0.99 if method == "lm" else 0.9) * CHAIN
    if shape.stem != "defined_chain":  # ASL cannot load that one as it is given, either
        command = [ipopt, tmp_path / "out.nl", "max_iter=0", "constr_mult_init_max=0"]
        log = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap).stdout
        assert "Number of Iterations" in log
    for path in tmp_path.iterdir():
        path.unlink()


def test_the_degree_two_methods_take_a_whole_chain_in_one_round(cli, tmp_path):
    """Rounds stop after the work of some dozens of passes, so link by link this could not finish."""
    SHAPES["nonlinear_chain"](tmp_path / "chain.nl", CHAIN)
    assert "eliminated 100,000 of" in cli("--method", "d2", "chain.nl", "out.nl", preexec_fn=cap).stderr
