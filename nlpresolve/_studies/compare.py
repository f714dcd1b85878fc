"""Every method on one model: a record for each, and the table of them."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from .. import _api
from .._insight.tables import number, paragraph, table
from .trials import Outcome, Settings

Record = dict[str, Any]  # a report, and after a solve the outcome under "solve"

_IN_SOLVER = ("function", "jacobian", "hessian", "other")


def reduce_with(model: _api.Model, method: str, settings: Settings) -> Record:
    return _api.reduce_model(model, method, settings.keep, settings.is_paper(method)).report


def with_outcome(record: Record, outcome: Outcome) -> Record:
    return record | {"solve": asdict(outcome)}


def phases(records: Sequence[Record]) -> dict[str, list[float | None]]:
    """Seconds by phase and record. Only cyipopt tells how the solver's own time divides."""
    timed = [record["solve"]["phases"] if "solve" in record else record["seconds"] for record in records]
    names: tuple[str, ...] = ("presolve",)
    if any("solve" in record for record in records):
        is_divided = any("hessian" in seconds for seconds in timed)
        names += (*(_IN_SOLVER if is_divided else ("write", "solve")), "postsolve")
    return {name: [seconds.get(name) for seconds in timed] for name in names}


def share_eliminated(record: Record) -> float:
    return record["eliminated"] / max(record["before"]["variables"], 1)


def _cells(record: Record) -> dict[str, str]:
    after = record["after"]
    cells = {
        "method": record["method"],
        "vars": number(after["variables"]),
        "rows": number(after["constraints"]),
        "elim": number(share_eliminated(record), ".0%"),
        "nz/row": number(after["nonzeros_per_row"], ".2f"),
        "lin/row": number(after["linear_nonzeros_per_row"], ".2f"),
        "hessian": number(after["hessian_nonzeros"]),
    }
    if "solve" not in record:
        return cells | {"seconds": number(record["seconds"]["presolve"], ".3f")}
    solve = record["solve"]
    del cells["lin/row"]  # to fit 80 columns
    return cells | {
        "status": solve["status"],
        "iter": number(solve["iterations"], "d"),
        "objective": number(solve["objective"], ".7g"),
        "seconds": number(solve["seconds"], ".2f"),
    }


def describe(records: Sequence[Record]) -> list[str]:
    cells = [_cells(record) for record in records]
    heads = list(cells[0])
    left = [k for k, head in enumerate(heads) if head in ("method", "status")]
    lines, notes = table([heads, *(list(row.values()) for row in cells)], left), []
    if "solve" in records[0]:
        seconds = phases(records)
        rows = [
            [r["method"], *(number(s[k], ".3f") for s in seconds.values())] for k, r in enumerate(records)
        ]
        lines += ["", *table([["seconds", *seconds], *rows])]
    for record in records:
        method, solve = record["method"], record.get("solve")
        if record["status"] == "infeasible":
            notes.append(f"{method}: presolve proves the model infeasible")
        elif solve and solve["status"] != "solved":
            notes.append(f"{method}: {solve['message']}")
        elif solve and solve["answered_by"] not in (method, None):
            notes.append(f"{method}: the answer is that of {solve['answered_by']}")
        if "lower_bound" in record:
            bounds = "one matching can eliminate between {lower_bound:,} and {upper_bound:,}".format(**record)
            notes.append(f"{method}: {bounds}")
    return lines + [""] * bool(notes) + [line for note in notes for line in paragraph(note, "", "  ")]
