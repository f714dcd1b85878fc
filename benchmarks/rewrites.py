"""Models with 10,000 kinks: nlpresolve on the form that people write, against IPOPT on an expert's.

python -m benchmarks.rewrites [FAMILY ...]
"""

import sys
from functools import partial
from pathlib import Path

from tests import reference

from .harness import INPUTS, Store, fastest, print_table
from .kinked import FAMILIES, Kinked

TERMS = 10_000


def written(family: str, by_hand: bool) -> Path:
    path = INPUTS / f"{family}{'-by-hand' * by_hand}.nl"
    if not path.exists():
        INPUTS.mkdir(parents=True, exist_ok=True)
        FAMILIES[family](model := Kinked(by_hand), TERMS)
        model.write(path)
    return path


def measure(family: str) -> list[object]:
    """The tests' own evaluator gives both points their objective in the model as first written."""
    natural, by_hand = written(family, False), written(family, True)
    runs = fastest([("ipopt", by_hand, "-AMPL"), ("nlpresolve", natural, "-AMPL")])
    model, names, objectives = (
        reference.read_model(natural),
        natural.with_suffix(".col").read_text().split(),
        [],
    )
    for path in (by_hand, natural):
        answer = reference.read_answer(path.with_suffix(".sol"))
        values = dict(zip(path.with_suffix(".col").read_text().split(), answer.x, strict=True))
        has_all = values.keys() >= set(names)
        found = (
            model.objective([values[name] for name in names])
            if has_all
            else reference.read_model(path).objective(answer.x)
        )
        objectives.append(f"{found:.9g}" + f" (code {answer.code})" * (answer.code >= 100))
    return [family, runs[0].seconds, runs[1].seconds, runs[1].seconds / runs[0].seconds, *objectives]


def main() -> None:
    store = Store("rewrites")
    print_table(
        ("Family", "IPOPT by hand, s", "nlpresolve, s", "Ratio", "IPOPT's objective", "Ours"),
        (store.get(family, partial(measure, family)) for family in sys.argv[1:] or FAMILIES),
    )


if __name__ == "__main__":
    main()
