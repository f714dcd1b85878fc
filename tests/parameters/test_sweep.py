"""`nlpresolve sweep`."""

import os
import pty
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from pytest import approx

from benchmarks import hard
from nlpresolve import InputError
from nlpresolve._studies.points import parse_range, read_points
from tests.solving.judging import eventually
from tests.test_batch import rows_of

from . import models

pytestmark = pytest.mark.usefixtures("ipopt")
SAMPLES = Path(__file__).parents[1] / "samples"
GRID = ["--vary", "feed=-1:11:4", "--vary", "price[*]=0:1:2"]


def timeless(path):
    return [row | {"seconds": ""} for row in rows_of(path)]


@pytest.fixture
def counting(tmp_path, ipopt):
    """IPOPT behind a script, so it gets files. The call whose number is in `hang` or `kill` does that."""
    path = tmp_path / "counting"
    path.write_text(
        f"""#!/bin/sh
case "$1" in -*) exec "{ipopt}" "$@";; esac
echo >> calls
grep -qsx $(wc -l < calls) hang && touch hung && exec sleep 300
grep -qsx $(wc -l < calls) kill && kill -s KILL $PPID
exec "{ipopt}" "$@"
"""
    )
    path.chmod(0o755)
    return ["--solver", str(path), "-j", "1"]


def test_a_grid_gets_a_row_for_each_point_and_a_map(cli, saved, tmp_path):
    path = saved(models.plant(made="status"))
    done = cli(
        "sweep", path, *GRID, "--show", "bought[2]", "--show", "st*", "-o", "r.csv", "--plot", "map.svg"
    )
    assert "solved 6 of 8 points; infeasible: 2" in done.stderr
    rows = rows_of(tmp_path / "r.csv")
    points = [(float(row["feed"]), float(row["price[*]"])) for row in rows]
    assert points == [(feed, price) for feed in (-1, 3, 7, 11) for price in (0, 1)]
    columns = [
        "objective",
        "status (variable)",
        "bought[2]",
        "d(objective)/d(feed)",
        "d(objective)/d(price[*])",
    ]
    for (feed, price), row in zip(points[:6], rows, strict=False):
        expected = [feed**2 - 2 * price**2, feed**2, price, 2 * feed, -4 * price]
        assert [float(row[column]) for column in columns] == approx(expected, abs=1e-6)
    assert [(row["status"], row["bought[2]"]) for row in rows[6:]] == [("infeasible", "")] * 2
    picture = (tmp_path / "map.svg").read_text()
    assert (picture.count("fill: #0072b2"), picture.count("fill: #e69f00")) == (
        6 + 1,
        2 + 1,
    )  # and the legend
    assert not list(tmp_path.glob("*.resume"))


def test_it_walks_to_points_that_ipopt_does_not_reach_from_cold(cli, saved, tmp_path):
    path = saved(models.narrow_path())
    (tmp_path / "in.csv").write_text(
        "p\n30\n-30\n0\n30\n" + "".join(f"{k}\n" for k in range(-27, 28, 3) if k)
    )
    done = cli("sweep", path, "--points", "in.csv", "--show", "x", "-o", "-", "--plot", "map.png")
    (tmp_path / "r.csv").write_text(done.stdout)
    rows = rows_of(tmp_path / "r.csv")
    assert [row["p"] for row in rows[:4]] == ["30.0", "-30.0", "0.0", "30.0"]
    assert [float(row["x"]) for row in rows] == approx([3 * float(row["p"]) for row in rows], abs=1e-5)
    assert all("retry" not in row["message"] for row in rows)
    assert (
        b"Optimal" not in subprocess.run(["ipopt", saved(models.narrow_path(30))], capture_output=True).stdout
    )


