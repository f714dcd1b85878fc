"""`presolve_schur`: IPOPT with our factorisation, and without it when that will not do."""

import json
import shutil
from pathlib import Path

import pytest

import nlpresolve
from benchmarks import shapes
from nlpresolve._engines import factorisation
from tests.reference import Builder, read_answer, total

from . import models
from .fakes import FAILS, REAL, STALLS, attempts, calls, iterates, without_times
from .judging import assert_same, assert_solves, iterations, plain

pytestmark = pytest.mark.usefixtures("ipopt")

OURS = "nlpresolve's own, loaded in the place of MA27"
CALLS = pytest.mark.parametrize("call", [["solve", "model.nl"], ["model", "-AMPL"]], ids=["solve", "-AMPL"])


@pytest.fixture
def medium():
    """Just large enough for our factorisation."""
    return shapes.network(Path("model.nl").resolve(), 2200)


def with_ours(script, otherwise=REAL):
    return f'case "$*" in *hsllib=*) {script};; esac; {otherwise}'


@CALLS
def test_the_log_is_ipopts_but_says_whose_code_runs(cli, model, call):
    log = cli(*call, "presolve_schur=yes", "tol=1e-9", "output_file=ipopt.log").stdout
    assert OURS in Path("ipopt.log").read_text()
    expected, expected_log = plain(model, "tol=1e-9", "output_file=ipopt.log")
    assert_same(assert_solves(model), expected)
    changed = [
        line for line, usual in zip(log.split("\n"), expected_log.split("\n"), strict=True) if line != usual
    ]
    assert OURS in changed[0] and "ma27" not in log and "nlpresolve-schur" not in log


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
@pytest.mark.parametrize("flag", [["--schur"], ["--schur", "yes"], ["--schur=no"], []], ids=str)
def test_the_flag_and_the_report(cli, model, solver, flag):
    done = cli("solve", model, "--solver", solver, "--no-retry", "--report", "report.json", *flag)
    is_on = "--schur" in flag
    assert json.loads(Path("report.json").read_text())["schur"] == is_on
    assert (OURS in done.stdout, "MUMPS" in done.stdout) == (is_on, not is_on)
    assert_solves(model)


@pytest.mark.parametrize(("variable", "threads"), [("OMP_NUM_THREADS", "1"), ("NLPRESOLVE_THREADS", "5")])
def test_the_users_threads_go_to_the_factorisation_and_not_to_blas(
    model, fake, monkeypatch, variable, threads
):
    monkeypatch.delenv("NLPRESOLVE_THREADS", raising=False)
    monkeypatch.setenv(variable, threads)
    solver = fake(f"echo $NLPRESOLVE_THREADS $OMP_NUM_THREADS > threads; {REAL}")
    assert nlpresolve.solve(model, solver=solver, schur="yes").report["schur"]
    assert Path("threads").read_text().split() == [threads, "1"]


def test_dependent_rows_are_noticed(saved):
    m = Builder()
    p, q, r = (m.var(name, start=1) for name in "pqr")
    m.equal("sum", p + 3 * q + r**2, 7)
    m.equal("twice", 2 * p + 6 * q + 2 * r**2, 14)
    m.minimize(p**2 + q**2 + (r - 3) ** 2)
    model = saved(m)
    solution = nlpresolve.solve(model, retry=False, schur="yes")
    nlpresolve.write(solution, "model.sol")
    assert solution.report["schur"] and assert_solves(model)


@pytest.mark.parametrize(
    ("build", "options"),
    [
        (models.out_of_reach, {}),
        (models.two_roots, {}),
        (models.plant, {"hessian_approximation": "limited-memory"}),
        (models.plant, {"mu_strategy": "adaptive"}),
        (models.plant, {"start_with_resto": "yes"}),
        (models.plant, {"print_level": 0}),
    ],
)
def test_the_path_is_ipopts(saved, build, options):
    model = saved(build())
    theirs, ours = (nlpresolve.solve(model, options=options, retry=False, schur=way) for way in ("no", "yes"))
    assert (ours.report["schur"], ours.code, ours.report["iterations"]) == (
        True,
        theirs.code,
        theirs.report["iterations"],
    )
    assert ours.x == pytest.approx(theirs.x, abs=1e-6)


def test_a_medium_model_gets_it_unasked(cli, medium):
    done = cli("model", "-AMPL")
    assert OURS in done.stdout
    expected, log = plain(medium)
    assert_same(read_answer("model.sol"), expected)
    assert iterations(done.stdout) == iterations(log)


