"""Which attempts a solve makes, as `--plan` prints them, and when one counts as astray."""

import re
from pathlib import Path

import pytest

import nlpresolve
from nlpresolve._engines.ipopt import Iteration
from nlpresolve._engines.options import Options
from nlpresolve._engines.transcript import Log
from nlpresolve._pipeline import policy
from nlpresolve._pipeline.policy import ASTRAY, NOT_STARTED, Settings
from nlpresolve._pipeline.progress import Progress
from nlpresolve._request import request_for
from tests.conftest import program
from tests.reference import Builder, total

from . import models
from .fakes import REAL, attempts

pytestmark = pytest.mark.usefixtures("ipopt")


def attempts_for(path, options, **choices):
    request = request_for(Options.gather(options), Log(), **choices)
    return policy.attempts(request.facts(nlpresolve.read(path)._problem), Settings())


@pytest.fixture
def planned(saved):
    """The shipped policy's attempts for a model of this size and shape."""

    def plan(n_vars, n_equalities, options=(), power=2, n_fixed=0, **choices):
        m = Builder()
        xs = [m.var(f"x{k}", *([1, 1] if k < n_fixed else [])) for k in range(n_vars)]
        for k in range(n_equalities):
            m.equal(f"row{k}", xs[-k - 1] + (xs[k] ** 2 if power == 2 else 2 * xs[k]), 3)
        m.minimize(total(x**2 for x in xs[:3]))
        return attempts_for(saved(m, names=False), options, **choices)

    return plan


@pytest.mark.parametrize(
    ("sizes", "choices", "words", "looks"),
    [
        ((500, 400), {}, "small", None),
        ((6_000, 5_000), {}, "struggles", ASTRAY),
        ((6_000, 5_000), {"retry": False}, "struggles", None),
        ((10_000, 1_000), {}, "little to remove", None),
        ((26_000, 25_000), {}, "little to remove", NOT_STARTED),
        ((6_000, 6_000), {}, "square", None),
        ((6_000, 5_000), {"n_fixed": 1_000}, "square", None),
        ((6_000, 5_000), {"power": 1}, "linear", None),
        ((6_000, 5_000), {"options": ["warm_start_init_point=yes"]}, "warm start", None),
        ((6_000, 5_000), {"options": ["max_iter=3"]}, "few iterations", None),
    ],
)
def test_what_goes_first(planned, sizes, choices, words, looks):
    openers = {attempt.name: attempt for attempt in planned(*sizes, **choices) if attempt.opens}
    assert words in openers.pop("original").why
    assert {name: attempt.after[0] for name, attempt in openers.items()} == ({"auto": looks} if looks else {})


@pytest.mark.parametrize(
    ("sizes", "option", "engine", "factorisation"),
    [
        ((6_000, 5_000), "tol=1e-9", "library", True),
        ((2_000, 1_500), "tol=1e-9", "program", True),
        ((1_000, 900), "tol=1e-9", "program", False),
        ((1_000, 900), "presolve_schur=yes", "program", True),
        ((2_000, 2_000), "tol=1e-9", "program", False),
        ((5_000, 5_000), "tol=1e-9", "library", True),
        ((6_000, 5_000), "presolve_schur=no", "program", False),
        ((6_000, 5_000), "linear_solver=mumps", "library", False),
        ((6_000, 5_000), "mumps_pivtol=0.1", "library", False),
        ((6_000, 5_000), "hsllib=libcoinhsl.so", "library", False),
        ((6_000, 5_000), "presolve_keep_files=yes", "program", True),
        ((6_000, 5_000), "halt_on_ampl_error=yes", "program", True),
        ((5, 3), "presolve_solver=cyipopt", "library", False),
    ],
)
def test_the_engine(planned, sizes, option, engine, factorisation):
    first = planned(*sizes, [option])[0]
    assert (first.engine, first.factorisation) == (engine, factorisation)


def fully_coupled(xs):
    return total(xs) ** 2


def many_terms(xs):
    return total((x - k) ** 2 for x in xs for k in range(300))


def separable(xs):
    return total(x**2 for x in xs)


@pytest.mark.parametrize(
    ("n_vars", "objective", "options", "engine", "factorisation"),
    [
        (900, separable, [], "program", False),
        (900, fully_coupled, [], "library", True),
        (900, fully_coupled, ["hessian_approximation=limited-memory"], "program", False),
        (100, fully_coupled, [], "program", False),
        (200, many_terms, [], "library", True),
    ],
)
def test_the_engine_follows_the_work_and_not_the_size(
    saved, n_vars, objective, options, engine, factorisation
):
    m = Builder()
    m.minimize(objective([m.var(f"x{k}") for k in range(n_vars)]))
    first = attempts_for(saved(m, names=False), options)[0]
    assert (first.engine, first.factorisation) == (engine, factorisation)


def test_only_ipopt_itself_gets_our_code_unasked(planned, fake):
    for other in (fake(REAL, name="ipopt"), program("ipopt_sens"), program("pounce"), program("bonmin")):
        found = planned(2_000, 1_500, solver=str(other))
        assert {(attempt.engine, attempt.factorisation) for attempt in found} == {("program", False)}


@pytest.mark.parametrize(
    "option", ["print_level=0", "print_level=12", "output_file=log", "print_frequency_iter=9"]
)
def test_what_is_printed_does_not_change_the_plan(planned, option):
    assert planned(6_000, 5_000, [option]) == planned(6_000, 5_000)


def test_the_plan_is_what_a_failing_solve_then_does(cli, saved, scratch):
    model = saved(models.out_of_reach())
    Path("model.sol").write_text("an old answer")
    plan = cli("solve", model, "--plan").stdout
    assert Path("model.sol").read_text() == "an old answer" and not any(scratch.iterdir())
    assert plan.startswith(" 1. original: form original, engine program\n    when: first\n    why: ")
    assert "mu_strategy=adaptive" in plan
    names, made = iter(re.findall(r"(?m)^ ?\d+\. (\S+):", plan)), attempts(nlpresolve.solve(model))
    assert len(made) > 8 and all(name in names for name, _ in made)


@pytest.mark.parametrize(
    ("flags", "names"), [([], ["original"]), (["-m", "d2"], ["d2", "original", "original"])]
)
def test_the_plan_follows_the_flags(cli, model, flags, names):
    assert re.findall(r"\d\. (\S+):", cli("solve", model, "--plan", "--no-retry", *flags).stdout) == names


@pytest.mark.parametrize(
    ("violations", "astray_from"),
    [
        ([10, 6, 4, 3.5, 3, 2.9, 2.8, 2.7], None),
        ([10, 9.9, 9.8, 9.7, 9.6, 9.5, 9.4, 9.3], 6),
        ([10, 9.99, 1], 1),
        ([10, 1, 900, 1100, 1], 3),
        ([0, 0, 90, 0, 0, 0, 0, 0], None),
        ([1e-9] * 120, 100),
    ],
    ids=["steady", "slow start", "blocked", "diverging", "a step off a feasible start", "long"],
)
def test_when_an_attempt_has_gone_astray(violations, astray_from):
    progress, flags = Progress(1000, Settings().turn, Settings()), []
    for number, violation in enumerate(violations):
        progress.note(Iteration(number, False, violation, 1.0))
        flags.append(progress.is_astray)
    assert (flags.index(True) if any(flags) else None) == astray_from
