"""The measurements behind the limits of `default`: plain IPOPT against `auto`, model by model.

python -m benchmarks.limits
"""

import json
import statistics
import tempfile
from functools import partial
from pathlib import Path

from nlpresolve._engines.ipopt import iteration_in
from nlpresolve._pipeline.policy import Settings

from .harness import Store, paper_model, print_table, run, shared_or_skip
from .pairs import Case
from .schur import ending, solve, usual_sets

LIMIT, LONG_LIMIT = 20, 120  # seconds; the second is for the sets in which IPOPT solves every model
# Under both of these, a solve is over before presolve has started.
WORTH_REDUCING_SIZE, WORTH_REDUCING_SECONDS = 1000, 0.3


def size_of(model):
    with model.open("rb") as file:
        file.readline()
        return sum(map(int, file.readline().split()[:2]))


def plain(case, limit):
    """`blocked` is None if the start is feasible, or there is no step."""
    result = run("ipopt", case.model, *case.options, limit=limit)
    violations = [
        each.primal_error for each in map(iteration_in, result.output.encode().splitlines()) if each
    ]
    is_asked = len(violations) > 1 and violations[0] >= 2 * Settings().feasible
    blocked = abs(violations[1] / violations[0] - 1) <= Settings().blocked if is_asked else None
    return {"seconds": result.seconds, "ending": ending(result), "blocked": blocked}


def ours(case, limit, method, schur):
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        result = solve(case.model, schur, "--report", report, *case.options, limit=limit, method=method)
        after = json.loads(report.read_text()).get("after") if report.exists() else None
    left = after and (after["variables"] + after["constraints"]) / size_of(case.model)
    return {"seconds": result.seconds, "ending": ending(result), "left": left}


def cells(found):
    iterations, objective = found["ending"] or ("not solved", None)
    return [found["seconds"], iterations, "" if objective is None else f"{objective:.6g}"]


def with_mumps(store, cases, originals):
    def rows():
        for case, limit in cases:
            size, original = size_of(case.model), originals[case.name]
            if size >= WORTH_REDUCING_SIZE or original["seconds"] >= WORTH_REDUCING_SECONDS:
                reduced = store.get(f"{case.name} auto", partial(ours, case, limit, "auto", "no"))
                yield [case.name, size, *cells(original), reduced["left"] or "", *cells(reduced)]

    outcome = ("Iterations", "Objective")
    print_table(("Model", "Size", "IPOPT, s", *outcome, "Share left", "auto with MUMPS, s", *outcome), rows())


def with_our_code(store, cases):
    """Whether a reduction still pays on a large model when IPOPT has our factorisation and derivatives."""

    def best(case, limit, method):
        return min(ours(case, limit, method, "auto")["seconds"] for _ in range(3))

    def rows():
        for case, limit in cases:
            if size_of(case.model) >= Settings().large:
                none, auto = (
                    store.get(f"{case.name} {method} inside", partial(best, case, limit, method))
                    for method in ("none", "auto")
                )
                yield [case.name, none, auto, auto / none]

    print_table(("Model", "none, s", "auto, s", "Ratio"), rows())


def first_steps(originals):
    def row(label, blocked):
        counts = [row["ending"][0] for row in originals if row["ending"] and row["blocked"] is blocked]
        return [label, len(counts), statistics.median(counts) if counts else ""]

    header = ("First step from an infeasible start", "Solves", "Median iterations")
    print_table(header, [row("blocked", True), row("not blocked", False)])


if __name__ == "__main__":
    store, sets = Store("limits"), usual_sets()
    if shared_or_skip():
        sets["paper"] = [Case(name, paper_model(name)) for name in ("dist", "opf")]
    cases = [(c, LONG_LIMIT if name in ("own", "paper") else LIMIT) for name in sets for c in sets[name]]
    originals = {case.name: store.get(case.name, partial(plain, case, limit)) for case, limit in cases}
    with_mumps(store, cases, originals)
    with_our_code(store, cases)
    first_steps(originals.values())
