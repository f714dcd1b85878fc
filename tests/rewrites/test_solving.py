"""Models as people first write them get their optimum, on every route."""

import json
import shutil

import pytest

import nlpresolve
from benchmarks.kinked import FAMILIES, Kinked
from tests.reference import Builder, exp, log, read_answer, read_model, residuals, sin, sqrt
from tests.reference.algebra import at_least, if_else
from tests.verdict.units import InUnits

from .gallery import DOMAINS, EXACT, SMOOTHED
from .routes import MODEL, by_name, plain_ipopt, through_files, written

GALLERY = EXACT | SMOOTHED | DOMAINS


def assert_at(optimum, solution):
    assert solution.status == "solved", solution.message
    assert {name: by_name(solution.x)[name] for name in optimum} == pytest.approx(optimum, abs=1e-5)


@pytest.mark.parametrize("name", GALLERY)
def test_the_default_finds_the_optimum_and_the_check_confirms_it(name):
    optimum = written(GALLERY[name])
    assert_at(optimum, solution := nlpresolve.solve(MODEL))
    assert len(solution.report["attempts"]) <= 5 and nlpresolve.check(MODEL, solution).passed


@pytest.mark.parametrize("name", EXACT | DOMAINS)
def test_ipopt_fails_on_the_model_and_solves_our_file(name):
    optimum = written(GALLERY[name])
    assert plain_ipopt(MODEL, "max_iter=100") is None
    assert_at(optimum, through_files()[0])


@pytest.mark.parametrize("name", ["kink_in_a_balance", "saturating_actuator"])
def test_what_is_not_exact_is_smoothed(name):
    written(SMOOTHED[name])
    assert nlpresolve.presolve(MODEL).report["after"]["variables"] <= 2
    solution = nlpresolve.solve(MODEL)
    assert solution.report["method"].startswith("smoothed") and "in a smooth form" in solution.message


@pytest.mark.parametrize("name", GALLERY)
def test_units_do_not_matter(name):
    optimum = GALLERY[name](m := InUnits(seed=list(GALLERY).index(name), spread=4))
    solution, values = m.solve(MODEL)
    assert solution.status == "solved"
    assert {name: values[name] for name in optimum} == pytest.approx(optimum, abs=1e-3)


@pytest.mark.parametrize("route", ["-AMPL", "as IPOPT", "files"])
def test_every_reported_model_gets_its_answer(shared, cli, route, subtests):
    cases = json.loads((shared / "reported" / "answers.json").read_text())
    cases = {name: case for name, case in cases.items() if case["kind"] == "rewrite"}
    assert cases
    for name, case in cases.items():
        with subtests.test(name):
            for extension in (".nl", ".col", ".row"):
                shutil.copy(shared / "reported" / (name + extension), MODEL.with_suffix(extension))
            if route == "files":
                nlpresolve.write(through_files()[0], "m.sol")
            else:
                cli(MODEL, "-AMPL", program="nlpresolve" + "-ipopt" * (route != "-AMPL"))
            answer = read_answer("m.sol")
            assert answer.code == 0 and (route == "files" or "rewrote" in answer.message)
            assert {col: by_name(answer.x)[col] for col in case["x"]} == pytest.approx(case["x"], abs=1e-6)
            if "objective" in case:
                assert read_model(MODEL).objective(answer.x) == pytest.approx(case["objective"], abs=1e-6)


@pytest.mark.parametrize(
    ("name", "duals"),
    [
        ("diamond", {"budget": -4}),
        ("worst_off_is_raised", {"cake": -6 / 11}),
        ("chain_of_definitions", {"first": 1, "second": 1.5, "bill": 1}),
        ("idle_definition", {"gap": 0, "report": 0, "limit": 0}),
        ("tip_of_a_cone", {"cone": 1}),
        ("soft_maximum_vanishes", {"mix": 1, "sum": 0.5}),
        ("domain_repeats_a_row", {"order": 2}),
    ],
)
def test_duals_are_the_slopes_of_the_optimal_value(name, duals):
    written(GALLERY[name])
    for solution in (nlpresolve.solve(MODEL), through_files()[0]):
        assert by_name(solution.duals, ".row") == pytest.approx(duals, abs=1e-5)


