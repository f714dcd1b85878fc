"""Reading a model and writing it unreduced keeps its meaning."""

import csv
import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose

import nlpresolve
from tests.reference import Builder, asl_available, asl_evaluate, exp, op, read_model, sin
from tests.reference.operators import OPERATORS

from .meaning import assert_round_trip, rewrite
from .models import ENCODINGS, edit, every_segment, smooth, write_encoded

LOGICAL = {20, 21, 22, 23, 24, 28, 29, 30, 34, 62, 63, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75}


def operands_for(code, x, y, n):
    tests = [op(22, x, y), op(28, n, 1), op(29, x * y, 0.3)]
    if code in (20, 21, 34, 59, 70, 71, 72, 73):
        return tests[: OPERATORS[code].arity]
    if code in (62, 63, 66, 67, 68, 69):
        return [n, op(59, *tests)]
    special = {
        35: [tests[0], x * y, y + 1],
        52: [x + 2],
        61: ["a", op(65, tests[0], "a", "b"), "a"],
        64: [-1, 0.2, 3, 0.6, 5, x],
        76: [x, 1.5],
        78: [2, x],
        **{code: [37 * x, 1] for code in (56, 57, 58)},
        **{code: [n, 1, 2 - n] for code in (60, 74, 75)},
        **{code: [n, 1] for code in (24, 30)},
    }
    return special.get(code) or [0.9 * x, y + 0.05, x * y][: OPERATORS[code].arity]


@pytest.mark.parametrize("code", sorted(set(OPERATORS) - {65}))
def test_every_operator(source, target, code):
    """Once on variables, and once with each choice of them replaced by constants, which folding sees."""
    m = Builder()
    variables = m.var("x", 0.1, 0.9, 0.2), m.var("y", 0.1, 0.9, 0.4), m.var("n", 0, 2, integer=True)
    constants = [op(0, value, 0) for value in (0.7, 0.3, 1)]
    for k, choice in enumerate(itertools.product(*zip(variables, constants, strict=True))):
        expr = op(code, *operands_for(code, *choice))
        if code in LOGICAL:
            m.logical(f"holds{k}", expr)
            expr = op(35, expr, 2, variables[0])
        m.row(f"row{k}", expr + variables[1], -50, 50)
    m.write(source, linear_in_tree=True)
    assert np.isfinite(read_model(source).rows([0.5, 0.5, 1])).all()
    written = assert_round_trip(source, target)
    trees = [body.tree for body in (*written.row_bodies, *written.defined.values())]
    assert not {76, 77, 78} & {node.data for tree in trees for node in tree if node.kind == "o"}
    if asl_available() and code not in LOGICAL | {
        55,
        56,
        57,
        58,
        61,
        79,
        80,
    }:  # ASL fails on those in any file
        x = [0.31, 0.47, 1]
        assert_allclose(asl_evaluate(target, x, np.zeros(8)).rows, written.rows(x), atol=1e-12)


@pytest.mark.parametrize("inline", [False, True])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_segment_in_every_encoding(source, target, tmp_path, encoding, inline):
    write_encoded(every_segment(), source, encoding)
    every_segment().write(tmp_path / "text.nl")
    written = assert_round_trip(source, target, like=tmp_path / "text.nl", inline=inline)
    assert bool(written.defined) != inline


@pytest.mark.skipif(not asl_available(), reason="needs ASL and a C compiler")
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_asl_reads_each_encoding_as_we_do(source, target, encoding):
    m = smooth()
    m.suffix("priority", {"y": 3})
    write_encoded(m, source, encoding)
    rewrite(source, target)
    for ours, theirs in zip(*(asl_evaluate(p, [1.5, 0.5], [1, 2]) for p in (target, source)), strict=True):
        assert_allclose(ours, theirs)


@pytest.mark.parametrize("text", ["", "plain", "a # b", "two\nlines\n", "é", " padded ", "\no2\n", "3:x"])
def test_imported_functions_keep_their_arguments_in_order(source, target, text):
    m = Builder()
    x, y = m.var("x"), m.var("y")
    nothing, steam = m.function("nothing"), m.function("steam")
    m.row("call", steam(y, text, 2.5, x, "last") + nothing(), upper=1)
    m.write(source)
    assert_round_trip(source, target)
    call = f"f1 5\nv1\nh{len(text.encode())}:{text}\nn2.5\nv0\nh4:last\n"
    assert call.encode() in target.read_bytes()
    assert b"F0 1 -1 nothing\nF1 1 -1 steam\n" in target.read_bytes()


def test_a_piecewise_term_is_written_with_abs(source, target):
    m = Builder()
    x, y = m.var("x"), m.var("y")
    m.minimize(op(64, -1, 0, 2, m.define(x + 2 * y)) + op(64, 1, 1, 3, m.define(x * y)))
    m.write(source)
    tree = assert_round_trip(source, target).objective_bodies[0].tree
    assert [node[1] for node in tree if node[:2] in (("o", 15), ("o", 64))] == [15, 15]


