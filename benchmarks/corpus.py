"""Every corpus file through every method, judged by the tests' independent evaluator.

python -m benchmarks.corpus [METHOD ...]      "retry" stands for auto with retry
"""

import sys
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np

import nlpresolve
from tests import reference

from .harness import Store, corpus, corpus_model, print_table, shared_or_skip

METHODS = ("none", "ld1", "ecd2", "ld2", "d2", "gr", "lm", "auto", "max", "retry")
SECONDS = 30
OUTCOMES = ("same", "better", "worse", "not solved", "unchecked", "wrong solved", "wrong infeasible")


def keeps_meaning(path: Path) -> bool | str:
    """Whether `none` gives a model with the same row slacks, objectives and bounds at a seeded point.

    For a file that is refused, the error.
    """
    try:
        nlpresolve.read(path)
    except nlpresolve.InputError as error:
        return str(error)
    with tempfile.TemporaryDirectory() as folder:
        old, source, target = reference.read_model(path), Path(folder, "in.nl"), Path(folder, "out.nl")
        reduction = nlpresolve.presolve(nlpresolve.read(path), "none")
        nlpresolve.write(reduction, target)
        new = reference.read_model(target)
        x = np.random.default_rng(0).uniform(0.1, 0.9, new.n_var)
        counts = f"{new.n_con}\n0\n{new.n_var}\n{new.n_var}\n"
        source.write_text(
            "a point\n\nOptions\n3\n1\n1\n0\n" + counts + "".join(f"{v}\n" for v in x) + "objno 0 400\n"
        )
        restored = nlpresolve.postsolve(reduction, source).x

    def meaning(model: reference.Model, point: np.ndarray) -> list[np.ndarray]:
        rows = model.rows(point)
        objectives = np.array([model.objective(point, k) for k in range(old.n_obj)])
        paired = np.isin(
            np.arange(model.n_con), list(model.complements)
        )  # these take their bounds from a variable
        lower, upper = np.where(paired, 0.0, [model.row_lower, model.row_upper])
        parts = (rows - lower, upper - rows, point - model.lower, model.upper - point)
        parts += (np.array(model.logicals(point), dtype=float), point[model.integer])
        return [objectives, *(np.sort(np.where(np.abs(part) > 5e18, np.inf, part)) for part in parts)]

    with np.errstate(all="ignore"):
        pairs = zip(meaning(old, restored), meaning(new, x), strict=True)
        return old.n_var == 0 or all(np.allclose(a, b, 1e-7, 1e-7, equal_nan=True) for a, b in pairs)


def outcome(entry: dict[str, str], method: str) -> tuple[str, float | None]:
    path = corpus_model(entry)
    retry = method == "retry"
    options = {"max_wall_time": SECONDS}
    solution = nlpresolve.solve(
        path, "auto" if retry else method, solver="ipopt", retry=retry, options=options, schur="no"
    )
    if solution.status != "solved" and "answers the relaxed model" not in solution.message:
        proven = solution.status == "infeasible" and not solution.report["attempts"]
        return "wrong infeasible" if proven else "not solved", None
    if solution.check.unchecked_rows or solution.objective is None:  # counting operators have no derivatives
        return "unchecked", None
    model = reference.read_model(path)
    answer = reference.Answer(
        x=solution.x, y=solution.duals, z_lower=solution.lower_duals, z_upper=solution.upper_duals
    )
    worst = reference.residuals(model, answer)
    if max(worst) > (1e-2 if solution.code == 1 else 1e-4):
        return "wrong solved", max(worst)
    ours, theirs = (
        model.objective(solution.x) if model.n_obj else 0.0,
        float(entry["ipopt_objective"] or "nan"),
    )
    gain = (ours - theirs if model.n_obj and model.maximize[0] else theirs - ours) / max(1.0, abs(theirs))
    return ("better" if gain > 1e-4 else "worse" if gain < -1e-4 else "same"), ours


def main(methods: list[str]) -> None:
    store, entries = Store("corpus"), corpus()
    kept = {
        e["file"]: store.get(f"{e['file']} meaning", partial(keeps_meaning, corpus_model(e))) for e in entries
    }
    print(
        f"`none` keeps the meaning of {sum(same is True for same in kept.values())} of {len(entries)} files."
    )
    print(*(f"{file}: {same or 'changed'}" for file, same in kept.items() if same is not True), sep="\n")
    solved = [entry for entry in entries if entry["ipopt_status"] == "solved"]
    found = {
        method: {
            e["file"]: store.get(f"{e['file']} {method}", partial(outcome, e, method))[0] for e in solved
        }
        for method in methods
    }
    counts = {method: Counter(outcomes.values()) for method, outcomes in found.items()}
    print_table(("Method", *OUTCOMES), ([m, *(counts[m][o] for o in OUTCOMES)] for m in methods))
    odd = [e["file"] for e in solved if any(found[method][e["file"]] != "same" for method in methods)]
    print_table(
        ("Model", *OUTCOMES[1:]),
        (
            [
                file.removesuffix(".nl.gz"),
                *(" ".join(m for m in methods if found[m][file] == o) for o in OUTCOMES[1:]),
            ]
            for file in odd
        ),
    )


if __name__ == "__main__" and shared_or_skip():
    main(sys.argv[1:] or list(METHODS))
