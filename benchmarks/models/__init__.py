"""Scalable Pyomo models, written the way practitioners write them: with many intermediate variables."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from pyomo.environ import ConcreteModel
from pyomo.repn.plugins.nl_writer import NLWriter

from nlpresolve._formats.files import write_files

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
    write(MODELS[name].build(size), Path(path))


def write(model: ConcreteModel, path: Path, names: bool = True) -> None:
    """As it is stated, without Pyomo's presolve or scaling. The names go to .col and .row beside it."""
    texts = {suffix: io.StringIO() for suffix in (".nl", ".row", ".col")[: 3 if names else 1]}
    NLWriter().write(
        model, *texts.values(), symbolic_solver_labels=names, linear_presolve=False, scale_model=False
    )
    write_files({str(path.with_suffix(suffix)): text.getvalue().encode() for suffix, text in texts.items()})
