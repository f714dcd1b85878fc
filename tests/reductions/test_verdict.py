"""`solve` and `postsolve` give one verdict, on min (x - 1)^2 + y^2 with y = x, whose optimum is x = 0.5."""

import shutil

import pytest

import nlpresolve
from tests.reference import Builder


@pytest.fixture
def verdicts(bench):
    """The solutions that the two commands make of a solver's answer in which every variable is x."""
    m = Builder()
    first, second = m.var("x"), m.var("y")
    m.equal("copy", second, first)
    m.minimize((first - 1) ** 2 + second**2)

    def give(method, x, code=0, apart=0.0, **options):
        reduced = bench.reduce(m, method)
        n_vars, n_rows = reduced.model.n_var, reduced.model.n_con
        sol = bench.write_answer([x, x + apart][:n_vars], [2 * x] * n_rows, code, n_rows)
        solver = bench.folder / "canned-ipopt"
        solver.write_text(f'#!/bin/sh\n{shutil.which("cp")} {sol.name} "${{1%.nl}}.sol"\n')
        solver.chmod(0o755)
        restored = nlpresolve.postsolve(reduced.path.with_suffix(".nlmap"), sol, **options)
        return bench.attempt(m, method, solver), restored

    return give


@pytest.mark.parametrize(
    ("method", "x", "code", "apart", "expected"),
    [
        ("d2", 0.5, 0, 0, 0),
        ("d2", 0.501, 0, 0, 0),  # refined
        ("none", 0.501, 1, 0, 100),  # an "acceptable" exit is held to the same
        ("d2", 0.501, 400, 0, 400),
        ("d2", float("nan"), 0, 0, 520),
        ("none", 0.501, 0, 0, 100),
        ("none", 0.5, 0, 0.1, 520),  # but this one is far from feasible
    ],
)
def test_both_commands_give_the_same_code_and_message(verdicts, method, x, code, apart, expected):
    solved, restored = verdicts(method, x, code, apart)
    assert (solved.code, restored.code) == (expected, expected)
    assert solved.message.startswith(restored.message)
    assert (solved.message != restored.message) == (expected >= 200)  # a failed solve adds its diagnosis
    assert ("fails the check" in solved.message) == (expected in (100, 520))


@pytest.mark.parametrize(("tolerance", "expected"), [(1e-4, 100), (1e-2, 0)])
def test_with_method_none_a_tolerance_that_the_user_names_is_held_to(verdicts, tolerance, expected):
    assert verdicts("none", 0.501, tolerance=tolerance)[1].code == expected


def test_an_inaccuracy_that_only_the_original_shows_is_refined_away(bench):
    """The reduced model has x <= 1, which the answer misses by 5e-5. In y's units that is 4e-3."""
    m = Builder()
    x, y = m.var("x"), m.var("y", upper=0)
    m.equal("steep", y, 80 * x - 80)
    m.minimize((y - 2) ** 2)
    reduced = bench.reduce(m, "gr")
    assert reduced.cols == ["x"]
    solution = nlpresolve.postsolve(reduced.reduction, bench.write_answer([1 + 5e-5], n_rows=0))
    assert (solution.code, sorted(solution.x)) == (0, pytest.approx([0, 1], abs=1e-6))
