"""The partition of Dulmage and Mendelsohn, against Pyomo's incidence analysis."""

import random

import numpy as np
import pytest
from pyomo.contrib.incidence_analysis.dulmage_mendelsohn import dulmage_mendelsohn
from scipy import sparse
from scipy.sparse.csgraph import connected_components

import nlpresolve
from benchmarks.pairs import flowsheets
from nlpresolve._analysis.structure import Structure
from tests.reference import Builder, read_model, sin, total


def by_pyomo(rows, cols, pattern):
    """Takes the names of the equalities and of the variables that can move, and their pattern."""
    by_row, by_col = dulmage_mendelsohn(sparse.coo_matrix(pattern))
    return {
        part: {
            "rows": sorted(rows[k] for k in getattr(by_row, kind) + by_row.unmatched * is_over),
            "variables": sorted(cols[k] for k in getattr(by_col, kind) + by_col.unmatched * (not is_over)),
        }
        for part, kind, is_over in (
            ("overdetermined", "overconstrained", True),
            ("underdetermined", "underconstrained", False),
        )
    }


def ours(path):
    report = nlpresolve.diagnose(path).report
    return {
        part: {kind: sorted(names) for kind, names in report[part].items()}
        for part in ("overdetermined", "underdetermined")
    }


def sparse_model(seed):
    """Also returns its pattern. The fixed variable and the inequality must make no difference."""
    rng, m = random.Random(seed), Builder()
    n_rows = rng.randint(3, 40)
    x, fixed = [m.var(f"v{k}") for k in range(n_rows + rng.randint(-2, 2))], m.var("fixed", 1, 1)
    pattern = np.zeros((n_rows, len(x)), dtype=bool)
    for row in range(n_rows):
        pattern[row, rng.sample(range(len(x)), min(rng.randint(1, 4), len(x)))] = True
        terms = [rng.choice((x[col], sin(x[col]))) for col in np.flatnonzero(pattern[row])]
        m.equal(f"e{row}", total([*terms, fixed]), 1)
    m.row("limit", total(x), upper=100)
    return m, pattern


@pytest.mark.parametrize("seed", range(40))
def test_random_patterns_have_pyomos_parts_and_a_triangular_rest(problem_of, tmp_path, seed):
    m, pattern = sparse_model(seed)
    problem = problem_of(m)
    assert ours(tmp_path / "model.nl") == by_pyomo(list(m.rows), list(m.variables), pattern)

    (rows, cols), starts = Structure(problem).square_blocks()
    square = pattern[[int(problem.row_name(k)[1:]) for k in rows]]
    square = square[:, [int(problem.col_name(k)[1:]) for k in cols]]
    assert square.diagonal().all() and not any(square[:end, end:].any() for end in starts)
    assert len(starts) - 1 == connected_components(sparse.csr_matrix(square), connection="strong")[0]


@pytest.mark.parametrize("name", ["broken_ro_over", "broken_ro_singular", "mb_dyn_singular"])
def test_broken_flowsheets_have_pyomos_parts(shared, name):
    (path,) = (case.model for case in flowsheets() if case.name == name)
    model, lines = read_model(path), path.read_text().splitlines()
    pattern = sparse.lil_matrix((model.n_con, model.n_var))
    for at, (row, count) in ((k, line[1:].split()[:2]) for k, line in enumerate(lines) if line[0] == "J"):
        pattern[int(row), [int(line.split()[0]) for line in lines[at + 1 : at + 1 + int(count)]]] = 1
    rows, cols = np.flatnonzero(model.row_lower == model.row_upper), np.flatnonzero(model.lower < model.upper)
    row_names, col_names = (
        np.array(path.with_suffix(end).read_text().splitlines()) for end in (".row", ".col")
    )
    found = ours(path)
    assert found["overdetermined"]["rows"]
    assert found == by_pyomo(row_names[rows], col_names[cols], pattern.tocsr()[rows][:, cols])
