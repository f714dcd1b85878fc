"""The default against plain IPOPT on large models: whole commands, both called as AMPL solvers.

python -m benchmarks.speed [paper] [own] [field] [flowsheets] [corpus] [FOLDER of .nl files ...]
"""

import statistics
import sys
from functools import partial
from pathlib import Path

from . import pairs
from .harness import Store, corpus, corpus_model, own_model, paper_model, print_table, run, shared_or_skip
from .pairs import Case, measure

LIMITS = {"paper": 400, "own": 400}  # seconds
LIMIT = 20  # for the other sets, which have models that nothing solves
REPEATS = 5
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


def report(part: str, store: Store) -> None:
    rows = {}
    for case in cases_of(part, store):
        peer = "pounce" if case.name == "pipe" else "ipopt"  # IPOPT takes over 100 s on it
        timed = partial(measure, case, LIMITS.get(part, LIMIT), REPEATS, peer=peer)
        row = store.get(f"{part} {case.name}", timed)
        is_solved = row["outcome"] not in ("rescued", "neither solves")
        rows[case.name] = (
            row,
            store.get(f"{part} {case.name} one core", partial(timed, one_core=True)) if is_solved else None,
        )
    if not rows:
        return
    print_table(
        (part, "Plain, s", "nlpresolve, s", "Speed-up", "On one core", "Way", "Outcome"),
        (
            [
                name,
                two["plain"],
                two["ours"],
                two["plain"] / two["ours"],
                one["plain"] / one["ours"] if one else "",
                two["way"],
                two["outcome"],
            ]
            for name, (two, one) in rows.items()
        ),
    )
    solved = {name: both for name, both in rows.items() if both[1]}
    for label, chosen in (("all", rows), ("those that the plain solver solves", solved)):
        mean = statistics.geometric_mean(two["plain"] / two["ours"] for two, _ in chosen.values())
        print(f"Geometric mean of {label} ({len(chosen)}): {mean:.2f}")
    for one_core, allowed in ALLOWED.items():
        slower = [
            n
            for n, both in solved.items()
            if both[one_core]["ours"] > 1.1 * both[one_core]["plain"] + allowed
        ]
        print(
            f"Slower by more than 10% plus {allowed} s{' on one core' * one_core}:",
            ", ".join(slower) or "none",
        )


if __name__ == "__main__":
    for part in sys.argv[1:] or ["paper", "own", "field", "flowsheets", "corpus"]:
        report(part, Store("speed"))
