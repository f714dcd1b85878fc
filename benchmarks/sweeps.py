"""`nlpresolve sweep` on the hard problems, against plain IPOPT and our methods from cold at every point."""

import tempfile
from pathlib import Path
from typing import Any

import click

from nlpresolve._formats.load import load_model
from nlpresolve._reduce.methods import PAPER_METHODS
from nlpresolve._studies.results import CsvRow, Kind, parse_results

from . import hard
from .harness import Store, print_table, run

_SAME_OBJECTIVE = 1e-5  # relative; beyond it, the answers are different local optima


def swept(name: str, size: int, count: int, jobs: int) -> tuple[float, list[CsvRow]]:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "sweep.csv"
        ranges = [f"--vary={text}" for text in hard.ranges(name, count)]
        limit = f"--time-limit={hard.TIME_LIMIT}"
        done = run(
            "nlpresolve",
            "sweep",
            hard.parametric_file(name, size),
            *ranges,
            limit,
            "-j",
            jobs,
            "-o",
            output,
            limit=3600,
        )
        assert done.code == 0, done.output
        return done.seconds, parse_results(output.read_bytes(), str(output), Kind("sweep", (), (), ()))[1]


def compared(name: str, size: int, count: int, jobs: int) -> list[Any]:
    """The methods run only where the sweep has failed, since elsewhere they can add nothing."""
    store = Store("sweeps")
    seconds, rows = store.get(f"{name} {size} {count} {jobs}", lambda: swept(name, size, count, jobs))
    plain, paths = hard.outcomes(["ipopt"], name, size, count), hard.point_files(name, size, count)
    sense = load_model(paths[0]).problem.sense()
    missed = better = worse = 0
    for row, theirs, path in zip(rows, plain, paths, strict=True):
        if row["status"] != "solved":
            missed += theirs.objective is not None or store.get(
                path.name, lambda path=path: _is_solved_cold(path)
            )
        elif theirs.objective is not None:
            gap = sense * (float(row["objective"]) - theirs.objective) / max(1, abs(theirs.objective))
            better, worse = better + (gap < -_SAME_OBJECTIVE), worse + (gap > _SAME_OBJECTIVE)
    their_seconds = sum(outcome.seconds for outcome in plain)
    solved = (
        sum(outcome.objective is not None for outcome in plain),
        sum(row["status"] == "solved" for row in rows),
    )
    return [
        f"{name} {size}",
        *solved,
        missed,
        f"{better}, {worse}",
        their_seconds,
        seconds,
        their_seconds / seconds,
    ]


def _is_solved_cold(path: Path) -> bool:
    commands = (
        ["nlpresolve", f"presolve_method={m}", "presolve_retry=no"] for m in (*PAPER_METHODS, "auto", "max")
    )
    return any(hard.solve(command, path).objective is not None for command in (["nlpresolve"], *commands))


@click.command(help=__doc__)
@hard.problems_option
@hard.count_option
@click.option("--size", type=int, help="Default: that of the test set.")
@click.option("--jobs", default=1, help="Default: 1, as for plain IPOPT.")
def main(names: tuple[str, ...], count: int, size: int | None, jobs: int) -> None:
    print_table(
        (
            "Problem",
            "IPOPT solves",
            "Sweep solves",
            "Missed",
            "Better, worse optimum",
            "IPOPT, s",
            "Sweep, s",
            "Speed-up",
        ),
        (compared(name, size or hard.PROBLEMS[name].size, count, jobs) for name in names),
    )


if __name__ == "__main__":
    main()
