"""IPOPT with our factorisation and derivatives, on unreduced models, against plain IPOPT.

python -m benchmarks.schur [path] [split] [growth] [FOLDER of .nl files ...]
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

from . import pairs, shapes
from .harness import Store, corpus, corpus_model, own_model, paper_model, print_table, run, shared_or_skip
from .models import MODELS
from .pairs import Case

LIMIT = 20  # seconds
SIZES = (10_000, 100_000, 1_000_000)
TIMED = "print_timing_statistics=yes"


def solve(model, schur, *options, limit=600, method="none"):
    with tempfile.TemporaryDirectory() as folder:
        choices = ("--method", method, "--no-retry", "--schur", schur, "-o", f"{folder}/a.sol")
        return run("nlpresolve", "solve", model, *choices, *options, limit=limit)


def iterations(result):
    return int(result.find(r"Number of Iterations\.*: (\d+)"))


def ending(result):
    """The iterations and the objective, or None if it is not solved."""
    if not result.ipopt_solved:
        return None
    return iterations(result), float(result.find(r"Objective\.+: +\S+ +(\S+)"))


def compare_paths(case, schur, *options):
    theirs = ending(solve(case.model, "no", *case.options, limit=LIMIT))
    if theirs is None:
        return None
    ours = ending(solve(case.model, schur, *case.options, *options, limit=LIMIT))
    if ours is None:
        return "not solved"
    if abs(ours[1] - theirs[1]) > 1e-4 * max(1, abs(theirs[1])):
        return "other objective"
    return (
        "same" if abs(ours[0] - theirs[0]) <= 0.1 * theirs[0] else "fewer" if ours[0] < theirs[0] else "more"
    )


def path(store, sets):
    """Whether IPOPT goes the same way. MUMPS in another order shows what rounding alone does."""
    outcomes, rows = ("same", "fewer", "more", "other objective", "not solved"), []
    for name, cases in sets.items():
        found, control = (
            {
                case.name: store.get(f"{key} {name} {case.name}", partial(compare_paths, case, *way))
                for case in cases
            }
            for key, way in (("path", ["yes"]), ("control", ["no", "mumps_pivot_order=0"]))
        )
        counts = [list(found.values()).count(outcome) for outcome in outcomes]
        rows.append([name, sum(counts), *counts, list(control.values()).count("same")])
        print(name, {model: outcome for model, outcome in found.items() if outcome not in ("same", None)})
    changes = ("Fewer iterations", "More", "Other objective", "Not solved")
    print_table(("Set", "IPOPT solves", "Same", *changes, "Same with MUMPS in AMD's order"), rows)


def usual_sets():
    sets = {"own": [Case(name, own_model(name)) for name in MODELS]}
    if shared_or_skip():
        solved = [corpus_model(entry) for entry in corpus() if entry["ipopt_status"] == "solved"]
        sets |= {"field, large": pairs.large_field(), "flowsheets": pairs.flowsheets()}
        sets["corpus"] = [Case(model.stem, model) for model in solved]
    return sets


def per_iteration(model, schur):
    """Milliseconds by IPOPT's own clocks: linear solver, evaluation and the rest. Then the peak megabytes."""
    result = solve(model, schur, TIMED, "max_iter=60")
    whole, linear, evaluation = (
        1000 * float(result.find(rf"{part}\.+: .*wall: +([\d.]+)"))
        for part in ("OverallAlgorithm", "StdAugSystemSolverMultiSolve", "Function Evaluations")
    )
    return [
        *(part / iterations(result) for part in (linear, evaluation, whole - linear - evaluation)),
        result.megabytes,
    ]


def split(store):
    models = {name: paper_model(name) for name in (("opf", "dist") if shared_or_skip() else ())}
    models |= {name: own_model(name) for name in ("power_flow", "heat_network", "flowsheet")}
    rows = []
    for name, model in models.items():
        theirs, ours = (
            store.get(f"split {name} {way}", partial(per_iteration, model, way)) for way in ("no", "yes")
        )
        rows.append([name, *(f"{a:.1f} → {b:.1f}" for a, b in zip(theirs[:3], ours, strict=False))])
    print_table(("Model", "Linear solver", "Evaluation", "The rest"), rows)


def growth(store):
    def measure(shape, size):
        with tempfile.TemporaryDirectory() as folder:
            return per_iteration(shape(Path(folder, "model.nl"), size), "auto")

    rows = [
        [
            shape.__name__,
            size,
            sum(figures[:3]),
            figures[0],
            1000 * sum(figures[:3]) / size,
            round(figures[3]),
        ]
        for shape in (shapes.controlled_chain, shapes.network)
        for size in SIZES
        for figures in [store.get(f"growth {shape.__name__} {size}", partial(measure, shape, size))]
    ]
    print_table(
        ("Shape", "Variables", "Iteration, ms", "Linear solver, ms", "µs for each variable", "MB"), rows
    )


if __name__ == "__main__":
    store = Store("schur")
    for part in sys.argv[1:] or ["path", "split", "growth"]:
        if part in ("split", "growth"):
            {"split": split, "growth": growth}[part](store)
        else:
            path(store, usual_sets() if part == "path" else {part: pairs.in_folder(Path(part))})
