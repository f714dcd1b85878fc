"""Any step may follow any other, and the driver refuses one that breaks the rules."""

import random
import re
import runpy
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import nlpresolve
from nlpresolve._formats.nlmap import read_map
from nlpresolve._insight.explain import explain
from nlpresolve._model import _calculus, _opcodes
from nlpresolve._model.arrays import count_up, where
from nlpresolve._model.tape import Sums
from nlpresolve._reduce import fixing, matching
from nlpresolve._reduce.clean_up import tidy_rows
from nlpresolve._reduce.forcing import forcing_rows
from nlpresolve._reduce.methods import METHODS, Method
from nlpresolve._reduce.policy import CAREFUL, Limits, Policy
from nlpresolve._reduce.proposal import Proposal, substitution
from nlpresolve._reduce.selection import select
from nlpresolve._steps.bounds import SetBounds
from nlpresolve._steps.drop_rows import DropRows
from nlpresolve._steps.kinds import STEP_KINDS
from nlpresolve._steps.move_start import MoveStart
from nlpresolve._steps.rewrite import Rewrite
from nlpresolve._steps.scale import Scale
from tests.reference import Builder, Expr, exp

from .bench import IPOPT, assert_values, run_ipopt
from .generators import tangled_bounds, well_started
from .test_random_models import SEEDS, without_bound_multipliers

ARCHITECTURE = (Path(__file__).parents[2] / "docs" / "architecture.md").read_text(encoding="utf-8")


def ints(*values):
    return np.array(values, np.int32)


def some(rng, mask):
    return where(mask & np.array([rng.random() < 0.6 for _ in mask], dtype=bool))


def scale_some(rng, stage):
    cols = some(rng, ~stage.protected_cols)
    return Proposal((Scale(cols, np.array([rng.choice((0.3, 0.5, 2, 7)) for _ in cols], dtype=float)),))


def nudge_start(rng, stage):
    cols = some(rng, ~np.isnan(stage.problem.x0))
    return Proposal((MoveStart(cols, stage.problem.x0[cols] * (1 + rng.uniform(-0.01, 0.01))),))


def substitute_some(rng, stage):
    """Only a part of the greedy method's pivots, so that later steps have some left."""
    choice = matching.greedy(stage)
    choice[some(rng, choice >= 0)] = -1
    return select(stage, Policy(), choice)


def take_logarithm(stage):
    """Solves the row `growth`,  w * exp(a * e) + rest = b,  for e. That needs nodes that no tape has yet."""
    problem, tape, original = stage.problem, stage.problem.tape, stage.context.original
    if "e" not in original.col_names or original.col_names.index("e") not in stage.stack.origin.cols:
        return Proposal()
    row = stage.stack.origin.rows.tolist().index(original.row_names.index("growth"))
    e = stage.stack.origin.cols.tolist().index(original.col_names.index("e"))
    indptr, node, weight, constant = tape.outputs
    node, weight = node[indptr[row] : indptr[row + 1]], weight[indptr[row] : indptr[row + 1]]
    is_exp = (tape.op[node] == _opcodes.EXP) & [e in below(tape, term) for term in node]
    ((w,), a) = weight[is_exp], stage.stack.units[stage.stack.origin.cols[e]]
    argument, logarithm, n_rest = tape.first_output, tape.first_output + 1, len(node) - 1
    operands = Sums(
        ints(0, n_rest, n_rest + 1),
        ints(*node[~is_exp], argument),
        np.append(-weight[~is_exp] / w, 1.0),
        np.array([(problem.row_lower[row] - constant[row]) / w, 0.0]),
    )
    extended = tape.with_nodes(np.array([_opcodes.SUM, _opcodes.LOG], np.uint8), operands)
    definition = Sums(ints(0, 1), ints(logarithm), np.array([1 / a]), np.zeros(1))
    carried = np.array([[True], [True], [False]])
    return Proposal((substitution(stage, ints(e), ints(row), extended, definition, carried),))


def below(tape, node):
    operands = tape.operand[tape.indptr[node] : tape.indptr[node + 1]].tolist()
    return {node}.union(*(below(tape, operand) for operand in operands))