def test_any_number_of_workers_and_a_cluster_give_the_same_digits(cli, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(hard, "FOLDER", tmp_path)
    command = ["sweep", hard.parametric_file("reactor", 12), "--show", "temperature"]
    command += ["--vary", "feed_concentration=1:6:4", "--vary", "feed_temperature=300:350:4"]
    cli(*command, "-j", 1, "-o", "one.csv")
    cli(*command, "-j", 3, "-o", "three.csv")
    private = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, processes=False, **private) as cluster:
        cli(*command, "--scheduler", cluster.scheduler_address, "-o", "cluster.csv")
        assert not list(tmp_path.glob("scratch/nlpresolve-*"))
    rows = timeless(tmp_path / "one.csv")
    assert {row["status"] for row in rows} == {"solved"}
    assert rows == timeless(tmp_path / "three.csv") == timeless(tmp_path / "cluster.csv")


def test_the_two_forms_of_a_hard_problem_agree(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(hard, "FOLDER", tmp_path)
    monkeypatch.setitem(
        hard.PROBLEMS, "rocket", hard.Problem(10, {"initial[vx]": "0:0.1", "initial[vz]": "-0.2:-0.1"})
    )
    cli(
        "sweep",
        hard.parametric_file("rocket", 10),
        *(f"--vary={text}" for text in hard.ranges("rocket", 2)),
        "-o",
        "r.csv",
    )
    paths = hard.point_files("rocket", 10, 2)
    scores = [hard.solve(["ipopt"], path).objective for path in paths]
    assert [float(row["objective"]) for row in rows_of(tmp_path / "r.csv")] == approx(scores)
    assert hard.solve(["ipopt", "max_iter=2"], paths[0])[1:] == (None, False)
    lax = [f"{key}=1e9" for key in ("tol", "constr_viol_tol", "dual_inf_tol", "compl_inf_tol")]
    assert hard.solve(["ipopt", *lax], paths[0])[1:] == (None, True)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_it_resumes_as_if_nothing_had_happened(cli, saved, tmp_path, counting, ending):
    command = [
        "sweep",
        saved(models.narrow_path()),
        "--vary=p=0:2:5",
        "--vary=q=0:1:2",
        "--show=x",
        *counting,
    ]
    cli(*command, "-o", "whole.csv")
    assert (tmp_path / "calls").read_text() == "\n" * 10
    (tmp_path / "hang").write_text("17\n")
    with subprocess.Popen(["nlpresolve", *command, "-o", "r.csv"]) as process:
        assert eventually((tmp_path / "hung").exists)
        process.send_signal(ending)
    early = rows_of(tmp_path / "r.csv")
    assert "already has 6 of the 10" in cli(*command, "-o", "r.csv").stderr
    assert timeless(tmp_path / "r.csv") == timeless(tmp_path / "whole.csv")
    assert all(row in rows_of(tmp_path / "r.csv") for row in early)
    cli(*command, "-o", "r.csv")
    assert (tmp_path / "calls").read_text() == "\n" * 21


def test_a_killed_worker_costs_one_solve(cli, saved, tmp_path, counting):
    (tmp_path / "kill").write_text("1\n4\n")
    cli("sweep", saved(models.narrow_path()), "--vary=p=0:2:5", *counting, "-o", "r.csv")
    assert [row["status"] for row in rows_of(tmp_path / "r.csv")] == ["solved"] * 5
    assert (tmp_path / "calls").read_text() == "\n" * 7


def test_new_points_are_reached_by_way_of_old_ones_and_no_row_is_lost(cli, saved, tmp_path):
    command = ["sweep", saved(models.narrow_path()), "--no-retry", "-o", "r.csv"]
    cli(*command, "--vary=p=-0.5:2:6")
    old = rows_of(tmp_path / "r.csv")
    cli(*command, "--vary=p=0:3:7")
    rows = rows_of(tmp_path / "r.csv")
    assert [*rows[:5], rows[7]] == [*old[1:], old[0]]
    assert [(row["p"], row["status"]) for row in rows[5:7]] == [("2.5", "solved"), ("3.0", "solved")]


def test_stored_results_resume_and_others_are_left_alone(cli, saved, tmp_path):
    path, stored = saved(models.plant()), Path(shutil.copy(SAMPLES / "sweep.csv", "r.csv"))
    other = saved(models.plant(prices=(2, 2)), "other.nl")
    for arguments, complaint in (
        ([path, *GRID[:2]], "other parameters"),
        ([path, *GRID, "--show=made"], "other parameters"),
        ([path, *GRID, "tol=1e-3"], "other settings"),
        ([other, *GRID], "another model"),
    ):
        assert complaint in cli("sweep", *arguments, "-o", stored, code=2).stderr
    assert "already has 8 of the 8" in cli("sweep", path, *GRID, "-o", stored).stderr
    assert stored.read_bytes() == (SAMPLES / "sweep.csv").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--vary=fed=1:2:3"], "--vary fed=1:2:3: no variable is called 'fed'; did you mean feed"),
        (["--vary=made=1:2:3"], "does not fix it"),
        (["--vary=price=1", "--vary=price[2]=1"], "price[2] has been given values already"),
        (["--vary=feed=1", "--show=nothing"], "no variable is called 'nothing'"),
        (["--vary=feed=1:2:2000", "--vary=price=1:2:2000"], "4,000,000 points"),
        (["--vary=feed=1", "--plot=map.txt"], "must end in"),
        (["--vary=feed=1", "no_such_option=1"], "no_such_option"),
        ([], "--vary or --points"),
    ],
)
def test_a_bad_request_is_refused_and_writes_nothing(cli, saved, tmp_path, arguments, complaint):
    assert complaint in cli("sweep", saved(models.plant()), *arguments, "-o", "r.csv", code=2).stderr
    assert not list(tmp_path.glob("r.csv*"))


