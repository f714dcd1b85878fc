"""The oracle is checked against finite differences, the real ASL, IPOPT and answers worked out by hand."""

import gzip
import math
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.reference import (
    Answer,
    Builder,
    asl_available,
    asl_evaluate,
    log,
    op,
    random_expressions,
    random_model,
    read_answer,
    read_model,
    residuals,
    sin,
)

needs_asl = pytest.mark.skipif(not asl_available(), reason="needs ASL and a C compiler")
needs_ipopt = pytest.mark.skipif(not shutil.which("ipopt"), reason="needs IPOPT")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "model.nl"


def differences(function, x, step=1e-6):
    return np.array([(function(x + h) - function(x - h)) / (2 * step) for h in step * np.eye(len(x))]).T


def assert_derivatives_match_differences(model):
    x, weights = model.start, np.linspace(-1, 2, model.n_con)
    close = {"rtol": 1e-5, "atol": 1e-5}
    assert_allclose(model.gradient(x), differences(model.objective, x), **close)
    assert_allclose(model.jacobian(x).toarray(), differences(model.rows, x), **close)
    expected = differences(lambda x: 0.5 * model.gradient(x) + weights @ model.jacobian(x), x)
    assert_allclose(model.hessian(x, weights, 0.5), expected, **close)


@pytest.mark.parametrize("seed", range(25))
def test_derivatives_match_finite_differences(path, seed):
    random_expressions(seed)[0].write(path, shuffle=seed)
    assert_derivatives_match_differences(read_model(path))


def test_rare_operators_have_the_right_derivatives(path):
    m = Builder()
    x, y = m.var("x", start=-1.3), m.var("y", start=0.7)
    rare = [
        op(4, x, y),
        op(6, y, x),
        op(11, x * y, y),
        op(12, x, y * y),
        abs(x * y),
        op(64, -1, -2, 3, 1, 5, x),
    ]
    for k, expr in enumerate([*rare, op(76, y, 1.5), op(77, x), op(78, 2, x), op(79, x * y), op(80, x, y)]):
        m.row(f"row{k}", expr)
    m.write(path)
    assert_derivatives_match_differences(read_model(path))


@needs_asl
@pytest.mark.parametrize("seed", range(25))
def test_definitions_mean_what_asl_computes_for_the_inlined_file(path, seed):
    builder, point = random_expressions(seed, simple=seed % 3 == 0)
    x = builder.write(path, inline=True, binary=(None, "<", ">")[seed % 3]).vector(point)
    inlined, weights = read_model(path), np.linspace(-1, 2, len(builder.rows))
    actual = asl_evaluate(path, x, weights)
    expected = (
        inlined.rows(x),
        inlined.gradient(x),
        inlined.jacobian(x).toarray(),
        inlined.hessian(x, weights),
    )
    for ours, theirs in zip(expected, actual[1:], strict=True):
        assert_allclose(ours, theirs, rtol=1e-9, atol=1e-9)
    shared_x = builder.write(path, shuffle=seed).vector(point)
    assert read_model(path).objective(shared_x) == pytest.approx(actual.objective)


@pytest.mark.parametrize("encoding", ["text", "crlf", "gzip", "<", ">"])
def test_every_segment_survives_every_encoding(path, encoding):
    m = Builder()
    x, n, b = m.var("x", 0, start=2), m.var("n", -3, 3, integer=True), m.var("b", 0, 1, integer=True)
    m.row("range", m.define(x * n + 3 * x) + b, -1, 4, dual=0.5)
    m.equal("call", m.function("steam")(x, "a # b"), 1)
    m.complement("either", n + 1, x)
    m.logical("order", op(22, n, x))
    m.maximize(x + 7)
    m.suffix("priority", {n: 4})
    m.suffix("scaling_factor", {"range": 0.25}, kind="row")
    cols, rows = m.write(path, shuffle=1, binary=encoding if encoding in "<>" else None)
    if encoding == "crlf":
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    if encoding == "gzip":
        path.write_bytes(gzip.compress(path.read_bytes()))

    model = read_model(path)
    assert [name for name in cols if model.integer[cols[name]]] == ["n", "b"]
    assert_allclose(model.rows(model.start)[[rows["range"], rows["call"], rows["either"]]], [6, np.nan, 1])
    assert (model.objective(model.start), model.maximize) == (9, [True])
    assert model.logicals(model.start).tolist() == [1]
    assert model.start_duals[rows["range"]] == 0.5
    assert model.complements == {rows["either"]: cols["x"]}
    assert model.suffixes == {
        ("variable", "priority"): {cols["n"]: 4},
        ("row", "scaling_factor"): {rows["range"]: 0.25},
    }


def test_a_domain_error_counts_only_in_the_taken_branch(path):
    m = Builder()
    x = m.var("x")
    m.row("guarded", op(35, op(29, x, 0), log(x), 2 * x))
    m.row("bare", log(x))
    m.write(path)
    model = read_model(path)
    assert_allclose(model.rows([-1]), [-2, np.nan])
    assert_allclose(model.jacobian([-1]).toarray(), [[2], [np.nan]])
    assert residuals(model, Answer(x=[-1])).primal == math.inf


def test_depth_is_no_obstacle(path):
    m = Builder()
    expr, expected = m.var("x"), 1.0
    for _ in range(10_000):
        expr, expected = sin(expr), math.sin(expected)
    m.minimize(expr)
    m.write(path)
    assert read_model(path).objective([1.0]) == expected


@pytest.mark.parametrize("sense", [1, -1])
def test_residuals_accept_the_answer_and_refuse_errors_of_both_signs(path, sense):
    """The point of a + b = 5 with a >= 4 that is nearest to the origin is (4, 1)."""
    m = Builder()
    a, b = m.var("a", lower=4), m.var("b")
    m.equal("sum", a + b, 5)
    (m.minimize if sense == 1 else m.maximize)(sense * (a**2 + b**2))
    m.write(path)
    model = read_model(path)
    right = Answer(x=np.array([4.0, 1.0]), y=sense * np.array([2.0]), z_lower=sense * np.array([6.0, 0.0]))
    assert residuals(model, right) == (0, 0, 0)
    assert residuals(model, replace(right, z_lower=None)) == (0, 0, 0)
    for error in (0.1, -0.1):
        assert residuals(model, replace(right, x=right.x + np.array([0, error]))).primal > 0.01
        assert residuals(model, replace(right, y=right.y + error)).dual > 0.01
        assert residuals(model, replace(right, y=right.y + error, z_lower=None)).slack > 0.001
        assert residuals(model, replace(right, z_lower=right.z_lower + error)).dual > 0.01
    off_the_bound = Answer(x=[4.5, 0.5], y=[sense], z_lower=[8 * sense, 0])
    assert residuals(model, off_the_bound) == (0, 0, pytest.approx(8 * 0.5 / 20.5))
    wrong_sign = Answer(x=[4, 1], y=[8 * sense], z_lower=[0, -6 * sense])
    assert residuals(model, wrong_sign) == (0, 0, pytest.approx(6 / 17))


@needs_ipopt
@pytest.mark.parametrize("seed", range(10))
def test_ipopt_solves_random_models_to_small_residuals(path, seed):
    random_model(seed).write(path, shuffle=seed, inline=True, binary=(None, "<", ">")[seed % 3])
    subprocess.run(["ipopt", path, "-AMPL"], check=True, capture_output=True, timeout=60)
    answer = read_answer(path.with_suffix(".sol"))
    assert (answer.code, answer.objno, answer.options) == (0, 0, [1, 1, 0])
    assert answer.z_lower is not None
    assert max(residuals(read_model(path), answer)) < 1e-6