def model_for(seed):
    """The variable e is linear in no row, and its upper bound often binds. The row `valve` is forcing."""
    model = tangled_bounds(seed) if seed % 2 else well_started(seed, repeats=False)
    e, first = model.var("e", upper=1.2, start=1), Expr("v", next(iter(model.variables)))
    spare = model.var("spare", start=1)
    model.equal("growth", exp(e) - 0.01 * first**2 - spare**2, 1.5)
    shut, tight = model.var("shut", lower=0), model.var("tight", upper=1)
    model.row("valve", 2 * shut - tight, upper=-1)
    ((name, (cost, maximize)),) = model.objectives.items()
    extra = (e - 1 - seed % 3) ** 2 + (spare - 1 - shut) ** 2 + (shut - 1) ** 2 + (tight - seed % 3) ** 2
    model.objectives[name] = model.objectives[name]._replace(expr=cost - extra if maximize else cost + extra)
    return model


def at_random(seed, more=()):
    """A method of a dozen reductions, without the driver's clean-up until the end."""
    rng = random.Random(seed)
    reductions = [
        *(
            partial(reduction, rng)
            for reduction in (scale_some, scale_some, nudge_start, substitute_some, *more)
        ),
        partial(select, policy=Policy(Limits(max_variables=2))),
        partial(select, policy=CAREFUL),
        fixing.by_any_means,
        tidy_rows,
        tidy_rows,
        forcing_rows,
        take_logarithm,
    ]

    def recipe(presolver):
        rng.seed(seed)  # presolve may begin again
        for propose in rng.sample(reductions, len(reductions)) + rng.sample(reductions, 3):
            presolver.apply(propose)
        presolver.clean_up()

    return Method("random", recipe)


def assert_restores(bench, seed, method):
    path = bench.save(model_for(seed), shuffle=seed, inline=True)
    reduced = bench.reduce_with(path, method)
    stored, sol = reduced.path.with_suffix(".nlmap"), run_ipopt(reduced.path, "tol=1e-10")
    solved = bench.judge(path, nlpresolve.postsolve(stored, sol))
    bare = bench.judge(path, nlpresolve.postsolve(reduced.reduction, without_bound_multipliers(sol)))
    assert bare.x == solved.x
    assert "e" not in {name.partition("/")[0] for name in reduced.cols}
    return reduced


@pytest.mark.parametrize("seed", range(6 * len(SEEDS)))
def test_a_random_sequence_of_steps_restores_a_kkt_point_of_the_original(bench, seed):
    reduced = assert_restores(bench, seed, at_random(seed))
    stored, problem = read_map(reduced.path.with_suffix(".nlmap")), reduced.reduction._presolved.problem
    replayed, x = stored.map.replay(), np.nan_to_num(problem.x0, nan=0.5)
    assert_allclose(replayed.constraint_bounds(), problem.constraint_bounds())
    assert_allclose(
        *(_calculus.evaluate(each.tape, x)[each.tape.first_output :] for each in (replayed, problem))
    )
    assert (
        sum(line.startswith("variable ") for line in explain(stored, "*", True)) == stored.map.original.n_vars
    )


def test_those_sequences_have_every_kind_of_step_and_scale_in_the_middle(bench):
    neighbours = Counter()
    for seed in range(20):
        steps = bench.reduce_with(model_for(seed), at_random(seed)).reduction._presolved.map.stack.steps
        neighbours.update(pairwise(step.kind for step in steps))
    assert {first for first, _ in neighbours} == {
        kind for kind, step in STEP_KINDS.items() if not issubclass(step, Rewrite)
    }
    assert all(neighbours["scale", kind] for kind in ("substitute", "move_bounds", "scale", "move_start"))


def test_units_survive_a_later_substitution(bench):
    """auto measures p and q in units, and d2 then defines q."""
    m = Builder()
    p, q, f = m.var("p", 1e5, start=1e6), m.var("q", 1e5, 2e6, start=1e6), m.var("f", 1, 1)
    m.equal("square", q - 1e-6 * p**2, 0)
    m.maximize(1e-6 * f * q)

    def recipe(presolver):
        METHODS["auto"].recipe(presolver)
        assert presolver.stage.stack.units.max() > 1 and presolver.stage.problem.n_vars == 2
        METHODS["d2"].recipe(presolver)

    reduced = bench.reduce_with(m, Method("both", recipe), IPOPT)
    stored = reduced.path.with_suffix(".nlmap")
    solved = bench.judge(bench.save(m), nlpresolve.postsolve(stored, run_ipopt(reduced.path)))
    assert (solved.x["q"], solved.x["p"], solved.z_upper["q"]) == pytest.approx((2e6, 2**0.5 * 1e6, 1e-6))
    assert re.search(r"\(q/8192\) = .*\(p/8192\)", "\n".join(explain(read_map(stored), "q", False)))


