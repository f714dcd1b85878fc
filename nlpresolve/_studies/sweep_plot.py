"""The map of a sweep: which points are solved."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np

from .._insight import pictures
from .sweep import Sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLOURS = {"solved": pictures.BLUE, "partly solved": pictures.SKY, "not solved": pictures.ORANGE}


def draw(title: str, sweep: Sweep) -> Figure:
    """Over the first two parameters that vary, so a cell holds all values of any others."""
    from matplotlib.colors import to_rgb
    from matplotlib.patches import Patch

    values = np.array(sweep.points)
    shown = [k for k, column in enumerate(values.T) if np.ptp(column)][:2] or [0]
    outcomes: dict[tuple[float, ...], list[bool]] = defaultdict(list)
    for point in sweep.points:
        outcomes[(*(point[k] for k in shown), 0.0)[:2]].append(sweep.rows[point]["status"] == "solved")
    cells = sorted(outcomes)
    states = [
        "solved" if all(each) else "partly solved" if any(each) else "not solved"
        for each in map(outcomes.__getitem__, cells)
    ]
    colours, (x, y) = np.array([to_rgb(_COLOURS[state]) for state in states]), np.array(cells).T
    figure = pictures.new_figure(6, 5.4 if len(shown) > 1 else 2.2)
    axes, across, up = figure.add_subplot(), np.unique(x), np.unique(y)
    if len(across) * len(up) == len(cells) and len(up) > 1:
        image = colours.reshape(len(across), len(up), 3).swapaxes(0, 1)
        axes.pcolormesh(across, up, image, edgecolors="white", linewidth=6 / max(len(across), len(up)))
    else:
        axes.scatter(x, y, c=colours, marker="s")
    for axis, k in zip((axes.xaxis, axes.yaxis), shown, strict=False):
        axis.set_label_text(sweep.parameters[k], parse_math=False)
    axes.yaxis.set_visible(len(shown) > 1)
    axes.set_title(f"{title}: {sweep.summary().partition(';')[0]}")
    handles = [Patch(color=colour, label=state) for state, colour in _COLOURS.items() if state in states]
    figure.legend(handles=handles, loc="outside lower center", ncols=3, frameon=False)
    return figure
