"""The account of one variable or one row, in the user's own names."""

from math import inf, isfinite

import numpy as np

from .._diagnose.formulas import between, formula, literal, row_formula
from .._steps.map import Map
from .fates import Fates, RowFate
from .reasons import Reasons
from .tables import item, paragraph

_SIGNS = (">=", "<=")
_MOST_ROWS = 4


class Accounts:
    def __init__(self, map_: Map, fates: Fates, reasons: Reasons) -> None:
        self._map, self._problem, self._fates, self._reasons = map_, map_.original, fates, reasons
        self._bounds = map_.original.constraint_bounds()

    def of_variable(self, col: int) -> list[str]:
        problem, elimination = self._problem, int(self._fates.elimination_of_col[col])
        constraint = problem.n_rows + col
        place = self._fates.place_of_original[constraint]
        if elimination >= 0:
            lines = [f"variable {problem.col_name(col)}: eliminated", *self._definition(elimination)]
            if place >= 0 and np.isinf(self._fates.bounds[:, place]).all():
                lines += item("domain", f"row {place} of the reduced model keeps this formula computable")
        else:
            unit = (
                "" if self._fates.units[place] == 1 else f", in units of {literal(self._fates.units[place])}"
            )
            lines = [f"variable {problem.col_name(col)}: kept, as column {place - self._fates.n_rows}{unit}"]
            lines += item("because", self._reasons.of(col).sentence)
            rows = self._reasons.candidate_rows(col)
            for row in rows[:_MOST_ROWS]:
                lines += item("row", f"{problem.row_name(row)}: {self._fate_of_row(row)}")
            if len(rows) > _MOST_ROWS:
                lines += item("", f"and {len(rows) - _MOST_ROWS:,} more rows that are linear in it")
        if not any(map(isfinite, self._bounds[:, constraint])):
            lines += item("bounds", "none")
        return lines + self._bounds_of(constraint) + self._bounds_gained(constraint)

    def of_row(self, row: int) -> list[str]:
        lines = paragraph(f"row {self._problem.row_name(row)}: {self._fate_of_row(row)}", "", "  ")
        lines += item("reads", row_formula(self._problem, row))
        fate = self._fates.of_row(row)
        if fate == RowFate.DEFINES:
            return lines + item("formula", self._formula(self._fates.user_of_row(row)))
        place = self._fates.place_of_original[row]
        is_intact = (self._fates.place_of_bound[np.isfinite(self._bounds[:, row]), row] == place).all()
        if fate == RowFate.DROPPED or is_intact:
            return lines + self._bounds_gained(row)
        return lines + self._bounds_of(row) + self._bounds_gained(row)

    def _fate_of_row(self, row: int) -> str:
        fates, fate = self._fates, self._fates.of_row(row)
        if fate == RowFate.KEPT:
            return f"kept, as row {fates.place_of_original[row]}"
        if fate == RowFate.DEFINES:
            return f"used to eliminate {self._eliminated(fates.user_of_row(row))}"
        if fate == RowFate.DROPPED and row in fates.forcer_of:
            return "dropped, once it had fixed its variables at their bounds"
        if fate == RowFate.DROPPED and self._bounds[0, row] == self._bounds[1, row]:
            return "dropped, since it is constant or follows from other equalities"
        if fate == RowFate.DROPPED:
            return "dropped, since it is constant, repeats another row or follows from the bounds"
        holder = self._holder(fates.holder_of_row(row))
        return f"became a bound on {holder}" if fate == RowFate.BOUND else f"merged with {holder}"

    def _eliminated(self, elimination: int) -> str:
        return self._problem.col_name(self._fates.pivots.col[elimination])

    def _formula(self, elimination: int) -> str:
        """A variable that had been scaled by then stands in it with its unit."""
        substitution, output = self._fates.definition(elimination)

        def scaled_name(col: int) -> str:
            name, unit = self._problem.col_name(col), substitution.units[col]
            return name if unit == 1 else f"({name}/{literal(unit)})"

        right = formula(substitution.step.definitions, output, lambda k: scaled_name(substitution.inputs[k]))
        return f"{scaled_name(substitution.pivots.col[output])} = {right}"

    def _is_constant(self, elimination: int) -> bool:
        substitution, output = self._fates.definition(elimination)
        tape = substitution.step.definitions
        node = tape.first_output + output
        return bool(tape.indptr[node] == tape.indptr[node + 1])

    def _definition(self, elimination: int) -> list[str]:
        problem = self._problem
        first, second = self._fates.pivots.sources.constraint[:, elimination].tolist()
        is_equality = first == second and self._bounds[0, first] == self._bounds[1, first]
        if (forcer := self._fates.forcer_of[[first, second]].max()) >= 0:
            lines = item("by", f"{self._title(forcer)}, which can hold only at this bound")
        elif is_equality and first < problem.n_rows:
            lines = item("by row", f"{problem.row_name(first)}: {row_formula(problem, first)}")
        elif is_equality:
            lines = item("by", f"{self._title(first)}, which are equal")
        elif first == second == problem.n_rows + self._fates.pivots.col[elimination]:
            lines = item("by", "its bounds and the objective alone, since no remaining row has it")
        else:
            titles = " and ".join(map(self._title, dict.fromkeys((first, second))))
            best = "one best value" if self._is_constant(elimination) else "no freedom"
            lines = item("by", f"{titles}, which leave it {best}")
        return lines + item("formula", self._formula(elimination))

    def _title(self, constraint: int) -> str:
        problem = self._problem
        if constraint < problem.n_rows:
            return f"row {problem.row_name(constraint)}"
        return f"the bounds of {problem.col_name(constraint - problem.n_rows)}"

    def _holder(self, place: int) -> str:
        problem, constraint = self._problem, self._fates.original_of_place[place]
        if place >= self._fates.n_rows:
            return problem.col_name(constraint - problem.n_rows)
        if constraint < problem.n_rows:
            return f"row {problem.row_name(constraint)}"
        return f"new row {place}"

    def _bounds_of(self, constraint: int) -> list[str]:
        return [
            line
            for side, bound in enumerate(self._bounds[:, constraint])
            if isfinite(bound)
            for line in item("bound", f"{_SIGNS[side]} {literal(bound)}: {self._went(constraint, side)}")
        ]

    def _went(self, constraint: int, side: int) -> str:
        fates, n_rows = self._fates, self._problem.n_rows
        place, user = fates.place_of_bound[side, constraint], fates.user_of_bound[side, constraint]
        elimination = fates.elimination_of_col[constraint - n_rows] if constraint >= n_rows else -1
        if place >= 0:
            holder = self._holder(place)
            if fates.original_of_place[place] == constraint:
                return "stays" if elimination < 0 else f"became row {place} of the reduced model"
            now = side ^ int(fates.sources.scale[side, place] < 0)
            if fates.sources.constraint[now, place] != constraint:
                now = 1 - side
            return f"now {holder} {_SIGNS[now]} {literal(self._fates.bounds[now, place])}"
        if elimination >= 0 and self._is_constant(elimination):
            return "holds at that value"
        if user >= 0:
            return f"went into eliminating {self._eliminated(user)}"
        return "dropped, since other bounds or rows imply it"

    def _bounds_gained(self, constraint: int) -> list[str]:
        place, lines = self._fates.place_of_original[constraint], []
        if place < 0:
            return []
        for side, source in enumerate(self._fates.sources.constraint[:, place]):
            bound = self._fates.bounds[side, place]
            if source != constraint and isfinite(bound):
                lines += item("gained", f"{_SIGNS[side]} {literal(bound)}, from {self._title(source)}")
        return lines

    def of_proof(self, most: int | None) -> list[str]:
        """The constraints that conflict, in the order of use. A long chain loses its middle."""
        problem, proof = self._problem, self._map.proof
        assert proof is not None
        count = len(proof.constraint)
        lines = paragraph(
            f"The model is infeasible. These cannot hold together, and miss by {proof.gap:.6g}:"
        )
        head, tail = (count, count) if most is None or count <= most else (most // 2, count - most // 2)
        for step in [*range(head), *range(tail, count)]:
            if step == tail:
                lines.append(f"      ({tail - head:,} more; --all shows them)")
            constraint = proof.constraint[step]
            if constraint < problem.n_rows:
                text = f"row {problem.row_name(constraint)}: {row_formula(problem, constraint)}"
            else:
                name, bound = problem.col_name(constraint - problem.n_rows), proof.bound[step]
                ends = (-inf, bound) if proof.side[step] else (bound, inf)
                text = f"bound {between(ends[0], name, ends[1])}"
            lines += paragraph(text, f"{step + 1:>4}. ", " " * 8)
        return lines
