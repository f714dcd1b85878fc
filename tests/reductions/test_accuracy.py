"""A reduction must not let the solver stop where the original would have gone on."""

import json
import os
import shutil

import pytest

import nlpresolve
from nlpresolve._model.kept import Kept
from nlpresolve._steps.scale import Scale
from tests.conftest import program
from tests.reference import Builder, exp, log, read_answer, read_model, sqrt, total

from .bench import assert_values, names, run_ipopt
from .convex import in_wild_units
from .generators import tangled_bounds, well_started

SEEDS = range(4 * int(os.environ.get("NLPRESOLVE_TEST_SEEDS", "10")))
# Too many for the Newton test that every small model gets, and for a dense matrix.
MANY = 450
READINGS = {"log": (lambda c: -log(c), 18.420680744), "root": (lambda c: 1e4 * sqrt(c), 1.0)}


def precipitate(reading, copies):
    """The concentration is 1e-8, but its row's residual is below the tolerance from 1e-4 down."""
    m = Builder()
    for k in range(copies):
        ion, partner = m.var(f"ion{k}", 0, start=0.02), m.var(f"partner{k}", 0, start=0.02)
        m.equal(f"solubility{k}", ion * partner, 4e-16)
        m.equal(f"charge{k}", partner, 4 * ion)
        m.equal(f"gauge{k}", m.var(f"reading{k}"), reading(ion))
    return m


@pytest.mark.parametrize("copies", [1, 150, MANY])
@pytest.mark.parametrize("gauge", READINGS)
def test_a_variable_defined_by_a_trace_comes_back_accurate(bench, method, gauge, copies):
    reading, value = READINGS[gauge]
    solved = bench.solve(precipitate(reading, copies), method)
    assert_values(solved.x, {"reading0": value, f"reading{copies - 1}": value})


@pytest.mark.parametrize("copies", [1, MANY])
def test_postsolve_refines_as_solve_does(bench, copies):
    model = precipitate(READINGS["log"][0], copies)
    reduced = bench.reduce(model, "auto")
    assert "reading0" not in reduced.cols
    solution = nlpresolve.postsolve(reduced.path.with_suffix(".nlmap"), run_ipopt(reduced.path))
    assert "refined" in solution.message
    assert_values(bench.judge(bench.save(model), solution).x, {"reading0": READINGS["log"][1]})


@pytest.mark.parametrize("build", [well_started, tangled_bounds])
@pytest.mark.parametrize("seed", SEEDS[::4])
def test_a_trace_comes_back_accurate_from_within_another_model(bench, build, seed):
    """The trace's multipliers are so large that IPOPT discounts its dual residual."""
    m = build(seed)
    ion, partner = m.var("ion", 0, start=0.02), m.var("partner", 0, start=0.02)
    m.equal("solubility", ion * partner, 1e-22)
    m.equal("charge", partner, ion)
    m.equal("gauge", m.var("reading"), -log(ion) / 2.302585092994046)
    assert_values(bench.solve(bench.save(m, shuffle=seed, inline=True), "auto").x, {"reading": 11})


def test_a_trace_is_refined_beside_integers_and_nothing_else_moves(bench):
    m = precipitate(READINGS["log"][0], 1)
    n, level = m.var("n", 0, 9, integer=True), m.var("level", 0, 9)
    m.minimize((n - 2.2) ** 2 + (level - 1) ** 2)
    path = bench.save(m)
    solved = bench.judge(path, bench.attempt(path, "auto", program("bonmin")), primal_only=True)
    assert_values(solved.x, {"reading0": READINGS["log"][1], "n": 2, "level": 1})


def test_an_accurate_answer_is_left_as_the_solver_gave_it(bench):
    m = Builder()
    a, b, c = m.var("a", 0, 2, 1), m.var("b", start=3), m.var("c", start=1)
    m.equal("link", b, 3 * a)
    m.row("disc", b**2 + c**2, upper=4)
    m.minimize(exp(-b) + (c - 3) ** 2)
    reduced = bench.reduce(m, "auto")
    sol = run_ipopt(reduced.path)
    solved = bench.judge(bench.save(m), nlpresolve.postsolve(reduced.reduction, sol))
    assert [solved.x[name] for name in reduced.cols] == list(read_answer(sol).x)


