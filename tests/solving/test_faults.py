"""A refusal or a fault of ours costs one attempt, and says which of the two it was."""

import sys
from pathlib import Path

import pytest

import nlpresolve
from nlpresolve._engines import program
from nlpresolve._errors import InternalErrorWarning
from nlpresolve._formats import load, nl_write, save
from nlpresolve._model import derivatives
from nlpresolve._pipeline import forms, solve
from nlpresolve._pipeline.policy import Settings
from nlpresolve._reduce import presolve as reducing
from tests.reference import sin

from . import models
from .fakes import solve_with
from .judging import assert_solves

pytestmark = pytest.mark.usefixtures("ipopt")


@pytest.fixture
def fail_once(monkeypatch):
    def patch(holder, name, error=ZeroDivisionError("a slip")):  # noqa: B008
        def broken(*arguments):
            monkeypatch.setattr(holder, name, working)
            raise error

        working = getattr(holder, name)
        monkeypatch.setattr(holder, name, broken)

    return patch


def attempts(solution, model):
    nlpresolve.write(solution, "model.sol")
    assert_solves(model)
    return [(attempt["method"], attempt["status"]) for attempt in solution.report["attempts"]]


@pytest.mark.parametrize(
    ("holder", "name", "lost"),
    [
        (solve, "parse_model", []),
        (reducing, "presolve", []),
        (save, "model_by_extension", []),
        (program, "iteration_in", [("auto", "failed")]),
        (program, "read_answer", [("auto", "failed")]),
        (forms, "judge", [("auto", "failed")]),
    ],
    ids=["reading", "presolve", "writing", "following the log", "reading the answer", "the verdict"],
)
def test_after_an_internal_error_the_next_attempt_answers(model, fail_once, scratch, holder, name, lost):
    fail_once(holder, name)
    with pytest.warns(
        InternalErrorWarning, match=r"internal error in .*ZeroDivisionError at _\S+:\d+: a slip"
    ):
        solution = solve_with(Settings(forms=()), model, "auto")
    assert attempts(solution, model) == [*lost, ("original", "solved")]
    assert not any(scratch.iterdir())


def test_without_retry_the_original_still_stands_in_for_a_failed_presolve(model, fail_once):
    fail_once(reducing, "presolve")
    with pytest.warns(InternalErrorWarning):
        assert attempts(nlpresolve.solve(model, "auto", retry=False), model) == [("original", "solved")]


def test_a_later_reduction_that_fails_is_passed_over(model, fake, monkeypatch):
    def fails_for_ld2(problem, method, *rest):
        return 1 / 0 if method.name == "ld2" else presolve(problem, method, *rest)

    presolve = reducing.presolve
    monkeypatch.setattr(reducing, "presolve", fails_for_ld2)
    with pytest.warns(InternalErrorWarning, match="in method ld2"):
        solution = solve_with(
            Settings(forms=("ld2", "ld1")),
            model,
            "d2",
            solver=fake('[ "$name" = ld1 ] && exec "$ipopt" "$@"'),
        )
    assert attempts(solution, model) == [("d2", "failed"), ("original", "failed"), ("ld1", "solved")]


def refused(model, match, **choices):
    with pytest.warns(nlpresolve.NlpresolveWarning, match=match) as caught:
        solution = nlpresolve.solve(model, "auto", **choices)
    assert InternalErrorWarning not in [warning.category for warning in caught]
    return solution


def test_a_model_that_cannot_be_written_inline_is_refused_by_name(saved, monkeypatch):
    m = models.plant()
    wave = m.var("wave", start=1)
    m.row("nested", sin(sin(sin(sin(wave)))) + wave**2, 0.5, 0.5)
    model = saved(m)
    monkeypatch.setattr(nl_write, "DEEPEST_TREE", 3)
    solution = refused(model, "method auto is not possible: with --inline .* deep", inline=True)
    assert attempts(solution, model) == [("original", "solved")]


def test_lack_of_memory_is_a_refusal(model, fail_once):
    fail_once(reducing, "presolve", MemoryError())
    assert attempts(refused(model, "not possible: not enough memory;"), model) == [("original", "solved")]


def test_if_every_attempt_is_refused_the_answer_says_why(model, monkeypatch):
    pytest.importorskip("cyipopt")
    monkeypatch.setattr(derivatives, "MAX_HESSIAN_STEPS", 1)
    solution = refused(model, "Hessian is too dense", solver="cyipopt")
    assert solution.code == 521 and "Hessian is too dense" in solution.message


def test_bad_input_is_not_taken_for_either(saved, monkeypatch):
    with pytest.raises(nlpresolve.InputError, match="cannot keep"):
        nlpresolve.solve(saved(models.plant(), names=False), "auto", keep="heat")
    monkeypatch.setattr(load, "parse_problem", lambda *_: 1 / 0)
    Path("junk.nl").write_text("junk")
    with pytest.warns(InternalErrorWarning), pytest.raises(nlpresolve.InputError, match=r"junk\.nl:1: "):
        nlpresolve.solve("junk.nl", "auto")


BROKEN_COMMAND = """
from nlpresolve._reduce.presolver import Presolver
from nlpresolve._cli.entry import nlpresolve
Presolver._after = lambda *_: 1 / 0
nlpresolve()
"""


def test_reduce_reports_an_internal_error_in_one_line_and_writes_nothing(cli, model):
    done = cli("-c", BROKEN_COMMAND, model, "small.nl", program=sys.executable, code=5)
    assert done.stderr.startswith("nlpresolve: internal error: ZeroDivisionError at _reduce/presolver.py:")
    assert done.stderr.count("\n") == 1 and not list(Path().glob("small.*"))
