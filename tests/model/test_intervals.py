"""A range contains every value that its node can take."""

import numpy as np
import pytest

from nlpresolve._model import _calculus, _intervals
from tests.reference import Builder, exp, log, op, random_expressions, sin, sqrt

from .test_calculus import SMOOTH, STEPWISE, of_two

POWERS = {f"power {p}": lambda a, b, p=p: b * a**p for p in (-3, -2, -1, -0.5, 0.5, 3, 4)}
FUNCTIONS = SMOOTH | STEPWISE | POWERS | {"negative base": lambda a, b: (-2) ** op(13, a) + b}
ENDS = [-np.inf, -7, -2, -1, -0.5, 0, 0.5, 1, 2, 7, np.inf]


def ranges_from(tape, lower, upper):
    low, high = np.full(tape.size, -np.inf), np.full(tape.size, np.inf)
    low[: tape.n_vars], high[: tape.n_vars] = lower, upper
    return low, high, _intervals.propagate_up(tape, low, high)


def samples(tape, lower, upper, rng):
    """The values of all nodes, at points inside the box and on its faces, with some whole numbers."""
    points = rng.uniform(np.maximum(lower, -9) - 0.3, np.minimum(upper, 9) + 0.3, (24, tape.n_vars))
    points[::3] = points[::3].round()
    return np.array([_calculus.evaluate(tape, x) for x in np.clip(points, lower, upper)])


def assert_contain(low, high, values):
    slack = 1e-9 * np.maximum(1, np.abs(values))
    assert not ((values < low - slack) | (values > high + slack)).any()


def assert_sound(tape, lower, upper, rng):
    low, high, _ = ranges_from(tape, lower, upper)
    values = samples(tape, lower, upper, rng)
    assert_contain(low, high, values)

    outputs = slice(tape.first_output, None)
    values = values[np.isfinite(values[:, outputs]).all(axis=1)][:2]
    if len(values):  # the outputs are now held near those of two points, which must survive
        low[outputs], high[outputs] = (
            values[:, outputs].min(axis=0) - 1e-9,
            values[:, outputs].max(axis=0) + 1e-9,
        )
        for _ in range(2):
            _intervals.propagate_down(tape, low, high)
            _intervals.propagate_up(tape, low, high)
        assert_contain(low, high, values)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_operator(load, name):
    tape, rng = load(of_two(FUNCTIONS[name])).tape, np.random.default_rng(0)
    for _ in range(60):
        lower, upper = np.array([np.sort(rng.choice(ENDS, 2, replace=False)) for _ in range(2)]).T
        assert_sound(tape, lower, upper, rng)


@pytest.mark.parametrize("seed", range(60))
def test_random_dags(load, seed):
    model, point = random_expressions(seed)
    (tape, _, layout), rng = load(model), np.random.default_rng(seed)
    for width in (0.01, 0.5, 3, np.inf):
        x = layout.vector(point)
        assert_sound(tape, x - width * rng.random(len(x)), x + width * rng.random(len(x)), rng)


@pytest.mark.parametrize(
    ("function", "expected", "risky"),
    [
        (lambda a, b: a * b, (-2, 4), False),
        (lambda a, b: a**2 - b, (-2, 3), False),
        (lambda a, b: sin(b), (np.sin(1), 1), False),
        (lambda a, b: exp(a) / b, (np.exp(-1) / 2, np.exp(2)), False),
        (lambda a, b: log(b), (0, np.log(2)), False),
        (lambda a, b: sqrt(a), (0, np.sqrt(2)), True),
    ],
)
def test_simple_ranges_are_tight_and_a_domain_at_risk_is_flagged(load, function, expected, risky):
    tape, _, layout = load(of_two(function))
    low, high, flags = ranges_from(tape, layout.vector({"a": -1, "b": 1}), layout.vector({"a": 2, "b": 2}))
    assert (low[tape.first_output], high[tape.first_output]) == pytest.approx(expected)
    assert flags.any() == risky


def test_a_disc_bounds_its_variables(load):
    m = Builder()
    m.row("disc", m.var("p") ** 2 + m.var("q") ** 2, upper=25)
    tape = load(m).tape
    low, high, _ = ranges_from(tape, -np.inf, np.inf)
    high[-1] = 25
    _intervals.propagate_down(tape, low, high)
    assert [*low[:2], *high[:2]] == pytest.approx([-5, -5, 5, 5])
