"""`nlpresolve solve`, the whole command, against plain IPOPT on the same file.

python -m benchmarks.speed [paper] [own] [corpus]
"""

import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path

from .harness import (
    LOAD_ONLY,
    Store,
    corpus,
    corpus_model,
    own_model,
    paper_model,
    print_table,
    run,
    shared_or_skip,
)

PLAIN_LIMITS = {"pipe": 100}  # a plain run that is stopped counts as its limit
LIMIT = 400


def compare(model: Path) -> dict[str, object]:
    limit = PLAIN_LIMITS.get(model.stem, LIMIT)
    with tempfile.TemporaryDirectory() as folder:
        run("ipopt", model, *LOAD_ONLY)  # so that neither pays for a cold disk
        plain = run("ipopt", f"-o{folder}/plain.sol", model, limit=limit)
        ours = run("nlpresolve", "solve", model, "-o", f"{folder}/ours.sol", "--verbose", limit=LIMIT)
    return {
        "plain": min(plain.seconds, limit),
        "plain_iterations": plain.find(r"Number of Iterations\.*: (\d+)") or "stopped",
        "ours": ours.seconds,
        "our_iterations": ours.find(r"solved after (\d+)") or "not solved",
        "attempts": ours.output.count("nlpresolve: attempt"),
    }


def slow_corpus_models(store: Store) -> list[Path]:
    models = [corpus_model(entry) for entry in corpus() if entry["ipopt_status"] == "solved"]
    return [
        model
        for model in models
        if store.get(f"{model.stem} alone", lambda m=model: run("ipopt", m).seconds) > 1
    ]


def main(parts: list[str]) -> None:
    from .models import MODELS

    store, models = Store("speed"), {}
    if "paper" in parts and shared_or_skip():
        models |= {name: paper_model(name) for name in ("pipe", "dist", "opf", "opf10000")}
    if "own" in parts:
        models |= {name + " (held out)" * spec.held_out: own_model(name) for name, spec in MODELS.items()}
    if "corpus" in parts and shared_or_skip():
        models |= {model.stem: model for model in slow_corpus_models(store)}
    found = {name: store.get(name, partial(compare, model)) for name, model in models.items()}
    columns = ("plain", "plain_iterations", "ours", "our_iterations", "attempts")
    print_table(
        ("Model", "IPOPT, s", "Iterations", "nlpresolve, s", "Iterations", "Attempts", "Speed-up"),
        (
            [name, *(row[column] for column in columns), row["plain"] / row["ours"]]
            for name, row in found.items()
        ),
    )
    others = [
        row["plain"] / row["ours"] for name, row in found.items() if name not in ("pipe", "dist", "opf")
    ]
    print(f"\nGeometric mean without pipe, dist and opf: {statistics.geometric_mean(others):.2f}")
    slower = [name for name, row in found.items() if row["ours"] > 1.1 * row["plain"] + 0.3]
    print("Slower by more than 10% plus 0.3 s:", ", ".join(slower) or "none")


if __name__ == "__main__":
    main(sys.argv[1:] or ["paper", "own", "corpus"])
