"""One large model through plain IPOPT and through nlpresolve.

python -m benchmarks.demo
"""

import shutil
import sys

import nlpresolve

from .harness import fastest, own_model, print_table, run

# Without the program, the nearest to plain IPOPT is its library with MUMPS and our derivatives.
NEARLY_PLAIN = "presolve_method=none", "presolve_schur=no", "presolve_retry=no"

if __name__ == "__main__":
    print("Writing the optimal control of a distillation column with Pyomo, and solving it both ways ...")
    path = own_model("distillation")
    print(f"{path}: {nlpresolve.read(path).n_variables:,} variables", flush=True)
    ours = "nlpresolve", path, "-AMPL"
    commands = ("ipopt", path, "-AMPL") if shutil.which("ipopt") else (*ours, *NEARLY_PLAIN), ours
    runs = fastest(commands, 1)
    print_table(
        ("Command", "Seconds", "Objective"),
        (
            [" ".join([program, path.name, *rest]), done.seconds, done.find(r"Objective\.+: +\S+ +(\S+)")]
            for (program, _, *rest), done in zip(commands, runs, strict=True)
        ),
    )
    checked = run("nlpresolve", "check", path, path.with_suffix(".sol"))
    print(
        f"\nSpeed-up: {runs[0].seconds / runs[1].seconds:.1f}. Our answer on the original:\n{checked.output}"
    )
    sys.exit(checked.code)
