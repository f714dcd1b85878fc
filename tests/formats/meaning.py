"""Judges a written .nl file with the reference reader alone."""

import zlib
from collections import Counter

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import nlpresolve
from nlpresolve._formats.nlmap import read_map
from tests.reference import read_model
from tests.reference.evaluate import Node


def rewrite(source, target, method="none", **options):
    nlpresolve.write(nlpresolve.presolve(source, method), target, **options)
    return target


def assert_round_trip(source, target, like=None, **options):
    """Writes `source` unreduced, and compares the result with it, or with the clean file `like`."""
    rewrite(source, target, **options)
    old, new = read_model(like or source), read_model(target)
    order = read_map(target.with_suffix(".nlmap")).order
    assert_header_is_true(new)
    if old.n_var:
        _assert_same_data(old, new, order.cols, order.rows)
        _assert_same_functions(old, new, order.cols, order.rows)
    return new


def _with_infinities(lower, upper):
    return np.array([np.where(lower <= -1e19, -np.inf, lower), np.where(upper >= 1e19, np.inf, upper)])


def _assert_same_data(old, new, cols, rows):
    assert (sorted(cols), sorted(rows)) == (list(range(old.n_var)), list(range(old.n_con)))
    assert_array_equal([new.lower, new.upper], _with_infinities(old.lower, old.upper)[:, cols])
    for field in ("integer", "start", "has_start"):
        assert_array_equal(getattr(new, field), getattr(old, field)[cols], err_msg=field)
    assert_array_equal(new.start_duals, old.start_duals[rows])
    assert new.maximize == old.maximize or not (old.n_obj or old.n_con)
    assert new.functions == old.functions
    assert {rows[row]: cols[col] for row, col in new.complements.items()} == old.complements
    original = {"variable": dict(enumerate(cols)), "row": dict(enumerate(rows))}
    assert {
        (kind, name): {original.get(kind, {}).get(k, k): value for k, value in entries.items()}
        for (kind, name), entries in new.suffixes.items()
    } == {key: entries for key, entries in old.suffixes.items() if entries}


def _bodies(model):
    return [*model.row_bodies, *model.logical_bodies, *model.objective_bodies]


def _make_computable(model):
    """A string becomes a number, and an imported function a sum of its own number and its arguments."""

    def stand_in(node):
        if node.kind == "h":
            return [Node("n", zlib.crc32(node.data.encode("latin-1")) / 2**32)]
        if node.kind == "f":
            return [Node("o", 54, node.n_operands + 1), Node("n", node.data + 0.5)]
        return [node]

    if model.functions:
        for body in (*_bodies(model), *model.defined.values()):
            body.tree = [new for node in body.tree for new in stand_in(node)]


def _assert_same_functions(old, new, cols, rows):
    _make_computable(old)
    _make_computable(new)
    random = np.random.default_rng(0)
    bounds = _with_infinities(old.row_lower, old.row_upper)[:, rows]
    paired = list(new.complements)  # their partners' bounds count, which Pyomo's flags can contradict
    bounds[:, paired] = new.row_lower[paired], new.row_upper[paired]
    for spread in (1.0, 3.0) if old.n_var < 200 else (1.0,):
        x = np.clip(old.start + spread * random.uniform(-0.5, 1, old.n_var), old.lower, old.upper)
        x[old.integer] = np.round(x[old.integer])
        before, after = old.rows(x)[rows], new.rows(x[cols])
        known = np.isfinite(before)
        assert_allclose(np.where(known, after, before)[paired], before[paired], rtol=1e-8, atol=1e-9)
        for side, new_bound in enumerate((new.row_lower, new.row_upper)):
            assert_array_equal(np.isfinite(new_bound), np.isfinite(bounds[side]))
            held = known & np.isfinite(new_bound)
            error = (after[held] - new_bound[held]) - (before[held] - bounds[side, held])
            assert (abs(error) <= 1e-8 * (1 + abs(before[held]) + abs(new_bound[held]))).all()
        values = [old.objective(x, k) for k in range(old.n_obj)] + list(old.logicals(x))
        written = [new.objective(x[cols], k) for k in range(old.n_obj)] + list(new.logicals(x[cols]))
        assert_allclose(np.where(np.isfinite(values), written, values), values, rtol=1e-8, atol=1e-9)


def assert_header_is_true(model):
    """What solvers take on trust: the counts, the blocks, and sorted, complete J and G segments."""
    _, (nonlinear_rows, nonlinear_objectives, *kinds), _, blocks, _, _, entries, _, defined = model.header
    reach = {}

    def variables(body):
        used = {node.data for node in body.tree if node.kind == "v"}
        return set().union(*(reach[col] if col >= model.n_var else {col} for col in used))

    assert list(model.defined) == list(range(model.n_var, model.n_var + defined[0]))
    for index, body in model.defined.items():
        assert not body.linear
        assert len(body.tree) > 1
        reach[index] = variables(body)
    for bodies, nonlinear, end, count in (
        (model.row_bodies, nonlinear_rows, blocks[0], entries[0]),
        (model.objective_bodies, nonlinear_objectives, blocks[1], entries[1]),
    ):
        assert sum(len(body.linear) for body in bodies) == count
        for k, body in enumerate(bodies):
            listed, in_tree = [col for col, _ in body.linear], variables(body)
            assert listed == sorted({*listed, *in_tree})
            assert not in_tree or (k < nonlinear and max(in_tree) < end)
    assert all(max(variables(body), default=-1) < blocks[0] for body in model.logical_bodies)
    paired = Counter(row < nonlinear_rows for row in model.complements)
    assert kinds[:2] == [paired[False], paired[True]]