@pytest.mark.parametrize("factors", [(1e9,), (1e-9,), (50,) * 6, (0.02,) * 6])
@pytest.mark.parametrize("copies", [1, MANY])
def test_a_chain_of_units_does_not_hide_the_gradient(bench, method, factors, copies):
    m, costs = Builder(), []
    for k in range(copies):
        last = first = m.var(f"u{k}", start=1)
        for link, factor in enumerate(factors):
            last, before = m.var(f"u{k}_{link}", start=1), last
            m.equal(f"convert{k}_{link}", last, factor * before)
        costs.append((first - 3) ** 2)
    m.minimize(total(costs))
    solution = bench.attempt(m, method)
    assert_values(bench.judge(bench.save(m), solution).x, {"u0": 3, f"u{copies - 1}": 3})
    assert "refined" not in solution.message  # the choice of pivots has seen to it


@pytest.mark.parametrize("copies", [1, MANY])
def test_a_flat_start_is_no_optimum_just_because_the_violated_row_has_gone(bench, method, copies):
    m, costs = Builder(), []
    for k in range(copies):
        m.equal(f"setting{k}", m.var(f"set{k}", start=0), 1)
        costs.append((m.var(f"duty{k}", start=1e9) / 1e9 - 4) ** 2)
    m.minimize(total(costs))
    assert_values(bench.solve(m, method).x, {"duty0": 4e9})


def test_a_definition_may_not_make_the_objective_far_steeper(bench, method):
    """IPOPT would scale the objective by 1e-8, and then see nothing of `other`."""
    m = Builder()
    rate, t, other = m.var("rate"), m.var("t", start=23), m.var("other", start=0)
    m.equal("law", rate, exp(t))
    m.minimize(rate - 2 * t + (other - 1) ** 4)
    assert "rate" in bench.reduce(m, method).cols


def test_nor_may_a_unit(bench):
    m = Builder()
    dear, cheap, f = m.var("dear", 1e3, start=4e8), m.var("cheap", 1e3, start=4e8), m.var("f", 1, 1)
    m.row("supply", dear + cheap * f, lower=1e4)
    m.minimize(50 * dear + 1e-4 * cheap)
    steps = bench.reduce(m, "auto").reduction._presolved.map.stack.steps
    assert sorted(next(step for step in steps if isinstance(step, Scale)).unit) == [128, 2**16]


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize("t_start", [None, 0.0])
@pytest.mark.parametrize("size", [1, 0.01])
def test_the_start_of_a_defined_variable_chooses_the_optimum(bench, method, side, t_start, size):
    """At t = 0 the objective has a local maximum."""
    m = Builder()
    t, s = m.var("t", start=t_start), m.var("s", start=2.5 * side * size)
    m.equal("define", s, size * (exp(t) - exp(-t)))
    m.minimize(((s / size) ** 2 - 9) ** 2)
    assert_values(bench.solve(m, method).x, {"s": 3 * side * size})


@pytest.mark.parametrize("side", [-1, 1])
def test_and_the_root_of_a_square_system(bench, method, side):
    m = Builder()
    t, s = m.var("t", start=0.3), m.var("s", start=side * 2.5)
    m.equal("define", s, t**3 + t)
    m.equal("root", s**2, 4)
    assert_values(bench.solve(m, method).x, {"s": 2 * side, "t": side})


def test_a_start_that_only_a_linear_variable_has_is_no_reason_to_keep_it(bench):
    m = Builder()
    t, s = m.var("t", start=1), m.var("s", start=77)
    m.equal("define", s, t**4)
    m.minimize(s - t)
    assert bench.reduce(m, "auto").cols == ["t"]


def test_a_linear_row_may_not_move_a_start_to_where_the_model_is_far_steeper(bench):
    m = Builder()
    t, twin, other = m.var("t"), m.var("twin", start=600), m.var("other", start=1)
    m.equal("link", twin, 10 * t)
    m.row("limit", exp(t) + other**2, upper=9)
    m.minimize((t - 1) ** 2 + other**2)
    map_ = bench.reduce(m, "auto").reduction._presolved.map
    assert map_.kept_because[map_.original.col_names.index("t")] == Kept.FAR_FROM_START
    assert_values(bench.solve(m, "auto").x, {"t": 1})


@pytest.mark.parametrize("edge", [0, 0.1])
@pytest.mark.parametrize("power", [1.5, 0.5])
def test_a_definition_has_a_value_where_the_solver_oversteps_a_bound(bench, method, power, edge):
    m = Builder()
    x, head, flow = m.var("x", start=1), m.var("head", lower=0, start=3 - edge), m.var("flow")
    m.equal("level", head, 3 * x - edge)
    m.equal("weir", flow, head**power)
    m.minimize((x + 2) ** 2)
    solution = bench.attempt(m, method)
    if "flow" not in bench.reduce(m, method).cols:  # or it is the solver that cannot follow the root
        assert solution.status == "solved", solution.message
        assert_values(dict(zip(names(bench.save(m), ".col"), solution.x, strict=True)), {"flow": 0}, 1e-3)


