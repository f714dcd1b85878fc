"""`nlpresolve explain`: its words, and that its formulas are right."""

import math
import re

import numpy as np
import pytest

import nlpresolve
from nlpresolve._diagnose.formulas import formula
from nlpresolve._formats.nlmap import read_map
from nlpresolve._insight.explain import explain
from nlpresolve._insight.reasons import Reasons
from nlpresolve._model.kept import Kept

from .reference import Builder, exp, random_model, read_model, sin, total


@pytest.fixture(autouse=True)
def eighty_columns(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def plant():
    b = Builder()
    x, w, count = b.var("x", -900, 900, 1), b.var("w", start=1), b.var("count", 0, 5, integer=True)
    flow = [b.var("flow[1]", 1, 7), b.var("flow[2]", 0, 3), b.var("flow[3]", -50, None)]
    fixed, pinned, free = b.var("fixed", 0, 10), b.var("pinned", 2, 2), b.var("free")
    b.equal("line", flow[0], 5 - x / 20)
    b.equal("curve", flow[1], exp(w))
    b.equal("wave", flow[2], sin(w))
    b.equal("fix", 2 * fixed, 8)
    b.equal("ring", w * w + free * free + count, 4)
    b.row("limit", 2 * w, upper=6)
    b.row("cap", x * w + free, upper=20)
    b.row("cap_again", 2 * (x * w) + 2 * free, upper=30)
    b.row("idle", fixed + pinned, upper=100)
    b.minimize(x**2 + flow[1] * flow[2] + flow[0] + pinned * w + b.var("probe") ** 2)
    return b


def mapped(builder, folder, method="d2", names=True, **choices):
    builder.write(folder / "in.nl", names=names)
    nlpresolve.write(nlpresolve.presolve(folder / "in.nl", method, **choices), folder / "out.nl")
    return read_map(folder / "out.nlmap")


def words(map_, name=None, everything=False):
    lines = explain(map_, name, everything)
    assert max(map(len, lines)) <= 80
    return " ".join(" ".join(lines).split())


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("flow[1]", ["by row line: ", "flow[1] = -0.05*x + 5", ">= 1: now x <= 80", "<= 7: now x >= -40"]),
        ("flow[2]", ["by row curve: ", "flow[2] = exp(w)", "<= 3: became row"]),
        ("flow[3]", ["flow[3] = sin(w)", ">= -50: dropped"]),
        ("fixed", ["by row fix: 2*fixed = 8", "fixed = 4", "<= 10: holds at that value"]),
        ("pinned", ["the bounds of pinned, which are equal", "pinned = 2"]),
        ("x", ["kept", "line: used to eliminate flow[1]", "gained <= 80, from the bounds of flow[1]"]),
        ("count", ["because it is an integer variable", "<= 5: stays"]),
        ("free", ["nonlinear in every equality", "bounds none"]),
        ("w", ["gained <= 3, from row limit"]),
        ("curve", ["row curve: used to eliminate flow[2]", "flow[2] = exp(w)"]),
        ("limit", ["became a bound on w", "<= 6: now w <= 3"]),
        ("cap_again", ["merged with row cap", "<= 30: now row cap <= 15"]),
        ("cap", ["kept, as row", "gained <= 15, from row cap_again"]),
        ("idle", ["row idle: dropped"]),
        ("flow", ["Eliminated 3 of 3 variables", "variable flow[1]", "variable flow[3]"]),
        ("ca*", ["2 rows: stay 1; merged with others 1."]),
    ],
)
def test_each_name_gets_its_account(tmp_path, name, phrases):
    text = words(mapped(plant(), tmp_path, keep="probe"), name)
    assert [phrase for phrase in phrases if phrase not in text] == [], text


def test_the_summary_goes_by_family(cli, tmp_path):
    mapped(plant(), tmp_path, keep="probe")
    lines = cli("explain", "out.nlmap").stdout.splitlines()
    assert lines[0] == "d2 eliminated 5 of 10 variables (50%)."
    assert ["3", "3", "flow[*]"] in [line.split() for line in lines]
    assert ["1", "0", "--keep", "probe"] in [line.split() for line in lines]


def test_an_unnamed_model_goes_by_position(cli, tmp_path):
    layout = plant().write(tmp_path / "in.nl", names=False)
    map_ = mapped(plant(), tmp_path, names=False)
    col, row, w = layout.cols["flow[2]"], layout.rows["curve"], layout.cols["w"]
    assert f"by row r{row}: " in words(map_, f"x{col}")
    assert f"x{col} = exp(x{w})" in words(map_, f"r{row}")
    assert words(map_).endswith(" x*")
    assert "x0, x1" in cli("explain", "out.nlmap", "flow", code=2).stderr


def test_an_unknown_name_gets_suggestions(cli, tmp_path):
    mapped(plant(), tmp_path)
    assert "did you mean flow[2]" in cli("explain", "out.nlmap", "flwo[2]", code=2).stderr
    assert ".nlmap" in cli("explain", "in.nl", code=2).stderr


