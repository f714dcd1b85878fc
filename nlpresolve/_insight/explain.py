"""What `explain` prints: a summary by family of names, or the accounts of the names asked for."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from .._diagnose.words import by_family, counted
from .._formats.nlmap import MapFile
from .._model.problem import Problem
from .._steps.map import Map
from . import names
from .accounts import Accounts
from .fates import Fates, RowFate
from .reasons import Reasons
from .rewrites import Rewrites
from .tables import paragraph, table, width

_MOST_FAMILIES, _MOST_ACCOUNTS, _MOST_STEPS = 30, 5, 40


def explain(stored: MapFile, wanted: str | None, everything: bool) -> list[str]:
    own, rewrites, map_ = stored.map.original, Rewrites(stored.map), stored.map.after_rewrites()
    problem, fates, reasons = map_.original, Fates(stored._replace(map=map_)), Reasons(map_)
    accounts = Accounts(map_._replace(original=_with_bounds_of(own, problem)), fates, reasons)
    if wanted in (own.row_names or ())[own.n_rows :] and (terms := rewrites.in_objective(everything)):
        return [f"objective {wanted}: kept", *terms]
    cols, rows = ([], []) if wanted is None else names.find(problem, wanted)
    if map_.proof:
        return accounts.of_proof(None if everything else _MOST_STEPS)
    if wanted is None:
        cols = list(range(own.n_vars))
        lines = _variables(fates, cols, f"{map_.method} eliminated")
        n_new = int(np.count_nonzero(map_.stack.origin.rows >= problem.n_rows))
        lines += _rows(fates, range(own.n_rows), n_new)
        lines += _kept(fates, reasons, cols) + rewrites.summary(everything)
        return [*lines, "", *_families(map_, fates, reasons, cols, everything)] if cols else lines

    blocks, count = [], len(cols) + len(rows)
    if count > 1:
        head = _variables(fates, cols, "Eliminated") + _kept(fates, reasons, cols) if cols else []
        blocks.append(head + (_rows(fates, rows, 0) if rows else []))
    shown = count if everything else _MOST_ACCOUNTS
    blocks += [accounts.of_variable(col) + rewrites.of_variable(col) for col in cols[:shown]]
    blocks += [
        accounts.of_row(row) + rewrites.of_row(row, everything) for row in rows[: max(shown - len(cols), 0)]
    ]
    if count > shown:
        blocks.append([f"{count - shown:,} more; --all shows them."])
    return [line for block in blocks for line in (*block, "")][:-1]


def _with_bounds_of(own: Problem, rewritten: Problem) -> Problem:
    """So that a bound which a rewrite has dropped gets its account too."""
    bounds = rewritten.constraint_bounds()
    bounds[:, np.r_[: own.n_rows, rewritten.n_rows : rewritten.n_rows + own.n_vars]] = own.constraint_bounds()
    return rewritten.with_constraint_bounds(bounds)


def _variables(fates: Fates, cols: list[int], verb: str) -> list[str]:
    gone = np.count_nonzero(fates.elimination_of_col[cols] >= 0)
    return [f"{verb} {gone:,} of {counted(len(cols), 'variable')} ({gone / max(len(cols), 1):.0%})."]


def _rows(fates: Fates, rows: Sequence[int], new: int) -> list[str]:
    counts = Counter(map(fates.of_row, rows))
    parts = [f"{fate.value} {counts[fate]:,}" for fate in RowFate if counts[fate]]
    parts += [f"new, for bounds {new:,}"] if new else []
    return _listing(f"{counted(len(rows), 'row').capitalize()}:", parts)


def _kept(fates: Fates, reasons: Reasons, cols: list[int]) -> list[str]:
    counts = _count_reasons(fates, reasons, cols)
    return _listing("Kept because:", [f"{label} {count:,}" for label, count in counts.most_common()])


def _listing(title: str, parts: list[str]) -> list[str]:
    """A line never breaks inside a part."""
    text = "; ".join(part.replace(" ", "\0") for part in parts)
    return [line.replace("\0", " ") for line in paragraph(f"{title} {text}.", "", "  ")] if parts else []


def _count_reasons(fates: Fates, reasons: Reasons, cols: list[int]) -> Counter[str]:
    return Counter(reasons.of(col).label for col in cols if fates.elimination_of_col[col] < 0)


def _families(map_: Map, fates: Fates, reasons: Reasons, cols: list[int], everything: bool) -> list[str]:
    name_of = map_.original.col_name
    families = sorted(by_family((col, name_of(col)) for col in cols).items(), key=lambda f: -len(f[1]))
    shown = families if everything else families[:_MOST_FAMILIES]
    cells, titles = [("count", "gone", "rest kept for")], ["family"]
    for family, members in shown:
        counts = _count_reasons(fates, reasons, members)
        usual = counts.most_common(1)[0][0] if counts else ""
        cells.append((f"{len(members):,}", f"{len(members) - counts.total():,}", usual))
        titles.append(family if len(members) > 1 else name_of(members[0]))
    lines = table(cells, left=(2,))
    patterns = [family for family, _ in families]
    used = max(map(len, lines)) + 2
    room = max(map(len, titles)) if everything else max(width() - used, 20)
    lines = [
        line.ljust(used) + names.shortened(title, room, patterns)
        for line, title in zip(lines, titles, strict=True)
    ]
    if len(shown) < len(families):
        lines.append(f"{len(families) - len(shown):,} smaller families are left out; --all shows them.")
    return lines
