"""One large model through the plain solver and through nlpresolve.

python -m benchmarks.demo
"""

import shutil
import sys

import nlpresolve

from .harness import fastest, own_model, print_table, run

if __name__ == "__main__":
    print("Writing the optimal control of a distillation column with Pyomo, and solving it both ways ...")
    path, solver = own_model("distillation"), "ipopt" if shutil.which("ipopt") else "pounce"
    print(f"{path}: {nlpresolve.read(path).n_variables:,} variables", flush=True)
    plain, ours = fastest([(program, path, "-AMPL") for program in (solver, "nlpresolve")], 1)
    print_table(
        ("Command", "Seconds", "Objective"),
        (
            [f"{program} {path.name} -AMPL", done.seconds, done.find(r"Objective\.+: +\S+ +(\S+)")]
            for program, done in ((solver, plain), ("nlpresolve", ours))
        ),
    )
    checked = run("nlpresolve", "check", path, path.with_suffix(".sol"))
    print(f"\nSpeed-up: {plain.seconds / ours.seconds:.1f}. Our answer on the original:\n{checked.output}")
    sys.exit(checked.code)