def test_complementarity_keeps_constants_in_its_bodies(source, target):
    m = Builder()
    partners = [m.var("low", 1), m.var("high", upper=2), m.var("both", 0, 3), m.var("free")]
    y = m.var("y")
    for k, partner in enumerate(partners):
        m.complement(f"pair{k}", (y * partner if k % 2 else y) + partner - 2.5, partner)
    m.write(source, shuffle=1)
    written = assert_round_trip(source, target)
    assert_allclose(written.rows(np.zeros(5)), -2.5)
    assert written.header[1] == [2, 0, 2, 2, 1, 1]


def test_suffixes_follow_their_variables_and_rows(source, target):
    m = Builder()
    a, b, c = m.var("a", 0, 1), m.var("b", 0, 1), m.var("c", 0, 1)
    m.row("linear", a + b, upper=1, dual=-2)
    m.row("curved", c * c + a, upper=1, dual=0.25)
    m.logical("test", op(22, c, 1))
    m.minimize(a, "first")
    m.minimize(b, "second")
    m.suffix("sosno", {a: -1, b: -1})
    m.suffix("ref", {a: 0.5, b: 1e-300})
    m.suffix("lazy", {"linear": 1, "test": 2**31 - 1}, kind="row")
    m.suffix("weight", {"second": 2.5}, kind="objective")
    m.suffix("seed", 7, kind="problem")
    m.write(source, linear_in_tree=True)
    assert len(assert_round_trip(source, target).suffixes) == 5
    assert target.with_suffix(".row").read_text().split() == ["curved", "linear", "test", "first", "second"]


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("blocks", ["".join(c) for n in range(4) for c in itertools.combinations("bro", n)])
def test_integers_in_every_block(source, target, blocks, whole):
    m = Builder()
    row = goal = m.var("linear") + m.var("binary", 0, 1, integer=True) + m.var("count", 0, 9, integer=True)
    for block in blocks:
        term = m.var(f"{block}_real", -1, 1) * m.var(f"{block}_integer", 0, 1, integer=True)
        row, goal = row + term * (block != "o"), goal + term * (block != "r")
    m.row("row", row, upper=3)
    m.minimize(goal)
    m.write(source, shuffle=3, linear_in_tree=whole)
    assert assert_round_trip(source, target).header[5] == [1, 1, *(block in blocks for block in "bro")]


@pytest.mark.parametrize("count", [0, 1, 4])
@pytest.mark.parametrize("has_rows", [False, True])
def test_objectives_keep_their_order_and_sense(source, target, count, has_rows):
    m = Builder()
    x, y = m.var("x", start=0.5), m.var("y")
    if has_rows:
        m.row("row", x + y, 1)
    for k, goal in enumerate([x + 3, exp(y) - 1, 4, sin(x) * y][:count]):
        (m.maximize if k % 2 else m.minimize)(goal)
    m.write(source)
    assert assert_round_trip(source, target).n_obj == (count or not has_rows)


def test_numbers_are_exact(source, target):
    values = [0.1 + 0.2, 5e-324, 2.2250738585072014e-308, 1e15, 2.0**53 + 2, -1.7976931348623157e308, 1 / 3]
    m = Builder()
    m.row("row", sum(value * m.var(f"x{k}", start=value) for k, value in enumerate(values)))
    m.write(source)
    written = read_model(rewrite(source, target))
    assert written.start.tolist() == [value for _, value in written.row_bodies[0].linear] == values


@pytest.mark.filterwarnings("error")
def test_a_bound_near_the_largest_number(source, target):
    m = Builder()
    m.row("row", m.var("x") + 1, upper=-1e308)
    m.write(source, linear_in_tree=True)
    assert assert_round_trip(source, target).row_upper.tolist() == [-1e308]


@pytest.mark.parametrize("bound", [b"Infinity", b"inf", b"1e400", b"1e+20", b"+1E30"])
def test_spellings_of_infinity(source, target, bound):
    smooth().write(source)
    edit(source, b"0 0.25 4.0\n", b"0 0.25 " + bound + b"\n")
    assert read_model(rewrite(source, target)).upper.tolist() == [np.inf, 3]


def test_every_corpus_file(shared, target):
    with open(shared / "corpus" / "manifest.csv") as manifest:
        files = [row["file"] for row in csv.DictReader(manifest)]
    assert len(files) == 347
    refused = {}
    for name in files:
        try:
            assert_round_trip(shared / "corpus" / name, target)
        except nlpresolve.InputError as error:
            refused[name] = str(error).partition(".gz")[2]
        except AssertionError as error:
            raise AssertionError(name) from error
    assert refused == {"Pyomo-pyomo/t2a_nlxfrm.nl.gz": ":19: complementary variable 6 is not between 1 and 5"}
