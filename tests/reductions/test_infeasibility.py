"""Presolve says infeasible only with a proof well beyond the solver's tolerance, and names it."""

import pytest

import nlpresolve
from tests.reference import Builder, atan2, op, sqrt

from .bench import assert_values


def floor(x):
    return op(13, x)


def named(bench, model, method):
    with pytest.raises(nlpresolve.InfeasibleError) as caught:
        bench.reduce(model, method)
    return set(str(caught.value).rpartition("): ")[2].split("; "))


def assert_left_to_the_solver(bench, model, method):
    assert bench.reduce(model, method).reduction.report["status"] == "reduced"


def test_a_proof_names_the_rows_and_bounds_that_take_part_and_no_others(bench, method):
    m = Builder()
    a, b, c = m.var("a"), m.var("b", -9, 5), m.var("c")
    m.equal("fix", a, 3)
    m.equal("double", b, 2 * a)
    m.equal("bystander", c, a + 1)
    assert named(bench, m, method) == {"row fix", "row double", "bound b <= 5"}


def test_parallel_nonlinear_rows_can_conflict(bench, method):
    m = Builder()
    a, b = m.var("a"), m.var("b")
    m.row("small", a * b, upper=1)
    m.row("large", -2 * b * a, upper=-6)
    assert named(bench, m, method) == {"row small <= 1", "row large <= -6"}


def test_a_proof_names_what_acts_through_a_flat_spot(bench, method):
    m = Builder()
    a, b, c = m.var("a", 2, 2), m.var("b"), m.var("c")
    m.equal("shift", b, a - 2)
    m.row("far", b**2, lower=1)
    m.equal("bystander", c, a + 1)
    assert named(bench, m, method) == {"bound a >= 2", "bound a <= 2", "row shift", "row far >= 1"}


def test_a_proof_names_the_factor_that_is_zero(bench, method):
    m = Builder()
    f, g = m.var("f"), m.var("g")
    m.equal("off", f, 0)
    m.equal("product", f * g, 1)
    assert named(bench, m, method) == {"row off", "row product"}


@pytest.mark.parametrize(("size", "miss"), [(1, 1e-12), (1, 5e-9), (1, 1e-6), (1e9, 1), (1e12, 1e3)])
def test_a_near_miss_is_no_proof(bench, method, size, miss):
    m = Builder()
    a, b = m.var("a"), m.var("b", upper=size)
    m.equal("fix", a, size + miss)
    m.equal("link", a, b)
    assert_left_to_the_solver(bench, m, method)


def test_a_miss_within_the_solvers_tolerance_is_solved(bench, method):
    m = Builder()
    a, b, w = m.var("a", lower=0.1 + 0.2), m.var("b", upper=0.3), m.var("w")
    m.equal("link", a, b)
    m.minimize((w - a) ** 2)
    assert_values(bench.solve(m, method).x, {"w": 0.3}, 1e-4)


@pytest.mark.parametrize("power", [1, 2])
def test_digits_lost_between_large_numbers_are_no_proof(bench, method, power):
    m = Builder()
    a, b, gap = m.var("a"), m.var("b"), m.var("gap")
    m.equal("first", a, 1e15 + 8)
    m.equal("second", b, 1e15)
    m.equal("difference", gap, a - b)
    m.row("apart", gap**power, lower=4)
    assert_left_to_the_solver(bench, m, method)


@pytest.mark.parametrize("links", [12, 17, 25])
def test_round_off_that_an_unstable_chain_amplifies_is_no_proof(bench, method, links):
    m = Builder()
    x = [m.var(f"x{k}", 0, 1, start=0.1) for k in range(links)]
    m.equal("first", 3 * x[0], 0.3 + 1e-13)
    for k in range(1, links):
        m.equal(f"step{k}", x[k], 11 * x[k - 1] - 1)
    assert_left_to_the_solver(bench, m, method)


@pytest.mark.parametrize("power", [1, 2])
@pytest.mark.parametrize(
    "step",
    [floor, lambda x: op(35, op(28, x, 1), 1, 0)],
    ids=["floor", "if"],
)
def test_round_off_at_a_jump_is_no_proof(bench, method, step, power):
    m = Builder()
    x, whole = m.var("x"), m.var("whole")
    m.equal("one", x + 0.9, 1.9)  # 1.9 - 0.9 is just under 1
    m.equal("step", whole, step(x))
    m.row("at_least_one", whole**power, lower=1)
    assert_left_to_the_solver(bench, m, method)


def test_the_cut_of_atan2_is_a_jump(bench, method):
    m = Builder()
    y = m.var("y")
    m.equal("axis", y, 0)
    m.row("from_below", atan2(y, -1), upper=-3)
    assert_left_to_the_solver(bench, m, method)


def test_a_miss_behind_an_infinite_slope_is_no_proof(bench, method):
    m = Builder()
    x = m.var("x", start=1)
    m.equal("zero", x, 0)
    m.row("root", sqrt(sqrt(x)), lower=1e-3)  # x = 1e-12 would do
    assert_left_to_the_solver(bench, m, method)
