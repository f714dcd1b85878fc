"""Presolve and the check know which solver they work for, and with which options."""

import os
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

import nlpresolve
from nlpresolve._engines.options import Options
from nlpresolve._engines.profiles import profile_of
from nlpresolve._engines.solver import Identity, Solver
from tests.conftest import program
from tests.reference import Builder, log

from .judging import eventually, is_running, iterations, plain
from .models import out_of_reach

pytestmark = pytest.mark.usefixtures("ipopt")


def identify(path):
    return Solver(path).identity


def script(name, text):
    Path(name).write_text(f"#!/bin/sh\n{text}\n")
    Path(name).chmod(0o755)
    return os.path.abspath(name)


@pytest.mark.parametrize(("solver", "disguise"), [("ipopt", "minlp-solver"), ("bonmin", "ipopt")])
def test_a_program_is_known_by_its_answer_and_not_by_its_name(tmp_path, solver, disguise):
    (tmp_path / disguise).symlink_to(program(solver))
    found = identify(str(tmp_path / disguise))
    assert found.name == solver and len(found.version) == 2
    assert Solver(str(tmp_path / disguise)).is_like_ipopt == (solver == "ipopt")


def test_a_wrapper_is_asked_once_and_again_if_it_changes(ipopt):
    path = script("run", f'echo "$@" >> asked; exec "{ipopt}" "$@"')
    assert identify(path) == identify(path) == Identity("ipopt")
    assert Path("asked").read_text() == "-v\n"
    assert identify(script("run", "echo 'Knitro 14.1.0 (Linux), ASL(20240106)'")) == Identity("knitro")


def test_a_script_that_is_named_for_a_solver_is_not_run():
    assert Solver(script("my-pounce.sh", "touch ran")).is_like_ipopt
    assert not Path("ran").exists()


@pytest.mark.parametrize("text", ["sleep 600 & echo $! > pid; wait", "echo $$ > pid; exec yes"])
def test_a_program_that_does_not_answer_is_ended(text):
    assert identify(script("mute", text)) == Identity("mute")
    assert eventually(lambda: not any(is_running(int(pid.read_text())) for pid in Path().glob("pid")))


def test_a_renamed_ipopt_gets_the_retries_of_ipopt(saved, ipopt, tmp_path):
    (tmp_path / "nlp").symlink_to(ipopt)
    solution = nlpresolve.solve(saved(out_of_reach()), "none", solver=tmp_path / "nlp")
    assert {attempt["method"] for attempt in solution.report["attempts"]} > {"none", "original"}


@pytest.mark.parametrize(
    ("solver", "options", "expected"),
    [
        (("ipopt", (3, 14)), {}, {"overshoot": 1e-8, "clips_answer": False}),
        (("ipopt", (3, 13)), {}, {"overshoot": 0}),
        (("ipopt", ()), {}, {"overshoot": 0, "relaxation": 1e-8}),
        (("bonmin", (3, 14)), {}, {"overshoot": 0}),
        (("ipopt", (3, 14)), {"honor_original_bounds": True}, {"overshoot": 0, "clips_answer": True}),
        (("ipopt", (3, 14)), {"bound_relax_factor": 0.1}, {"overshoot": 1e-4, "relaxation": 0.1}),
        (("ipopt", (3, 14)), {"bound_push": 0.3, "warm_start_bound_push": 0.2}, {"bound_push": 0.3}),
        (
            ("ipopt", (3, 14)),
            {"warm_start_init_point": True, "bound_frac": 0.3, "warm_start_bound_push": 0.2},
            {"bound_push": 0.2, "bound_frac": 0.3},
        ),
        (("pounce", ()), {"tol": 1e-5, "constr_viol_tol": 0.01}, {"tolerances": (0.02, 1e-3, 1e-3)}),
        (("ipopt", ()), {"tol": 1e-2}, {"tolerances": (1e-2, 0.1, 0.1)}),
        (("ipopt", ()), {"constr_viol_tol": 50, "compl_inf_tol": 50}, {"tolerances": (0.1, 1e-4, 0.1)}),
        (("ipopt", ()), {"obj_scaling_factor": 1e-3}, {"tolerances": (1e-4, 1e-3, 1e-3)}),
        (("ipopt", ()), {"acceptable_constr_viol_tol": 1e-6}, {"acceptable": (1e-4, 1e-4, 1e-4)}),
        (
            ("ipopt", ()),
            {"acceptable_constr_viol_tol": 0.03, "acceptable_tol": 1},
            {"acceptable": (0.1, 0.1, 0.1), "overlooked": 0.06},
        ),
        (
            ("ipopt", ()),
            {"Bound_Push": 0.3, "HONOR_original_bounds": "YES"},
            {"bound_push": 0.3, "clips_answer": True},
        ),
    ],
)
def test_the_profile_follows_from_the_solver_and_its_options(solver, options, expected):
    profile = profile_of(SimpleNamespace(identity=Identity(*solver)), Options.of(options))
    profile = profile._replace(overshoot=profile.overshoot())
    for field, value in expected.items():
        assert getattr(profile, field) == pytest.approx(value), field