@CALLS
def test_a_linear_solver_in_the_option_file_gives_way_only_to_yes(cli, medium, call):
    Path("ipopt.opt").write_text("linear_solver mumps\nmax_iter 77\nprint_user_options yes\n")
    assert "MUMPS" in cli(*call).stdout
    log = cli(*call, "presolve_schur=yes").stdout
    assert OURS in log and "max_iter = 77" in log


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
def test_few_variables_with_a_full_hessian_get_all_our_code_unasked(saved, solver):
    m = Builder()
    xs = [m.var(f"x{k}", start=1) for k in range(900)]
    m.minimize(total(xs) ** 2 + total((x - k % 7) ** 2 for k, x in enumerate(xs)))
    model = saved(m)
    solution = nlpresolve.solve(model, solver=solver, retry=False)
    assert [each["engine"] for each in solution.report["attempts"]] == ["library"]
    assert solution.report["schur"] and solution.x == pytest.approx(plain(model)[0].x)


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
def test_a_library_that_does_not_load_costs_nothing(model, monkeypatch, solver):
    monkeypatch.setattr(factorisation, "factorisation_library", lambda: __file__)
    solution = nlpresolve.solve(model, solver=solver, schur="yes", retry=False)
    assert attempts(solution) == [("original", "solved")] and not solution.report["schur"]


def test_the_library_may_have_any_path(model, monkeypatch):
    copy = shutil.copy(factorisation.factorisation_library(), Path('it\'s a = "library".so').resolve())
    monkeypatch.setattr(factorisation, "factorisation_library", lambda: str(copy))
    assert nlpresolve.solve(model, schur="yes").report["schur"]


@CALLS
def test_an_ipopt_without_the_loader_shows_only_its_plain_run(cli, model, fake, call):
    older = fake(with_ours("""echo 'Unknown keyword "hsllib"'; exit 1"""))
    done = cli(*call, "presolve_schur=yes", f"presolve_solver={older}")
    assert without_times(done.stdout) == without_times(plain(model)[1]) and len(calls()) == 2
    assert "IPOPT keeps its linear solver" in done.stderr


@pytest.mark.parametrize("print_level", [0, 5])
def test_an_ipopt_with_ma27_built_in_runs_once_and_we_claim_nothing(model, fake, print_level):
    solver = fake(f'exec "$ipopt" "$1" -AMPL print_level={print_level}')
    solution = nlpresolve.solve(model, solver=solver, schur="yes")
    assert (solution.status, solution.report["schur"], len(calls())) == ("solved", False, 1)


@CALLS
@pytest.mark.parametrize("end", ["kill -s SEGV $$", "echo nlpresolve-schur: declined no memory; exit 1"])
def test_after_a_breakdown_mumps_goes_on_even_without_retry(cli, model, fake, call, end):
    solver = fake(with_ours(f"echo nlpresolve-schur: accepted; {iterates(3)}; {end}"))
    cli(*call, "presolve_schur=yes", "presolve_retry=no", f"presolve_solver={solver}")
    assert ["hsllib" in line for line in calls()] == [True, False]
    assert_solves(model)


def test_so_it_does_after_a_breakdown_that_comes_late(model, fake):
    solver = fake(with_ours(f"echo nlpresolve-schur: accepted; {iterates(9999)}; kill -s SEGV $$"))
    solution = nlpresolve.solve(model, "d2", solver=solver, schur="yes", retry=False)
    assert attempts(solution) == [("d2", "failed"), ("d2", "solved")]


def test_plain_ipopt_runs_beside_ours_once_that_has_stalled_and_has_files_of_its_own(model, fake):
    solver = fake(with_ours(f"echo nlpresolve-schur: accepted; {STALLS}"))
    solution = nlpresolve.solve(model, "none", solver=solver, schur="yes")
    assert attempts(solution) == [("none", "stopped"), ("original", "solved")]
    assert len({line.split()[1] for line in calls()}) == 2


@pytest.mark.parametrize("retry", [True, False])
def test_a_failure_is_followed_first_by_plain_ipopt(model, fake, retry):
    solver = fake(with_ours(f"echo nlpresolve-schur: accepted; {FAILS}"))
    solution = nlpresolve.solve(model, solver=solver, schur="yes", retry=retry)
    assert attempts(solution) == [("original", "failed"), ("original", "solved")][: 1 + retry]


@CALLS
def test_a_bad_option_is_refused_in_ipopts_words_once(cli, medium, call):
    done = cli(*call, "no_such_option=1", code=None)
    assert (
        "not solved" in done.stderr
        and done.stdout.count("Unknown keyword") == 1
        and "hsllib" not in done.stdout
    )


@CALLS
def test_a_bad_setting_is_named(cli, model, call):
    assert (
        "presolve_schur must be auto, yes or no, not 'maybe'"
        in cli(*call, "presolve_schur=maybe", code=2).stderr
    )


def test_earlier_runs_in_an_output_file_keep_their_banner(cli, model):
    earlier = "This is Ipopt version 3.14.19, running with linear solver ma27.\n"
    Path("ipopt.log").write_text(earlier)
    cli("model", "-AMPL", "presolve_schur=yes", "output_file=ipopt.log", "file_append=yes")
    log = Path("ipopt.log").read_text()
    assert log.startswith(earlier) and log.count(OURS) == 1
