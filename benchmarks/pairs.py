"""One model through plain IPOPT and through nlpresolve, both called as AMPL solvers with no method named."""

import csv
import os
import shutil
import tarfile
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tests import reference

from .harness import INPUTS, corpus, corpus_model, run, unpacked
from .shared import SHARED

OUTCOMES = ("same point", "same objective", "better", "worse", "lost", "rescued", "neither solves")
OURS = "nlpresolve-ipopt"  # which relaxes integers, as the peers do
_TIME_TO_REPEAT = 3  # seconds; a shorter pair runs again, since the best of several is what can be compared


class Case(NamedTuple):
    name: str
    model: Path
    options: tuple[str, ...] = ()


def measure(
    case: Case, limit: int, repeats: int = 1, one_core: bool = False, peer: str = "ipopt"
) -> dict[str, Any]:
    """A run that reaches the limit is stopped, and counts as the limit."""
    pinned = ("taskset", "-c", min(os.sched_getaffinity(0))) if one_core else ()
    runs, answers = {peer: [], OURS: []}, {}
    with tempfile.TemporaryDirectory() as folder:
        stub = Path(shutil.copy(case.model, Path(folder, "model.nl")))
        for _ in range(repeats):
            for program, found in runs.items():
                stub.with_suffix(".sol").unlink(missing_ok=True)
                found.append(run(*pinned, program, stub, "-AMPL", *case.options, limit=limit))
                answers[program] = solved_point(stub)
            if runs[peer][0].seconds > _TIME_TO_REPEAT or answers[peer] is None:
                break
    plain, ours = (min(found, key=lambda result: result.seconds) for found in runs.values())
    way = ours.retry or ours.find(r"(?m)^nlpresolve: a reduction .* and (auto)")
    return {
        "plain": min(plain.seconds, limit),
        "ours": min(ours.seconds, limit),
        "way": way or "original",
        "outcome": _outcome(case.model, *answers.values()),
    }


def text_copy(model: Path, target: Path) -> Path:
    """For POUNCE, which cannot read binary files."""
    shutil.copy(model, target)
    if model.read_bytes().startswith(b"b"):
        run("nlpresolve", "--method", "none", model, target)
    return target


def solved_point(stub: Path) -> np.ndarray | None:
    try:
        answer = reference.read_answer(stub.with_suffix(".sol"))
    except (OSError, ValueError):
        return None
    return answer.x if answer.code is not None and answer.code < 100 else None


def _outcome(path: Path, plain: np.ndarray | None, ours: np.ndarray | None) -> str:
    if plain is None or ours is None:
        return "lost" if plain is not None else "rescued" if ours is not None else "neither solves"
    if np.array_equal(plain, ours, equal_nan=True):
        return "same point"
    model = reference.read_model(path)
    theirs, found = (model.objective(x) if model.n_obj else 0.0 for x in (plain, ours))
    gain = (found - theirs if model.n_obj and model.maximize[0] else theirs - found) / max(1.0, abs(theirs))
    return "better" if gain > 1e-4 else "worse" if gain < -1e-4 else "same objective"


def _extracted(archive: str) -> Path:
    folder = INPUTS / archive.replace("/", "-")
    if not folder.exists():
        INPUTS.mkdir(parents=True, exist_ok=True)
        unfinished = tempfile.mkdtemp(dir=INPUTS)
        with tarfile.open(SHARED / f"{archive}.tar.xz") as packed:
            packed.extractall(unfinished, filter="data")
        os.rename(unfinished, folder)
    return folder


def in_folder(folder: Path) -> list[Case]:
    return [Case(path.stem, path) for path in sorted(folder.rglob("*.nl"))]


def small_field() -> list[Case]:
    return in_folder(_extracted("field/small"))


def whole_corpus() -> list[Case]:
    return [Case(model.stem, model) for model in map(corpus_model, corpus())]


def large_field() -> list[Case]:
    names = {path.name.removesuffix(".nl.gz"): path for path in (SHARED / "field" / "large").glob("*.nl.gz")}
    return [Case(name, unpacked(path, name)) for name, path in sorted(names.items())]


def flowsheets(with_functions: bool = False) -> list[Case]:
    """Those that need libraries of imported functions, or else the others."""
    folder = _extracted("flowsheets/models")
    with (SHARED / "flowsheets" / "manifest.csv").open() as file:
        rows = [
            row
            for row in csv.DictReader(file)
            if row["model"].startswith(("md_", "pr_flash")) == with_functions
        ]
    return [Case(row["model"], folder / f"{row['model']}.nl", tuple(row["options"].split())) for row in rows]


def script_calls() -> list[Case]:
    return [
        Case(f"{listing.parent.name}/{name}", listing.with_name(name), tuple(options))
        for listing in sorted(_extracted("flowsheets/calls").glob("*/options.txt"))
        for name, *options in map(str.split, listing.read_text().splitlines())
    ]


def outcome_counts(rows: Sequence[dict[str, Any]]) -> list[int]:
    return [sum(row["outcome"] == outcome for row in rows) for outcome in OUTCOMES]