def test_reasons_follow_from_structure(tmp_path):
    b = Builder()
    p, q, r, s = (b.var(name) for name in "pqrs")
    b.equal("three", p + q + r, 1)
    b.minimize(p**2 + q**2 + r**2 + s**2)
    assert "d2 takes only rows with at most two variables" in words(mapped(b, tmp_path), "p")
    assert "it is in no equality" in words(mapped(b, tmp_path), "s")
    assert "none changes nothing" in words(mapped(b, tmp_path, "none"), "p")
    assert "rows used 2" in words(mapped(b, tmp_path, "lm"))


def test_every_recorded_reason_has_words_of_its_own(tmp_path):
    map_, labels = mapped(plant(), tmp_path), []
    codes = [*Kept, 255]
    for code in codes:
        stated = map_.map._replace(kept_because=np.full(10, code, np.uint8))
        labels.append(Reasons(stated).of(0).label)
    assert len(set(labels)) == len(codes)


def test_long_dotted_families_stay_apart_and_can_be_asked_for(tmp_path):
    b = Builder()
    stem = "flowsheet.reactor_section.moving_bed_reactor.{}.properties[{}].enthalpy_mol"
    b.minimize(total(b.var(stem.format(phase, k)) ** 2 for phase in ("gas", "solid") for k in range(7)))
    map_ = mapped(b, tmp_path)
    patterns = [line.split()[-1] for line in explain(map_, None, False)[-2:]]
    assert words(map_).endswith(patterns[1])
    for pattern in patterns:
        lines = explain(map_, pattern, False)
        assert (lines[0], lines[-1]) == ("Eliminated 0 of 7 variables (0%).", "2 more; --all shows them.")
        assert sum(line.startswith("variable ") for line in explain(map_, pattern, True)) == 7


def test_an_infeasible_model_shows_the_chain_that_proves_it(cli, tmp_path):
    b = Builder()
    x = [b.var(f"x[{k}]", upper=10 if k == 59 else None) for k in range(60)]
    b.equal("first", x[0], 1)
    for k in range(1, 60):
        b.equal(f"step[{k}]", x[k], x[k - 1] + 1)
    b.write(tmp_path / "in.nl")
    cli("in.nl", "out.nl", code=3)
    text = cli("explain", "out.nlmap").stdout
    assert "miss by 50" in text
    assert re.search(r"1\. row first: x\[0\] = 1\n.*21 more.*61\. bound x\[59\] <= 10\n$", text, re.DOTALL)
    assert words(read_map(tmp_path / "out.nlmap"), everything=True).count("row step[") == 59


def value_of(text, x):
    scope = vars(math) | {f"x{col}": value for col, value in enumerate(x)}
    return eval(text.replace("^", "**"), scope)


def test_parentheses_keep_the_meaning(tmp_path):
    b = Builder()
    x, y, z = (b.var(name) for name in "xyz")
    bodies = [x / (y * z), x / y / z, (x**y) ** z, x ** (y**z), -(x**2) - (y - z) ** 2, x / (2 * y) ** -1.5]
    bodies += [(x + y) * (z - 1) / (x - 3 * z), 3 - 2 * x / y, 2 ** (-x) * exp(-y * z), x / (-y) * (1 / z)]
    for k, body in enumerate(bodies):
        b.row(f"r{k}", body, upper=0)
    b.write(tmp_path / "in.nl", names=False, linear_in_tree=True)
    problem, point = nlpresolve.read(tmp_path / "in.nl")._problem, [1.3, 0.7, 2.1]
    printed = [value_of(formula(problem.tape, row, problem.col_name), point) for row in range(len(bodies))]
    np.testing.assert_allclose(printed, read_model(tmp_path / "in.nl").rows(point), rtol=1e-7)


@pytest.mark.parametrize("method", ["d2", "lm", "auto", "max"])
@pytest.mark.parametrize("seed", range(3))
def test_every_name_of_a_random_model_has_an_account(tmp_path, seed, method):
    map_ = mapped(random_model(seed), tmp_path, method)
    text = "\n".join(explain(map_, "*", True))
    assert len(re.findall(r"^variable .*: eliminated$", text, re.MULTILINE)) == map_.map.stack.n_eliminated
    assert len(re.findall("^row ", text, re.MULTILINE)) == map_.map.original.n_rows


@pytest.mark.parametrize("shape", ["wide", "deep", "doubling"])
def test_a_huge_formula_is_cut_short(tmp_path, shape):
    b = Builder()
    body = x = b.var("x")
    if shape == "wide":
        body = total(b.var(f"term[{k}]") for k in range(3000))
    for _ in range({"wide": 0, "deep": 3000, "doubling": 200}[shape]):
        body = b.define(sin(body) * (x if shape == "deep" else exp(body)))
    b.row("huge", body, upper=1)
    text = words(mapped(b, tmp_path, "none"), "huge")
    assert "..." in text
    assert len(text) < 1200
    assert text.count("(") == text.count(")")