def test_a_terminal_gets_a_progress_bar(saved):
    ours, theirs = pty.openpty()
    with open(ours, "rb", buffering=0) as terminal:
        command = ["nlpresolve", "sweep", saved(models.plant()), "--vary=feed=1:2:2", "-o", "r.csv"]
        subprocess.run(command, stderr=theirs, check=True)
        assert b"2/2" in terminal.read(4096)
    os.close(theirs)


def test_a_range_has_the_values_that_one_would_type():
    assert parse_range("x[a=b]=-0.3:0.3:7")[1:] == (["x[a=b]"], [(k / 10,) for k in range(-3, 4)])
    for text in ("x", "x=1:2", "x=1:2:1", "x=1:2:0.5", "x=1:inf:3", "=1:2:3", "x=1,5"):
        with pytest.raises(InputError, match=f"--vary {text}: "):
            parse_range(text)


@pytest.mark.parametrize(
    "content",
    [
        b'a,"b[1,2]"\n1.5,-2\n3,4e3\n',
        b"a, b[1,2]\r\n\r\n1.5, -2,\r\n,,\r\n# the last\r\n3, 4000",
        b"sep=;\na;b[1,2]\n1,5;-2\n3;4000\n",
        b',a,"b[1,2]"\n0,1.5,-2\n1,3,4000\n',
        "a\tb[1,2]\r\n1.5\t\N{MINUS SIGN}2\r\n3\t4000\r\n".encode("utf-16"),
    ],
)
def test_points_are_read_as_people_save_them(content):
    Path("in.csv").write_bytes(content)
    assert read_points("in.csv")[1:] == (["a", "b[1,2]"], [(1.5, -2), (3, 4000)])


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("a,b\n", "one for each point"),
        ("a,b\n1,2\n3\n", "in.csv:3: the value of b"),
        ("a,b\n1,nan\n", "in.csv:2: the value of b"),
        ("a,b\n1,2\n#N/A,3\n", "in.csv:3: the value of a"),
        ("a\n1,5\n", "in.csv:2: it has 2 values"),
        ("a;b\n1,500;2\n", "decimals or thousands"),
        ("a;b\n1,5;2.000\n", "decimals or thousands"),
    ],
)
def test_points_that_are_unclear_are_refused(text, complaint):
    Path("in.csv").write_text(text)
    with pytest.raises(InputError, match=complaint):
        read_points("in.csv")
