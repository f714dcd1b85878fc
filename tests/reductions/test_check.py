"""The check passes a right answer, and names the figure by which a wrong one fails."""

from math import inf, nan

import pytest

import nlpresolve
from tests.reference import Builder, log, op

from .bench import run_ipopt


def failures(bench, model, *values, **z):
    check = nlpresolve.check(bench.save(model), bench.write_answer(*values, **z))
    failed = {name for name in ("primal", "dual", "slack") if (getattr(check, name) or 0) > 1e-4}
    assert check.passed == (not failed)
    return failed


def parabola(sense=1, target=3):
    """x^2 lies in [1, 4] and x in [0.5, 9]."""
    m = Builder()
    x = m.var("x", 0.5, 9)
    m.row("ring", x**2, 1, 4)
    (m.minimize if sense > 0 else m.maximize)(sense * (x - target) ** 2)
    return m


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize(
    ("x", "y", "z", "expected"),
    [
        (2, -0.5, {"zL": 0}, set()),
        (2, -0.5, {}, set()),
        (2, -0.6, {"zL": 0}, {"dual"}),
        (2, -0.4, {"zL": 0}, {"dual"}),
        (2, 0.5, {"zL": 0}, {"dual", "slack"}),
        (1, -2, {"zL": 0}, {"slack"}),  # stationary, but at the bound that the sign does not point at
        (2, 0, {"zU": -2}, {"slack"}),
        (2, 0, {"zL": -2}, {"slack"}),
        (2, 0, {}, {"slack"}),
        (3, 0, {"zL": 0}, {"primal"}),
    ],
)
def test_figures(bench, sense, x, y, z, expected):
    z = {side: [sense * value] for side, value in z.items()}
    assert failures(bench, parabola(sense), [x], [sense * y], **z) == expected


@pytest.mark.parametrize(
    ("x", "expected"), [(1.5, set()), (0.99, {"primal"}), (2.01, {"primal"}), (-1.5, {"primal"})]
)
def test_without_duals_the_primal_alone_counts(bench, x, expected):
    assert failures(bench, parabola(), [x]) == expected


@pytest.mark.parametrize("bad", [nan, inf, -inf])
def test_values_that_are_not_finite_fail(bench, bad):
    assert "primal" in failures(bench, parabola(), [bad], [-0.5])
    assert "dual" in failures(bench, parabola(), [2], [bad])
    assert "dual" in failures(bench, parabola(), [2], [-0.5], zL=[bad])


@pytest.mark.parametrize(("x", "expected"), [(-1e-8, set()), (-1e-5, {"slack"}), (1e-5, {"slack"})])
def test_a_large_multiplier_may_sit_on_the_bound_as_ipopt_relaxes_it(bench, x, expected):
    m = Builder()
    variable = m.var("x")
    m.row("positive", variable, lower=0)
    m.minimize(1e6 * variable)
    assert failures(bench, m, [x], [1e6]) == expected


def test_an_objective_without_a_value_fails(bench):
    m = Builder()
    x = m.var("x")
    m.row("any", x, upper=9)
    m.minimize(log(x))
    assert failures(bench, m, [-1]) == {"primal"}


@pytest.mark.parametrize(("x", "expected"), [(0, {"primal"}), (1, set()), (2, {"primal"})])
def test_complementarity_is_part_of_the_primal(bench, x, expected):
    m = Builder()
    variable = m.var("x", lower=0)
    m.complement("either", variable**2 - 1, variable)
    assert failures(bench, m, [x]) == expected


def test_a_false_logical_row_fails(bench):
    m = parabola()
    m.logical("small", op(22, op(15, m.rows["ring"].expr), 2))
    assert (failures(bench, m, [1.1]), failures(bench, m, [1.9])) == (set(), {"primal"})


@pytest.mark.parametrize(("code", "status"), [(0, "failed"), (400, "limit"), (200, "infeasible")])
def test_postsolve_keeps_the_last_point_and_never_calls_a_wrong_one_solved(bench, code, status):
    m = parabola()
    m.equal("double", m.var("y"), 2 * m.rows["ring"].expr)
    reduced = bench.reduce(m, "d2")
    solution = nlpresolve.postsolve(reduced.reduction, bench.write_answer([3], [0], code))
    assert (solution.status, sorted(solution.x)) == (status, [3, 18])


def test_postsolve_refuses_the_answer_to_another_model(bench):
    m = parabola()
    m.equal("fix", m.var("y"), 2)
    reduced = bench.reduce(m, "d2")
    with pytest.raises(nlpresolve.InputError):
        nlpresolve.postsolve(reduced.reduction, run_ipopt(bench.save(m)))


@pytest.mark.parametrize(
    ("kind", "x", "is_broken"),
    [
        (1, (0, 3, 0, 0), False),
        (1, (0, 3, 1e-6, 0), False),
        (1, (0, 3, -1, 0), True),
        (-1, (0, 3, 1, 0), False),
        (-1, (2, 0, 1, 0), True),
        (-1, (0, 3, 1, 1), True),
    ],
)
def test_an_ordered_set_may_have_one_member_or_two_neighbours(bench, kind, x, is_broken):
    """The order is that of the weights, not of the file. A second set, which holds, stands beside it."""
    m, values = Builder(), dict(zip("cadb", x, strict=True)) | {"e": 0, "f": 4, "loose": 1}
    m.minimize(sum(m.var(name) for name in sorted(values)))
    m.suffix("sosno", dict.fromkeys("abcd", kind) | dict.fromkeys("ef", 7))
    m.suffix("ref", {name: float(k) for k, name in enumerate("cadbef")})
    path = bench.save(m)
    cols = path.with_suffix(".col").read_text().split()
    check = nlpresolve.check(path, bench.write_answer([values[name] for name in cols], n_rows=0))
    assert (check.passed, check.broken_sets) == (not is_broken, int(is_broken))


def test_rows_that_went_unchecked_are_said_beside_the_figures(bench, cli):
    m = Builder()
    x = m.var("x")
    m.row("imported", m.function("steam")(x), upper=1)
    m.minimize(x**2)
    bench.reduce(m, "none")
    said = cli("postsolve", "reduced.nlmap", bench.write_answer([0.0], [0.0]), "a.sol", warns=True).stderr
    assert "1 of the rows not checked" in said and "residuals on the original model" not in said
