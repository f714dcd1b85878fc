"""The default against plain IPOPT and POUNCE on large models: whole commands, all called as AMPL solvers.

python -m benchmarks.speed [paper] [own] [field] [flowsheets] [corpus] [FOLDER of .nl files ...]
"""

import statistics
import sys
import tempfile
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from . import pairs
from .harness import Store, corpus, corpus_model, own_model, paper_model, print_table, run, shared_or_skip
from .pairs import Case, measure

LIMITS = {"paper": 400, "own": 400}  # seconds
LIMIT = 20  # for the other sets, which have models that nothing solves
REPEATS = 5
SLOW = 1  # seconds of IPOPT's, from which POUNCE is measured too, and the model counts for the headline
ALLOWED = {False: 0.05, True: 0.3}  # seconds besides 10%, with a core to spare and on one core


def cases_of(part: str, store: Store) -> list[Case]:
    from .models import MODELS

    if part == "own":
        return [Case(name, own_model(name)) for name in MODELS]
    if Path(part).is_dir():
        return pairs.in_folder(Path(part))
    if not shared_or_skip():
        return []
    if part == "paper":
        return [Case(name, paper_model(name)) for name in ("pipe", "dist", "opf", "opf10000")]
    if part == "corpus":
        models = [corpus_model(entry) for entry in corpus() if entry["ipopt_status"] == "solved"]
        alone = {m: store.get(f"{m.stem} alone", lambda m=m: run("ipopt", m).seconds) for m in models}
        return [Case(model.stem, model) for model, seconds in alone.items() if seconds > 0.5]
    return {"field": pairs.large_field, "flowsheets": pairs.flowsheets}[part]()


def pounce_seconds(case: Case, limit: float) -> float | None:
    """The better of two runs, or None unless it solves the model within that time."""
    with tempfile.TemporaryDirectory() as folder:
        stub, found = pairs.text_copy(case.model, Path(folder, case.model.name)), []
        for _ in range(2):
            result = run("pounce", stub, "-AMPL", *case.options, limit=limit + 1)
            if not result.ipopt_solved:
                break
            found.append(result.seconds)
    return min(found, default=None)


def measure_with_peers(case: Case, limit: int) -> dict[str, Any]:
    """`peer` is the time of the faster plain solver."""
    if case.name == "pipe":  # IPOPT takes over 100 s on it
        row = measure(case, limit, REPEATS, peer="pounce")
        return row | {"pounce": row["plain"], "peer": row["plain"]}
    row = measure(case, limit, REPEATS)
    pounce = pounce_seconds(case, row["plain"]) if row["plain"] >= SLOW and is_solved(row) else None
    return row | {"pounce": pounce, "peer": min(row["plain"], pounce or limit)}


def is_solved(row: dict[str, Any]) -> bool:
    return row["outcome"] not in ("rescued", "neither solves")


def mean(rows: Iterable[dict[str, Any]], against: str) -> str:
    ratios = [row[against] / row["ours"] for row in rows]
    return f"{statistics.geometric_mean(ratios):.2f} on {len(ratios)}" if ratios else "none"


def report(part: str, store: Store) -> list[dict[str, Any]]:
    """Returns the rows of the slow models."""
    rows, on_one_core, limit = {}, {}, LIMITS.get(part, LIMIT)
    for case in cases_of(part, store):
        row = rows[case.name] = store.get(f"{part} {case.name}", partial(measure_with_peers, case, limit))
        if is_solved(row):
            peer = "pounce" if case.name == "pipe" else "ipopt"
            pinned = partial(measure, case, limit, REPEATS, one_core=True, peer=peer)
            on_one_core[case.name] = store.get(f"{part} {case.name} one core", pinned)
    print_table(
        (part, "IPOPT, s", "POUNCE, s", "nlpresolve, s", "Speed-up", "On one core", "Way", "Outcome"),
        (
            [
                *(name, row["plain"], row["pounce"] or "", row["ours"], row["peer"] / row["ours"]),
                one["plain"] / one["ours"] if (one := on_one_core.get(name)) else "",
                *(row["way"], row["outcome"]),
            ]
            for name, row in rows.items()
        ),
    )
    solved = {name: rows[name] for name in on_one_core}
    print(
        f"Mean against IPOPT: {mean(rows.values(), 'plain')}; if it solves: {mean(solved.values(), 'plain')}"
    )
    for one_core, allowed in ALLOWED.items():
        chosen = on_one_core if one_core else solved
        slower = [name for name, row in chosen.items() if row["ours"] > 1.1 * row["plain"] + allowed]
        print(
            f"Slower by more than 10% plus {allowed} s{' on one core' * one_core}:",
            ", ".join(slower) or "none",
        )
    return [row for row in solved.values() if row["plain"] >= SLOW]


if __name__ == "__main__":
    slow = []
    for part in sys.argv[1:] or ["paper", "own", "field", "flowsheets", "corpus"]:
        rows = report(part, Store("speed"))
        slow += rows if part not in ("paper", "flowsheets") else []
    means = f"{mean(slow, 'peer')} against the faster, {mean(slow, 'plain')} against IPOPT"
    print(f"\nWhere IPOPT takes {SLOW} s or more: {means}")
