"""Models with large fronts or dense Hessians: whole commands on all cores, against plain IPOPT and POUNCE.

python -m benchmarks.heavy [heavy] [unseen] [others] [growth]
"""

import runpy
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import psutil

from tests import reference

from .harness import INPUTS, THREADS, Run, Store, paper_model, print_table, run, shared_or_skip
from .models import write
from .models.heavy import FAMILIES
from .pairs import large_field, solved_point, text_copy
from .shared import SHARED

ALL_CORES = ("env", *(f"--unset={name}" for name in THREADS))
ONE_CORE = (*ALL_CORES, "taskset", "-c", min(psutil.Process().cpu_affinity()))
ONE_THREAD = ()  # as the harness leaves it; a peer is often faster so
ROUNDS = 3
HOPELESS = 1.5  # times the faster peer; a way of running a peer that is slower is not tried again
SAMPLE_SECONDS = 0.01
# Arguments for a tenth of the variables, or of the terms of a dense model, and for all of them.
GROWN = {
    "bearing": ((180,), (570,)),
    "_elliptic": ((100, 2), (316, 2)),
    "_elliptic cube": ((14, 3), (30, 3)),
    "scenarios": ((150,), (1500,)),
    "training": ((250,), (2500,)),
    "regression": ((1500,), (15000,)),
    "electrons": ((100,), (316,)),
}


def written(name: str, build: Callable[[], Any]) -> Path:
    path = INPUTS / f"heavy-{name}.nl"
    if not path.exists():
        INPUTS.mkdir(parents=True, exist_ok=True)
        write(build(), path, names=False)
    return path


@cache
def makers() -> dict[str, Any]:
    return runpy.run_path(str(SHARED / "heavy" / "make.py"))


def models_of(part: str) -> dict[str, Path]:
    if part != "unseen" and not shared_or_skip():
        return {}
    if part == "others":
        field = {case.name: case.model for case in large_field() if case.name in ("cvxqp2", "bratu3d")}
        return {name: paper_model(name) for name in ("opf", "pipe", "dist")} | field
    builds = FAMILIES if part == "unseen" else makers()["MODELS"]
    return {build.__name__: written(build.__name__, build) for build in builds}


def megabytes(*command: object) -> float:
    """The peak of all its processes together, with shared pages counted once."""
    process, peak = (
        psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.STDOUT),
        0,
    )
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, sum(p.memory_full_info().pss for p in (process, *process.children(True))))
        time.sleep(SAMPLE_SECONDS)
    return peak / 2**20


def objective(stub: Path) -> float | None:
    """By the tests' own reader and evaluator. None if it is not solved."""
    if (x := solved_point(stub)) is None:
        return None
    model = reference.read_model(stub)
    return float(model.objective(x)) if model.n_obj else 0.0


def measure(model: Path, has_ipopt: bool) -> dict[str, Any]:
    """The best of a few rounds, in which all take turns."""
    with tempfile.TemporaryDirectory() as folder:
        stubs = {name: Path(shutil.copy(model, f"{folder}/{name}.nl")) for name in ("ipopt", "ours")}
        stubs["pounce"] = text_copy(model, Path(folder, "pounce.nl"))
        peers = ("ipopt", "pounce") if has_ipopt else ("pounce",)
        ways = [(peer, way) for peer in peers for way in (ONE_THREAD, ALL_CORES)]
        best: dict[str, float] = {}
        for _ in range(ROUNDS):
            for peer, way in list(ways):
                to_beat = HOPELESS * min((best[p] for p in peers if p in best), default=200)
                result = run(*way, peer, stubs[peer], "-AMPL", limit=to_beat + 1)
                if result.ipopt_solved:
                    best[peer] = min(best.get(peer, result.seconds), result.seconds)
                if not result.ipopt_solved or result.seconds > to_beat:
                    ways.remove((peer, way))
            for name, way in (("one core", ONE_CORE), ("ours", ALL_CORES)):
                seconds = run(*way, "nlpresolve", stubs["ours"], "-AMPL").seconds
                best[name] = min(best.get(name, seconds), seconds)
        plain = peers[0]
        memory = megabytes(*ALL_CORES, "nlpresolve", stubs["ours"], "-AMPL")
        memory /= megabytes(plain, stubs[plain], "-AMPL")
        return best | {"memory": memory, "objectives": [objective(stubs[name]) for name in (plain, "ours")]}


def report(part: str, store: Store) -> None:
    speed_ups, rows = [], []
    for name, model in models_of(part).items():
        row = store.get(name, partial(measure, model, name != "pipe"))  # which takes IPOPT over 100 s
        speed_ups.append(min(row[peer] for peer in ("ipopt", "pounce") if peer in row) / row["ours"])
        times = [row.get("ipopt", "slower"), row.get("pounce", "slower"), row["ours"]]
        ratios = [speed_ups[-1], row["one core"] / row["ours"], row["memory"]]
        rows.append([name, *times, *ratios, *(str(value) for value in row["objectives"])])
    header = ("IPOPT, s", "POUNCE, s", "nlpresolve, s", "Speed-up", "Two cores to one", "Memory to IPOPT's")
    print_table((part, *header, "Their objective", "Ours"), rows)
    if speed_ups:
        print(f"Mean speed-up: {statistics.geometric_mean(speed_ups):.2f}")


def growth(store: Store) -> None:
    def cost(model: Path, *program: object) -> tuple[float, float]:
        with tempfile.TemporaryDirectory() as folder:
            command = (*program, shutil.copy(model, folder), "-AMPL")
            result: Run = run(*command)
            assert result.ipopt_solved, result.output
            return result.seconds, result.megabytes if "ipopt" in program else megabytes(*command)

    def rows() -> Iterator[list[object]]:
        for name, sizes in GROWN.items():
            make = makers()[name.split()[0]]
            models = [
                written("-".join(map(str, (make.__name__, *size))), partial(make, *size)) for size in sizes
            ]
            row: list[object] = [name.strip("_")]
            for program in (("ipopt",), (*ALL_CORES, "nlpresolve")):
                less, more = (
                    store.get(f"{m.stem} {program[-1]}", partial(cost, m, *program)) for m in models
                )
                row += [more[0], more[0] / less[0], round(more[1]), more[1] / less[1]]
            yield row

    figures = ("seconds", "time grows", "MB", "memory grows")
    print_table(("Model", *(f"{who}: {figure}" for who in ("IPOPT", "ours") for figure in figures)), rows())


if __name__ == "__main__":
    for part in sys.argv[1:] or ["heavy", "unseen", "others", "growth"]:
        if part != "growth":
            report(part, Store("heavy"))
        elif shared_or_skip():
            growth(Store("heavy"))
