"""`nlpresolve compare`."""

import json

import pytest

from nlpresolve._insight.tables import table
from nlpresolve._reduce.methods import METHODS

from .reference import Builder


@pytest.fixture(autouse=True)
def eighty_columns(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def write_model(path, names=True, most=None):
    """The least objective is 7, at x = 1."""
    b = Builder()
    x, y, z, fixed = b.var("x", start=3), b.var("y", 0, 50), b.var("z"), b.var("fixed", upper=most)
    b.equal("fix", fixed, 7)
    b.equal("line", y, 2 * x)
    b.equal("curve", z, x**2)
    b.minimize((y - 2) ** 2 + (z - 1) ** 2 + fixed)
    b.write(path, names=names)


@pytest.mark.parametrize("names", [True, False])
def test_every_method_has_a_line(cli, tmp_path, names):
    write_model(tmp_path / "m.nl", names)
    lines = cli("compare", "m.nl").stdout.splitlines()
    variables = dict(line.split()[:2] for line in lines[1 : 1 + len(METHODS)])
    assert list(variables) == list(METHODS)
    assert [variables[method] for method in ("none", "ld1", "ld2", "d2")] == ["4", "3", "2", "1"]


def test_paper_applies_to_the_papers_methods_only(cli, tmp_path):
    write_model(tmp_path / "m.nl")
    d2, auto = json.loads(cli("compare", "m.nl", "-m", "D2,auto", "--paper", "--keep", "x", "--json").stdout)
    assert (d2["after"]["constraints"], auto["method"]) == (2, "auto")  # a row for each bound of y


def test_solving_adds_the_outcome_within_80_columns(cli, tmp_path, ipopt):
    pytest.importorskip("matplotlib")
    write_model(tmp_path / "m.nl")
    lines = cli("compare", "m.nl", "--solve", "--plot", "m.svg").stdout.splitlines()
    rows = [dict(zip(lines[0].split(), line.split(), strict=True)) for line in lines[1 : 1 + len(METHODS)]]
    assert {(row["status"], row["objective"]) for row in rows} == {("solved", "7")}
    assert all(int(row["iter"]) > 0 for row in rows)
    assert max(map(len, lines)) <= 80
    picture = (tmp_path / "m.svg").read_text()
    assert all(words in picture for words in ("variables eliminated", "entries per row", "postsolve"))


def test_cyipopt_divides_the_solvers_time(cli, tmp_path):
    pytest.importorskip("cyipopt")
    write_model(tmp_path / "m.nl", names=False)
    lines = cli("compare", "m.nl", "--solve", "--solver", "cyipopt", "-m", "d2").stdout.splitlines()
    assert lines[3].split() == [
        "seconds",
        "presolve",
        "function",
        "jacobian",
        "hessian",
        "other",
        "postsolve",
    ]
    assert "-" not in lines[4].split()


def test_options_reach_the_solver_and_failure_is_exit_1(cli, tmp_path, ipopt):
    write_model(tmp_path / "m.nl")
    (record,) = json.loads(
        cli("compare", "m.nl", "--solve", "-m", "d2", "max_iter=1", "--json", code=1).stdout
    )
    assert (record["solve"]["status"], record["solve"]["iterations"]) == ("limit", 1)


def test_a_proof_of_infeasibility_is_exit_3(cli, tmp_path):
    write_model(tmp_path / "m.nl", most=1)
    assert (
        "d2: presolve proves the model infeasible" in cli("compare", "m.nl", "-m", "none,d2", code=3).stdout
    )


@pytest.mark.parametrize(
    ("arguments", "code", "complaint"),
    [
        (["-m", "d3"], 2, "no method 'd3'"),
        (["tol=1"], 2, "need --solve"),
        (["other.nl"], 2, "one model"),
        (["--solve", "--time-limit", "nan"], 2, "positive number"),
        (["--solve", "--solver", "./absent"], 4, "cannot find the solver"),
    ],
)
def test_bad_requests(cli, tmp_path, arguments, code, complaint):
    write_model(tmp_path / "m.nl")
    assert complaint in cli("compare", "m.nl", *arguments, code=code).stderr


def test_a_wide_table_goes_on_below_with_its_first_column():
    lines = table([["method", "a" * 40, "b" * 40], ["none", "1", "2"]])
    assert [line.split() for line in lines[1::3]] == [["none", "1"], ["none", "2"]]
