"""What every picture needs: matplotlib, which is optional, and a file format."""

from __future__ import annotations

import io
import os
import warnings
from typing import TYPE_CHECKING

from .._errors import InputError
from .._formats import files

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, SKY, GREEN, ORANGE, RED, PINK = "#0072B2", "#56B4E9", "#009E73", "#E69F00", "#D55E00", "#CC79A7"
GREY = "#999999"
DOTS_PER_INCH = 130
_UNDATED: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def prepare(path: str) -> None:
    """Fails before the work rather than after it."""
    _format_of(path)
    files.require_writable(path)
    try:
        import matplotlib.figure  # noqa: F401
    except ImportError:
        raise InputError("pictures need matplotlib; install it with `pip install matplotlib`") from None


def new_figure(width: float, height: float) -> Figure:
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), dpi=DOTS_PER_INCH, layout="constrained")


def save(figure: Figure, path: str) -> None:
    from matplotlib import rc_context

    buffer, kind = io.BytesIO(), _format_of(path)
    with rc_context({"svg.hashsalt": "nlpresolve"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(buffer, format=kind, metadata=_UNDATED[kind])
    files.write_files({path: buffer.getvalue()})


def caption(path: str) -> str:
    """A file's name as matplotlib can draw it."""
    return os.path.basename(files.label(path)).encode(errors="replace").decode().replace("$", r"\$")


def _format_of(path: str) -> str:
    kind = "png" if files.is_stream(path) else os.path.splitext(path)[1][1:].lower()
    if kind not in _UNDATED:
        raise InputError(f"{path}: a picture's name must end in .png, .svg or .pdf")
    return kind
