"""The incidence matrix as a picture. A cell of a large one stands for a block of rows and columns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from .._model.arrays import Floats
from .._model.derivatives import Incidence
from .._model.problem import Problem
from . import pictures
from .tables import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

COLOURS = {"linear": pictures.SKY, "nonlinear": pictures.RED, "both in one cell": "#3B1F5E"}
_MOST_CELLS = 220  # along a side, so that a lone entry still gets several dots
_FAINTEST = 0.55


def draw(panels: Sequence[tuple[str, Problem]]) -> Figure:
    from matplotlib.patches import Patch

    figure = pictures.new_figure(5.6 * len(panels) + 0.4, 6.4)
    for axes, (title, problem) in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
        _draw_panel(axes, title, problem)
    is_binned = any(max(problem.n_rows, problem.n_vars) > _MOST_CELLS for _, problem in panels)
    handles = [Patch(color=colour, label=label) for label, colour in COLOURS.items()]
    figure.legend(handles=handles[: 2 + is_binned], loc="outside lower center", ncols=3, frameon=False)
    return figure


def _draw_panel(axes: Axes, title: str, problem: Problem) -> None:
    from matplotlib.ticker import MaxNLocator, StrMethodFormatter

    incidence = Incidence.of(problem.tape)
    entries = int(incidence.indptr[problem.n_rows])
    height, width = max(problem.n_rows, 1), max(problem.n_vars, 1)
    axes.imshow(
        _cells(incidence, entries, height, width),
        extent=(-0.5, width - 0.5, height - 0.5, -0.5),
        interpolation="nearest",
        aspect="auto",
    )
    axes.set_title(
        f"{title}\n{counted(problem.n_rows, 'row')}, {counted(problem.n_vars, 'variable')}\n"
        f"{counted(entries, 'nonzero')}, {np.count_nonzero(incidence.nonlinear[:entries]):,} nonlinear",
        fontsize=11,
    )
    axes.set(xlabel="variable", ylabel="row")
    axes.spines[:].set_position(("outward", 3))  # or the frame would hide the outermost cells
    axes.spines[:].set_color(pictures.GREY)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
        axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def _cells(incidence: Incidence, entries: int, height: int, width: int) -> Floats:
    """Red, green, blue and opacity. Fuller cells are stronger."""
    from matplotlib.colors import to_rgba

    down, across = min(height, _MOST_CELLS), min(width, _MOST_CELLS)
    row, col = incidence.row[:entries].astype(np.int64), incidence.col[:entries].astype(np.int64)
    cell = row * down // height * across + col * across // width
    total = np.bincount(cell, minlength=down * across)
    nonlinear = np.bincount(cell[incidence.nonlinear[:entries]], minlength=down * across)
    palette = np.array([to_rgba(colour) for colour in ("white", *COLOURS.values())])
    image = palette[(total > nonlinear) + 2 * (nonlinear > 0)]
    image[:, 3] = _FAINTEST + (1 - _FAINTEST) * np.log1p(total) / np.log1p(total.max(initial=1))
    return np.clip(image, 0, 1).reshape(down, across, 4)
