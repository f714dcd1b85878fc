"""The verdict on models that IPOPT solves: which answers it changes and why, and its cost on large ones.

python -m benchmarks.verdict [changes] [cost] [FOLDER of .nl files ...]
"""

import json
import shutil
import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from tests import reference

from . import pairs
from .harness import LOAD_ONLY, Store, fastest, paper_model, print_table, run, shared_or_skip
from .pairs import Case

LIMIT = 30  # seconds


def change(case: Case) -> list[object] | None:
    """None if IPOPT fails, and nothing if that answer stands. The objectives are by the tests' evaluator."""
    with tempfile.TemporaryDirectory() as folder:
        stub, sol = Path(shutil.copy(case.model, Path(folder, "model.nl"))), Path(folder, "model.sol")
        if not run("ipopt", stub, "-AMPL", *case.options, limit=LIMIT).ipopt_solved:
            return None
        theirs, model = sol.rename(Path(folder, "plain.sol")), reference.read_model(stub)
        run(pairs.OURS, stub, "-AMPL", *case.options, limit=LIMIT)
        answers = _, ours = [reference.read_answer(path, model) for path in (theirs, sol)]
        if ours.code < 100 and "on retry" not in ours.message:
            return []
        check = json.loads(run("nlpresolve", "check", "--json", stub, theirs).find(r"(?s)(\{.*\})"))
    figures = {name: check[name] or 0.0 for name in ("primal", "dual", "slack", "descent")}
    worst = max(figures, key=figures.get)
    objectives = (f"{model.objective(answer.x):.7g}" for answer in answers)
    return [f"{worst} {figures[worst]:.0e}", *objectives, ours.code]


def changes_in(store: Store, label: str, cases: list[Case]) -> None:
    found = {case.name: store.get(f"{label} {case.name}", partial(change, case)) for case in cases}
    print(f"\n{label}: IPOPT solves {sum(row is not None for row in found.values())}")
    header = "Changed", "Worst figure of IPOPT's answer", "Its objective", "Ours", "Our code"
    print_table(header, ([name, *row] for name, row in found.items() if row))


def changes(store: Store) -> None:
    changes_in(store, "field", pairs.small_field())
    changes_in(store, "corpus", pairs.whole_corpus())
    changes_in(store, "flowsheets", pairs.flowsheets())
    changes_in(store, "calls", pairs.script_calls())


def seconds(case: Case) -> dict[str, Any] | None:
    """Of restoring and judging the one answer, and of an iteration in plain IPOPT and in our solve."""
    with tempfile.TemporaryDirectory() as folder:
        stub, report = Path(shutil.copy(case.model, Path(folder, "model.nl"))), Path(folder, "report.json")
        run("nlpresolve", "solve", stub, "--solver", "ipopt", "--report", report, limit=LIMIT)
        found = json.loads(report.read_text()) if report.exists() else {"check": None}
        if not found["check"] or found["check"]["primal"] > 1e-4 or not found["iterations"]:
            return None
        load, some = fastest([("ipopt", stub, *LOAD_ONLY), ("ipopt", stub, "max_iter=20")], 1)
    judged = [attempt for attempt in found["attempts"] if attempt["status"] != "stopped"]
    iterations = int(some.find(r"Number of Iterations\.*: (\d+)") or 0)
    if len(judged) > 1 or not iterations:
        return None
    return {
        "verdict": found["seconds"]["postsolve"],
        "plain": (some.seconds - load.seconds) / iterations,
        "ours": judged[0]["seconds"] / found["iterations"],
        "searched": found["check"]["descent"] is not None,
    }


def cost(store: Store) -> None:
    cases = [*pairs.large_field(), *(Case(name, paper_model(name)) for name in ("dist", "pipe", "opf"))]
    found = {case.name: store.get(f"cost {case.name}", partial(seconds, case)) for case in cases}
    rows = [
        [
            name,
            1e3 * row["verdict"],
            row["verdict"] / row["plain"],
            row["verdict"] / row["ours"],
            row["searched"],
        ]
        for name, row in found.items()
        if row
    ]
    print_table(("Model", "Postsolve and verdict, ms", "In IPOPT's iterations", "In ours", "Searched"), rows)
    print("Medians:", *(f"{statistics.median(row[k] for row in rows):.2g}" for k in (1, 2, 3)))


if __name__ == "__main__":
    for part in sys.argv[1:] or ("changes", "cost"):
        if part not in ("changes", "cost"):
            changes_in(Store("verdict"), part, pairs.in_folder(Path(part)))
        elif shared_or_skip():
            (changes if part == "changes" else cost)(Store("verdict"))
