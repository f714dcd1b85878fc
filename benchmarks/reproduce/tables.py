"""The paper's tables as Markdown. A cell holds our figure, and then the published one in parentheses."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from statistics import fmean
from typing import Any

from nlpresolve._insight.tables import number

from .sources import Source
from .store import BEST, Store, with_virtual_best

Cells = Sequence[str]
PARTS_OF_SOLVE = ("function", "jacobian", "hessian", "other")


def _beside(ours: float | None, theirs: float | None, form: str = ",") -> str:
    return number(ours, form) + ("" if theirs is None else f" ({theirs:{form}})")


def _markdown(heads: Cells, rows: Iterable[Cells]) -> str:
    rule = [":--", ":--", *["--:"] * (len(heads) - 2)]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (heads, rule, *rows))


class Tables:
    def __init__(self, source: Source, store: Store) -> None:
        self._source, self._store, self._published = source, store, source.published()

    def document(self) -> str:
        """Only the tables that have rows."""
        sections: list[tuple[str, str, Cells, Callable[[str], Iterator[Cells]]]] = [
            (
                "Structure",
                "The paper's six methods run with `--paper`. We count the Hessian's lower triangle, "
                "and the paper counts both triangles.",
                ("Variables", "Rows", "Eliminated", "Nonzeros per row", "Linear per row", "Hessian nonzeros"),
                self._structure,
            ),
            (
                "Bounds on one matching",
                "What `lm` eliminates, between the bounds that its matching gives.",
                ("Lower bound", "Eliminated", "Upper bound"),
                self._bounds,
            ),
            (
                "Run time",
                "The four shares are percentages of the solver's time. They need cyipopt.",
                (
                    *("Status", "Presolve, s", "Solve, s", "Iterations"),
                    *("Function", "Jacobian", "Hessian", "Other", "Objective"),
                ),
                self._runtime,
            ),
            (
                "Convergence",
                "The mean is over the points solved, and ours includes reading, presolve and postsolve. "
                "The virtual best takes, for each point, the fastest of the paper's methods. "
                "Only the default retries.",
                ("Solved", "Percent", "Mean time, s"),
                self._convergence,
            ),
        ]
        lead = (
            "Published figures are in parentheses."
            if self._published
            else "These are not the paper's models."
        )
        parts = [f"# Results\n\n{lead}\n"]
        for title, note, heads, rows_of in sections:
            if rows := [(model, *row) for model in self._source.models for row in rows_of(model)]:
                parts.append(f"## {title}\n\n{note}\n\n{_markdown(('Model', 'Method', *heads), rows)}")
        return "\n".join(parts)

    def _theirs(self, model: str, method: str) -> dict[str, Any]:
        return self._published.get("models", {}).get(model, {}).get(method, {})

    def _structure(self, model: str) -> Iterator[Cells]:
        for method, record in self._store.records("structure", model):
            ours, theirs = record["after"] | {"eliminated": record["eliminated"]}, self._theirs(model, method)
            keys = ("variables", "constraints", "eliminated")
            keys_per_row = ("nonzeros_per_row", "linear_nonzeros_per_row")
            yield (
                method,
                *(_beside(ours[key], theirs.get(key)) for key in keys),
                *(_beside(ours[key], theirs.get(key), ".2f") for key in keys_per_row),
                _beside(ours["hessian_nonzeros"], theirs.get("hessian_nonzeros")),
            )

    def _bounds(self, model: str) -> Iterator[Cells]:
        lower, upper = self._published.get("lm_lower_and_upper_bound", {}).get(model, (None, None))
        for method, record in self._store.records("structure", model):
            if method == "lm" and "lower_bound" in record:
                yield (
                    method,
                    _beside(record["lower_bound"], lower),
                    _beside(record["eliminated"], self._theirs(model, method).get("eliminated")),
                    _beside(record["upper_bound"], upper),
                )

    def _runtime(self, model: str) -> Iterator[Cells]:
        for method, record in self._store.records("runtime", model):
            solve, theirs = record["solve"], self._theirs(model, method)
            phases = solve["phases"]
            total = sum(phases.get(part, 0.0) for part in PARTS_OF_SOLVE)
            shares = [100 * phases[part] / total if total else None for part in PARTS_OF_SOLVE]
            published = theirs.get("percent_function_jacobian_hessian_other", [None] * len(shares))
            yield (
                method,
                solve["status"],
                _beside(record["seconds"]["presolve"], theirs.get("eliminate_seconds"), ".2f"),
                _beside(phases.get("solve"), theirs.get("solve_seconds"), ".2f"),
                _beside(solve["iterations"], theirs.get("iterations")),
                *(_beside(*pair, ".0f") for pair in zip(shares, published, strict=True)),
                number(solve["objective"], ".7g"),
            )

    def _convergence(self, model: str) -> Iterator[Cells]:
        sweep = self._store.sweep(model)
        best = self._published.get("percent_converged_virtual_best", {}).get(model)
        for method, points in with_virtual_best(sweep).items():
            theirs = {"percent_converged": best} if method == BEST else self._theirs(model, method)
            solved = [seconds for seconds in points.values() if seconds is not None]
            yield (
                method,
                f"{len(solved)} of {len(points)}",
                _beside(100 * len(solved) / len(points), theirs.get("percent_converged"), ".0f"),
                _beside(fmean(solved) if solved else None, theirs.get("mean_seconds"), ".2f"),
            )
