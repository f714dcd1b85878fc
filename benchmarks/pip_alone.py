"""A wheel with its extra `ipopt` in a new venv: the time to install, and its speed against conda's IPOPT.

Both columns run the same wheel. One has nothing on the PATH, and the other has this environment's `ipopt`.

python -m benchmarks.pip_alone WHEEL [THE_WHEELS_PYTHON]
"""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .harness import fastest, own_model, paper_model, print_table, run, shared_or_skip
from .models import MODELS

SCRIPT = """
import pyomo.environ as pyo
import nlpresolve.pyomo

nlpresolve.pyomo.activate()
for k in range(300):
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(initialize=1), pyo.Var(bounds=(None, 3))
    m.link = pyo.Constraint(expr=m.y == m.x**3 + k / 300)
    m.cost = pyo.Objective(expr=(m.y - 5) ** 2 + m.x)
    pyo.assert_optimal_termination(pyo.SolverFactory({name!r}).solve(m))
"""


def commands(scripts: Path) -> Iterator[tuple[str, tuple[object, ...]]]:
    models = {name: paper_model(name) for name in ("dist", "opf", "pipe", "mb") if shared_or_skip()}
    models |= {name: own_model(name) for name in MODELS}
    for name, path in models.items():
        yield name, (scripts / "nlpresolve", "solve", path)
    for name in ("ipopt", "ipopt_v2"):
        yield f"300 small solves with `{name}`", (scripts / "python", "-P", "-c", SCRIPT.format(name=name))


def rows(scripts: Path, conda: Path) -> Iterator[list[object]]:
    for name, command in commands(scripts):
        pip, theirs = fastest([("env", f"PATH={path}", *command) for path in ("", conda)])
        if pip.code or theirs.code:
            sys.exit(f"{name} was not solved:\n{pip.output[-1000:]}\n{theirs.output[-1000:]}")
        has_ours = "yes" if pip.find("(nlpresolve's own)") else "no"
        yield [name, pip.seconds, theirs.seconds, pip.seconds / theirs.seconds, has_ours]


if __name__ == "__main__":
    wheel, python = (*sys.argv[1:], sys.executable)[:2]
    ipopt = shutil.which("ipopt") or sys.exit("there is no ipopt to compare with")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([python, "-m", "venv", folder], check=True)
        install = Path(folder, "bin", "python"), "-m", "pip", "install", "--quiet"
        done = run("env", "PATH=", *install, "--no-cache-dir", f"{wheel}[ipopt]")
        print(f"The install took {done.seconds:.0f} s" if not done.code else sys.exit(done.output))
        subprocess.run([*install, "pyomo"], check=True)
        header = "Model", "From pip, s", "From conda, s", "Ratio", "Our factorisation"
        print_table(header, rows(Path(folder, "bin"), Path(ipopt).parent))
