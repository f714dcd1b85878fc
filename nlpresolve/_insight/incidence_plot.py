"""The incidence matrix as a picture. A cell of a large one stands for a block of rows and columns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from .._analysis.structure import Part, Structure
from .._diagnose.words import counted
from .._model.arrays import Bools, Floats, Ints, count_up, invert
from .._model.derivatives import Incidence
from .._model.problem import Problem
from . import pictures

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

COLOURS = {"linear": pictures.SKY, "nonlinear": pictures.RED, "both in one cell": "#3B1F5E"}
_MOST_CELLS = 220  # along a side, so that a lone entry still gets several dots
_FAINTEST = 0.55
_SMALLEST_FRAME = 0.02  # of the longer side, so that a fault of a few rows can be seen


def draw(panels: Sequence[tuple[str, Problem]], in_blocks: bool = False) -> Figure:
    from matplotlib.patches import Patch

    figure = pictures.new_figure(5.6 * len(panels) + 0.4, 6.4)
    marks: dict[str, str] = {}
    for axes, (title, problem) in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
        if in_blocks:
            marks |= _draw_blocks(axes, title, problem)
        else:
            _draw_pattern(axes, title, problem, Part(count_up(problem.n_rows), count_up(problem.n_vars)))
    is_binned = any(max(problem.n_rows, problem.n_vars) > _MOST_CELLS for _, problem in panels)
    handles = [Patch(color=colour, label=label) for label, colour in COLOURS.items()][: 2 + is_binned]
    handles += [
        Patch(edgecolor=colour, fill=False, linewidth=2, label=label) for label, colour in marks.items()
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=2 if marks else 3, frameon=False)
    return figure


def _draw_blocks(axes: Axes, title: str, problem: Problem) -> dict[str, str]:
    """The overdetermined part, the square blocks, and the underdetermined part. Returns the colours."""
    from matplotlib.patches import Rectangle

    structure = Structure(problem)
    over, under, (square, starts) = (
        structure.overdetermined,
        structure.underdetermined,
        structure.square_blocks(),
    )
    shown = Part(*map(np.concatenate, zip(over, square, under, strict=True)))
    _draw_pattern(axes, title, problem, shown)
    axes.set(xlabel="variable that is not fixed", ylabel="equality")
    side, marks = max(len(shown.rows), len(shown.cols), 1), {}

    def frame(label: str, colour: str, top: int, left: int, part: tuple[int, int], line: float) -> None:
        height, width = (max(length, _SMALLEST_FRAME * side) for length in part)
        corner = left - 0.5 - (width - part[1]) / 2, top - 0.5 - (height - part[0]) / 2
        axes.add_patch(
            Rectangle(corner, width, height, edgecolor=colour, fill=False, linewidth=line, clip_on=False)
        )
        marks[label] = colour

    top, left, sizes = len(over.rows), len(over.cols), np.diff(starts)
    for k in np.flatnonzero(sizes > max(_SMALLEST_FRAME * side, 1)):
        frame("solved together", pictures.GREY, top + starts[k], left + starts[k], (sizes[k], sizes[k]), 1)
    has_objective = bool((structure.incidence.row >= problem.first_objective).any())
    are_decisions = has_objective and problem.degrees_of_freedom > 0
    spare = ("with the decisions", pictures.GREEN) if are_decisions else ("underdetermined", pictures.ORANGE)
    for (name, colour), part, offset in (
        (("overdetermined", "black"), over, None),
        (spare, under, len(square.rows)),
    ):
        if len(part.rows) + len(part.cols):
            label = f"{name}: {counted(len(part.rows), 'row')}, {counted(len(part.cols), 'variable')}"
            corner = (0, 0) if offset is None else (top + offset, left + offset)
            frame(label, colour, *corner, (len(part.rows), len(part.cols)), 2)
    return marks


def _draw_pattern(axes: Axes, title: str, problem: Problem, shown: Part) -> None:
    """Some rows and variables, in the order given."""
    from matplotlib.ticker import MaxNLocator, StrMethodFormatter

    incidence = Incidence.of(problem.tape)
    row = invert(shown.rows, problem.tape.n_outputs)[incidence.row]
    col = invert(shown.cols, problem.n_vars)[incidence.col]
    is_shown = (row >= 0) & (col >= 0)
    row, col, is_nonlinear = row[is_shown], col[is_shown], incidence.nonlinear[is_shown]
    height, width = max(len(shown.rows), 1), max(len(shown.cols), 1)
    axes.imshow(
        _cells(row, col, is_nonlinear, height, width),
        extent=(-0.5, width - 0.5, height - 0.5, -0.5),
        interpolation="nearest",
        aspect="auto",
    )
    axes.set_title(
        f"{title}\n{counted(len(shown.rows), 'row')}, {counted(len(shown.cols), 'variable')}\n"
        f"{counted(len(row), 'nonzero')}, {np.count_nonzero(is_nonlinear):,} nonlinear",
        fontsize=11,
    )
    axes.set(xlabel="variable", ylabel="row")
    axes.spines[:].set_position(("outward", 3))  # or the frame would hide the outermost cells
    axes.spines[:].set_color(pictures.GREY)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
        axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def _cells(row: Ints, col: Ints, is_nonlinear: Bools, height: int, width: int) -> Floats:
    """Red, green, blue and opacity. Fuller cells are stronger."""
    from matplotlib.colors import to_rgba

    down, across = min(height, _MOST_CELLS), min(width, _MOST_CELLS)
    cell = row.astype(np.int64) * down // height * across + col.astype(np.int64) * across // width
    total = np.bincount(cell, minlength=down * across)
    nonlinear = np.bincount(cell[is_nonlinear], minlength=down * across)
    palette = np.array([to_rgba(colour) for colour in ("white", *COLOURS.values())])
    image = palette[(total > nonlinear) + 2 * (nonlinear > 0)]
    image[:, 3] = _FAINTEST + (1 - _FAINTEST) * np.log1p(total) / np.log1p(total.max(initial=1))
    return np.clip(image, 0, 1).reshape(down, across, 4)
