"""Seeded properties of the verdict, judged by the reference evaluator and by SciPy's SLSQP."""

import os

import numpy as np
import pytest
from scipy.optimize import minimize

import nlpresolve

from .generators import around_an_optimum, awkward, bumpy
from .units import InUnits

pytestmark = pytest.mark.usefixtures("ipopt")
SEEDS = range(5 * int(os.environ.get("NLPRESOLVE_TEST_SEEDS", "10")))
NEARBY = 0.05  # in natural units


def test_in_any_units_a_success_is_the_optimum(tmp_path):
    """Nearly all must be solved too, or refusing everything would do."""
    n_solved = 0
    for seed in SEEDS:
        best = around_an_optimum(m := InUnits(seed, 9), seed)
        solution, found = m.solve(tmp_path / "m.nl")
        n_solved += solution.status == "solved"
        assert solution.status != "solved" or found == pytest.approx(best, abs=1e-4), seed
    assert n_solved >= 0.95 * len(SEEDS)


def gain_nearby(m, found):
    def of(expr):
        return lambda x: m.at(expr, dict(zip(found, x, strict=True)))

    rows = [
        {
            "type": "eq" if lower == upper else "ineq",
            "fun": lambda x, expr=expr, upper=upper: upper - of(expr)(x),
        }
        for expr, lower, upper in m.rows
    ]
    x, objective, gain = np.array([*found.values()]), of(m.objective), 0.0
    box = np.clip([x - NEARBY, x + NEARBY], *np.transpose([m.bounds[name] for name in found]))
    for start in np.random.default_rng(0).uniform(*box, (3, len(x))):
        end = minimize(
            objective, start, bounds=box.T, constraints=rows, method="SLSQP", options={"ftol": 1e-12}
        )
        misses = [abs(row["fun"](end.x)) if row["type"] == "eq" else -row["fun"](end.x) for row in rows]
        if max(misses, default=0) < 1e-8:
            gain = max(gain, objective(x) - end.fun)
    return gain


@pytest.mark.parametrize("spread", [0, 6])
def test_no_feasible_point_near_a_solution_is_better(tmp_path, spread):
    n_mended = 0
    for seed in SEEDS:
        bumpy(m := InUnits(seed, spread), seed)
        solution, found = m.solve(tmp_path / "m.nl")
        assert solution.status == "solved" and gain_nearby(m, found) < 1e-4, seed
        n_mended += solution.report["attempts"][0]["status"] == "doubtful"
    assert n_mended >= 0.1 * len(SEEDS)


def test_nor_near_one_that_a_retry_has_found(tmp_path):
    n_rescued = 0
    for seed in SEEDS:
        awkward(m := InUnits(), seed)
        solution, found = m.solve(tmp_path / "m.nl")
        assert solution.status != "solved" or gain_nearby(m, found) < 1e-4, seed
        n_rescued += solution.status == "solved" and solution.report["attempts"][0]["status"] == "failed"
    assert n_rescued >= 0.8 * len(SEEDS)


@pytest.mark.parametrize("seed", SEEDS[:20])
@pytest.mark.parametrize("miss", [0, 1e-2])
def test_the_check_does_not_depend_on_units(tmp_path, seed, miss):
    """One answer, right or with every variable moved, is written in natural units and in random ones."""
    around_an_optimum(natural := InUnits(), seed)
    solution, values = natural.solve(tmp_path / "natural.nl")
    around_an_optimum(other := InUnits(seed, 9), seed)
    other.builder.write(tmp_path / "other.nl")
    checks = []
    for m, name in ((natural, "natural"), (other, "other")):
        x = [(value + miss) / m.units[col] for col, value in values.items()]
        rows = (tmp_path / f"{name}.row").read_text().split()[:-1]
        y = [
            dual * m.row_units[row] / m.objective_unit for row, dual in zip(rows, solution.duals, strict=True)
        ]
        lines = "answer\n\nOptions", 3, 1, 1, 0, len(y), len(y), len(x), len(x), *y, *x, "objno 0 0\n"
        (tmp_path / "a.sol").write_text("\n".join(map(str, lines)))
        checks.append(nlpresolve.check(tmp_path / f"{name}.nl", tmp_path / "a.sol"))
    assert [check.passed for check in checks] == [not miss] * 2
    first, second = ((check.primal, check.dual, check.slack) for check in checks)
    assert second == pytest.approx(first, rel=1e-3, abs=1e-9)
