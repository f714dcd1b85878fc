"""The paper's figures: time per iteration, and which points of a sweep converge."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from nlpresolve._insight import pictures
from nlpresolve._studies.compare_plot import stacked_bars

from .sources import Axis, Source
from .store import Store, Sweep, with_virtual_best
from .tables import PARTS_OF_SOLVE

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Times = dict[str, dict[str, float]]  # seconds per iteration, by method and part of the solve

_STATES = {"solved": pictures.BLUE, "not solved": pictures.ORANGE, "not run": "#E4E4E4"}


def figures(source: Source, store: Store) -> Iterator[tuple[str, Figure]]:
    """Those for which there are results, with their file names."""
    ours = {model: times for model in source.models if (times := _our_times(store, model))}
    if ours:
        yield "time-per-iteration.png", _time_per_iteration(ours, source.published().get("models", {}))
    for model, axes in source.sweeps.items():
        if sweep := store.sweep(model):
            yield f"convergence-{model}.png", _grids(model, with_virtual_best(sweep), *axes)


def _our_times(store: Store, model: str) -> Times:
    times = {}
    for method, record in store.records("runtime", model):
        phases, iterations = record["solve"]["phases"], record["solve"]["iterations"]
        if iterations:
            parts = PARTS_OF_SOLVE if "hessian" in phases else ("solve",)
            times[method] = {part: phases[part] / iterations for part in parts}
    return times


def _published_times(methods: dict[str, Any]) -> Times:
    return {
        method: {
            part: percent / 100 * figures["solve_seconds"] / figures["iterations"]
            for part, percent in zip(
                PARTS_OF_SOLVE, figures["percent_function_jacobian_hessian_other"], strict=True
            )
        }
        for method, figures in methods.items()
    }


def _time_per_iteration(ours: dict[str, Times], published: dict[str, Any]) -> Figure:
    across = min(len(ours), 4)
    panels = list(ours.items())
    panels += [
        (f"{model}, published", _published_times(published[model])) for model in ours if model in published
    ]
    down = math.ceil(len(panels) / across)
    figure = pictures.new_figure(max(3.4 * across, 6), 2.9 * down + 0.9)
    figure.suptitle("Time per iteration, relative to each panel's fastest method")
    legend: dict[str, Any] = {}
    for position, (title, times) in enumerate(panels):
        axes = figure.add_subplot(down, across, position + 1)
        totals = [sum(parts.values()) for parts in times.values()]
        names = dict.fromkeys(part for parts in times.values() for part in parts)
        bars = {name: [parts.get(name, 0.0) / min(totals) for parts in times.values()] for name in names}
        stacked_bars(
            axes, list(times), bars, [f"{1000 * total:.{0 if total > 0.01 else 1}f} ms" for total in totals]
        )
        axes.set(title=title, xlim=(0, 1.35 * max(totals) / min(totals)))
        axes.invert_yaxis()
        handles, labels = axes.get_legend_handles_labels()
        legend |= dict(zip(labels, handles, strict=True))
    figure.legend(handles=list(legend.values()), loc="outside lower center", ncols=5, frameon=False)
    return figure


def _grids(model: str, sweep: Sweep, first: Axis, second: Axis) -> Figure:
    """Only the values that were run get a row or a column."""
    from matplotlib.colors import to_rgb
    from matplotlib.patches import Patch

    across = min(len(sweep), 4)
    down = math.ceil(len(sweep) / across)
    figure = pictures.new_figure(max(2.9 * across, 5.5), 2.9 * down + 0.9)
    figure.suptitle(f"Convergence on {model}")
    cols, rows = (sorted({point[k] for points in sweep.values() for point in points}) for k in (0, 1))
    for position, (method, points) in enumerate(sweep.items()):
        axes = figure.add_subplot(down, across, position + 1)
        image = np.full((len(rows), len(cols), 3), to_rgb(_STATES["not run"]))
        for (col, row), seconds in points.items():
            image[rows.index(row), cols.index(col)] = to_rgb(
                _STATES["not solved" if seconds is None else "solved"]
            )
        axes.pcolormesh(image, edgecolors="white", linewidth=0.6)
        solved = sum(seconds is not None for seconds in points.values())
        axes.set_title(f"{method}: {solved} of {len(points)}", fontsize=10)
        _label(axes, "x", first, cols)
        _label(axes, "y", second, rows)
    handles = [Patch(color=colour, label=label) for label, colour in _STATES.items()]
    figure.legend(handles=handles, loc="outside lower center", ncols=3, frameon=False)
    return figure


def _label(axes: Axes, direction: str, axis: Axis, indices: list[int]) -> None:
    target = axes.xaxis if direction == "x" else axes.yaxis
    shown = range(0, len(indices), 2 if len(indices) > 6 else 1)
    labels = [f"{round(axis.values[indices[k]], 2):g}" for k in shown]
    target.set_ticks([k + 0.5 for k in shown], labels, fontsize=8)
    target.set_label_text(axis.label, fontsize=9)
