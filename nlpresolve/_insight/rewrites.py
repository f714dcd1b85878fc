"""What `explain` says of the terms that were rewritten, and of the variables and rows that this added."""

from collections.abc import Sequence
from typing import NamedTuple

from .._diagnose.formulas import formula
from .._diagnose.words import counted
from .._steps.map import Map
from .._steps.rewrite import Rewrite
from .tables import item, paragraph

_MOST_TERMS = 3  # of one step or one row
_OBJECTIVE = -1


class _Term(NamedTuple):
    step: Rewrite
    number: int
    row: int  # that first had it, or _OBJECTIVE


class Rewrites:
    """Variables and rows are those of the rewritten problem."""

    def __init__(self, map_: Map) -> None:
        self._problem, self._steps = map_.after_rewrites().original, map_.rewrites
        self._terms: list[list[_Term]] = []
        self._of_col: list[_Term | None] = [None] * map_.original.n_vars
        self._of_row: list[_Term | None] = [None] * map_.original.n_rows
        for step in map_.rewrites:
            rows = [host if host < len(self._of_row) else _OBJECTIVE for host in step.host.tolist()]
            self._terms.append(terms := [_Term(step, *pair) for pair in enumerate(rows)])
            self._of_col += [terms[k] for k in step.term_of_col.tolist()]
            self._of_row += [terms[k] for k in step.term_of_row.tolist()]

    def summary(self, everything: bool) -> list[str]:
        lines = []
        for step, terms in zip(self._steps, self._terms, strict=True):
            added = f"{counted(len(step.lower), 'variable')} and {counted(len(step.row_lower), 'row')}"
            added = f", and added {added}" * bool(len(step.lower) + len(step.row_lower))
            lines += paragraph(f"It {step.summary()}{added}.", "", "  ")
            lines += self._listed("rewrote", terms, everything)
        return lines

    def of_variable(self, col: int) -> list[str]:
        return self._listed("is for", [term] if (term := self._of_col[col]) else [], True)

    def of_row(self, row: int, everything: bool) -> list[str]:
        lines = self._listed("is for", [term] if (term := self._of_row[row]) else [], True)
        return lines + self._in(row, everything)

    def in_objective(self, everything: bool) -> list[str]:
        return self._in(_OBJECTIVE, everything)

    def _in(self, row: int, everything: bool) -> list[str]:
        return self._listed(
            "rewrote", [t for terms in self._terms for t in terms if t.row == row], everything
        )

    def _listed(self, label: str, terms: Sequence[_Term], everything: bool) -> list[str]:
        shown = terms if everything else terms[:_MOST_TERMS]
        lines = [line for term in shown for line in item(label, self._text(term))]
        return lines + item("", f"and {len(terms) - len(shown):,} more; --all shows them") * (
            len(shown) < len(terms)
        )

    def _text(self, term: _Term) -> str:
        problem, (step, number, row) = self._problem, term
        text = formula(step.terms, number, lambda k: problem.col_name(step.term_inputs[k]))
        return f"{text} in {'the objective' if row == _OBJECTIVE else f'row {problem.row_name(row)}'}"
