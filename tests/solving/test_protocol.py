"""The AMPL protocol: options, suffixes, other solvers, and the files of JuMP, AMPL and CasADi."""

import gzip
import os
import re
import sys
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

import nlpresolve
from nlpresolve._engines.options import Options
from tests.conftest import program
from tests.reference import read_answer, read_model, residuals

from . import models
from .judging import assert_same, assert_solves, plain

pytestmark = pytest.mark.usefixtures("ipopt")


@pytest.mark.parametrize(("method", "maximize"), [("auto", False), ("d2", True)])
def test_answer_is_ipopts(cli, saved, method, maximize):
    model = saved(models.plant(maximize))
    done = cli("model", "-AMPL", f"presolve_method={method}")
    assert_same(assert_solves(model), plain(model)[0])
    assert all(line.startswith("nlpresolve: ") for line in done.stderr.splitlines())


def test_log_passes_through_unchanged(cli, model, fake):
    solver = fake(r"""{ "$ipopt" "$@"; printf 'caf\351\r50%%\n\nno newline'; } | tee log""")
    assert cli("model", "-AMPL", f"presolve_solver={solver}", text=False).stdout == Path("log").read_bytes()


@pytest.mark.parametrize("probe", ["-v", "--version", "-="])
def test_stand_in_answers_probes_as_ipopt_does(cli, probe):
    assert cli(probe, program="nlpresolve-ipopt").stdout == cli(probe, program="ipopt").stdout


def test_own_probes(cli):
    assert cli("-v").stdout == f"nlpresolve {nlpresolve.__version__}\n"
    assert "presolve_method" in cli("-=").stdout


def test_options_reach_the_solver_from_every_place(cli, model):
    """Arguments beat the environment, and IPOPT's option file beats both."""
    Path("my options").write_text("print_user_options yes\nmu_init 0.5 # wins\npresolve_retry no\n")
    environment = os.environ | {
        "ipopt_options": "bound_push=0.25 tol=1e-3 presolve_method=lm",
        "nlpresolve_options": "bound_frac 0.125 tol=1e-4 presolve_method=LD1 option_file_name='my options'",
    }
    done = cli("model", "-AMPL", "tol=1e-9", "mu_init=7", 'mu_strategy="adaptive"', env=environment)
    used = dict(re.findall(r"^ +(\w+) = (\S+) +yes", done.stdout, re.MULTILINE))
    expected = {"bound_push": "0.25", "bound_frac": "0.125", "tol": "1e-09", "mu_strategy": "adaptive"}
    assert expected.items() <= used.items()
    assert re.search(r"mu_init = 0\.5", done.stdout)
    assert "ld1 eliminated" in done.stderr


@pytest.mark.parametrize(
    ("given", "passed", "own"),
    [
        (["a=1 b 2"], ["a=1", "b=2"], {}),
        (["flag"], ["flag"], {}),
        (['file="a b"'], ['file="a b"'], {}),
        (["file='it''s'"], ['file="it\'s"'], {}),
        (['file=""'], ['file=""'], {}),
        (["file=/a b/c=d"], ['file="/a b/c=d"'], {}),
        (["file=/a tol=1"], ["file=/a", "tol=1"], {}),
        (["a=1", "a=2", "a=1"], ["a=2", "a=1"], {}),
        (["presolve_keep=x[1] y*"], [], {"presolve_keep": "x[1] y*"}),
        (['presolve_method="d2" tol=1'], ["tol=1"], {"presolve_method": "d2"}),
    ],
)
def test_arguments_are_split_as_their_writers_mean_them(given, passed, own):
    options = Options.gather(given)
    assert (list(options.arguments), options.own) == (passed, own)


@pytest.mark.parametrize("option", ["presolve_method=best", "presolve_retry=maybe"])
def test_bad_value_of_our_option_is_bad_usage(cli, model, option):
    assert option.partition("=")[2] in cli("model", "-AMPL", option, code=2).stderr
    assert not Path("model.sol").exists()