@pytest.mark.parametrize(
    ("files", "environment", "arguments", "expected"),
    [
        ({"ipopt.opt": 1}, {}, {}, {"ipopt": 1, "pounce": 1, "bonmin": 0, "knitro": 0}),
        ({"ipopt.opt": 1, "pounce.opt": 2, "bonmin.opt": 3}, {}, {}, {"ipopt": 1, "pounce": 2, "bonmin": 3}),
        ({"ipopt.opt": 1}, {}, {"max_iter": 4}, {"ipopt": 1, "pounce": 4, "knitro": 4}),
        ({"ipopt.opt": 1}, {"pounce": 5, "ipopt": 6}, {}, {"ipopt": 1, "pounce": 5, "bonmin": 0}),
        ({}, {"pounce": 5, "bonmin": 7}, {}, {"ipopt": 0, "pounce": 5, "bonmin": 7}),
        ({"mine": 8, "pounce.opt": 2}, {}, {"option_file_name": "mine"}, {"ipopt": 8, "pounce": 8}),
    ],
)
def test_each_solver_is_taken_to_read_its_own_sources(
    model, monkeypatch, files, environment, arguments, expected
):
    """IPOPT and POUNCE confirm it: none of these limits lets them finish."""
    for name, value in files.items():
        Path(name).write_text(f"max_iter {value}\n")
    for name, value in environment.items():
        monkeypatch.setenv(f"{name}_options", f"max_iter={value}")
    for name, limit in expected.items():
        options = Options.of(arguments).as_read_by(name)
        assert options.number("max_iter", 0) == limit, name
        if limit and name in ("ipopt", "pounce"):
            command = [program(name), model, "-AMPL", *options.arguments]
            assert iterations(subprocess.run(command, capture_output=True, text=True).stdout) == limit


def by_name(values):
    return dict(zip(Path("model.col").read_text().split(), values, strict=True))


def reduced_and_solved(model, method="auto", solver="ipopt", **options):
    solution = nlpresolve.solve(model, method, solver=solver, options=options, retry=False)
    assert (solution.status, solution.report["method"]) == ("solved", method), solution.message
    assert solution.check.passed and nlpresolve.check(model, solution).passed
    return solution


def tank():
    """`level` starts at 3e6 and ends at its bound, 0."""
    m = Builder()
    level, rate, fixed = m.var("level", 0, start=3e6), m.var("rate", start=1), m.var("fixed", 2, 2)
    m.row("supply", level + rate**2, lower=0.25)
    m.minimize(10 * level + (rate - fixed) ** 2)
    return m


@pytest.mark.parametrize(
    ("solver", "options"),
    [
        ("ipopt", {}),
        ("ipopt", {"bound_relax_factor": 0}),
        ("ipopt", {"honor_original_bounds": True}),
        ("cyipopt", {"bound_relax_factor": 0}),
        ("bonmin", {}),
        ("pounce", {}),
    ],
)
def test_a_bound_near_zero_is_reached_in_any_solvers_units(saved, solver, options):
    pytest.importorskip("cyipopt")
    solver = solver if solver == "cyipopt" else program(solver)
    solution = reduced_and_solved(saved(tank()), solver=solver, **options)
    assert by_name(solution.x)["level"] == pytest.approx(0, abs=1e-6)


