"""Hessians whose long sums are taken as matrices, and steps that are kept as runs."""

import numpy as np
import pytest

from nlpresolve._model import blocks
from nlpresolve._model.derivatives import Hessian
from tests.reference import Builder, exp, log, op, tanh, total

from .test_calculus import assert_agrees

WIDTH = 60


def dot(rng, terms, share=1.0):
    return total(float(rng.normal()) / 8 * term for term in terms if rng.random() < share)


def regression(m, xs, rng):
    m.minimize(total(log(1 + exp(dot(rng, xs))) for _ in range(90)))


def with_gaps_and_sparse_terms(m, xs, rng):
    m.row("sparse", xs[0] * xs[7] + exp(xs[3]), upper=0)
    m.minimize(total(dot(rng, xs, 0.7) ** 2 for _ in range(200)) + xs[0] * xs[7])


def rows_with_their_own_weights(m, xs, rng):
    for k in range(90):
        m.row(f"neuron{k}", tanh(dot(rng, xs)), upper=1)
    m.minimize(xs[0] ** 2)


def layers(m, xs, rng):
    for width in (50, 20):
        xs = [m.define(tanh(dot(rng, xs))) for _ in range(width)]
    m.minimize(total(x**2 for x in xs))


def softmax(m, xs, rng):
    m.minimize(total(log(total(exp(dot(rng, xs)) for _ in range(3))) for _ in range(40)))


def sums_times_variables(m, xs, rng):
    m.minimize(total(xs[k % WIDTH] * exp(dot(rng, xs)) for k in range(90)))


def sums_of_curved_terms(m, xs, rng):
    m.minimize(total(dot(rng, [x * xs[k - 1] for k, x in enumerate(xs)]) ** 2 for _ in range(90)))


def two_blocks(m, xs, rng):
    m.minimize(total(exp(dot(rng, half)) for half in (xs[::2], xs[1::2]) for _ in range(150)))


def branches_that_are_not_taken(m, xs, rng):
    sums = [m.define(dot(rng, xs)) for _ in range(90)]
    m.minimize(total(op(35, op(29, z, 0), log(z), z**2) for z in sums))


def branches_with_sums_that_have_no_value(m, xs, rng):
    roots = [m.define(x**0.5) for x in xs]
    idle = total(dot(rng, roots) ** 2 for _ in range(30))
    m.minimize(op(35, op(29, xs[0], 99), idle, 0) + total(dot(rng, xs) ** 2 for _ in range(90)))


def loaded_with_point(load, build):
    m, rng = Builder(), np.random.default_rng(0)
    build(m, [m.var(f"x{k}") for k in range(WIDTH)], rng)
    return load(m), {f"x{k}": value for k, value in enumerate(rng.normal(size=WIDTH))}


@pytest.mark.parametrize(
    "build",
    [
        *(regression, with_gaps_and_sparse_terms, rows_with_their_own_weights, layers, softmax),
        *(sums_times_variables, sums_of_curved_terms, two_blocks),
        *(branches_that_are_not_taken, branches_with_sums_that_have_no_value),
    ],
)
def test_blocks_give_the_hessian_in_far_fewer_steps(load, monkeypatch, build):
    loaded, point = loaded_with_point(load, build)
    assert_agrees(loaded, point)
    steps = Hessian(loaded.tape).steps.size
    monkeypatch.setattr(blocks, "long_sums", lambda tape: np.zeros(tape.size, dtype=bool))
    assert steps < 0.5 * Hessian(loaded.tape).steps.size


def test_a_full_quadratic_form(load):
    def build(m, xs, rng):
        m.row("products", total(float(rng.normal()) * x * y for x in xs for y in xs), upper=0)
        m.minimize(total(x * dot(rng, xs) for x in xs))

    assert_agrees(*loaded_with_point(load, build))
