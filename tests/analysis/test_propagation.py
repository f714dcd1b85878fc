"""Bounds through rows never cut off a point that is feasible, and their proofs name a real conflict."""

import random
from math import inf

import numpy as np
import pytest

from nlpresolve._analysis.propagation import find_conflict, narrow, node_ranges
from tests.reductions.generators import badly_scaled
from tests.reductions.test_random_models import SEEDS
from tests.reference import Builder, cos, exp, log, op, random_expressions, sqrt, tanh

PASSES, SLACK = 20, 1e-8


def around(rng, value):
    """Often right at the value, where round-off could lose it."""
    size = max(abs(value), 1)
    return [value + side * size * rng.choice((0, 0, 1e-3, 0.5, 30, inf)) for side in (-1, 1)]


@pytest.mark.parametrize("seed", range(30 * len(SEEDS)))
def test_a_feasible_point_stays_within_the_narrowed_ranges(problem_of, seed):
    rng, (m, point) = random.Random(seed), random_expressions(seed)
    for name, row in m.rows.items():
        lower, upper = around(rng, row.expr.at(point))
        m.rows[name] = row._replace(lower=lower - SLACK * abs(lower), upper=upper + SLACK * abs(upper))
    for name, value in point.items():
        lower, upper = around(rng, value)
        m.variables[name] = m.variables[name]._replace(lower=lower, upper=upper)
    problem = problem_of(m)
    assert find_conflict(problem, SLACK, 0.0, PASSES) is None
    bounds = problem.constraint_bounds()
    ranges = node_ranges(
        problem.tape, bounds[:, problem.n_rows :], bounds[:, : problem.n_rows] + [[-SLACK], [SLACK]]
    )
    assert narrow(problem.tape, ranges, PASSES) is None
    x = np.array([point[name] for name in problem.col_names])
    assert (ranges[0, : len(x)] <= x + SLACK).all() and (x - SLACK <= ranges[1, : len(x)]).all()


@pytest.mark.parametrize("seed", range(10 * len(SEEDS)))
def test_a_badly_scaled_feasible_model_has_no_proof(problem_of, seed):
    assert find_conflict(problem_of(badly_scaled(seed, decades=7)[0]), SLACK, 0.0, PASSES) is None


@pytest.mark.parametrize(
    ("function", "limits", "expected"),
    [
        (exp, (1, np.e), (0, 1)),
        (log, (0, 1), (1, np.e)),
        (sqrt, (2, 3), (4, 9)),
        (abs, (-1, 2), (-2, 2)),
        (lambda x: x**2, (-1, 9), (-3, 3)),
        (lambda x: x**4, (1, 81), (-3, 3)),
        (lambda x: 1 / x, (2, 4), (0.25, 0.5)),
        (lambda x: 3 - 2 * exp(2 * x), (1, 3), (-100, 0)),
    ],
)
def test_the_bounds_of_a_row_reach_its_variable(problem_of, function, limits, expected):
    m = Builder()
    m.row("only", function(m.var("x", -100, 100)), *limits)
    tape = problem_of(m).tape
    ranges = node_ranges(tape, np.array([[-100.0], [100.0]]), np.array(limits, float)[:, None])
    assert narrow(tape, ranges, PASSES) is None
    assert ranges[:, 0] == pytest.approx(expected, abs=1e-9)


def names(problem, proof):
    labels = [*problem.row_names[: problem.n_rows], *problem.col_names]
    return {labels[k] for k in proof.constraint}


def test_a_proof_through_a_chain_of_rows_leaves_out_the_bystanders(problem_of):
    m = Builder()
    a, b, c, d = m.var("a", 0, 2), m.var("b", -50, 50), m.var("c"), m.var("d", 0, 1)
    m.row("first", b - exp(a), upper=0)
    m.row("second", c - b**3, upper=0)
    m.row("bystander", cos(d) + tanh(b), upper=1.9)
    m.row("demand", sqrt(c), lower=21)
    problem = problem_of(m)
    assert names(problem, find_conflict(problem, SLACK, SLACK, PASSES)) == {"a", "first", "second", "demand"}


def test_a_branch_that_is_not_taken_restricts_nothing(problem_of):
    m = Builder()
    x = m.var("x", -3, -1)
    m.equal("guarded", op(35, op(29, x, 0), log(x), x), -2)
    assert find_conflict(problem_of(m), SLACK, SLACK, PASSES) is None
