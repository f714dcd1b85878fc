"""The fixed variables that a modelling tool has folded into constants, and their part in the findings."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from math import isnan
from typing import NamedTuple

from .._model.thresholds import CHECK_TOLERANCE
from .formulas import between, literal
from .report import ERROR, Finding
from .subject import Subject
from .words import counted, family

_CONFLICTS = ("overdetermined", "infeasible", "conflict", "bounds")  # whose rows cannot hold together


class Fixed(NamedTuple):
    name: str
    value: float  # NaN if it has none
    lower: float
    upper: float
    is_outside: bool  # of its bounds, by the tool's own tolerance
    is_parameter: bool  # it is data, such as a property package's, and hardly a specification
    set_at: int  # larger if its value was set later

    @property
    def line(self) -> str:
        return f"fixed variable {self.name}" + ("" if isnan(self.value) else f" = {literal(self.value)}")


class Folded(NamedTuple):
    variables: Sequence[Fixed]
    of_row: Sequence[Collection[int]]  # those that a row would depend on, if one alone were unfixed

    @property
    def lacks_values(self) -> bool:
        return any(isnan(each.value) for each in self.variables)


def faults(folded: Folded) -> Iterator[Finding]:
    valueless = [each for each in folded.variables if isnan(each.value)]
    outside = [each for each in folded.variables if each.is_outside]
    if valueless:
        title = f"no value for {counted(len(valueless), 'fixed variable')}, so only the structure is examined"
        advice = "give each a value, or unfix it"
        yield Finding(ERROR, "valueless", title, tuple, advice, fixed={v.name: v.line for v in valueless})
    if outside:
        title = f"the bounds exclude the value of {counted(len(outside), 'fixed variable')}"
        lines = {v.name: f"{v.line}, against {between(v.lower, v.name, v.upper)}" for v in outside}
        yield Finding(ERROR, "bounds", title, tuple, "correct the value, or the bound", fixed=lines)


def with_fixed(finding: Finding, subject: Subject, folded: Folded) -> Finding:
    """Names the fixed variables in the rows of a conflict.

    In the overdetermined part, these are exactly the ones that lower the surplus if one is unfixed: each of
    its rows is left over by some maximum matching, and could be matched to the new variable.
    """
    if finding.kind not in _CONFLICTS:
        return finding
    taking_part = {k for row in finding.rows.tolist() for k in folded.of_row[row]}
    if not taking_part:
        return finding
    ranked = _likeliest_first(taking_part, subject, folded)
    return finding._replace(fixed={each.name: each.line for each in ranked})


def _likeliest_first(candidates: set[int], subject: Subject, folded: Folded) -> list[Fixed]:
    """A value that was changed in an initialised model breaks its own rows at the start, and no others.

    So the measure is the overlap of these two sets of rows (Jaccard's index), and then how recent the value
    is. Families take turns, or one that is indexed by time would fill the screen.
    """
    off = subject.rows_off(subject.start, CHECK_TOLERANCE).tolist()
    n_rows = Counter(k for variables in folded.of_row for k in variables)
    n_off = Counter(k for row in off for k in folded.of_row[row])

    def likelihood(k: int) -> tuple[float, int, int]:
        return n_off[k] / (n_rows[k] + len(off) - n_off[k]), folded.variables[k].set_at, -n_rows[k]

    ranked = [folded.variables[k] for k in sorted(sorted(candidates), key=likelihood, reverse=True)]
    seen: Counter[str] = Counter()

    def turn(variable: Fixed) -> tuple[bool, int]:
        seen[pattern := family(variable.name)] += 1
        return variable.is_parameter, seen[pattern]

    return sorted(ranked, key=turn)
