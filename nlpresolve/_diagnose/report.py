"""Findings, and their text and JSON."""

import shutil
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from .._analysis.structure import Part, Structure
from .._model.arrays import Ints, count_up
from .formulas import OMITTED
from .words import counted

ERROR, WARNING, NOTE = SEVERITIES = ("error", "warning", "note")
_PROOFS = ("bounds", "infeasible")
SCREEN = 23  # lines, which leaves one for the prompt on the smallest terminal
_WIDTH = 100  # where there is no terminal to ask
_LEAST_DETAILS = 2  # a finding that cannot show this many is left for --all
_MOST_DETAILS = 200  # of one finding, even with --all; the JSON has every name
_ROWS_SHARE = 1 / 3  # of a finding's lines, if its fixed variables need the rest: those are what users change


class Finding(NamedTuple):
    severity: str
    kind: str
    title: str
    details: Callable[[], Iterable[str]]  # lines, the likeliest culprit first; made only as far as shown
    advice: str = ""
    rows: Ints = count_up(0)
    cols: Ints = count_up(0)
    is_background: bool = False  # true of many models that are solved, so it is shown only if there is room
    fixed: Mapping[str, str] = {}  # the fixed variables that take part, the likeliest first, and their lines


class Report:
    """The findings are in the order of how likely each is to be the cause."""

    def __init__(self, structure: Structure, findings: Iterable[Finding], knows_fixed: bool = False) -> None:
        """It `knows_fixed` variables if it is of a model in Python, and not of a file."""
        self._structure, self._problem, self._knows_fixed = structure, structure.problem, knows_fixed
        self.findings = sorted(findings, key=lambda finding: SEVERITIES.index(finding.severity))

    @property
    def has_errors(self) -> bool:
        return any(finding.severity == ERROR for finding in self.findings)

    def text(self, everything: bool = False) -> str:
        problem, width = self._problem, max(shutil.get_terminal_size((_WIDTH, 0)).columns, _WIDTH // 2)
        freedom = problem.degrees_of_freedom
        n_equalities = int(self._structure.is_equality.sum())
        head = (
            f"{counted(n_equalities + freedom, 'variable')} not fixed, {counted(n_equalities, 'equality')}: "
            f"{freedom:,} degree{'s' * (abs(freedom) != 1)} of freedom"
        )
        lines = [head] if self.has_errors else [head, "no error found"]
        if everything:
            shown = [
                _block(each, _details(each, _MOST_DETAILS + 1), _MOST_DETAILS, width, False)
                for each in self.findings
            ]
            return "\n".join([*lines, *(line for block in shown for line in block)])
        body, n_left = _fitted(self.findings, SCREEN - len(lines) - 1, width)
        rest = f"{'.report has' if self._knows_fixed else '--all shows'} {counted(n_left, 'more finding')}"
        return "\n".join([*lines, *body, *[rest] * bool(n_left)])

    def first_lines(self, most: int, width: int) -> list[str]:
        """For a solver's message. The background shows only without an error.

        A proof stands alone, but for the overspecification that its rows are in.
        """
        proved = {row for each in self.findings if each.kind in _PROOFS for row in each.rows.tolist()}
        shown = [
            each
            for each in self.findings
            if each.kind in _PROOFS or (each.kind == "overdetermined" and proved & set(each.rows.tolist()))
        ] or [each for each in self.findings if not (each.is_background and self.has_errors)]
        return _fitted(shown, most, width)[0]

    def as_dict(self) -> dict[str, Any]:
        structure = self._structure
        surplus = next((each.fixed for each in self.findings if each.kind == "overdetermined"), {})
        return {
            "degrees_of_freedom": self._problem.degrees_of_freedom,
            "overdetermined": self._names(structure.overdetermined) | self._fixed(surplus),
            "underdetermined": self._names(structure.underdetermined),
            "findings": [
                {"severity": each.severity, "kind": each.kind, "message": each.title, "advice": each.advice}
                | {"details": _details(each, _MOST_DETAILS)}
                | self._names(Part(each.rows, each.cols))
                | self._fixed(each.fixed)
                for each in self.findings
            ],
        }

    def _names(self, part: Part) -> dict[str, list[str]]:
        return {
            "rows": list(map(self._problem.row_name, part.rows.tolist())),
            "variables": list(map(self._problem.col_name, part.cols.tolist())),
        }

    def _fixed(self, names: Iterable[str]) -> dict[str, list[str]]:
        return {"fixed_variables": list(names)} if self._knows_fixed else {}


def _details(finding: Finding, most: int) -> list[str]:
    return list(islice(finding.details(), max(most, 0)))


def _fitted(findings: Sequence[Finding], room: int, width: int) -> tuple[list[str], int]:
    """At most `room` lines, and the number of findings that they leave out.

    The findings share out the room, but for those in the background, which get what is left.
    The same fixed variables are not listed twice.
    """
    findings = [
        each._replace(fixed={}) if each.fixed in (other.fixed for other in findings[:k]) else each
        for k, each in enumerate(findings)
    ]
    causes = [finding for finding in findings if not finding.is_background]
    lines, n_shown = _shared_out(causes, room, width, must_show=True)
    if n_shown == len(causes):
        others = [finding for finding in findings if finding.is_background]
        more, n_more = _shared_out(others, room - len(lines), width, must_show=not lines)
        lines, n_shown = lines + more, n_shown + n_more
    return lines, len(findings) - n_shown


def _shared_out(findings: Sequence[Finding], room: int, width: int, must_show: bool) -> tuple[list[str], int]:
    details = [_details(finding, room + 1) for finding in findings]
    counts = [_LEAST_DETAILS] * len(findings)

    def laid_out() -> list[str]:
        blocks = (_block(*each, width, True) for each in zip(findings, details, counts, strict=False))
        return [line for block in blocks for line in block]

    while len(counts) > must_show and len(laid_out()) > room:
        counts.pop()
    for k in list(range(len(counts))) * room:
        counts[k] += 1
        counts[k] -= len(laid_out()) > room
    return laid_out(), len(counts)


def _block(finding: Finding, details: list[str], count: int, width: int, cuts: bool) -> list[str]:
    lines = _wrapped(f"{finding.severity}: {finding.title}", width, "")
    fixed = list(islice(finding.fixed.values(), count - min(len(details), int(count * _ROWS_SHARE))))
    lines += [f"    {line}" for line in fixed]
    lines[-1] += f"  (and {len(finding.fixed) - len(fixed):,} more)" * (len(finding.fixed) > len(fixed))
    count -= len(fixed)
    lines += [_cut(f"    {line}", width) if cuts else f"    {line}" for line in details[:count]]
    lines[-1] += f"  (and more{'' if cuts else ' in the JSON'})" * (len(details) > count > 0)
    return lines + (_wrapped(f"try: {finding.advice}", width, "  ") if finding.advice else [])


def _wrapped(text: str, width: int, indent: str) -> list[str]:
    return textwrap.wrap(
        text,
        width,
        initial_indent=indent,
        subsequent_indent="  ",
        break_long_words=False,
        break_on_hyphens=False,
    )


def _cut(line: str, width: int) -> str:
    """Only the formula after a colon gives way, and never in the middle of a name."""
    head, colon, formula = line.partition(": ")
    if len(line) <= width or not line.lstrip().startswith("row ") or not colon:
        return line
    kept = formula[: max(width - len(head) - len(colon) - len(OMITTED), 0)].rpartition(" ")[0]
    return f"{head}: {kept} {OMITTED}" if kept else head
