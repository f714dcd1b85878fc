"""The memory of a prepared model and of its solver's process, over many solves. It needs Linux."""

import os
import random
import re
import subprocess
from pathlib import Path
from time import perf_counter

import click

import nlpresolve

from .hard import parametric_file
from .harness import print_table


def resident_megabytes(pid: int | str) -> float:
    return int(re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) / 1024


@click.command(help=__doc__)
@click.option("--solves", default=10_000, type=click.IntRange(10), show_default=True)
def main(solves: int) -> None:
    generator, rows, began = random.Random(1), [], perf_counter()
    with nlpresolve.prepare(parametric_file("reactor", 10), parameters="feed_*") as plant:
        for count in range(1, solves + 1):
            values = {
                "feed_concentration": generator.gauss(2, 0.05),
                "feed_temperature": generator.gauss(325, 1),
            }
            assert plant.solve(values).status == "solved"
            if count % (solves // 10) == 0:
                found = subprocess.check_output(
                    ["pgrep", "-P", str(os.getpid()), "-f", "_engines.worker"], text=True
                )
                sizes = (f"{resident_megabytes(pid):.1f}" for pid in (os.getpid(), found.strip()))
                rows.append((count, *sizes, perf_counter() - began))
    print_table(("Solves", "Our process, MB", "The solver's, MB", "Seconds"), rows)


if __name__ == "__main__":
    main()
