"""The commands among pipes, odd paths, full disks and each other."""

import gzip
import json
import os
import shutil
import subprocess
import sys
import tracemalloc
from pathlib import Path

import pytest

from nlpresolve._cli import commands
from nlpresolve._reduce import presolve as reducing
from tests.reference import read_model

from . import models
from .judging import assert_solves

pytestmark = pytest.mark.usefixtures("ipopt")
needs_dev_full = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")


def files_in(folder):
    return {path.name for path in Path(folder).iterdir() if path.is_file()}


def test_step_by_step(cli, model):
    done = cli("--method", "D2", "--report", "report.json", "--verbose", model, "small.nl")
    assert done.stdout == "" and "d2 eliminated 3 of 6" in done.stderr and "seconds: read" in done.stderr
    report = json.loads(Path("report.json").read_text())
    assert (report["method"], report["status"], report["eliminated"]) == ("d2", "reduced", 3)
    assert report["after"]["variables"] == read_model("small.nl").n_var == 3
    cli("small.nl", "-AMPL", program="ipopt")
    assert cli("postsolve", "small.nlmap", "small.sol", "model.sol", "--quiet").stderr == ""
    assert_solves(model)
    assert json.loads(cli("check", model, "model.sol", "--json").stdout)["passed"]
    assert "FAILED" in cli("check", model, "model.sol", "--tolerance", "0", code=1).stdout


def test_reduce_lets_go_of_the_input_before_presolve(model, monkeypatch):
    """A comment makes the file far larger than the model."""
    padding = 20_000_000
    model.write_text(model.read_text().replace("\n", " #" + "x" * padding + "\n", 1))
    held, presolve = [], reducing.presolve

    def measured(*arguments):
        held.append(tracemalloc.get_traced_memory()[0])
        return presolve(*arguments)

    monkeypatch.setattr(reducing, "presolve", measured)
    tracemalloc.start()
    try:
        commands.main(["-q", "model.nl", "small.nl"])
    finally:
        tracemalloc.stop()
    assert held[0] < padding / 2


@pytest.mark.usefixtures("either_method")
def test_pipes_and_gzip(cli, model):
    packed = gzip.compress(model.read_bytes())
    Path("small.nl").write_bytes(cli("-q", "--map", "map", "-", "-", input=packed, text=False).stdout)
    cli("small.nl", "-AMPL", program="ipopt")
    restored = cli("postsolve", "map", "-", "-", input=Path("small.sol").read_bytes(), text=False).stdout
    Path("model.sol").write_bytes(restored)
    assert_solves(model)


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt", None])
def test_log_makes_way_for_an_answer_on_standard_output(cli, model, solver):
    """With no program on the PATH, the one beside us is the default."""
    pytest.importorskip("cyipopt")
    choice, path = (["--solver", solver], os.environ["PATH"]) if solver else ([], "/nowhere")
    ours, environment = shutil.which("nlpresolve"), os.environ | {"PATH": path}
    done = cli("solve", "-", *choice, input=model.read_text(), program=ours, env=environment)
    assert done.stdout.startswith("Ipopt") and "EXIT: Optimal" in done.stderr
    Path("model.sol").write_text(done.stdout)
    assert_solves(model)


def test_packed_model_and_answer(cli, model):
    Path("packed.nl.gz").write_bytes(gzip.compress(model.read_bytes()))
    done = cli("solve", "packed.nl.gz", "-o", "answer.sol.gz", "--report", "-")
    Path("model.sol").write_bytes(gzip.decompress(Path("answer.sol.gz").read_bytes()))
    assert_solves(model)
    assert json.loads(done.stdout)["status"] == "solved"


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
def test_quiet_prints_nothing(cli, model, solver):
    pytest.importorskip("cyipopt")
    Path("ipopt.opt").write_text("print_level 5\n")
    done = cli("solve", model, "--quiet", "--solver", solver)
    assert (done.stdout, done.stderr) == ("", "")
    assert_solves(model)


def test_verbose_lists_attempts_and_phases(cli, model):
    errors = cli("solve", model, "-m", "auto", "--verbose", "print_level=0").stderr
    assert "attempt auto: solved after" in errors and "None" not in errors
    assert all(f"{phase} " in errors.splitlines()[2] for phase in ("read", "presolve", "write", "solve"))


@pytest.mark.parametrize("command", [[], ["solve"]])
def test_help_has_examples_and_fits_the_screen(cli, command):
    text = cli(*command, "--help").stdout
    assert "nlpresolve solve model.nl" in text and "--method" in text
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["model.nl"],
        ["-AMPL"],
        ["missing.nl", "out.nl"],
        ["model.nl", "model.nl"],
        ["model.nl", "model.nl.gz"],
        ["--paper", "model.nl", "out.nl"],
        ["solve", "model.nl", "answer.sol"],
        ["solve", "model.nl", "-o", "model.row"],
        ["solve", "model.nl", "-o", "no/folder/model.sol"],
        ["solve", "-", "--report", "-"],
    ],
    ids=" ".join,
)
def test_bad_usage_changes_nothing(cli, model, arguments):
    before = {name: Path(name).read_bytes() for name in files_in(".")}
    done = cli(*arguments, code=2, input="")
    assert done.stderr and "Traceback" not in done.stderr
    assert {name: Path(name).read_bytes() for name in files_in(".")} == before


def test_infeasible_model_leaves_no_old_reduction(cli, saved):
    Path("small.nl").write_text("an earlier model")
    assert "same" in cli(saved(models.contradiction()), "small.nl", "--report", "report.json", code=3).stderr
    assert not Path("small.nl").exists()
    assert json.loads(Path("report.json").read_text())["status"] == "infeasible"


