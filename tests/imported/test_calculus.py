"""Values and derivatives through a library are ASL's, and those of the same model in plain algebra."""

import os
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pyomo.contrib
import pytest
from numpy.testing import assert_allclose

import nlpresolve
from nlpresolve._analysis.domains import Lacks, lacking
from nlpresolve._formats.nlmap import read_map
from nlpresolve._imported.binding import Binding
from nlpresolve._model import _calculus
from nlpresolve._model.derivatives import Hessian, Jacobian
from tests.formats.models import defined_by_rows
from tests.reference import AslValues, Builder, asl_evaluate, random_expressions, read_model, total

from .twins import with_calls

SEEDS = range(4 * int(os.environ.get("NLPRESOLVE_TEST_SEEDS", 10)))


@pytest.fixture
def bound():
    """Reads a file, and gives its tape with the libraries."""
    with ExitStack() as stack:
        yield lambda path: stack.enter_context(Binding()).bind_or_warn(nlpresolve.read(path)._problem).tape


def ours(tape, x, weights):
    values, jacobian, hessian = _calculus.evaluate(tape, np.array(x, float)), Jacobian(tape), Hessian(tape)
    first, second = np.zeros((tape.n_outputs, tape.n_vars)), np.zeros((tape.n_vars, tape.n_vars))
    first[jacobian.incidence.row, jacobian.incidence.col] = jacobian.at(values)
    entries = hessian.at(jacobian.partials, np.append(weights, 1.0))
    second[hessian.row, hessian.col] = second[hessian.col, hessian.row] = entries
    return AslValues(values[-1], values[tape.first_output : -1], first[-1], first[:-1], second)


def assert_as_asl(tape, path, x):
    weights = np.linspace(-1, 2, tape.n_outputs - 1)
    found = ours(tape, x, weights)
    for mine, theirs in zip(found, asl_evaluate(path, x, weights), strict=True):
        assert_allclose(mine, theirs, rtol=1e-8, atol=1e-8, equal_nan=False)
    return found


@pytest.mark.parametrize("seed", SEEDS)
def test_random_expressions(bound, seed):
    twin, point = random_expressions(seed, simple=seed % 2 == 0)
    options = {"linear_in_tree": True, "inline": True}
    x = with_calls(twin).write(Path("calls.nl"), **options).vector(point)
    found = assert_as_asl(bound("calls.nl"), "calls.nl", x)
    assert list(twin.write(Path("twin.nl"), **options).vector(point)) == list(x)
    model = read_model("twin.nl")
    assert_allclose(found.hessian, model.hessian(x, np.linspace(-1, 2, model.n_con)), rtol=1e-8, atol=1e-8)


@pytest.mark.parametrize("seed", SEEDS)
def test_asl_reads_a_reduced_model_as_we_do(bound, seed):
    """Seeds 0, 6 and 26 fail unless a V with a call in it mentions another V."""
    twin, point = defined_by_rows(seed)
    full = with_calls(twin).write(Path("calls.nl")).vector(point)
    nlpresolve.write(nlpresolve.presolve("calls.nl", ("max", "lm")[seed % 4 // 2]), "small.nl")
    map_, order = read_map("small.nlmap")
    full = np.concatenate([full, *(step.x0 for step in map_.rewrites)])
    x = np.append((full / map_.stack.units)[map_.stack.origin.cols], 0.0)[order.cols]
    assert_as_asl(bound("small.nl"), "small.nl", x)


def test_a_call_is_laid_out_as_in_asl(bound, saved):
    m = Builder()
    x, y, layout = m.var("x"), m.var("y"), m.function("layout")
    forms = [(x,), (x, y, x), (2, x), ("s", x, "a b\nc", 4, y * x, "z"), (), (1, "one", 2)]
    for k, arguments in enumerate(forms):
        m.row(f"r{k}", layout(*arguments) + x, upper=0)
    m.minimize(m.function("stored")() * x * y)
    path = saved(m)
    assert assert_as_asl(bound(path), path, [2.0, 3.0]).objective == 42


def test_hundreds_of_arguments(bound, saved):
    m = Builder()
    m.minimize(m.function("product")(*(m.var(f"x{k}") if k % 3 else 1.01 for k in range(300))))
    path = saved(m)
    assert_as_asl(bound(path), path, np.linspace(0.9, 1.1, 200))


def test_the_services(bound, saved, monkeypatch, capfd):
    monkeypatch.setenv("GREETING", "hello")
    m = Builder()
    m.minimize(m.function("services")(m.var("x")))
    path = saved(m)
    assert assert_as_asl(bound(path), path, [1.0]).objective == 0
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("base", "exponent", "lacks"),
    [(-1, 3, Lacks.VALUE), (0, 0.5, Lacks.SLOPE), (0, 1.5, Lacks.CURVATURE), (1, 1.5, Lacks.NOTHING)],
)
def test_a_complaint_says_which_order_is_missing(bound, saved, base, exponent, lacks):
    m = Builder()
    m.minimize(m.function("apply")("power", m.var("x"), exponent))
    tape = bound(saved(m))
    assert lacking(tape, _calculus.evaluate(tape, np.array([float(base)]))).max() == lacks


@pytest.mark.parametrize("depth", [1, 30])
def test_one_call_for_each_point(bound, saved, logged, depth):
    """Enough calls that older replies are forgotten. Each stands in two rows."""
    m, count = Builder(), 12_000 // depth
    apply, tops = m.function("apply"), []
    for k in range(count):
        tops.append(m.var(f"x{k}"))
        for _ in range(depth):
            tops[-1] = m.define(apply("sin", tops[-1]))
    m.row("again", total(tops), upper=0)
    m.minimize(total(tops))
    tape = bound(saved(m))
    jacobian, hessian = Jacobian(tape), Hessian(tape)
    for shift in (0.0, 0.01, 0.02):
        expected = x = np.linspace(0.1, 1, count) * np.sqrt(1 + shift) + shift
        for _ in range(depth):
            expected = np.sin(expected)
        for _ in range(2):
            values = _calculus.evaluate(tape, x)
            jacobian.at(values)
            assert np.isfinite(hessian.at(jacobian.partials, np.ones(2))).all()
            assert values[-1] == pytest.approx(expected.sum())
    assert len(logged()) == len(set(logged())) == 3 * count * depth


SPLINE = "2\n0 1 2\n0 -1\n1 4\n0 -3\n1 2"
PYOMOS = {
    "ampl_function_demo/src/functions.c": lambda f, x, y: (
        f("safe_cbrt")(x * y) * f("demo_function")("inv", x, 2, y)
    ),
    "aslfunctions/src/functions.cpp": lambda f, x, y: (
        f("sinc")(x * y) * f("sgnsqr")(x - y) + f("sgnsqr_c4")(x / 20) * f("sgnsqrt_c4")(y)
    ),
    "cspline_external/src/functions.cpp": lambda f, x, y: f("cspline")(x * y, SPLINE) * y,
}


@pytest.mark.parametrize("source", PYOMOS, ids=lambda source: source.partition("/")[0])
def test_the_libraries_that_ship_with_pyomo(bound, build, saved, monkeypatch, source):
    monkeypatch.setenv("AMPLFUNC", str(build(Path(pyomo.contrib.__path__[0], source))))
    m = Builder()
    m.minimize(PYOMOS[source](m.function, m.var("x"), m.var("y")))
    path = saved(m)
    for point in ([0.4, 1.3], [1.1, 1.6]):
        assert assert_as_asl(bound(path), path, point).hessian.all()
