"""`nlpresolve.prepare`, judged on files that state each point afresh."""

import gc
import os
import random
import signal
import subprocess
import threading

import pytest
from numpy.testing import assert_allclose
from pytest import approx

import nlpresolve
from tests.reference import Answer, Builder, read_model, residuals
from tests.solving.judging import eventually, is_running, plain

from . import models

pytestmark = pytest.mark.usefixtures("ipopt")


def as_answer(solution):
    return Answer(x=solution.x, y=solution.duals, z_lower=solution.lower_duals, z_upper=solution.upper_duals)


def attempts(solution):
    return [attempt["method"] for attempt in solution.report["attempts"]]


def workers():
    found = subprocess.run(["pgrep", "-P", str(os.getpid()), "-f", "_engines.worker"], capture_output=True)
    return set(map(int, found.stdout.split()))


@pytest.mark.parametrize("method", ["default", "d2", "lm", "auto", "max"])
@pytest.mark.parametrize("seed", range(4))
def test_it_agrees_with_a_fresh_solve_for_any_values(saved, seed, method):
    rng = random.Random(f"{seed} {method}")
    first = saved(models.random_convex(seed, models.random_values(rng)))
    with nlpresolve.prepare(first, method, parameters="p?", retry=False, options={"tol": 1e-10}) as model:
        for step in range(6):
            values = models.random_values(rng)
            solution, path = model.solve(values), saved(models.random_convex(seed, values), "fresh.nl")
            assert solution.status == "solved"
            assert max(residuals(read_model(path), as_answer(solution))) < 1e-6
            assert_allclose(solution.x, plain(path, "tol=1e-10")[0].x, atol=1e-4)
            if step:
                assert attempts(solution) == ["warm"]
                assert bool(solution.report["eliminated"]) == (method != "default")


@pytest.mark.parametrize(("seed", "method"), [(0, "default"), (1, "default"), (2, "auto"), (3, "auto")])
def test_sensitivities_are_the_slopes_of_the_optimum(saved, seed, method):
    values = {"p0": 0.7, "p1": -1.3, "p2": 0.4, "p3": 1.9}
    path = saved(models.random_convex(seed, values))
    with nlpresolve.prepare(path, method, parameters="p?", options={"tol": 1e-11}) as model:
        cold, warm = model.solve(), model.solve()
        for name, value in values.items():
            above, below = (model.solve(values | {name: value + h}).objective for h in (1e-4, -1e-4))
            slope = approx((above - below) / 2e-4, rel=1e-4, abs=1e-4)
            assert (cold.sensitivities[name], warm.sensitivities[name]) == (slope, slope)


def test_a_large_model_is_reduced_by_default_and_has_the_solvers_duals(saved):
    values = {"p0": 0.7, "p1": -1.3, "p2": 0.0, "p3": 1.9}
    path = saved(models.random_convex(1, dict.fromkeys(values, 1.0), 150))
    with nlpresolve.prepare(path, parameters="p?", options={"tol": 1e-11}) as model:
        model.solve()
        solution = model.solve(values)
    assert solution.report["eliminated"] >= 150
    expected, _ = plain(saved(models.random_convex(1, values, 150)), "tol=1e-11")
    assert_allclose(solution.x, expected.x, atol=1e-4)
    assert_allclose(solution.duals, expected.y, atol=1e-4)


@pytest.mark.parametrize("how", [{}, {"schur": "no"}, {"solver": "bonmin"}, {"solver": "cyipopt"}])
def test_parameters_keep_their_last_values(saved, how):
    with nlpresolve.prepare(saved(models.plant()), parameters=["feed", "price[*]"], **how) as plant:
        assert plant.solve().objective == approx(4 - 1 - 9)
        assert plant.solve({"feed": 3}).objective == approx(9 - 1 - 9)
        assert plant.solve({"price[2]": -2}).objective == approx(9 - 1 - 4)
        assert plant.parameters == {"feed": 3, "price[1]": 1, "price[2]": -2}


def test_an_infeasible_point_is_diagnosed_and_spoils_no_later_one(saved):
    with nlpresolve.prepare(saved(models.plant()), "auto", parameters="feed") as plant:
        plant.solve().x[:] = float("nan")
        failed = plant.solve({"feed": 11})
        assert (failed.status, failed.sensitivities) == ("infeasible", None)
        assert "made" in failed.message
        solution = plant.solve({"feed": -9})
        assert (solution.objective, attempts(solution)) == (approx(71), ["warm"])


def test_a_step_that_fails_is_halved(saved):
    with nlpresolve.prepare(saved(models.narrow_path()), parameters="p") as model:
        model.solve()
        solution = model.solve({"p": 1.9})
    assert max(solution.x) == approx(5.7)
    assert attempts(solution) == ["warm"] * 3


def test_a_minimum_that_turns_into_a_maximum_is_left(saved):
    b = Builder()
    p, x = models.parameter(b, "p", 1), b.var("x", start=0)
    b.minimize(x**4 + 2 * p * x**2)
    with nlpresolve.prepare(saved(b), parameters="p") as model:
        assert [model.solve({"p": p}).objective for p in (1, -1)] == approx([0, -1], abs=1e-7)


def test_bad_names_and_values_are_refused_and_change_nothing(saved):
    path = saved(models.plant())
    for name, complaint in (("fed", "did you mean feed"), ("made", "does not fix it")):
        with pytest.raises(nlpresolve.InputError, match=complaint):
            nlpresolve.prepare(path, parameters=name)
    with nlpresolve.prepare(path, parameters=["feed", "price[1]"]) as plant:
        for values in ({"price[2]": 1}, {"price[1]": float("nan")}, {"price[1]": "much"}):
            with pytest.raises(nlpresolve.InputError, match=r"price\[\d\]"):
                plant.solve({"feed": 5} | values)
        assert plant.parameters["feed"] == 2
    with pytest.raises(nlpresolve.InputError, match="closed"):
        plant.solve()


def test_one_worker_serves_all_solves_and_its_death_costs_no_result(saved):
    before = workers()
    with nlpresolve.prepare(saved(models.plant()), parameters="feed") as plant:
        plant.solve(), plant.solve()
        (worker,) = workers() - before
        plant.solve({"feed": 1})
        assert workers() - before == {worker}
        os.kill(worker, signal.SIGKILL)
        assert plant.solve({"feed": 3}).objective == approx(-1)

        plant.solve()
        (worker,) = workers() - before
        os.kill(worker, signal.SIGSTOP)  # so that it dies with a solve in hand
        threading.Timer(0.3, os.kill, (worker, signal.SIGKILL)).start()
        solution = plant.solve({"feed": 4})
        assert (solution.objective, set(attempts(solution))) == (approx(6), {"warm"})

        plant.solve()
        (worker,) = workers() - before
    assert eventually(lambda: not is_running(worker))


def test_solves_leave_nothing_behind(saved):
    def held_after(count):
        for k in range(count):
            assert plant.solve({"feed": k % 5}).status == "solved"
        gc.collect()
        return len(gc.get_objects()), len(os.listdir("/dev/fd"))

    with nlpresolve.prepare(saved(models.plant()), parameters="feed") as plant:
        (objects, files), (more_objects, more_files) = held_after(10), held_after(100)
    assert more_objects - objects < 100
    assert more_files == files
