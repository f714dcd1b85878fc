"""Models that plain IPOPT fails on: how many are rescued, what the others cost, and the time of `diagnose`.

python -m benchmarks.failures [field] [flowsheets] [diagnose] [growth] [FOLDER of .nl files ...]
"""

import csv
import shutil
import statistics
import sys
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any

from tests import reference

from . import pairs
from .harness import INPUTS, Store, fastest, print_table, run, shared_or_skip
from .pairs import Case
from .shapes import controlled_chain, grid, network, overspecified_chain
from .shared import SHARED

LIMIT = 60  # seconds
TOLERANCE = 1e-4  # as in the manifests


def measure(case: Case) -> dict[str, Any]:
    """The tests' own evaluator judges both answers."""
    with tempfile.TemporaryDirectory() as folder:
        stub = Path(shutil.copy(case.model, Path(folder, "model.nl")))
        plain = run("ipopt", stub, "-AMPL", *case.options, limit=LIMIT)
        is_easy = _is_solved(stub)
        stub.with_suffix(".sol").unlink(missing_ok=True)
        ours = run(pairs.OURS, stub, "-AMPL", *case.options, limit=LIMIT)
        way = ours.retry or "the first" if _is_solved(stub) else None
    return {"plain": plain.seconds, "ours": ours.seconds, "way": way, "is_easy": is_easy}


def _is_solved(stub: Path) -> bool:
    try:
        answer = reference.read_answer(stub.with_suffix(".sol"))
        is_claimed = answer.code is not None and answer.code < 100
        return is_claimed and max(reference.residuals(reference.read_model(stub), answer)) <= TOLERANCE
    except (OSError, ValueError, ArithmeticError):
        return False


def rescues(store: Store, label: str, cases: list[Case]) -> None:
    found = {case.name: store.get(f"{label} {case.name}", partial(measure, case)) for case in cases}
    ways = Counter(row["way"] for row in found.values() if row["way"] and not row["is_easy"])
    left = {name: row for name, row in found.items() if not row["way"]}
    n_easy, n_solved = sum(row["is_easy"] for row in found.values()), len(found) - len(left)
    print(f"\n{label}: of {len(found)}, IPOPT solves {n_easy} and nlpresolve {n_solved}")
    print(f"Rescued by {dict(ways.most_common())}; lost: {[name for name in left if left[name]['is_easy']]}")
    print_table(
        ("Not solved", "IPOPT, s", "nlpresolve, s"),
        ([name, row["plain"], row["ours"]] for name, row in left.items()),
    )
    if left:
        print(
            "Medians:",
            *(f"{statistics.median(r[key] for r in left.values()):.2g}" for key in ("plain", "ours")),
        )


def field(store: Store) -> None:
    with (SHARED / "field" / "manifest.csv").open() as file:
        hard = {row["model"] for row in csv.DictReader(file) if row["ipopt_status"] != "solved"}
    rescues(store, "field", [case for case in pairs.small_field() if f"small/{case.name}" in hard])


def flowsheets(store: Store) -> None:
    rescues(store, "cold", [case for case in pairs.flowsheets() if case.name.endswith("_cold")])
    rescues(store, "broken", [case for case in pairs.flowsheets() if case.name.startswith("broken")])


def diagnose(store: Store) -> None:
    def seconds(case: Case) -> list[float]:
        commands = [("nlpresolve", command, case.model) for command in ("stats", "diagnose")]
        return [result.seconds for result in fastest(commands, 5)]

    cases = [case for case in pairs.flowsheets() if case.name.startswith(("broken", "mb_dyn_singular"))]
    print_table(
        ("Model", "stats, s", "diagnose, s"),
        ([case.name, *store.get(f"diagnose {case.name}", partial(seconds, case))] for case in cases),
    )


def growth(store: Store) -> None:
    def figures(shape: Any) -> list[float]:
        INPUTS.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=INPUTS) as folder:
            paths = [shape(Path(folder, f"{size}.nl"), size) for size in (200_000, 2_000_000)]
            small, large = fastest([("nlpresolve", "diagnose", path) for path in paths], 2)
        if small.code > 1 or large.code > 1:
            sys.exit(small.output + large.output)
        return [small.seconds, large.seconds, large.seconds / small.seconds, small.megabytes, large.megabytes]

    print_table(
        ("Shape", "Seconds, 200,000", "Seconds, 2,000,000", "Ratio", "MB, 200,000", "MB, 2,000,000"),
        (
            [shape.__name__, *store.get(f"growth {shape.__name__}", partial(figures, shape))]
            for shape in (grid, controlled_chain, network, overspecified_chain)
        ),
    )


PARTS = {part.__name__: part for part in (field, flowsheets, diagnose, growth)}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        if part not in PARTS:
            rescues(Store("failures"), part, pairs.in_folder(Path(part)))
        elif part == "growth" or shared_or_skip():
            PARTS[part](Store("failures"))
