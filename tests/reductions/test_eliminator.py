"""The compiled eliminator decides as its plain twin does."""

import random
from functools import partial

import numpy as np
import pytest

import nlpresolve
from nlpresolve._model.kept import Kept
from nlpresolve._model.profile import UNKNOWN_SOLVER
from nlpresolve._reduce.context import Context
from nlpresolve._reduce.methods import USUAL_CONVENTIONS, Method
from nlpresolve._reduce.policy import CAREFUL, TEARING, Costs, Limits, Policy
from nlpresolve._reduce.presolver import Presolver
from nlpresolve._reduce.selection import prepare, select
from tests.reference import Builder, exp, random_model

from .generators import badly_scaled
from .plain_eliminator import PlainEliminator

# The figures are odd, so that no test comes out on its limit, where round-off would decide.
STRICT = Policy(
    Limits(
        5, min_pivot=0.37, max_gain=3.3, max_slope=2.9, max_depth=2.7, max_width=3, max_shift=0.053
    )._replace(max_lost_start=0.31, min_share=0.47, max_steepening=0.043),
    Costs(True, budget=1.03, hessian_entry=0.31, bound_row=2.9, nonlinear_row=0.7, spoiled_pivot=1.3),
)
POLICIES = {
    "plain": Policy(),
    "all bounds": Policy(drops_implied_bounds=False),
    "equal pairs": Policy(Limits(2, linear_only=True, equal_coefficients=True)),
    "careful": CAREFUL,
    "tearing": TEARING,
    "strict": STRICT,
}
SEEDS = range(24)
BADLY_SCALED = SEEDS[2::3]  # where a stiffness can lose all its digits, and with them the start


def pair(bench, seed, policy):
    """The kernel, the arrays that it reports in, and the twin. Some of the models have no room to grow."""
    model = badly_scaled(seed)[0] if seed in BADLY_SCALED else random_model(seed)
    context = Context.of(nlpresolve.read(bench.save(model, shuffle=seed))._problem, UNKNOWN_SOLVER)
    stage = Presolver(context._replace(max_load=0) if seed % 4 == 1 else context, USUAL_CONVENTIONS).stage
    with np.errstate(all="ignore"):
        prepared = prepare(stage, policy)
    return prepared and (prepared[0], prepared[2], PlainEliminator(stage, policy, *prepared[1:]))


@pytest.mark.parametrize("name", POLICIES)
def test_every_pivot_gets_the_twins_verdict_and_cost_after_any_others(bench, name):
    taken, reasons = 0, set()
    for seed in SEEDS:
        kernel, cols, twin = pair(bench, seed, POLICIES[name]) or (None, None, None)
        while twin:
            expected = twin.prices()
            entries = [(k, col) for k, row in enumerate(twin.rows) for col in row.variables]
            found = {entry: cost for entry in entries if (cost := kernel.appraise(*entry)) is not None}
            assert found == pytest.approx(expected), seed
            for k, col in set(twin.pivots()) - set(expected):
                kernel.appraise(k, col)
                is_dear = twin.structural_cost(twin.rows[k], col) > twin.costs.budget
                for_cost = {Kept.FILL, Kept.BOUND_ROW, Kept.DOMAIN} if is_dear else set()
                assert cols.refusal[col] in twin.failed_tests(twin.rows[k], col) | for_cost, seed
                reasons.add(cols.refusal[col])
            if not expected:
                break
            pivot = random.Random(seed + taken).choice(sorted(expected))
            kernel.take(*pivot)
            twin.take(*pivot)
            taken += 1
            assert seed in BADLY_SCALED or cols.x0 == pytest.approx(twin.x0, rel=1e-6, abs=1e-9), seed
    assert taken > len(SEEDS)
    if name == "strict":
        assert reasons >= {Kept.TINY_PIVOT, Kept.FILL, Kept.GROWTH, Kept.BOUND_ROW, Kept.FAR_FROM_START}
        assert Kept.HIDDEN_GRADIENT in reasons
    if name == "plain":
        assert Kept.TOO_LARGE in reasons


@pytest.mark.parametrize("name", POLICIES)
def test_a_run_begins_with_the_cheapest_pivot_and_gives_the_twins_definitions(bench, name):
    for seed in SEEDS:
        if not (prepared := pair(bench, seed, POLICIES[name])):
            continue
        kernel, _, twin = prepared
        rows, cols, sums, carried = kernel.run()
        assert bool(len(rows)) == bool(twin.prices())
        for position, (k, col) in enumerate(zip(rows.tolist(), cols.tolist(), strict=True)):
            prices, terms = twin.prices(), slice(*sums.indptr[position : position + 2])
            assert (k, col) in prices, seed
            assert position or prices[k, col] == pytest.approx(min(prices.values())), seed
            weights, constant = twin.definition(twin.rows[k], col)
            assert dict(zip(sums.node[terms].tolist(), sums.weight[terms], strict=True)) == pytest.approx(
                weights
            )
            assert sums.constant[position] == pytest.approx(constant)
            assert carried[:, position].tolist() == twin.carried(twin.rows[k], col), seed
            twin.take(k, col)


@pytest.mark.parametrize(
    ("row", "col", "is_taken"),
    [
        ("equality", "a", True),
        ("inequality", "a", False),
        ("cost", "a", False),
        ("equality", "curved", False),
        ("equality", "tiny", False),
        ("equality", "whole", False),
        ("equality", "elsewhere", False),
    ],
)
def test_a_prescribed_pivot_is_taken_only_if_it_is_safe(bench, row, col, is_taken):
    m = Builder()
    a, curved, tiny, elsewhere = (m.var(name) for name in ("a", "curved", "tiny", "elsewhere"))
    m.equal("equality", a + curved + exp(curved) + 1e-7 * tiny + m.var("whole", integer=True), 1)
    m.row("inequality", a + elsewhere, 0, 1)
    m.minimize(a + elsewhere**2, "cost")
    layout = m.write(bench.folder / "model.nl")
    prescribed = np.full(3, -1, np.int32)
    prescribed[layout.rows.get(row, 2)] = layout.cols[col]
    propose = partial(select, policy=Policy(), prescribed=prescribed)
    reduced = bench.reduce_with(m, Method("prescribed", lambda presolver: presolver.apply(propose)))
    assert set(m.variables) - set(reduced.cols) == ({col} if is_taken else set())
