"""Every method on one model: a report for each, and the table of them."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from .._api import Model, presolve
from .._errors import InfeasibleError
from .._insight.tables import number, paragraph, table
from .trials import TrialResult, TrialSettings

Report = dict[str, Any]  # that of a reduction, and after a solve the trial's result under "solve"

_IN_SOLVER = ("function", "jacobian", "hessian", "other")


def reduce_with(model: Model, method: str, settings: TrialSettings) -> Report:
    try:
        return presolve(model, method, keep=settings.keep, paper=settings.is_paper(method)).report
    except InfeasibleError as error:
        return error._reduction.report


def with_result(report: Report, result: TrialResult) -> Report:
    return report | {"solve": asdict(result)}


def phases(reports: Sequence[Report]) -> dict[str, list[float | None]]:
    """Seconds by phase and report. Only the library engine tells how the solver's own time divides."""
    timed = [report["solve"]["phases"] if "solve" in report else report["seconds"] for report in reports]
    names: tuple[str, ...] = ("presolve",)
    if any("solve" in report for report in reports):
        is_divided = any("hessian" in seconds for seconds in timed)
        names += (*(_IN_SOLVER if is_divided else ("write", "solve")), "postsolve")
    return {name: [seconds.get(name) for seconds in timed] for name in names}


def share_eliminated(report: Report) -> float:
    return report["eliminated"] / max(report["before"]["variables"], 1)


def _cells(report: Report) -> dict[str, str]:
    after = report["after"]
    cells = {
        "method": report["method"],
        "vars": number(after["variables"]),
        "rows": number(after["constraints"]),
        "elim": number(share_eliminated(report), ".0%"),
        "nz/row": number(after["nonzeros_per_row"], ".2f"),
        "lin/row": number(after["linear_nonzeros_per_row"], ".2f"),
        "hessian": number(after["hessian_nonzeros"]),
    }
    if "solve" not in report:
        return cells | {"seconds": number(report["seconds"]["presolve"], ".3f")}
    solve = report["solve"]
    del cells["lin/row"]  # to fit 80 columns
    return cells | {
        "status": solve["status"],
        "iter": number(solve["iterations"], "d"),
        "objective": number(solve["objective"], ".7g"),
        "seconds": number(solve["seconds"], ".2f"),
    }


def describe(reports: Sequence[Report]) -> list[str]:
    cells = [_cells(report) for report in reports]
    heads = list(cells[0])
    left = [k for k, head in enumerate(heads) if head in ("method", "status")]
    lines, notes = table([heads, *(list(row.values()) for row in cells)], left), []
    if "solve" in reports[0]:
        seconds = phases(reports)
        rows = [
            [r["method"], *(number(s[k], ".3f") for s in seconds.values())] for k, r in enumerate(reports)
        ]
        lines += ["", *table([["seconds", *seconds], *rows])]
    for report in reports:
        method, solve = report["method"], report.get("solve")
        if report["status"] == "infeasible":
            notes.append(f"{method}: presolve proves the model infeasible")
        elif solve and solve["status"] != "solved":
            notes.append(f"{method}: {solve['message']}")
        elif solve and solve["answered_by"] not in (method, None):
            notes.append(f"{method}: the answer is that of {solve['answered_by']}")
        if "lower_bound" in report:
            bounds = "one matching can eliminate between {lower_bound:,} and {upper_bound:,}".format(**report)
            notes.append(f"{method}: {bounds}")
    return lines + [""] * bool(notes) + [line for note in notes for line in paragraph(note, "", "  ")]
