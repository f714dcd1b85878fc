"""What presolve costs, beside IPOPT's loading of the same file and the other presolvers.

python -m benchmarks.overhead [methods] [peers] [small] [growth]
"""

import importlib.util
import io
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from .harness import LOAD_ONLY, Run, fastest, own_model, paper_model, print_table, run, shared_or_skip
from .shapes import SHAPES

METHODS = ("ld1", "ecd2", "ld2", "d2", "gr", "lm", "auto", "max")
PEER_LIMIT = 60
_DISCOPT = """
import sys
from discopt.aggregation import aggregate
from discopt.modeling import from_nl
print("eliminated", aggregate(from_nl(sys.argv[1]), method="d2").n_eliminated)
"""


def large_models() -> list[Path]:
    return [paper_model("opf"), paper_model("opf10000")] if shared_or_skip() else [own_model("power_flow")]


def eliminated(result: Run) -> str:
    return (result.find(r"eliminated ([\d,]+)") or "-").replace(",", "")


def methods(folder: Path) -> None:
    solved, rows = folder / "solved.nl", []
    for model in large_models():
        run("nlpresolve", model, solved)
        run("ipopt", solved, "-AMPL", "max_iter=1")  # an answer costs the same to restore, optimal or not
        restore = (solved.with_suffix(".nlmap"), solved.with_suffix(".sol"), folder / "in.sol")
        commands = {
            "IPOPT's loading": ("ipopt", model, *LOAD_ONLY),
            **{m: ("nlpresolve", "--method", m, "--verbose", model, folder / "reduced.nl") for m in METHODS},
            "postsolve": ("nlpresolve", "postsolve", *restore),
        }
        results = fastest(list(commands.values()), repeats=7)
        load = results[0]
        for name, result in zip(commands, results, strict=True):
            phases = [result.find(rf"{phase} ([\d.]+)") or "" for phase in ("read", "presolve", "write")]
            ratios = [result.seconds / load.seconds, result.megabytes / load.megabytes]
            figures = [result.seconds, *phases, round(result.megabytes), *ratios]
            rows.append([model.stem, name, eliminated(result), *figures])
    header = ("Model", "Command", "Eliminated", "Seconds", "Read", "Presolve", "Write", "MB")
    print_table((*header, "Time / loading", "Memory / loading"), rows)


def peers(folder: Path) -> None:
    """Each cell is seconds, then variables eliminated. For Pyomo, the extra time of presolve."""
    from .models import MODELS

    own = ("distillation", "power_flow", "flowsheet")
    models = [(name, paper_model(name)) for name in ("mb", "pipe", "opf") if shared_or_skip()]
    rows = []
    for name, model in [*models, *((name, own_model(name)) for name in own)]:
        load, ours = fastest([("ipopt", model, *LOAD_ONLY), ("nlpresolve", model, folder / "reduced.nl")])
        cells = [f"{ours.seconds:.2f}, {eliminated(ours)}", _pounce(model, folder), _discopt(model)]
        rows.append([name, load.seconds, *cells, _pyomo(name) if name in MODELS else ""])
    print_table(("Model", "IPOPT's loading", "nlpresolve", "pounce", "discopt-aggregation d2", "Pyomo"), rows)


def _pounce(model: Path, folder: Path) -> str:
    if not shutil.which("pounce"):
        return "not installed"
    presolve = ("presolve=yes", "presolve_linear_eq_reduction=yes")
    result = run("pounce", model, folder / "pounce.sol", *LOAD_ONLY, *presolve, limit=PEER_LIMIT)
    return f"over {PEER_LIMIT}" if result.code < 0 else f"{result.seconds:.2f}, {eliminated(result)}"


def _discopt(model: Path) -> str:
    """It brings many packages of its own, so DISCOPT_PYTHON may name another environment's interpreter."""
    python = os.environ.get("DISCOPT_PYTHON") or (importlib.util.find_spec("discopt") and sys.executable)
    if not python:
        return "not installed"
    result = run(python, "-c", _DISCOPT, model, limit=PEER_LIMIT)
    if result.code:
        return f"over {PEER_LIMIT}" if result.seconds >= PEER_LIMIT else "failed"
    return f"{result.seconds:.2f}, {eliminated(result)}"


def _pyomo(name: str) -> str:
    from pyomo.repn.plugins.nl_writer import NLWriter

    from .models import MODELS

    model, seconds = MODELS[name].build(MODELS[name].large), {False: [], True: []}
    for presolve in (False, True) * 2:
        began = time.perf_counter()
        info = NLWriter().write(model, io.StringIO(), linear_presolve=presolve, scale_model=False)
        seconds[presolve].append(time.perf_counter() - began)
    return f"{min(seconds[True]) - min(seconds[False]):.2f}, {len(info.eliminated_vars)}"


def small(folder: Path) -> None:
    """The wrapper's time less that of IPOPT on the model that it is given."""
    model = Path(
        shutil.copy(paper_model("mb") if shared_or_skip() else own_model("reactor", large=False), folder)
    )
    run("nlpresolve", model, folder / "reduced.nl")
    commands = (
        ("nlpresolve", model, "-AMPL", "presolve_method=auto"),
        ("ipopt", folder / "reduced.nl", "-AMPL"),
        (sys.executable, "-c", "import numpy, click"),
    )
    wrapper, solver, imports = (result.seconds for result in fastest(commands, repeats=15))
    header = ("Model", "Wrapper with IPOPT", "IPOPT alone", "import numpy, click", "Added / imports")
    print_table(header, [[model.stem, wrapper, solver, imports, (wrapper - solver) / imports]])


def growth(folder: Path) -> None:
    def rows() -> Iterator[list[object]]:
        for shape in ("grid", "controlled_chain"):
            less, more = (SHAPES[shape](folder / f"{size}.nl", size) for size in (200_000, 2_000_000))
            for method in ("auto", "d2"):
                a, b = fastest(
                    [("nlpresolve", "-m", method, m, folder / f"out-{m.name}") for m in (less, more)]
                )
                figures = [a.seconds, b.seconds, round(a.megabytes), round(b.megabytes)]
                yield [shape, method, *figures, b.seconds / a.seconds, b.megabytes / a.megabytes]

    header = ("Shape", "Method", "Seconds, 200,000", "Seconds, 2,000,000", "MB, 200,000", "MB, 2,000,000")
    print_table((*header, "Time ratio", "Memory ratio"), rows())


if __name__ == "__main__":
    parts = {part.__name__: part for part in (methods, peers, small, growth)}
    for part_name in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[part_name](Path(scratch))
