"""The same model as each producer writes it: 1 <= x*y + 2*z + x <= 9 and x - z = 0.5; minimise y + 3*z."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import nlpresolve
from tests.reference import read_model

from .meaning import assert_header_is_true, rewrite

BOUNDS = "r|0 1 9|4 0.5|b|0 0 4|2 -1|3"
PRODUCT = "C0|o2|v0|v1"
WHOLE_ROW = "C0|o54|3|o2|v0|v1|o2|n2|v2|v0"
K, J0, J1, G = "k2|2|3", "J0 3|0 1|1 0|2 2", "J1 2|0 1|2 -1", "G0 2|1 1|2 3"
REST = "C1|n0|O0 0|n0"


def header(
    first="g3 1 1 0", sizes="3 2 1 1 1", nonlinear="1 0|0 0|2 0 0", entries="5 2", defined="0 0 0 0 0"
):
    return f"{first}|{sizes}|{nonlinear}|0 0 0 1|0 0 0 0 0|{entries}|0 0|{defined}"


DIALECTS = {
    "ampl": f"{header('g9 0 1 0 4 20130906 0 4 0 240', defined='0 0 0 2 0')}|b|0 0 4|2 -1|3|x1|0 1"
    f"|r|0 1 9|4 0.5|V3 0 1|o2|v0|v1|V4 1 1|0 1|v3|C0\t#row|v4|{REST}|{K}|J0 3|0 0|1 0|2 2|{J1}|{G}",
    "ampl before 1993": f"g|3 2 1|1 0|0 0|2 0|0 0|0 0|5 2|0 0|0 0 0 0 0"
    f"|{PRODUCT}|{REST}|{BOUNDS}|{K}|{J0}|{J1}|{G}",
    "counts per column": f"{header('G3 1 1 0')}|{PRODUCT}|{REST}|{BOUNDS}|K2|2|1|{J0}|{J1}|{G}",
    "whole numbers": f"{header()}|C0|o2|o2|s1|v0|o2|l1|v1|C1|l0|O0 0|s0|{BOUNDS}|{K}|{J0}|{J1}|{G}",
    "pyomo, old writer": f"{header()}|{PRODUCT}|{REST}|x0|{BOUNDS}|{K}"
    f"|J0 3|2 2|0 1|1 0|J1 2|2 -1|0 1|G0 2|2 3|1 1",
    "jump": f"{header(nonlinear='1 1|0 0|3 0 0')}|{WHOLE_ROW}|{REST}|x3|0 0|1 0|2 0|{BOUNDS}|{K}"
    f"|J0 3|0 0|1 0|2 0|{J1}|{G}",
    "scip": f"{header(nonlinear='1 0|0 0|3 3 0')}|b|0 0 4|2 -1|3|r|0 1 9|4 0.5|{WHOLE_ROW}"
    f"|{REST}|J1 2|2 -1|0 1|{G}",
    "casadi": f"{header(sizes='3 2 1 0 0', nonlinear='2 1|0 0|3 3 3', defined='1 0 0 0 0')}|V3 0 0|o2|n2|v2"
    f"|O0 0|o0|v1|o2|n1.5|v3|C1|o1|v0|v2|C0|o0|o2|v0|v1|o0|v3|v0|{K}"
    f"|J0 3|0 0|1 0|2 0|J1 2|0 0|2 0|G0 2|1 0|2 0|x0|{BOUNDS}",
}


def save(path, text):
    path.write_text(text.replace("|", "\n") + "\n")
    return path


@pytest.mark.parametrize("producer", DIALECTS)
def test_each_dialect_gives_the_same_model(source, target, producer):
    model = read_model(rewrite(save(source, DIALECTS[producer]), target))
    assert_header_is_true(model)
    assert (model.header[1][:2], model.header[3]) == ([1, 0], [2, 0, 0])
    x = np.array([2.0, 3.0, 5.0])
    assert_allclose([*model.rows(x), model.objective(x)], [18, -3, 18])
    assert_allclose([model.row_lower, model.row_upper], [[1, 0.5], [9, 0.5]])
    assert_allclose([model.lower, model.upper], [[0, -1, -np.inf], [4, np.inf, np.inf]])


@pytest.mark.parametrize("producer", DIALECTS)
def test_each_dialect_is_refused_when_cut_at_any_line(source, producer):
    lines = DIALECTS[producer].split("|")
    for count in range(len(lines)):
        with pytest.raises(nlpresolve.InputError, match=r"in\.nl:\d+: "):
            nlpresolve.read(save(source, "|".join(lines[:count])))


def test_an_empty_row_may_have_an_empty_j_segment(source, target):
    text = f"{header(entries='3 2')}|{PRODUCT}|C1|n0.5|O0 0|n0|{BOUNDS}|k2|1|2|{J0}|J1 0|{G}"
    assert [len(body.linear) for body in read_model(rewrite(save(source, text), target)).row_bodies] == [3, 0]
    assert b"J1" not in target.read_bytes()


def test_scip_may_write_neither_k_nor_j_nor_g_and_name_a_missing_objective(source):
    top = header(sizes="3 1 0 1 0\t# vars, algcons, objs, ranges, eqns", entries="3 0")
    save(source, f"{top}|b|3|3|3|r|0 1 9|{WHOLE_ROW}")
    save(source.with_suffix(".row"), "curve|obj")
    assert nlpresolve.read(source).constraint_names == ("curve",)


@pytest.mark.parametrize("stated", [1, 3])
def test_ampl_miscounts_g_entries_beside_logical_rows(source, target, stated):
    top = header(sizes="3 0 1 0 0 1", nonlinear="0 0|0 0|3 0 0", entries=f"0 {stated}")
    body = f"{top}|L0|o22|v0|n1|O0 0|n0|b|3|3|3|k2|0|0"
    assert read_model(rewrite(save(source, f"{body}|{G}"), target)).objective([1, 1, 1]) == 4
    with pytest.raises(nlpresolve.InputError, match="cut short"):
        nlpresolve.read(save(source, body))


@pytest.mark.parametrize("writer", ["nl_v1", "nl_v2"])
def test_files_that_pyomo_writes(source, target, writer):
    pyo = pytest.importorskip("pyomo.environ")
    m = pyo.ConcreteModel()
    m.x, m.y, m.count = pyo.Var(bounds=(0, 4)), pyo.Var(), pyo.Var(within=pyo.Integers)
    m.a_long_shared_name = pyo.Expression(expr=m.x * m.y + m.x)
    m.curve = pyo.Constraint(expr=m.a_long_shared_name**2 + 2 * m.count <= 9)
    m.cost = pyo.Objective(expr=m.a_long_shared_name + 3 * m.count)
    m.write(str(source), format=writer, io_options={"symbolic_solver_labels": True})
    model = read_model(rewrite(source, target))
    assert target.with_suffix(".col").read_text().split() == ["x", "y", "count"]
    assert model.integer.tolist() == [False, False, True]
    assert_allclose([*(model.rows([2, 3, 5]) - model.row_upper), model.objective([2, 3, 5])], [65, 23])
