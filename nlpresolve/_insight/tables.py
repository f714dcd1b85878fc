"""Tables and paragraphs that fit the terminal."""

import shutil
import textwrap
from collections.abc import Collection, Sequence

MISSING = "-"


def width() -> int:
    return max(shutil.get_terminal_size().columns, 40)


def number(value: float | None, form: str = ",") -> str:
    return MISSING if value is None else format(value, form)


def paragraph(text: str, first: str = "", rest: str = "") -> list[str]:
    """Lines break at spaces only, so that a name can be copied."""
    return textwrap.wrap(
        text,
        width(),
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def table(rows: Sequence[Sequence[str]], left: Collection[int] = (0,)) -> list[str]:
    """Columns are flush right, except those in `left`.

    Those that do not fit go on in a further block, which repeats the first column.
    """
    sizes = [max(map(len, column)) for column in zip(*rows, strict=True)]
    gap = 2 if sum(sizes) + 2 * (len(sizes) - 1) <= width() else 1
    blocks = [[0]]
    for column in range(1, len(sizes)):
        if len(blocks[-1]) > 1 and sum(sizes[k] + gap for k in blocks[-1]) + sizes[column] > width():
            blocks.append([0])
        blocks[-1].append(column)
    lines = []
    for block in blocks:
        for row in rows:
            cells = (row[k].ljust(sizes[k]) if k in left else row[k].rjust(sizes[k]) for k in block)
            lines.append((" " * gap).join(cells).rstrip())
        lines.append("")
    return lines[:-1]


def item(label: str, text: str) -> list[str]:
    """A labelled line of an account."""
    return paragraph(text, f"  {label:<9}", " " * 11)
