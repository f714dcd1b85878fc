"""On random models, an exact rewrite keeps the optimum, and gives the solver nothing that the model lacks."""

import os

import numpy as np
import pytest

import nlpresolve
from tests.reference import read_model

from .generators import BOX, Random
from .routes import MODEL, by_name, plain_ipopt, through_files

SEEDS = range(4 * int(os.environ.get("NLPRESOLVE_TEST_SEEDS", "10")))
GRID = np.meshgrid(*[np.linspace(-BOX, BOX, 301)] * 2)
CIRCLE = np.exp(1j * np.linspace(0, 2 * np.pi, 2001))


def drawn(seed, is_convex):
    model = Random(seed, is_convex)
    model.builder.write(MODEL)
    return model


def decisions(x):
    return by_name(x)["x"], by_name(x)["y"]


def assert_is_local_optimum(model, x):
    (x, y), ring = decisions(x), 3e-3 * CIRCLE
    assert model.objective(x, y, 1e-6) <= model.objective(x + ring.real, y + ring.imag).min() + 2e-5 < np.inf


@pytest.mark.parametrize("seed", SEEDS)
def test_the_file_of_a_convex_model_has_its_optimum(seed):
    model, (solution, _) = drawn(seed, True), through_files()
    assert solution.status == "solved"
    assert model.objective(*decisions(solution.x), 1e-6) <= model.objective(*GRID).min() + 1e-6
    assert_is_local_optimum(model, solution.x)


@pytest.mark.parametrize("seed", range(3 * len(SEEDS)))
def test_a_kink_on_the_wrong_side_is_never_relaxed(seed):
    """IPOPT would make use of it, and end outside the model or below its objective."""
    model, (solution, answer) = drawn(seed, False), through_files()
    if answer:
        sense = -1 if seed % 2 else 1
        claimed = sense * read_model("small.nl").objective(answer.x)
        assert model.objective(*decisions(solution.x), 1e-5) <= claimed + 1e-5
    if nlpresolve.presolve(MODEL)._presolved.map.is_convex:
        values = model.objective(*GRID)
        for ends, middle in (
            (values[2:] + values[:-2], values[1:-1]),
            (values[2:, 2:] + values[:-2, :-2], values[1:-1, 1:-1]),
        ):
            assert (middle <= ends / 2 + 1e-9).all()


def test_those_models_have_kinks_on_both_sides():
    kinds = []
    for seed in range(30):
        drawn(seed, False)
        presolved = nlpresolve.presolve(MODEL)._presolved
        kinds.append((bool(presolved.map.rewrites), presolved.map.is_convex))
    assert {(False, False), (True, False), (True, True)} <= set(kinds)


# On 288, IPOPT finds a better valley late. On 600, a slack epigraph hides a slope.
@pytest.mark.parametrize("seed", [*SEEDS[::2], 288, 600])
def test_a_solve_ends_at_a_local_optimum_no_worse_than_ipopts(seed):
    model, solution = drawn(seed, False), nlpresolve.solve(MODEL)
    assert solution.status == "solved"
    assert_is_local_optimum(model, solution.x)
    if plain := plain_ipopt(MODEL, "max_iter=300"):
        ours, theirs = (model.objective(*decisions(x), 1e-6) for x in (solution.x, plain.x))
        assert ours <= theirs + 1e-4
