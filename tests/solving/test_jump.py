"""What JuMP makes of an answer. It strips and joins the message's lines, and takes code 100 for solved."""

import gzip
from pathlib import Path

import pytest

from nlpresolve._cli.replies import is_from_jump
from tests.reference import Builder, read_answer

from . import models
from .judging import assert_solves

pytestmark = pytest.mark.usefixtures("ipopt")


def as_from_jump(path):
    """Its header has no counts of complementarity rows unless there are any."""
    lines = path.read_text().split("\n")
    lines[2] = f" {lines[2].split()[0]} 1"
    path.write_text("\n".join(lines))
    return path


def raw_status():
    return "".join(map(str.strip, Path("model.sol").read_text().partition("\nOptions")[0].split("\n")))


def test_only_its_own_files_are_taken_for_jumps(shared, saved):
    for name, is_its in (("jump-dev-MathOptInterface.jl/hs071", True), ("Pyomo-pyomo/test_mod_nl1", False)):
        Path("model.nl").write_bytes(gzip.decompress((shared / "corpus" / f"{name}.nl.gz").read_bytes()))
        assert is_from_jump("model.nl") == is_its
    assert not is_from_jump(saved(models.plant(), names=False))


def test_the_lines_of_a_message_stay_apart(cli, saved):
    cli(saved(models.out_of_reach(), names=False), "-AMPL", "presolve_retry=no")
    lines = [line.strip() for line in read_answer("model.sol").message.splitlines()]
    cli(as_from_jump(Path("model.nl")), "-AMPL", "presolve_retry=no")
    assert len(lines) > 2 and raw_status().startswith(f"{lines[0]}; {lines[1]}")
    assert raw_status().endswith(f" {lines[-1]}") and read_answer("model.sol").code == 200


def test_a_solution_is_as_for_any_client(cli, saved):
    cli(model := as_from_jump(saved(models.plant(), names=False)), "-AMPL")
    assert assert_solves(model).message == raw_status()


@pytest.mark.parametrize("program", ["nlpresolve", "nlpresolve-ipopt"])
def test_a_doubtful_answer_gets_a_code_that_is_no_success_there(cli, saved, program):
    m = Builder()
    m.minimize(-(m.var("x", -1, 1, 0) ** 2))
    cli(saved(m, names=False), "-AMPL", "presolve_retry=no", program=program)
    assert read_answer("model.sol").code == 100
    cli(as_from_jump(Path("model.nl")), "-AMPL", "presolve_retry=no", program=program)
    assert read_answer("model.sol").code == 522 and len(read_answer("model.sol").x) == 1
