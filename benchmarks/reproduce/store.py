"""Where results lie on disk. Any of them may be missing."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from nlpresolve._reduce.methods import PAPER_METHODS
from nlpresolve._studies.results import parse_results

from .sources import Point

DEFAULT = "default"  # the only one that retries, and only in the sweeps
PUBLISHED_METHODS = ("none", *PAPER_METHODS)
METHODS = (*PUBLISHED_METHODS, "auto", "max", DEFAULT)
SWEPT_METHODS = (*PUBLISHED_METHODS, DEFAULT)
BEST = "virtual best"

Record = dict[str, Any]
Sweep = dict[str, dict[Point, float | None]]  # by method: the seconds of each point, or None if not solved


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def made(self, *parts: str) -> Path:
        folder = self.folder.joinpath(*parts)
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def record_file(self, part: str, model: str, method: str) -> Path:
        return self.folder / part / f"{model}-{method}.json"

    def records(self, part: str, model: str) -> Iterator[tuple[str, Record]]:
        for method in METHODS:
            if (path := self.record_file(part, model, method)).exists():
                yield method, json.loads(path.read_text())[0]

    def sweep_file(self, model: str, retry: bool) -> Path:
        return self.folder / "convergence" / f"{model}{'-retry' * retry}.csv"

    def sweep(self, model: str) -> Sweep:
        found: Sweep = {method: {} for method in METHODS}
        for retry in (False, True):
            path = self.sweep_file(model, retry)
            for row in parse_results(path.read_bytes(), str(path))[1] if path.exists() else ():
                first, second = map(int, row["file"].removesuffix(".nl").split("-")[-2:])
                seconds = float(row["seconds"]) if row["status"] == "solved" else None
                found[row["method"]][first, second] = seconds
        return {method: points for method, points in found.items() if points}


def with_virtual_best(sweep: Sweep) -> Sweep:
    """Adds the fastest solve of each point among the paper's methods."""
    members = [sweep[method] for method in PUBLISHED_METHODS if method in sweep]
    best = {
        point: min((s for member in members if (s := member.get(point)) is not None), default=None)
        for point in set().union(*members)
    }
    return {**sweep, BEST: best} if len(members) > 1 else sweep
