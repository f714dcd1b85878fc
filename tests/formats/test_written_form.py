"""The real ASL computes the right values and derivatives from what we write."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import nlpresolve
from nlpresolve._formats.nlmap import read_map
from tests.reference import (
    Builder,
    asl_available,
    asl_evaluate,
    cos,
    exp,
    log,
    op,
    random_expressions,
    random_model,
    read_model,
    sin,
)

from .meaning import assert_header_is_true, rewrite
from .models import defined_by_rows

pytestmark = pytest.mark.skipif(not asl_available(), reason="needs ASL and a C compiler")
METHODS = ["none", "d2", "lm", "max"]


def assert_asl_agrees(path, x):
    model = read_model(path)
    assert_header_is_true(model)
    weights = np.linspace(-1, 2, model.n_con)
    expected = (
        model.objective(x),
        model.rows(x),
        model.gradient(x),
        model.jacobian(x).toarray(),
        model.hessian(x, weights),
    )
    for theirs, ours in zip(asl_evaluate(path, x, weights), expected, strict=True):
        assert_allclose(theirs, ours, rtol=1e-8, atol=1e-8, equal_nan=False)
    return model


def assert_random_model_is_written_right(source, target, seed, method, inline):
    if seed % 5 == 0:
        builder = random_model(seed)
        point = builder.feasible_point
    elif method == "none":
        builder, point = random_expressions(seed, simple=seed % 2 == 0)
    else:
        builder, point = defined_by_rows(seed)
    full = builder.write(source, shuffle=seed, linear_in_tree=seed % 3 == 0).vector(point)
    rewrite(source, target, method, inline=inline)
    map_, order = read_map(target.with_suffix(".nlmap"))
    full = np.concatenate([full, *(step.x0 for step in map_.rewrites)])
    kept = (full / map_.stack.units)[map_.stack.origin.cols]
    x = np.append(kept, 0.0)[order.cols]
    written = assert_asl_agrees(target, x)
    assert not (inline and written.defined)
    restored = map_.stack.undo_primal(kept)
    if map_.rewrites:  # whose variables are not at this point's values
        return
    assert written.objective(x) == pytest.approx(read_model(source).objective(restored), rel=1e-8, abs=1e-8)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(40))
def test_random_models(source, target, seed, method):
    assert_random_model_is_written_right(source, target, seed, method, inline=seed % 4 == 3)


@pytest.mark.parametrize(("seed", "method"), [(560, "max"), (865, "lm"), (1205, "max"), (2760, "lm")])
def test_models_with_more_linear_arguments_than_asl_has_room_for(source, target, seed, method):
    assert_random_model_is_written_right(source, target, seed, method, inline=False)


@pytest.mark.parametrize("point", [(0.0, 0.0), (-1.5, -0.5)])
def test_split_sums_are_right_at_zero_and_below(source, target, point):
    m = Builder()
    x, y = m.var("x"), m.var("y")
    m.minimize(sum(sin(x + k * y) * cos(k * x - y) for k in range(2, 12)))
    m.write(source)
    rewrite(source, target, "none")
    assert "o2\no44\nn0\nv1\n" in target.read_text()
    assert_asl_agrees(target, np.array(point))


def big(x):
    """Large enough to be shared rather than repeated."""
    return sin(cos(x) * exp(x) + x * x * x)


FAULTS = {
    "plain term before a V": lambda d, x, y: (exp(x) + (a := d(big(x))), a * y),
    "sum as a term": lambda d, x, y: ((a := d(big(x) - y)) * a, a),
    "nested sums": lambda d, x, y: ((a := d(big(x))) * y, d(a - x) - a),
    "sum of a V": lambda d, x, y: ((b := d(x + (a := d(big(y))))) * a * b, b),
    "alias": lambda d, x, y: (sin(a := d(y)), d(a + x**2)),
    "later operand of a list": lambda d, x, y: (exp(op(12, x, y, x * y)) * x, op(11, y * y, x**3) * y),
    "piecewise": lambda d, x, y: (
        op(64, -1, -1, 0.5, 1, 2, x - y) * x,
        op(64, -1, -1, 0.5, 1, 2, x + 3 * y) + x,
    ),
    "lone V": lambda d, x, y: (a := d(big(x * y)), a),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_shapes_that_asl_gets_wrong(source, target, fault):
    m = Builder()
    row, goal = FAULTS[fault](m.define, m.var("x"), m.var("y"))
    m.row("row", row, upper=5)
    m.minimize(goal)
    m.write(source, linear_in_tree=True)
    written = assert_asl_agrees(rewrite(source, target), [0.3, 0.7])
    assert all(body.tree[0].kind != "v" for body in (*written.row_bodies, *written.objective_bodies))


def nested(x, depth):
    for _ in range(depth):
        x = sin(x)
    return x


GUARDED = {
    "shared": lambda x: big(log(x)) * big(log(x)) + big(log(x)),
    "long": lambda x: (lambda a: a * sin(a))(exp(-sum(log(x + k / 1000) ** 2 for k in range(600)))),
    "deep": lambda x: nested(log(x), 1000),
    "piecewise": lambda x: op(64, 1, 0, 2, log(x)),
}


@pytest.mark.parametrize("shape", GUARDED)
def test_what_only_an_untaken_branch_needs_is_no_defined_variable(source, target, shape):
    m = Builder()
    x = m.var("x")
    m.minimize(op(35, op(29, x, 0), GUARDED[shape](x), x * x))
    m.write(source)
    definitions = read_model(rewrite(source, target)).defined.values()
    assert all(body.tree[0].data == 35 for body in definitions)
    assert asl_evaluate(target, [-2], []).objective == 4


def doubling(links):
    m = Builder()
    x = link = m.var("x")
    for _ in range(links):
        link = m.define(sin(link) * cos(link))
    return m, x, link


@pytest.mark.parametrize("guarded", [False, True])
def test_a_doubling_chain_stays_small_and_inline_refuses_it(source, target, guarded):
    m, x, end = doubling(80)
    m.minimize(op(35, op(29, x, 0), end, x) if guarded else end)
    m.write(source)
    with pytest.raises(nlpresolve.InputError, match=r"with --inline .* nodes .* leave it out"):
        rewrite(source, target, inline=True)
    assert not target.exists()
    assert_asl_agrees(rewrite(source, target), [0.4])
    assert target.stat().st_size < 200_000


def test_a_deep_tree_is_cut_into_pieces_and_inline_refuses_it(source, target):
    m = Builder()
    m.minimize(sin(m.var("x")))
    m.write(source)
    source.write_bytes(source.read_bytes().replace(b"o41\n", b"o41\n" * 200_000))
    with pytest.raises(nlpresolve.InputError, match=r"with --inline .* levels deep"):
        rewrite(source, target, inline=True)
    assert asl_evaluate(rewrite(source, target), [1], []).objective == pytest.approx(0.003873, rel=1e-3)
