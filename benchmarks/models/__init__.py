"""Scalable Pyomo models, written the way practitioners write them: with many intermediate variables."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from pyomo.environ import ConcreteModel
from pyomo.repn.plugins.nl_writer import NLWriter

from . import distillation, estimation, flowsheet, heat_network, power_flow, reactor, rocket, water_network


class ModelSpec(NamedTuple):
    build: Callable[[int], ConcreteModel]
    small: int  # a size that plain IPOPT solves in a fraction of a second
    large: int  # a size that takes it some seconds


MODELS: dict[str, ModelSpec] = {
    "distillation": ModelSpec(distillation.build, small=4, large=600),
    "power_flow": ModelSpec(power_flow.build, small=14, large=2000),
    "reactor": ModelSpec(reactor.build, small=20, large=600),
    "flowsheet": ModelSpec(flowsheet.build, small=3, large=300),
    "estimation": ModelSpec(estimation.build, small=3, large=60),
    "heat_network": ModelSpec(heat_network.build, small=4, large=80),
    "rocket": ModelSpec(rocket.build, small=50, large=3000),
    "water_network": ModelSpec(water_network.build, small=3, large=16),
}


def export(name: str, size: int, path: str | Path) -> None:
    """Write a model as it is stated, without Pyomo's presolve or scaling, with .col and .row beside it."""
    model = MODELS[name].build(size)
    path = Path(path)
    with (
        path.open("w", encoding="utf-8", newline="") as nl,
        path.with_suffix(".row").open("w", encoding="utf-8", newline="") as row,
        path.with_suffix(".col").open("w", encoding="utf-8", newline="") as col,
    ):
        NLWriter().write(
            model, nl, row, col, symbolic_solver_labels=True, linear_presolve=False, scale_model=False
        )
