"""A switch keeps its values and derivatives when it is rewritten, and ASL can differentiate it anywhere."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from nlpresolve._formats.nl_write import format_problem, lay_out
from nlpresolve._model.saturation import saturated, with_steep_tanh_saturated
from tests.reference import Builder, asl_available, asl_evaluate, exp, log, tanh

# Each has its limits far to the left and far to the right.
SWITCHES = {
    "tanh": (tanh, lambda t: (-1, 1)),
    "sigmoid": (lambda t: 1 / (1 + exp(t)), lambda t: (1, 0)),
    "logistic": (lambda t: exp(t) / (2 + exp(t)), lambda t: (0, 1)),
    "softplus": (lambda t: log(1 + exp(t)), lambda t: (0, t)),
}


def switch(function, steepness=400, reach=None):
    m = Builder()
    m.row("switch", function(steepness * m.var("x", reach and -reach, reach)), upper=1e9)
    m.minimize(0)
    return m


@pytest.mark.skipif(not asl_available(), reason="needs ASL and a C compiler")
@pytest.mark.parametrize("name", SWITCHES)
def test_asl_gets_the_same_function_without_the_overflow(problem_of, tmp_path, name):
    function, limits = SWITCHES[name]
    original, safe = tmp_path / "model.nl", tmp_path / "safe.nl"
    safe.write_bytes(format_problem(lay_out(saturated(problem_of(switch(function))))))
    for x in (-0.05, -0.002, 0.0, 0.003, 0.04):
        for ours, theirs in zip(*(asl_evaluate(path, [x], [1.0]) for path in (safe, original)), strict=True):
            assert_allclose(ours, theirs, rtol=1e-12, atol=1e-9)
    with pytest.raises(RuntimeError):
        asl_evaluate(original, [10.0], [1.0])
    for x, limit in zip((-10.0, 10.0), limits(4000), strict=True):
        far = asl_evaluate(safe, [x], [1.0])
        assert far.rows[0] == pytest.approx(limit, abs=1e-12) and np.isfinite(far.hessian).all()


@pytest.mark.parametrize(
    ("steepness", "reach", "is_rewritten"),
    [(400, None, True), (1, 1000, True), (400, 0.5, False), (1, None, False)],
)
def test_presolve_rewrites_tanh_only_where_overflow_is_likely(problem_of, steepness, reach, is_rewritten):
    problem = problem_of(switch(tanh, steepness, reach))
    written = with_steep_tanh_saturated(problem)
    assert (written is not problem) == is_rewritten
    assert with_steep_tanh_saturated(written) is written


def test_a_quotient_of_two_different_exponentials_is_no_switch(problem_of):
    problem = problem_of(switch(lambda t: exp(2 * t) / (1 + exp(t))))
    assert saturated(problem) is problem
