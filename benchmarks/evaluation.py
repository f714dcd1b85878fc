"""Our derivatives, through cyipopt, against ASL's in the ipopt program, on the same reduced model.

python -m benchmarks.evaluation [MODEL ...]

Both sides are timed by IPOPT itself (print_timing_statistics), over at most 25 iterations.
"""

import json
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .harness import PAPER_MODELS, Store, own_model, paper_model, print_table, run, shared_or_skip

METHODS = ("none", "d2", "lm", "auto")
SOLVERS = ("ipopt", "cyipopt")
ENOUGH_SECONDS = 0.1  # of evaluations by ASL
OPTIONS = ("max_iter=25", "print_timing_statistics=yes")


class Timings(NamedTuple):
    """Seconds, and the iterations that they were spent on."""

    total: float
    evaluations: float
    hessian: float
    callbacks: float  # our own code, without cyipopt's
    iterations: float

    def ms_per_iteration(self, seconds: float) -> float:
        return 1000 * seconds / self.iterations


def totals(model: Path, method: str) -> list[list[float]]:
    """The timings of each solver, summed over runs in turn. IPOPT reports whole milliseconds."""
    sums = np.zeros((len(SOLVERS), len(Timings._fields)))
    while Timings(*sums[0]).evaluations < ENOUGH_SECONDS:
        sums += [timings(model, method, solver) for solver in SOLVERS]
    return sums.tolist()


def timings(model: Path, method: str, solver: str) -> Timings:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        choices = ("--method", method, "--solver", solver, "--no-retry", "-o", f"{folder}/a.sol")
        result = run("nlpresolve", "solve", model, *choices, "--report", report, *OPTIONS)
        phases = json.loads(report.read_text())["seconds"]
    parts = ("OverallAlgorithm", "Function Evaluations", " Lagrangian Hessian")
    total, evaluations, hessian = (
        float(result.find(rf"{part}\.+: .*wall: +([\d.]+)") or "nan") for part in parts
    )
    callbacks = sum(phases.get(phase, 0.0) for phase in ("function", "jacobian", "hessian"))
    iterations = float(result.find(r"Number of Iterations\.*: (\d+)") or "nan")
    return Timings(total, evaluations, hessian, callbacks, iterations)


def main(models: dict[str, Path]) -> None:
    store, rows = Store("evaluation"), []
    for name, model in models.items():
        for method in METHODS:
            asl, ours = map(Timings._make, store.get(f"{name} {method}", partial(totals, model, method)))
            each = [side.ms_per_iteration(side.evaluations) for side in (asl, ours)]
            shares = [f"{side.hessian / side.total:.0%}" for side in (asl, ours)]
            rows.append(
                [name, method, *each, each[1] / each[0], ours.ms_per_iteration(ours.callbacks), *shares]
            )
    times = ("ASL, ms per iteration", "Ours", "Ratio", "Ours less cyipopt's part")
    print_table(("Model", "Method", *times, "Hessian's share, ASL", "Ours"), rows)


if __name__ == "__main__":
    if shared_or_skip():
        main({name: paper_model(name) for name in sys.argv[1:] or PAPER_MODELS})
    else:
        main({name: own_model(name) for name in ("distillation", "power_flow")})
