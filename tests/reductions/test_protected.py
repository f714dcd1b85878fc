"""What no method may touch passes through, and the rest is still reduced."""

import numpy as np
import pytest

import nlpresolve
from tests.conftest import program
from tests.reference import Builder, op, read_model

from .bench import assert_values, names


def with_spare_part():
    """A model with the variable `spare`, which every method eliminates: it is 2."""
    m = Builder()
    spare = m.var("spare")
    m.equal("spare_row", 3 * spare, 6)
    return m, spare


def test_integers_stay_even_where_a_row_fixes_or_defines_them(bench, method):
    m, spare = with_spare_part()
    i, j, x = m.var("i", 0, 9, integer=True), m.var("j", 0, 9, integer=True), m.var("x", 0, 5)
    m.equal("half", x, 0.5 * i)
    m.equal("fixed", j + spare, 5)
    m.minimize((x - 1.3) ** 2 + j)
    reduced = bench.reduce(m, method)
    assert {reduced.cols[k] for k in np.flatnonzero(reduced.model.integer)} == {"i", "j"}
    assert "spare" not in reduced.cols
    solved = bench.judge(bench.save(m), bench.attempt(m, method, program("bonmin")), primal_only=True)
    assert_values(solved.x, {"i": 3, "j": 3, "x": 1.5})


def test_members_of_a_special_ordered_set_stay_with_their_suffixes(bench, method):
    m, spare = with_spare_part()
    a, b, c = m.var("a", 0, 1), m.var("b", 0, 1), m.var("c", 0, 0)
    m.equal("sum", a + b, 0.5 * spare)
    m.minimize(a - b)
    m.suffix("sosno", {a: 1, b: 1, c: 1})
    m.suffix("ref", {a: 0, b: 1, c: 2})
    reduced = bench.reduce(m, method)
    assert sorted(reduced.cols) == ["a", "b", "c"]
    assert reduced.suffix("sosno") == {"a": 1, "b": 1, "c": 1}
    assert {"a": 0} | reduced.suffix("ref") == {"a": 0, "b": 1, "c": 2}


def test_complementarity_keeps_its_variable_and_its_meaning(bench, method):
    m, spare = with_spare_part()
    x, w = m.var("x", lower=0), m.var("w")
    m.equal("link", x, w**2 + 1)
    m.complement("either", 3 * w + spare - 7, x)
    reduced = bench.reduce(m, method)
    assert sorted(reduced.cols) == ["w", "x"]
    ((row, col),) = reduced.model.complements.items()
    assert (reduced.rows[row], reduced.cols[col], reduced.bounds("x")) == ("either", "x", (0, np.inf))
    assert reduced.model.rows([4.0, 4.0])[row] == 7


def test_the_arguments_of_an_imported_function_stay_without_its_library(bench, method):
    m, spare = with_spare_part()
    t, p, h = m.var("t"), m.var("p", 1, 1), m.var("h")
    m.equal("fixed", t, 300)
    m.equal("state", h + spare, m.function("enthalpy")("water", t, p))
    m.minimize(h**2)
    with pytest.warns(nlpresolve.NlpresolveWarning, match="imported function enthalpy"):
        reduced = bench.reduce(m, method)
    assert sorted(reduced.cols) == ["h", "p", "t"]
    assert sorted(reduced.rows) == ["fixed", "state"]
    assert list(reduced.model.functions.values()) == ["enthalpy"]


def test_a_logical_row_keeps_its_variables_and_its_meaning(bench, method):
    m, spare = with_spare_part()
    a, b = m.var("a"), m.var("b")
    m.equal("link", a, b + spare)
    m.logical("either", op(20, op(23, a, 1), op(28, b, 5)))
    reduced = bench.reduce(m, method)
    assert sorted(reduced.cols) == ["a", "b"]
    assert [reduced.model.logicals([value] * 2)[0] for value in (0, 3, 6)] == [1, 0, 1]


def test_kept_variables_stay_with_their_bounds_and_start(bench, method):
    m, spare = with_spare_part()
    first, second = m.var("flow[1]", 0, 9, start=4), m.var("flow[2]", 3, 3)
    m.equal("link", first, second + spare)
    m.minimize(first**2)
    reduced = bench.reduce(m, method, keep="flow")
    assert sorted(reduced.cols) == ["flow[1]", "flow[2]"]
    assert (reduced.bounds("flow[1]"), reduced.start["flow[1]"]) == ((0, 9), 4)
    assert_values(bench.solve(m, method, keep="flow").y, {"link": 10})


def test_a_pattern_that_matches_nothing_gets_a_warning(bench):
    with pytest.warns(nlpresolve.NlpresolveWarning, match="sparse"):
        bench.reduce(with_spare_part()[0], "d2", keep="sparse")


@pytest.mark.parametrize(("number", "x", "y"), [(0, {"a": 2, "b": 0}, 0), (1, {"a": 5, "b": 4}, 1)])
def test_the_answer_to_any_of_several_objectives_is_restored(bench, method, number, x, y):
    m, spare = with_spare_part()
    a, b = m.var("a"), m.var("b", 0, 4)
    m.minimize((a - spare) ** 2 + b)
    m.maximize(3 * spare + b - (a - 5) ** 2)
    reduced = bench.reduce(m, method)
    assert reduced.model.maximize == [False, True]
    sol = bench.write_answer([x[name] for name in reduced.cols], n_rows=0, objective=number)
    solved = bench.judge(bench.save(m), nlpresolve.postsolve(reduced.reduction, sol))
    assert_values(solved.y, {"spare_row": y})
    assert (solved.z_lower["b"], solved.z_upper["b"]) == (1 - number, number)


def test_none_changes_nothing(bench):
    path = bench.save(with_spare_part()[0])
    reduced = bench.reduce(path, "none")
    assert (reduced.cols, reduced.rows) == (names(path, ".col"), ["spare_row"])
    assert reduced.model.row_lower == read_model(path).row_lower