@pytest.mark.parametrize("name", ["economy_of_scale", "dry_outlet"])
def test_a_bound_at_an_edge_has_the_models_own_multiplier(name):
    written(DOMAINS[name])
    nlpresolve.write(through_files()[0], "m.sol")
    assert max(residuals(read_model(MODEL), read_answer("m.sol"))) < 1e-4


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_reaches_the_optimum_of_its_form_by_hand(family):
    for by_hand, path in ((True, "by-hand.nl"), (False, MODEL)):
        FAMILIES[family](model := Kinked(by_hand), 400)
        model.write(path)
    solution, expected = (
        nlpresolve.solve(MODEL),
        read_model("by-hand.nl").objective(plain_ipopt("by-hand.nl").x),
    )
    assert solution.report["method"] == "rewritten" and nlpresolve.check(MODEL, solution).passed
    assert read_model(MODEL).objective(solution.x) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("method", ["none", "ld1", "ecd2", "ld2", "d2", "gr", "lm"])
def test_the_papers_methods_add_nothing(method):
    written(EXACT["chain_of_definitions"])
    report = nlpresolve.presolve(MODEL, method).report
    assert report["after"]["variables"] == report["before"]["variables"] - report["eliminated"]


def test_a_named_method_that_fails_is_followed_by_the_rewritten_model():
    optimum = written(EXACT["minimax_line"])
    assert_at(optimum, solution := nlpresolve.solve(MODEL, "d2"))
    assert [attempt["method"] for attempt in solution.report["attempts"]] == ["d2", "rewritten"]


UNTOUCHED = {
    "a square of a kink": lambda x, y: abs(x - y) ** 2,
    "a signed square": lambda x, y: (x - y) * abs(x - y),
    "a kink beyond the bounds": lambda x, y: abs(x + y + 9),
    "a rounded norm": lambda x, y: sqrt(x**2 + y**2 + 0.01),
    "a kink on the wrong side": lambda x, y: -abs(x - y),
    "a kink under a wave": lambda x, y: sin(abs(x) / 4),
    "a jump": lambda x, y: if_else(at_least(x, 1), x, 0),
    "tiers that bend both ways": lambda x, y: if_else(at_least(x, 0), if_else(at_least(x, 1), 1, x), 0),
    "a root in a branch": lambda x, y: if_else(at_least(x, 1), sqrt(x - 1), 0),
    "exponentials that the bounds keep small": lambda x, y: log(exp(x) + exp(y)),
}


@pytest.mark.parametrize("name", UNTOUCHED)
def test_what_needs_or_allows_no_rewrite_gets_none(name):
    m = Builder()
    m.minimize(UNTOUCHED[name](m.var("x", -4, 4, 2), m.var("y", -4, 4, 1)))
    m.write(MODEL)
    assert not nlpresolve.presolve(MODEL)._presolved.map.rewrites


def test_a_domain_keeps_a_kink_from_being_relaxed():
    """The root needs |x| >= 1. With t >= |x| in its place, x = 0 would seem feasible."""
    m = Builder()
    m.minimize(sqrt(abs(x := m.var("x", start=2)) - 1) + x**2)
    m.write(MODEL)
    assert_at({"x": 1}, through_files()[0])


def test_a_proof_of_infeasibility_has_only_the_users_rows(cli):
    m = Builder()
    x, y = m.var("x", 2, 5), m.var("y")
    m.row("near", abs(x) + abs(y), upper=1)
    m.minimize(abs(y))
    m.write(MODEL)
    errors = cli(MODEL, "small.nl", code=3).stderr
    assert "near" in errors and "near_abs" not in errors


def test_integers_are_kept_beside_a_rewrite():
    m = Builder()
    m.minimize(abs((n := m.var("n", 0, 9, integer=True)) - 2.4) + 2 * abs(m.var("x", start=1) - 1.5 * n))
    m.write(MODEL)
    assert_at({"n": 2, "x": 3}, nlpresolve.solve(MODEL, "auto", retry=False))
