"""How many points of the paper's sweeps are solved, with and without retry.

python -m benchmarks.convergence [mb] [dist] [pipe] [--all-baselines]

A hard point costs plain IPOPT and d2 the whole time limit. So on dist and pipe they run only where the
default fails, which is enough to tell whether a point is lost, unless --all-baselines is given.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

from .harness import Store, print_table, run, shared_or_skip, sweep

INDICES = {"mb": range(11), "dist": (0, 3, 7, 10), "pipe": (0, 3, 7, 10)}
SECONDS = {"mb": 20, "dist": 120, "pipe": 120}
ALONE = ("--no-retry", "--schur", "no")  # what a reduction does by itself
OURS = {"default": (), **{f"{name} --no-retry": ("--method", name, *ALONE) for name in ("auto", "d2")}}


def attempt(model: Path, how: str, seconds: int) -> tuple[bool, float, str | None]:
    """Whether it was solved, the seconds that took, and the retry that did it."""
    limit = f"max_wall_time={seconds}"
    with tempfile.TemporaryDirectory() as folder:
        if how == "IPOPT":
            result = run("ipopt", model, limit, limit=2 * seconds)
            return result.ipopt_solved, result.seconds, None
        result = run(
            "nlpresolve", "solve", model, "-o", f"{folder}/a.sol", *OURS[how], limit, limit=2 * seconds
        )
    return result.code == 0, result.seconds, result.retry


def main(names: list[str], all_baselines: bool) -> None:
    store, rows = Store("convergence"), []
    for name in names:
        models = sweep(name, INDICES[name])

        def results(how: str, points: list[Path], name: str = name) -> list[list]:
            return [store.get(f"{m.stem} {how}", partial(attempt, m, how, SECONDS[name])) for m in points]

        default = results("default", models)
        failed = [model for model, (solved, _, _) in zip(models, default, strict=True) if not solved]
        for how in (*OURS, "IPOPT"):
            everywhere = name == "mb" or all_baselines or how.startswith(("default", "auto"))
            found = results(how, models if everywhere else failed)
            lost = sum(solved for solved, _, _ in results(how, failed))
            solved_count, seconds = sum(row[0] for row in found), sum(row[1] for row in found)
            rows.append([name, how, f"{solved_count} of {len(found)}", round(seconds), lost])
    print_table(("Sweep", "Command", "Solved", "Seconds in all", "Solved where the default fails"), rows)


if __name__ == "__main__" and shared_or_skip():
    main([name for name in sys.argv[1:] if name in INDICES] or list(INDICES), "--all-baselines" in sys.argv)
