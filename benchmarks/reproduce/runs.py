"""Runs the commands whose results are still missing."""

import shlex
import subprocess
import sys
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import click

from nlpresolve._formats.files import write_files

from .sources import Source, sweep_file
from .store import DEFAULT, METHODS, SWEPT_METHODS, Store

_FACTORISATION = "presolve_schur=yes"  # ours is of the class of MA27, which the paper uses
_GRACE_SECONDS = 30


def _nlpresolve(arguments: Sequence[object], folder: Path, capture: bool, codes: Collection[int]) -> bytes:
    words = [str(argument) for argument in arguments]
    click.echo(
        "nlpresolve " + shlex.join(words if len(words) < 16 else [*words[:2], "...", *words[-12:]]), err=True
    )
    command = [sys.executable, "-m", "nlpresolve", *words]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE if capture else None) as process:
        try:
            output = process.communicate()[0]
        finally:  # `subprocess.run` would kill it, and leave it no time to clean up
            process.terminate()
            process.wait()
    if process.returncode not in codes or (capture and not output):
        raise click.ClickException(f"that command failed with exit code {process.returncode}")
    return output


@dataclass(frozen=True)
class Runs:
    source: Source
    store: Store
    methods: Sequence[str] | None
    time_limit: float
    solver: str | None
    jobs: int | None

    def structure(self, model: str) -> None:
        self._compare("structure", model, ["--paper"])

    def runtime(self, model: str) -> None:
        """IPOPT minds the limit itself, so a solve that reaches it still has a time per iteration."""
        solver = self.solver or ("cyipopt" if find_spec("cyipopt") else None)
        arguments = [
            "--solve",
            _FACTORISATION,
            *(["--solver", solver] if solver else []),
            f"max_wall_time={self.time_limit:g}",
        ]
        self._compare("runtime", model, [*arguments, "--time-limit", f"{self.time_limit + _GRACE_SECONDS:g}"])

    def _compare(self, part: str, model: str, arguments: list[str]) -> None:
        folder = self.store.made(part)
        for method in self.methods or METHODS:
            path = self.store.record_file(part, model, method)
            if method != DEFAULT and not path.exists():
                file = self.source.model_file(model, self.store.made("models")).resolve()
                command = ["compare", file, "--method", method, "--json", *arguments]
                write_files({str(path): _nlpresolve(command, folder, capture=True, codes=(0, 1, 3))})

    def convergence(self, model: str) -> None:
        if model not in self.source.sweeps:
            return
        folder = self.store.made("convergence", model)
        paths = {point: folder / sweep_file(model, point) for point in self.source.points(model)}
        if missing := {point: path for point, path in paths.items() if not path.exists()}:
            self.source.write_sweep(model, missing)
        command: list[object] = ["batch", *(path.relative_to(folder.parent) for path in paths.values())]
        command += ["--time-limit", f"{self.time_limit:g}"]
        command += ["--solver", self.solver] if self.solver else []
        command += ["--jobs", self.jobs] if self.jobs else []
        chosen = self.methods or SWEPT_METHODS
        for retry in (False, True):
            if methods := [method for method in chosen if (method == DEFAULT) == retry]:
                choice = ["--method", ",".join(methods), "--retry" if retry else _FACTORISATION]
                output = ["-o", self.store.sweep_file(model, retry).name]
                _nlpresolve([*command, *choice, *output], folder.parent, capture=False, codes=(0,))