@pytest.mark.parametrize(
    ("arguments", "written"),
    [(["model.nl"], []), (["-s", "model"], ["model.sol"]), (["model", "wantsol=1"], ["model.sol"])],
)
def test_stand_in_writes_a_sol_when_ipopt_would(cli, model, arguments, written):
    done = cli(*arguments, program="nlpresolve-ipopt")
    assert [path.name for path in Path().glob("*.sol")] == written
    assert "residuals on the original" in done.stderr


@pytest.mark.usefixtures("either_method")
def test_scaling_factors_go_with_their_rows_and_columns(cli, saved, scratch):
    m = models.plant()
    m.suffix("scaling_factor", {"b": 8.0, "feed": 2.0})
    m.suffix("scaling_factor", {"balance": 0.25, "supply": 4.0}, kind="row")
    m.suffix("scaling_factor", {"objective0": 0.5}, kind="objective")
    model = saved(m)
    cli("model", "-AMPL", "nlp_scaling_method=user-scaling", "presolve_keep_files=yes", "presolve_method=d2")
    (reduced,) = scratch.glob("*/d2.nl")
    suffixes = read_model(reduced).suffixes
    cols, rows = (reduced.with_suffix(kind).read_text().split() for kind in (".col", ".row"))
    assert suffixes["variable", "scaling_factor"] == {cols.index("b"): 8.0}
    assert suffixes["row", "scaling_factor"] == {rows.index("balance"): 0.25}
    assert suffixes["objective", "scaling_factor"] == {0: 0.5}
    assert_same(assert_solves(model), plain(model, "nlp_scaling_method=user-scaling")[0])


@pytest.mark.usefixtures("either_method")
def test_result_suffixes_come_back_in_the_originals_order(cli, model, fake):
    marks_b = (
        r"""printf 'suffix 0 1 5 0 0\nmark\n%s 7\n' $(($(grep -n '^b$' "$stub.col" | cut -d: -f1) - 1))"""
    )
    solver = fake(f'"$ipopt" "$@"; {marks_b} >> "$sol"')
    cli("model", "-AMPL", f"presolve_solver={solver}", "presolve_method=d2")
    b = Path("model.col").read_text().split().index("b")
    assert assert_solves(model).suffixes["variable", "mark"] == {b: 7}


@pytest.mark.usefixtures("either_method")
def test_nothing_left_is_answered_without_a_solver(cli, saved):
    model = saved(models.nothing_left())
    cli("model", "-AMPL", "presolve_solver=/no/such/solver")
    answer = assert_solves(model)
    assert_allclose([*answer.x, *answer.y], [4, 3, 4.5, 3.5])


def test_proven_infeasibility_names_the_rows(cli, saved):
    saved(models.contradiction())
    cli("model", "-AMPL", "presolve_solver=/no/such/solver")
    answer = read_answer("model.sol")
    assert answer.code == 200 and "same" in answer.message
    assert "same" in cli("solve", "model.nl", code=3).stderr


@pytest.mark.usefixtures("either_method")
def test_bonmin_keeps_integers_whole(cli, saved):
    model = saved(models.whole_numbers())
    done = cli("solve", model, "--solver", program("bonmin"), "-m", "d2", "bonmin.algorithm=B-BB")
    answer = read_answer("model.sol")
    x = dict(zip(Path("model.col").read_text().split(), answer.x, strict=True))
    assert x == pytest.approx({"n": 2, "size": 5, "slack": 1}, abs=1e-5)
    assert answer.code < 100 and "eliminated 1 of" in done.stderr and "retry" not in done.stderr


def test_relaxed_integers_get_a_warning(cli, saved):
    assert (
        "1 integer variables fractional"
        in cli(saved(models.whole_numbers()), program="nlpresolve-ipopt", warns=True).stderr
    )


@pytest.mark.usefixtures("either_method")
def test_pounce_gives_ipopts_answer(cli, model):
    done = cli("solve", model, "--solver", program("pounce"), "tol=1e-9")
    assert_same(assert_solves(model), plain(model)[0])
    assert "retry" not in done.stderr