def faulty_steps(stage):
    """x = 0, y = 1 and the integer n = 2; the rows are an equality and an inequality."""
    one, nothing = Sums.of_constants(np.ones(1)), np.zeros((3, 1), dtype=bool)

    def fix(col, pivot, sums=one):
        return substitution(stage, ints(col), ints(pivot), stage.problem.tape, sums, nothing)

    return {
        "pivot in an inequality": fix(0, 1),
        "another variable's bounds": fix(0, 3),
        "defined by itself": fix(0, 0, Sums(ints(0, 1), ints(0), np.ones(1), np.zeros(1))),
        "row for a survivor": replace(fix(0, 0), bounded=ints(1), has_lower=nothing[0], has_upper=nothing[0]),
        "integer eliminated": fix(2, 0),
        "integer scaled": Scale(ints(2), np.array([2.0])),
        "integer's bound changed": SetBounds(ints(0), ints(4), np.array([1.0])),
        "scaled twice": Scale(ints(0, 0), np.array([2.0, 2.0])),
        "no such row": DropRows(count_up(3)),
    }


def test_the_driver_refuses_a_step_that_breaks_the_rules(bench, subtests):
    m = Builder()
    x, y, n = m.var("x"), m.var("y"), m.var("n", integer=True)
    m.equal("equality", x + y + n, 1)
    m.row("inequality", x - y, upper=1)

    def recipe(presolver):
        before = presolver.stage
        for name, step in faulty_steps(before).items():
            with subtests.test(name), pytest.raises(ValueError, match=r"does not fit|neither|protected"):
                presolver.apply(lambda _, step=step: Proposal((step,)))
        assert presolver.stage is before

    assert bench.reduce_with(m, Method("faulty", recipe)).cols == ["x", "y", "n"]


def test_the_manuals_new_kind_of_step_works_among_the_others(bench, monkeypatch):
    (code,) = (
        block for block in re.findall(r"```python\n(.*?)```", ARCHITECTURE, re.DOTALL) if "(Step)" in block
    )
    Path("scale_rows.py").write_text(code)
    kind = runpy.run_path("scale_rows.py", run_name="nlpresolve._steps.scale_rows")["ScaleRows"]
    monkeypatch.setitem(STEP_KINDS, kind.kind, kind)

    def scale_rows(rng, stage):
        return Proposal((kind(np.array([rng.choice((0.5, 1, 3)) for _ in stage.problem.row_lower], float)),))

    for seed in range(6):
        assert_restores(bench, seed, at_random(seed, [scale_rows]))


def test_the_manuals_worked_example(bench):
    m = Builder()
    a, b, c, f, u = m.var("a", lower=0), m.var("b", upper=6), m.var("c"), m.var("f"), m.var("u")
    m.equal("feed", f, 2)
    m.equal("split", b - 2 * a, 0)
    m.equal("square", c - a**2, 0)
    m.row("cap", f + u, upper=3)
    m.row("spare", f**2, upper=9)
    m.minimize(c - 5 * b + (u - 2) ** 2)
    reduced = bench.reduce(m, "d2")
    kinds = [step.kind for step in reduced.reduction._presolved.map.stack.steps]
    assert kinds == re.findall(r"^\| \d \| `(\w+)`", ARCHITECTURE, re.MULTILINE)
    assert (reduced.rows, {name: reduced.bounds(name) for name in reduced.cols}) == (
        [],
        {"a": (0, 3), "u": (-np.inf, 1)},
    )
    solved = bench.solve(m, "d2")
    assert_values(solved.x, {"a": 3, "b": 6, "c": 9, "f": 2, "u": 1})
    assert_values(solved.y, {"feed": 2, "split": -3, "square": 1, "cap": -2, "spare": 0})
    assert_values(solved.z_upper, {"a": 0, "b": -2, "u": 0})