def test_paths_with_spaces_and_other_letters(cli, saved, fake, tmp_path):
    folder = tmp_path / "Größe 模型 (it's $HOME)"
    folder.mkdir()
    model = saved(models.plant(), f"{folder.name}/mön modèle.nl")
    (folder / "my.opt").write_text("presolve_method d2\nmax_iter 99\n")
    solver = fake('exec "$ipopt" "$@"', name="lös ipopt")
    environment = os.environ | {"TMPDIR": str(folder), "LC_ALL": "C"}
    done = cli(
        model, "-AMPL", f"presolve_solver={solver}", f"option_file_name={folder}/my.opt", env=environment
    )
    assert "d2 eliminated" in done.stderr and "retry" not in done.stderr
    assert_solves(model)
    assert len(list(folder.iterdir())) == 5


def without_privileges():
    """Root ignores permissions by a capability, which a program that it starts can be denied."""
    if os.getuid() == 0:
        import ctypes

        drop_from_bounding_set, override_permissions = 24, 1
        ctypes.CDLL(None).prctl(drop_from_bounding_set, override_permissions, 0, 0, 0)


def test_read_only_folder(cli, saved, tmp_path):
    folder = tmp_path / "locked"
    folder.mkdir()
    model = saved(models.plant(), "locked/model.nl")
    folder.chmod(0o555)
    options = {"cwd": folder, "preexec_fn": without_privileges}
    assert cli("probe", program="touch", code=None, **options).returncode != 0
    done = cli("model", "-AMPL", code=2, **options)
    assert "model.sol: cannot write it" in done.stderr and done.stdout == ""
    assert "cannot write it" in cli("model.nl", "small.nl", code=2, **options).stderr
    cli("solve", "model.nl", "-o", tmp_path / "model.sol", **options)
    assert_solves(model, tmp_path / "model.sol")


@needs_dev_full
def test_full_device(cli, model):
    assert "No space left" in cli("solve", model, "-o", "/dev/full", code=2).stderr
    assert "No space left" in cli(model, "small.nl", "--map", "/dev/full", code=2).stderr
    assert files_in(".") == {"model.nl", "model.col", "model.row"}


@needs_dev_full
@pytest.mark.parametrize("redirection", ["> /dev/full 2>&1", "<&- >&- 2>&-", "2>&1 | true"])
def test_log_with_nowhere_to_go_does_not_end_the_solve(cli, model, redirection):
    cli("-c", f"(nlpresolve solve model.nl; echo $? > code) {redirection}", program="sh")
    assert Path("code").read_text() == "0\n"
    assert_solves(model)


@needs_dev_full
def test_result_with_nowhere_to_go_is_an_error(cli, model):
    cli("model", "-AMPL", program="ipopt")
    done = cli("-c", "nlpresolve check model.nl model.sol > /dev/full", program="sh", code=2)
    assert "No space left" in done.stderr and "Traceback" not in done.stderr


# The limit comes after NumPy's import. Under it, OpenMP would leave an empty file in /dev/shm, which ends
# any later program that has the same process number with SIGBUS. -B keeps it from cutting .pyc files short.
ON_A_SMALL_DISK = """
import resource, numpy
from nlpresolve._cli.entry import nlpresolve
resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))
nlpresolve()
"""


@pytest.mark.parametrize("arguments", [["model.nl", "small.nl"], ["solve", "model.nl"]], ids=" ".join)
def test_disk_that_fills_midway_leaves_nothing(cli, model, scratch, arguments):
    done = cli("-B", "-c", ON_A_SMALL_DISK, *arguments, program=sys.executable, code=2)
    assert "cannot write " in done.stderr
    assert files_in(".") == {"model.nl", "model.col", "model.row"} and not any(scratch.iterdir())


@pytest.mark.usefixtures("either_method")
def test_several_runs_at_once_in_one_folder(saved, fake, tmp_path):
    """No solver starts before all have arrived. Two of the runs even share their model."""
    paths = [saved(models.plant(), "a.nl"), saved(models.steep_logarithm(), "b.nl")]
    solver = fake('until [ $(wc -l < calls) -ge 3 ]; do sleep 0.02; done; exec "$ipopt" "$@"')
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    runs = [
        subprocess.Popen(["nlpresolve", "solve", path, "-q", "--solver", solver], env=environment)
        for path in (*paths, paths[0])
    ]
    assert [run.wait(timeout=300) for run in runs] == [0, 0, 0]
    for path in paths:
        assert_solves(path)
    assert not list(tmp_path.glob("*nlpresolve*"))


@pytest.mark.parametrize(
    ("command", "unwanted"),
    [
        (["nlpresolve", "-v"], {"numpy", "click"}),
        (["nlpresolve-ipopt", "-v"], {"numpy", "click"}),
        (["nlpresolve", "model", "-AMPL"], {"click", "scipy", "matplotlib", "cyipopt"}),
        (["nlpresolve", "model", "-AMPL", "presolve_solver=cyipopt"], {"click", "scipy", "matplotlib"}),
        (["nlpresolve", "model.nl", "small.nl"], {"subprocess", "scipy", "matplotlib"}),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_only_what_the_run_needs_is_imported(cli, model, command, unwanted):
    pytest.importorskip("cyipopt")
    done = cli("-X", "importtime", shutil.which(command[0]), *command[1:], program=sys.executable)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "nlpresolve" in imported and not imported & unwanted