def cascade(links, kind):
    """Each variable is pinned once the one before it is. Their prices alternate in sign."""
    m = Builder()
    chain = [m.var("x0", 1, 1)]
    for k in range(1, links + 1):
        chain.append(m.var(f"x{k}", 1 if kind != "rows" else None, start=2))
        m.row(
            f"cap{k}",
            2 * chain[k] - (chain[k - 1] ** 2 + 1 if kind == "curved" else 2 * chain[k - 1]),
            upper=0,
        )
        if kind == "rows":
            m.row(f"floor{k}", chain[k] + 0.5 * chain[k - 1], lower=1.5)
    m.minimize((m.var("z") - 1) ** 2 + total((-1.0, 0.4, -0.2)[k % 3] * x for k, x in enumerate(chain)))
    return m


@pytest.mark.parametrize("kind", ["bounds", "rows", "curved"])
@pytest.mark.parametrize("method", ["ld1", "auto", "lm"])
def test_a_long_chain_of_bounds_that_meet_goes_in_a_few_steps_with_the_right_duals(bench, method, kind):
    path = bench.save(cascade(1500, kind), shuffle=1)
    solution = bench.attempt(path, method)
    assert solution.report["eliminated"] == 1501 and len(solution._result.presolved.map.stack.steps) < 8
    assert_values(bench.judge(path, solution).x, {"x1500": 1, "z": 1})


def test_a_chain_of_bounds_that_ends_in_a_conflict_is_a_proof(bench):
    m = cascade(300, "bounds")
    m.variables["x300"] = m.variables["x300"]._replace(lower=2.0)
    with pytest.raises(nlpresolve.InfeasibleError) as raised:
        bench.reduce(m, "auto")
    assert sum(line.startswith("row cap") for line in raised.value.proof) == 300


@pytest.mark.parametrize(
    ("seed", "copies"), [*((seed, 1) for seed in SEEDS), *((seed, 120) for seed in SEEDS[::4])]
)
def test_where_ipopt_reaches_the_optimum_of_a_convex_model_in_wild_units_so_do_we(bench, seed, copies):
    case = in_wild_units(seed, copies)
    case = case._replace(options=case.options | {"max_iter": 300})
    path = bench.save(case.model, shuffle=seed)
    cols = names(path, ".col")
    plain = run_ipopt(path, *(f"{key}={value}" for key, value in case.options.items()))
    answer = read_answer(plain) if plain.exists() else None
    is_in_reach = answer and answer.code < 100 and case.error(dict(zip(cols, answer.x, strict=True))) < 1e-5
    for method in ("auto", "d2", "lm"):
        solution = bench.attempt(path, method, options=case.options)
        assert solution.report["attempts"] or solution.status == "solved"  # so no false proof
        if is_in_reach:
            assert solution.status == "solved", (method, solution.message)
            assert case.error(dict(zip(cols, solution.x, strict=True))) < 1e-4, method


@pytest.mark.parametrize(
    "settings", [(), ("presolve_method=auto", "presolve_retry=no")], ids=["default", "once"]
)
def test_every_known_fault_gets_its_answer(bench, cli, shared, settings, subtests):
    cases = json.loads((shared / "faults" / "answers.json").read_text())
    cases = {name: case for name, case in cases.items() if case["kind"] == "wrong"}
    accuracy = 1e-6 if settings else 1e-5  # by default these get IPOPT's own answers
    assert cases
    for name, case in cases.items():
        if name == "unbounded" and settings:
            continue
        with subtests.test(name):
            path = shared / "faults" / f"{name}.nl"
            cli(shutil.copy(path, "answer.nl"), "-AMPL", *case.get("options", ()), *settings)
            model, answer, cols = read_model(path), read_answer("answer.sol"), names(path, ".col")
            assert answer.code // 100 == {"solved": 0, "unbounded": 3}[case["status"]], answer.message
            assert_values(dict(zip(cols, answer.x, strict=True)), case.get("x", {}))
            if "objective" in case:
                assert model.objective(answer.x) == pytest.approx(case["objective"], abs=accuracy)
            for suffix, values in case.get("results", {}).items():
                assert_values({cols[k]: v for k, v in answer.suffixes["variable", suffix].items()}, values)
