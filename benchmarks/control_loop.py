"""A control loop in Pyomo: the same sequence of states, solved by each route from its own last answer."""

import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from statistics import median
from time import perf_counter
from typing import Any

import click
import numpy as np
import pyomo.environ as pyo
from pyomo.core.expr.visitor import StreamBasedExpressionVisitor

import nlpresolve
import nlpresolve.pyomo
from nlpresolve._pipeline.policy import Settings

from .harness import print_table
from .models import distillation

WARM = dict(Settings().warm_options)  # every route gets the options that `prepare` takes
Step = Callable[[], None]  # solves the model for its parameters' values, and loads the answer and the duals


def column(size: int) -> pyo.ConcreteModel:
    m = distillation.build(size)
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT)
    for side in "LU":
        m.add_component(f"ipopt_z{side}_out", pyo.Suffix(direction=pyo.Suffix.IMPORT))
        m.add_component(f"ipopt_z{side}_in", pyo.Suffix(direction=pyo.Suffix.EXPORT))
    return m


def parameters(m: pyo.ConcreteModel) -> list[Any]:
    return [m.feed_fraction, *m.measured.values()]


def disturb(m: pyo.ConcreteModel, generator: random.Random) -> None:
    """The plant follows the first step of the plan, but for noise, and its feed drifts."""
    m.feed_fraction.value += generator.gauss(0, 0.003)
    for n in m.stages:
        m.measured[n] = m.x[n, m.t.at(2)].value * (1 + generator.gauss(0, 0.002))


@contextmanager
def by_solver(m: pyo.ConcreteModel, is_ours: bool) -> Iterator[Step]:
    solver = pyo.SolverFactory("ipopt")

    def step() -> None:
        pyo.assert_optimal_termination(solver.solve(m))
        m.ipopt_zL_in.update(m.ipopt_zL_out)
        m.ipopt_zU_in.update(m.ipopt_zU_out)
        solver.options.update(WARM)

    nlpresolve.pyomo.activate() if is_ours else None
    yield step
    nlpresolve.pyomo.deactivate()


@contextmanager
def by_prepare(m: pyo.ConcreteModel) -> Iterator[Step]:
    with nlpresolve.pyomo.prepare(m, parameters=parameters(m)) as plant:
        yield lambda: pyo.assert_optimal_termination(plant.solve())


@contextmanager
def by_casadi(m: pyo.ConcreteModel, options: dict[str, str]) -> Iterator[Step]:
    """The model's own expressions, as SX. A user of CasADi has nothing to load, so that is not timed."""
    import casadi

    variables, rows = list(m.component_data_objects(pyo.Var)), list(m.component_data_objects(pyo.Constraint))
    x, p = casadi.SX.sym("x", len(variables)), casadi.SX.sym("p", len(parameters(m)))
    symbols = {
        id(item): sym[k]
        for items, sym in ((variables, x), (parameters(m), p))
        for k, item in enumerate(items)
    }

    def enter(_: Any, node: Any, __: int) -> tuple[bool, Any]:
        if isinstance(node, int | float) or not node.is_expression_type():
            return False, symbols[id(node)] if id(node) in symbols else pyo.value(node)
        return True, None

    walker = StreamBasedExpressionVisitor(
        beforeChild=enter, exitNode=lambda node, args: node._apply_operation(args)
    )
    g = casadi.vertcat(*(walker.walk_expression(row.body - row.upper) for row in rows))
    problem = {"x": x, "p": p, "f": walker.walk_expression(m.cost), "g": g}
    options = {"print_level": 0, "sb": "yes", **options}
    warm = {key: value if value == "yes" else float(value) for key, value in WARM.items()}
    solvers = [
        casadi.nlpsol("s", "ipopt", problem, {"print_time": False, "ipopt": options | more})
        for more in ({}, warm)
    ]
    bounds = np.array([each.bounds for each in variables], dtype=float)
    given = {
        "lbx": np.nan_to_num(bounds[:, 0], nan=-1e20),
        "ubx": np.nan_to_num(bounds[:, 1], nan=1e20),
        "lbg": 0,
        "ubg": 0,
    }
    given = {
        key: casadi.DM(value) for key, value in (given | {"x0": [each.value for each in variables]}).items()
    }

    def step() -> Step:
        solver = solvers["lam_g0" in given]
        found = solver(p=[each.value for each in parameters(m)], **given)
        assert solver.stats()["success"]
        given.update(x0=found["x"], lam_x0=found["lam_x"], lam_g0=found["lam_g"])

        def load() -> None:
            for variable, value in zip(variables, found["x"].elements(), strict=True):
                variable.set_value(value, True)
            m.dual.update(zip(rows, (-found["lam_g"]).elements(), strict=True))

        return load

    yield step


ROUTES = {
    "plain IPOPT": partial(by_solver, is_ours=False),
    "activate()": partial(by_solver, is_ours=True),
    "CasADi": partial(by_casadi, options={}),
    "CasADi with our factorisation": lambda m: by_casadi(m, nlpresolve.linear_solver_options()),
    "prepare": by_prepare,
}


def loop(route: str, size: int, n_steps: int) -> tuple[float, list[float], np.ndarray, np.ndarray]:
    """The seconds up to the first answer and of each later one, and all values and duals."""
    m, generator, seconds, values, duals = column(size), random.Random(1), [], [], []
    began = perf_counter()
    with ROUTES[route](m) as step:
        for _ in range(n_steps + 1):
            load = step()
            seconds.append(perf_counter() - began)
            load() if load else None
            values.append([each.value for each in m.component_data_objects(pyo.Var)])
            duals.append([m.dual[row] for row in m.component_data_objects(pyo.Constraint)])
            disturb(m, generator)
            began = perf_counter()
    return seconds[0], seconds[1:], np.array(values), np.array(duals)


@click.command(help=__doc__)
@click.option("--size", default=160, show_default=True, help="Time steps, of 65 variables each.")
@click.option("--steps", default=20, show_default=True)
@click.option("--route", "routes", multiple=True, type=click.Choice(list(ROUTES)), help="Default: all.")
def main(size: int, steps: int, routes: tuple[str, ...]) -> None:
    found = {route: loop(route, size, steps) for route in routes or ROUTES}
    (_, _, values, duals), (_, ours, *_) = next(iter(found.values())), list(found.values())[-1]
    print(f"{values.shape[1]:,} variables. Differences are from the first route, as shares of the largest.")
    print_table(
        ("Route", "First answer, s", "Median step, s", "Mean step, s", "Against the last", "Values", "Duals"),
        (
            (
                route,
                first,
                median(seconds),
                sum(seconds) / steps,
                sum(seconds) / sum(ours),
                *(float(np.abs(a - b).max() / np.abs(b).max()) for a, b in ((x, values), (y, duals))),
            )
            for route, (first, seconds, x, y) in found.items()
        ),
    )


if __name__ == "__main__":
    main()
