"""What the benchmarks share: timed commands, inputs unpacked once, and results that survive a kill."""

import compileall
import csv
import gzip
import json
import multiprocessing
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import nlpresolve

from .shared import MISSING, SHARED, has_shared

RESULTS = Path("results")
INPUTS = RESULTS / "inputs"
LOAD_ONLY = ("max_iter=0", "constr_mult_init_max=0")

os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
# One thread for BLAS, with which IPOPT is as fast and steadier, and every core for our factorisation.
THREADS = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "NLPRESOLVE_THREADS": str(os.cpu_count())}
if multiprocessing.current_process().name == "MainProcess":  # a worker keeps what it is given
    os.environ.update(THREADS)
compileall.compile_dir(Path(nlpresolve.__file__).parent, quiet=2)  # as pip does, but not for a checkout

# A child inherits its parent's peak memory, so a bare Python starts the command and measures it.
_STOPWATCH = """
import os, resource, signal, sys, time
figures, limit, *command = sys.argv[1:]
resource.setrlimit(resource.RLIMIT_AS, (16 << 30, 16 << 30))
began = time.perf_counter()
child = os.posix_spawnp(command[0], command, os.environ)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGTERM))
signal.alarm(int(limit))
_, status, usage = os.wait4(child, 0)
with open(figures, "w") as file:
    print(time.perf_counter() - began, usage.ru_maxrss, os.waitstatus_to_exitcode(status), file=file)
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    code: int
    output: str

    def find(self, pattern: str) -> str | None:
        """The last match of a pattern with one group."""
        return next(reversed(re.findall(pattern, self.output)), None)

    @property
    def ipopt_solved(self) -> bool:
        return bool(self.find(r"EXIT: (Optimal Solution|Solved To Acceptable)"))

    @property
    def retry(self) -> str | None:
        """The later attempt that has solved the model, if one has."""
        return self.find(r"solved on retry \((\S+)\)")


def run(*command: object, limit: float = 600) -> Run:
    with tempfile.NamedTemporaryFile("r") as figures:
        arguments = [
            sys.executable,
            "-S",
            "-c",
            _STOPWATCH,
            figures.name,
            str(int(limit)),
            *map(str, command),
        ]
        done = subprocess.run(arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=True)
        seconds, peak, code = figures.read().split()
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Run(float(seconds), int(peak) / unit, int(code), done.stdout.decode(errors="replace"))


def fastest(commands: Sequence[Sequence[object]], repeats: int = 3) -> list[Run]:
    """The best run of each. They take turns, so that a slow spell of the machine falls on all alike."""
    rounds = [[run(*command) for command in commands] for _ in range(repeats)]
    return [min(runs, key=lambda result: result.seconds) for runs in zip(*rounds, strict=True)]


class Store:
    """Measurements by key, appended to results/NAME.jsonl as they finish. Delete it to measure afresh."""

    def __init__(self, name: str) -> None:
        RESULTS.mkdir(exist_ok=True)
        self._path = RESULTS / f"{name}.jsonl"
        lines = self._path.read_text().split("\n")[:-1] if self._path.exists() else []
        self._found = dict(map(json.loads, lines))

    def get(self, key: str, measure: Callable[[], Any]) -> Any:
        if key not in self._found:
            self._found[key] = measure()
            with self._path.open("a") as file:
                file.write(json.dumps([key, self._found[key]]) + "\n")
        return self._found[key]


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    for row in rows:
        cells = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)


def shared_or_skip() -> bool:
    if not has_shared():
        print(f"Skipping the paper's models and the corpus: {MISSING}.")
    return has_shared()


def unpacked(packed: Path, name: str) -> Path:
    """A gzipped model with its names, as plain files under results/."""
    INPUTS.mkdir(parents=True, exist_ok=True)
    for extension in (".nl", ".col", ".row"):
        source = packed.with_name(packed.name.removesuffix(".nl.gz") + extension + ".gz")
        target = INPUTS / (name + extension)
        if source.exists() and not target.exists():
            with gzip.open(source) as data, tempfile.NamedTemporaryFile(dir=INPUTS, delete=False) as file:
                shutil.copyfileobj(data, file)
            os.replace(file.name, target)
    return INPUTS / f"{name}.nl"


def paper_model(name: str) -> Path:
    return unpacked(SHARED / "paper" / f"{name}.nl.gz", name)


def corpus() -> list[dict[str, str]]:
    with (SHARED / "corpus" / "manifest.csv").open() as file:
        return list(csv.DictReader(file))


def corpus_model(entry: dict[str, str]) -> Path:
    return unpacked(SHARED / "corpus" / entry["file"], entry["file"].removesuffix(".nl.gz").replace("/", "_"))


def own_model(name: str, large: bool = True) -> Path:
    from .models import MODELS, export

    size = MODELS[name].large if large else MODELS[name].small
    path = INPUTS / f"{name}-{size}.nl"
    if not path.exists():
        INPUTS.mkdir(parents=True, exist_ok=True)
        export(name, size, path)
    return path


def sweep(name: str, indices: Sequence[int]) -> list[Path]:
    paths = [INPUTS / f"{name}-{i:02}-{j:02}.nl" for i in indices for j in indices]
    missing = {path.name for path in paths if not path.exists()}
    if missing:
        with tarfile.open(SHARED / "paper" / f"sweep-{name}.tar.xz", "r|xz") as archive:
            for member in archive:
                if member.name in missing:
                    archive.extract(member, INPUTS, filter="data")
    return paths
