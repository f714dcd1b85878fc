"""Our derivatives, through cyipopt, against ASL's in the ipopt program, on the same reduced model.

python -m benchmarks.evaluation [MODEL ...]

Both sides are timed by IPOPT itself (print_timing_statistics), over at most 25 iterations.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from .harness import PAPER_MODELS, Store, own_model, paper_model, print_table, run, shared_or_skip

METHODS = ("none", "d2", "lm", "auto")
SOLVERS = ("ipopt", "cyipopt")
ENOUGH_SECONDS = 0.1  # of evaluations by ASL
OPTIONS = ("max_iter=25", "print_timing_statistics=yes")


def totals(model: Path, method: str) -> list[list[float]]:
    """The timings of each solver, summed over runs in turn. IPOPT reports whole milliseconds."""
    sums = np.zeros((len(SOLVERS), 4))
    while sums[0, 1] < ENOUGH_SECONDS:
        sums += [timings(model, method, solver) for solver in SOLVERS]
    return sums.tolist()


def timings(model: Path, method: str, solver: str) -> list[float]:
    """Seconds in all, in evaluations and in the Hessian, and the iterations."""
    with tempfile.TemporaryDirectory() as folder:
        choices = ("--method", method, "--solver", solver, "--no-retry", "-o", f"{folder}/a.sol")
        result = run("nlpresolve", "solve", model, *choices, *OPTIONS)
    parts = ("OverallAlgorithm", "Function Evaluations", " Lagrangian Hessian")
    seconds = [float(result.find(rf"{part}\.+: .*wall: +([\d.]+)") or "nan") for part in parts]
    return [*seconds, float(result.find(r"Number of Iterations\.*: (\d+)") or "nan")]


def main(models: dict[str, Path]) -> None:
    store, rows = Store("evaluation"), []
    for name, model in models.items():
        for method in METHODS:
            asl, ours = store.get(f"{name} {method}", partial(totals, model, method))
            each = [1000 * seconds / iterations for _, seconds, _, iterations in (asl, ours)]
            shares = [f"{hessian / total:.0%}" for total, _, hessian, _ in (asl, ours)]
            rows.append([name, method, *each, each[1] / each[0], *shares])
    header = ("Model", "Method", "ASL, ms per iteration", "Ours", "Ratio", "Hessian's share, ASL", "Ours")
    print_table(header, rows)


if __name__ == "__main__":
    if shared_or_skip():
        main({name: paper_model(name) for name in sys.argv[1:] or PAPER_MODELS})
    else:
        main({name: own_model(name) for name in ("distillation", "power_flow")})