def unpacked(shared, name):
    Path("model.nl").write_bytes(gzip.decompress((shared / "corpus" / f"{name}.nl.gz").read_bytes()))
    return Path("model.nl").resolve()


def read_as_jump(path, model):
    """AmplNLWriter reads only text, and checks the counts and the objective's number."""
    lines = path.read_text().splitlines()
    at = lines.index("Options")
    at += 2 + int(lines[at + 1])
    rows, duals, cols, primals = map(int, lines[at : at + 4])
    assert (rows, cols) == (model.n_con, model.n_var) and duals in (0, rows) and primals in (0, cols)
    assert lines[at + 4 + duals + primals].startswith("objno 0 ")
    return read_answer(path)


def call_as_jump(cli, shared, name, warns=False):
    path = unpacked(shared, name)
    cli(path, "-AMPL", "print_level=0", 'sb="yes"', 'presolve_method="auto"', warns=warns)
    model = read_model(path)
    return model, read_as_jump(path.with_suffix(".sol"), model)


@pytest.mark.usefixtures("either_method")
def test_jump_file_is_solved_as_well_as_ipopt_solves_it(cli, shared):
    """IPOPT calls its answer acceptable, and misses a row by 3e-4."""
    model, answer = call_as_jump(cli, shared, "coin-or-Gravity/Wbounded_sub", warns=True)
    assert answer.code < 100 and residuals(model, answer).primal < 1e-3


@pytest.mark.parametrize("name", ["hs071", "hs071_no_objective"])
def test_jump_file_with_crossed_bounds_is_infeasible(cli, shared, name):
    """An integer variable lies between 1.2 and 1."""
    assert call_as_jump(cli, shared, f"jump-dev-MathOptInterface.jl/{name}")[1].code == 200


@pytest.mark.usefixtures("either_method")
def test_jump_dialect_gets_ipopts_answer(cli, saved):
    path = saved(models.plant(), names=False, linear_in_tree=True)
    cli(path, "-AMPL", 'sb="yes"')
    assert_same(read_as_jump(path.with_suffix(".sol"), read_model(path)), plain(path)[0])


@pytest.mark.parametrize(
    "name",
    [
        "Argonne-National-Laboratory-PIPS/3lin",
        "Pyomo-pyomo/test_mod_nl1",
        "coin-or-minotaur/cesam2log",
        "coin-or-minotaur/ex8_4_8_bnd",
    ],
)
@pytest.mark.usefixtures("either_method")
def test_ampl_files_get_a_binary_answer(cli, shared, name):
    path = unpacked(shared, name)
    cli("model", "-AMPL", env=os.environ | {"nlpresolve_options": "print_level 0"})
    answer, (expected, _) = assert_solves(path), plain(path)
    assert Path("model.sol").read_bytes()[:14] == Path("plain.sol").read_bytes()[:14]
    assert answer.options == expected.options
    model = read_model(path)
    assert model.objective(answer.x) == pytest.approx(model.objective(expected.x), rel=1e-5)


@pytest.mark.parametrize("order", "<>")
@pytest.mark.usefixtures("either_method")
def test_sol_is_binary_only_for_the_native_byte_order(cli, saved, order):
    model = saved(models.plant(), binary=order)
    cli("model", "-AMPL")
    assert_solves(model)
    is_native = (order == "<") == (sys.byteorder == "little")
    assert (Path("model.sol").read_bytes()[4:10] == b"binary") == is_native


@pytest.mark.usefixtures("either_method")
def test_casadi_finds_the_primals_on_the_last_lines(cli, model):
    expected, _ = plain(model)
    lines = model.read_text().splitlines(keepends=True)
    lines[5] = " 0 0 0 0\n"
    model.write_text("".join(lines))
    cli("-oanswer.txt", "model.nl", program="nlpresolve-ipopt")
    assert_allclose(
        [float(line) for line in Path("answer.txt").read_text().split()[-6:]], expected.x, atol=1e-6
    )
