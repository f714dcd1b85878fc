"""Models with imported functions: real flowsheets against plain IPOPT, and what many calls cost.

python -m benchmarks.imported [flowsheets] [calls]

The flowsheets need AMPLFUNC to name IDAES's cubic_roots and functions, which `idaes get-extensions` installs.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from tests import imported, reference
from tests.imported.twins import with_calls

from . import pairs
from .harness import LOAD_ONLY, Run, fastest, print_table, shared_or_skip

WAYS = (("default", "ipopt"), ("auto", "ipopt"), ("auto", "cyipopt"))
LINKS = 20_000


def _objective(run: Run) -> str:
    return format(float(run.find(r"Objective\.*: +\S+ +(\S+)")), ".8g")


def flowsheets(folder: Path) -> None:
    """The largest difference from IPOPT's values is relative to their magnitude."""

    def rows() -> Iterator[list[object]]:
        for case in pairs.flowsheets(with_functions=True):
            stub, report = shutil.copy(case.model, folder / "model.nl"), folder / "report.json"
            (plain,) = fastest([("ipopt", stub, "-AMPL", *case.options)], 5)
            expected = reference.read_answer(folder / "model.sol").x
            ending = ("solved" * plain.ipopt_solved, plain.find(r"Iterations\.*: +(\d+)"), _objective(plain))
            yield [case.name, "IPOPT", "", *ending, "", "", plain.seconds]
            for method, solver in WAYS:
                choices = ("-m", method, "--solver", solver, "--report", report)
                (ours,) = fastest([("nlpresolve", "solve", stub, *choices, *case.options)], 5)
                found, x = json.loads(report.read_text()), reference.read_answer(folder / "model.sol").x
                yield [
                    *("", f"{method}, {solver}", f"{found['eliminated']} of {len(x)}"),
                    *(
                        f"{found['status']} ({found['method']})",
                        found["iterations"],
                        f"{found['objective']:.8g}",
                    ),
                    f"{np.max(np.abs(x - expected) / np.maximum(1, np.abs(expected))):.0e}",
                    *(found["check"]["unchecked_rows"], ours.seconds),
                ]

    if "AMPLFUNC" not in os.environ:
        print("Skipping the flowsheets: AMPLFUNC names no libraries.")
    elif shared_or_skip():
        header = (
            "Model",
            "Way",
            "Eliminated",
            "Status",
            "Iterations",
            "Objective",
            "Difference",
            "Unchecked",
        )
        print_table((*header, "Seconds"), rows())


def _chain() -> reference.Builder:
    """Each link has a rate that two calls define, a limit on it and its neighbour, and a call in the cost."""
    m, rates, costs = reference.Builder(), [], []
    for k in range(LINKS):
        start = 0.5 + 0.4 * k / LINKS
        level, opening = m.var(f"level[{k}]", start=start), m.var(f"opening[{k}]", 0, 2, start=1)
        rates.append(m.var(f"rate[{k}]", start=float(np.exp(start))))
        m.equal(f"law[{k}]", rates[k], opening * reference.exp(level))
        m.row(f"limit[{k}]", rates[k] + rates[k - 1] + level, upper=5)
        costs.append((level - 1) ** 2 - rates[k])
    m.minimize(reference.total(costs))
    return m


def calls(folder: Path) -> None:
    """The tests' library costs next to nothing, so this shows the price of calling it."""
    library, source = folder / "library.so", Path(imported.__file__).with_name("library.c")
    flags = ("-O2", "-shared", "-fPIC", "-DSTORED=0", f"-I{reference.asl.HEADERS}")
    subprocess.run(["cc", *flags, source, "-o", library, "-lm"], check=True)

    def rows() -> Iterator[list[object]]:
        for title, model in (("algebra", _chain()), ("calls", with_calls(_chain()))):
            model.write(stub := folder / f"{title}.nl")
            commands = [
                ("ipopt", "-i", library, stub, "-AMPL", *LOAD_ONLY),
                ("nlpresolve", "-i", library, stub, folder / "small.nl"),
                ("ipopt", "-i", library, stub, "-AMPL"),
                ("nlpresolve", "-i", library, stub, "-AMPL"),
            ]
            runs = fastest(commands)
            yield [title, *(run.seconds for run in runs), " and ".join(map(_objective, runs[2:]))]

    header = ("Written with", "IPOPT's loading, s", "Presolve, s", "IPOPT, s", "nlpresolve, s", "Objective")
    print_table(header, rows())


if __name__ == "__main__":
    parts = {part.__name__: part for part in (flowsheets, calls)}
    for name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch))