def test_a_file_for_an_unknown_solver_keeps_its_bounds_where_they_are(saved):
    nlpresolve.write(nlpresolve.presolve(saved(tank())), "small.nl")
    assert "level/64" in Path("small.col").read_text().split()
    for options in ([], ["bound_relax_factor=0"]):
        plain(Path("small.nl"), *options)
        assert by_name(nlpresolve.postsolve("small.nlmap", "plain.sol").x)["level"] == pytest.approx(
            0, abs=1e-6
        )


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
def test_a_negative_objective_scale_turns_the_reductions_and_the_check_round(saved, solver):
    pytest.importorskip("cyipopt")
    m = Builder()
    idle, a, b = m.var("idle", -2, 5), m.var("a", 0, 9), m.var("b", upper=7)
    m.equal("link", b, 3 * a + 1)
    m.minimize(2 * idle - (a - 4) ** 2)
    solution = reduced_and_solved(saved(m), "d2", solver, obj_scaling_factor=-1)
    expected, _ = plain(Path("model.nl"), "obj_scaling_factor=-1")
    assert by_name(solution.x) == pytest.approx({"idle": 5, "a": 2, "b": 7})
    assert solution.duals == pytest.approx(expected.y, abs=1e-6)
    assert solution.lower_duals + solution.upper_duals == pytest.approx(
        expected.z_lower + expected.z_upper, abs=1e-6
    )


@pytest.mark.parametrize(
    ("bound", "options", "a"),
    [(3e3, {}, 1e3), (3e3, {"nlp_upper_bound_inf": 2.5e3}, 2e3), (-1, {"nlp_upper_bound_inf": 1.5e3}, 2e3)],
)
def test_the_solvers_infinity_says_which_bounds_exist(saved, bound, options, a):
    """A bound of -1 stands for none, but then an equality beyond that infinity still holds."""
    m = Builder()
    first, second = m.var("a"), m.var("b", upper=bound if bound > 0 else None)
    m.equal("link", second, 3 * first)
    m.equal("large", m.var("c", start=5) ** 3, 8e3)
    m.minimize((first - 2e3) ** 2)
    x = by_name(reduced_and_solved(saved(m), "d2", **options).x)
    assert (x["a"], x["c"]) == pytest.approx((a, 20))


@pytest.mark.parametrize(("options", "eliminated"), [({}, 1), ({"bound_push": 1e-6}, 0)])
def test_the_start_is_guarded_where_the_solver_will_begin(saved, options, eliminated):
    """At t = 0.01 the definition of s is positive, and at t = 1e-6 it is not."""
    m = Builder()
    t, s = m.var("t", lower=0), m.var("s", lower=0)
    m.equal("define", s, t**3 + t - 1e-3)
    m.minimize((t - 1) ** 2 + log(s) ** 2)
    assert reduced_and_solved(saved(m), "d2", **options).report["eliminated"] == eliminated


@pytest.mark.parametrize(("options", "is_proof"), [({}, True), ({"constr_viol_tol": 0.01}, False)])
def test_a_conflict_within_the_solvers_tolerance_is_no_proof(saved, options, is_proof):
    m = Builder()
    a, b = m.var("a", upper=1), m.var("b", lower=1.002)
    m.equal("same", a, b)
    solution = nlpresolve.solve(saved(m), "auto", options=options, retry=False)
    assert ("cannot hold together" in solution.message) == is_proof == (not solution.report["attempts"])


def test_a_constant_does_not_carry_a_bound_beyond_the_solvers_infinity(saved):
    m = Builder()
    a, b, base = m.var("a"), m.var("b"), m.var("base", 800, 800)
    m.row("budget", a + b - base, upper=700)
    m.minimize((a - 950) ** 2 + (b - 950) ** 2)
    assert by_name(reduced_and_solved(saved(m), nlp_upper_bound_inf=1e3).x)["a"] == pytest.approx(750)
