"""The ordinary call: small models, the calls of two real scripts, those scripts whole, and repeatability.

python -m benchmarks.ordinary [small] [calls] [scripts] [repeats] [FOLDER of .nl files ...]

Run it from an installed copy: an editable install triples the start of Python.
"""

import hashlib
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from . import pairs
from .harness import Store, fastest, paper_model, print_table, run, shared_or_skip, sweep
from .pairs import Case, measure

LIMIT = 20  # seconds
SCRIPTS = {
    "LSRRO": "watertap.flowsheets.lsrro.lsrro",
    "BFB": "idaes.models_extra.gas_solid_contactors.flowsheets.ss_BFB_methane_combustion",
}
# The last line is a digest of every variable's value.
RUN_SCRIPT = """
import runpy, sys, zlib, pyomo.environ as pyo
if sys.argv[2] == "ours":
    import nlpresolve.pyomo
    nlpresolve.pyomo.activate()
m = runpy.run_module(sys.argv[1], run_name="__main__")["m"]
values = sorted((v.name, v.value) for v in m.component_data_objects(pyo.Var))
print("digest", zlib.crc32(repr(values).encode()))
"""
HARD_POINTS = ("mb-00-09", "mb-08-05", "mb-09-08", "mb-09-09")  # each is won by another attempt


def outcomes(store: Store, sets: dict[str, list[Case]]) -> None:
    found = {
        label: {case.name: store.get(f"{label} {case.name}", partial(measure, case, LIMIT)) for case in cases}
        for label, cases in sets.items()
    }
    print_table(
        ("Set", *pairs.OUTCOMES),
        ([label, *pairs.outcome_counts([*rows.values()])] for label, rows in found.items()),
    )
    for rows in found.values():
        for name, row in rows.items():
            if row["outcome"] in ("better", "worse", "lost"):
                print(f"{name}: {row['outcome']}, by {row['way']}")


def small(store: Store) -> None:
    outcomes(store, {"field": pairs.small_field(), "corpus": pairs.whole_corpus()})


def calls(store: Store) -> None:
    numpy = store.get("numpy", lambda: fastest([[sys.executable, "-c", "import numpy"]], 30)[0].seconds)
    rows = {c.name: store.get(c.name, partial(measure, c, LIMIT, repeats=7)) for c in pairs.script_calls()}
    added = {name: (row["ours"] - row["plain"]) / numpy for name, row in rows.items()}
    plain = statistics.median(row["plain"] for row in rows.values())
    print_table(
        ("Calls", "Same point", "IPOPT's median, ms", "import numpy, ms", "Median added / that"),
        [
            [
                len(rows),
                pairs.outcome_counts([*rows.values()])[0],
                1e3 * plain,
                1e3 * numpy,
                statistics.median(added.values()),
            ]
        ],
    )
    print(
        "Over two:",
        ", ".join(f"{name} ({ratio:.1f})" for name, ratio in added.items() if ratio > 2) or "none",
    )


def scripts(store: Store) -> None:
    """WaterTAP needs Pyomo's library pynumero_ASL, which `idaes get-extensions` installs."""

    def both(module: str) -> list[object]:
        plain, ours = fastest(
            [[sys.executable, "-c", RUN_SCRIPT, module, way] for way in ("plain", "ours")], 5
        )
        if plain.code or ours.code:
            sys.exit(f"{module} failed:\n{(plain if plain.code else ours).output[-2000:]}")
        is_same = plain.find(r"digest (\S+)") == ours.find(r"digest (\S+)")
        return [plain.seconds, ours.seconds, ours.seconds / plain.seconds, "yes" if is_same else "no"]

    print_table(
        ("Script", "Plain, s", "With activate(), s", "Ratio", "Same values"),
        ([name, *store.get(name, partial(both, module))] for name, module in SCRIPTS.items()),
    )


def repeats(store: Store) -> None:
    def ten_runs(model: Path) -> list[object]:
        digests, ways = set(), set()
        with tempfile.TemporaryDirectory() as folder:
            stub = Path(shutil.copy(model, folder))
            for k in range(10):
                load = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(k % 4)]
                try:
                    ways.update(
                        re.findall(r"solved on retry \((\S+)\)", run("nlpresolve", stub, "-AMPL").output)
                    )
                finally:
                    for process in load:
                        process.kill()
                        process.wait()
                digests.add(hashlib.sha256(stub.with_suffix(".sol").read_bytes()).digest())
        return [" ".join(sorted(ways)), len(digests)]

    models = [paper_model("pipe"), *(m for m in sweep("mb", range(11)) if m.stem in HARD_POINTS)]
    print_table(
        ("Model", "Won by", "Different .sol files in ten runs, beside 0 to 3 busy processes"),
        ([model.stem, *store.get(f"{model.stem} repeats", partial(ten_runs, model))] for model in models),
    )


PARTS = {"small": small, "calls": calls, "scripts": scripts, "repeats": repeats}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        if part not in PARTS:
            outcomes(Store("ordinary"), {part: pairs.in_folder(Path(part))})
        elif part == "scripts" or shared_or_skip():
            PARTS[part](Store("ordinary"))
