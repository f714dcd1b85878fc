"""The picture of a comparison: the share eliminated, entries per row, and where the time goes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from .._insight import pictures
from .compare import Report, phases, share_eliminated

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

COLOURS = {
    "linear": pictures.SKY,
    "nonlinear": pictures.RED,
    "presolve": pictures.GREEN,
    "write": pictures.SKY,
    "solve": pictures.GREY,
    "function": pictures.BLUE,
    "jacobian": pictures.ORANGE,
    "hessian": pictures.RED,
    "other": pictures.GREY,
    "postsolve": pictures.PINK,
}


def draw(title: str, reports: Sequence[Report]) -> Figure:
    figure = pictures.new_figure(12, 1.9 + 0.32 * len(reports))
    figure.suptitle(title)
    share, density, time = figure.subplots(1, 3, sharey=True)
    methods = [report["method"] for report in reports]
    shares = [100 * share_eliminated(report) for report in reports]
    stacked_bars(share, methods, {"eliminated": shares}, [f"{value:.0f}" for value in shares])
    share.set(title="variables eliminated, %", xlim=(0, 110))
    share.invert_yaxis()

    total, linear = (
        np.array([report["after"][key] for report in reports])
        for key in ("nonzeros_per_row", "linear_nonzeros_per_row")
    )
    parts = {"linear": linear.tolist(), "nonlinear": (total - linear).tolist()}
    stacked_bars(density, methods, parts, [f"{value:.2f}" for value in total])
    density.set_title("Jacobian entries per row")

    statuses = [report.get("solve", {}).get("status", "solved") for report in reports]
    stacked_bars(
        time, methods, phases(reports), ["" if status == "solved" else status for status in statuses]
    )
    time.set_title("seconds" if "solve" in reports[0] else "seconds to presolve")
    for axes in (density, time) if "solve" in reports[0] else (density,):
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=2, ncols=3, frameon=False)
    return figure


def stacked_bars(
    axes: Axes, names: Sequence[str], parts: Mapping[str, Sequence[float | None]], notes: Sequence[str]
) -> None:
    """A horizontal bar for each name, with its note at the end."""
    ends = np.zeros(len(names))
    for label, values in parts.items():
        widths = np.array([value or 0.0 for value in values])
        axes.barh(names, widths, left=ends, label=label, color=COLOURS.get(label, pictures.BLUE))
        ends += widths
    for position, (end, note) in enumerate(zip(ends, notes, strict=True)):
        axes.text(end, position, f" {note}", va="center", fontsize=9)
    axes.set_xlim(0, 1.18 * ends.max() or 1)
    axes.spines[["top", "right"]].set_visible(False)
