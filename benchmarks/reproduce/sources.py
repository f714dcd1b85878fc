"""The models and sweeps to run: the paper's, or without its files, the project's own."""

import json
import random
import re
import tarfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from nlpresolve._formats.files import write_files

Point = tuple[int, int]


class Axis(NamedTuple):
    label: str
    values: Sequence[float]


class Source(Protocol):
    name: str
    models: Sequence[str]
    sweeps: dict[str, tuple[Axis, Axis]]

    def model_file(self, model: str, folder: Path) -> Path: ...

    def points(self, model: str) -> list[Point]: ...

    def write_sweep(self, model: str, paths: dict[Point, Path]) -> None: ...

    def published(self) -> dict[str, Any]: ...


def sweep_file(model: str, point: Point) -> str:
    return f"{model}-{point[0]:02}-{point[1]:02}.nl"


def _grid(indices: Sequence[int]) -> list[Point]:
    return [(first, second) for first in indices for second in indices]


def _eleven(label: str, low: float, high: float) -> Axis:
    return Axis(label, [low + (high - low) * step / 10 for step in range(11)])


class PaperModels:
    name = "paper"

    def __init__(self, shared: Path) -> None:
        self._shared = shared
        self.models: Sequence[str] = ("dist", "mb", "opf", "pipe")
        self.sweeps = {
            "dist": (_eleven("relative volatility", 1.01, 10), _eleven("feed mole fraction", 0.01, 0.99)),
            "mb": (_eleven("solid temperature, K", 1000, 1400), _eleven("solid flow, kg/s", 500, 700)),
            "pipe": (_eleven("supply temperature, K", 273, 313), _eleven("supply pressure, bar", 40, 120)),
        }

    def model_file(self, model: str, folder: Path) -> Path:
        return self._shared / "paper" / f"{model}.nl.gz"

    def points(self, model: str) -> list[Point]:
        return _grid(range(11))

    def write_sweep(self, model: str, paths: dict[Point, Path]) -> None:
        wanted = {path.name: path for path in paths.values()}
        with tarfile.open(self._shared / "paper" / f"sweep-{model}.tar.xz") as archive:
            for member in archive:
                if member.name in wanted and (content := archive.extractfile(member)):
                    write_files({str(wanted[member.name]): content.read()})

    def published(self) -> dict[str, Any]:
        """published.json, with the sweeps' average solve times, which only the paper's text has."""
        figures = json.loads((self._shared / "paper" / "published.json").read_text())
        text = self._shared / "docs" / "paper.tex"
        before, found, _ = (text.read_text() if text.is_file() else "").partition(r"\label{tab:convergence}")
        last_table = before.rpartition(r"\midrule")[2] if found else ""
        for name, cells in re.findall(r"^(--|\w+) *&(.*)\\\\", last_table, re.MULTILINE):
            for model, seconds in zip(self.sweeps, cells.split("&")[1::2], strict=True):
                figures["models"][model]["none" if name == "--" else name.lower()]["mean_seconds"] = float(
                    seconds
                )
        return figures


class OwnModels:
    """These models have no parameter but size, so a sweep varies that and scatters the start."""

    _SCATTERS = (0.0, 0.5, 1.0, 2.0)

    def __init__(self, small: bool) -> None:
        from benchmarks.models import MODELS

        self.name = "own-small" if small else "own"
        self._sizes = {name: spec.small if small else spec.large for name, spec in MODELS.items()}
        self.models: Sequence[str] = tuple(MODELS)
        multiples = (1, 2) if small else (1, 2, 4, 8)
        self.sweeps = {
            name: (
                Axis("size", [multiple * MODELS[name].small for multiple in multiples]),
                Axis("scatter of the start", self._SCATTERS[: len(multiples)]),
            )
            for name in ("distillation", "reactor", "flowsheet")
        }

    def model_file(self, model: str, folder: Path) -> Path:
        path = folder / f"{model}.nl"
        if not path.exists():
            self._export(model, self._sizes[model], 0.0, path)
        return path

    def points(self, model: str) -> list[Point]:
        return _grid(range(len(self.sweeps[model][0].values)))

    def write_sweep(self, model: str, paths: dict[Point, Path]) -> None:
        sizes, scatters = self.sweeps[model]
        for (first, second), path in paths.items():
            self._export(model, int(sizes.values[first]), scatters.values[second], path)

    def published(self) -> dict[str, Any]:
        return {}

    @staticmethod
    def _export(name: str, size: int, scatter: float, path: Path) -> None:
        """Each start value is multiplied by a seeded log-normal factor."""
        from pyomo.environ import Var

        from benchmarks.models import MODELS, write

        model, generator = MODELS[name].build(size), random.Random(0)
        for variable in model.component_data_objects(Var):
            if variable.value is not None and not variable.fixed:
                variable.set_value(
                    variable.value * generator.lognormvariate(0, scatter), skip_validation=True
                )
        write(model, path, names=False)
