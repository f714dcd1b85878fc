"""Finds variables and rows by name, by family or by wildcard."""

import difflib
import re
from collections.abc import Collection, Sequence

from .._diagnose.words import INDEX, by_family, family
from .._errors import InputError
from .._model.problem import Problem
from .._reduce.context import name_matcher

_MOST_COMPARED = 2000


def shortened(pattern: str, room: int, families: Collection[str]) -> str:
    """A wildcard stands for the start of a long dotted pattern, as far as it still finds only that family."""
    best = pattern
    for dot in re.finditer(r"\.", pattern):
        tail = pattern[dot.start() :]
        if len(best) <= room or any(other.endswith(tail) and other != pattern for other in families):
            break
        best = "*" + tail if "[" not in pattern[: dot.start()].rpartition("]")[2] else best
    return best


def find(problem: Problem, wanted: str) -> tuple[list[int], list[int]]:
    """The columns and rows with that very name; failing those, of that family; failing those, that match."""
    names = [*map(problem.col_name, range(problem.n_vars)), *map(problem.row_name, range(problem.n_rows))]
    if found := _matching(names, wanted):
        return [k for k in found if k < problem.n_vars], [
            k - problem.n_vars for k in found if k >= problem.n_vars
        ]
    if problem.row_names and wanted in problem.row_names:
        raise InputError(f"{wanted!r} is an objective or a logical row, and presolve removes neither")
    raise _unknown(problem, wanted, "variable or row", names)


def find_variables(problem: Problem, wanted: str) -> list[int]:
    names = [*map(problem.col_name, range(problem.n_vars))]
    if found := _matching(names, wanted):
        return found
    raise _unknown(problem, wanted, "variable", names)


def _matching(names: Sequence[str], wanted: str) -> list[int]:
    for matches in (wanted.__eq__, lambda name: family(name) == wanted, name_matcher(wanted).fullmatch):
        if found := [k for k, name in enumerate(names) if matches(name)]:
            return found
    return []


def _unknown(problem: Problem, wanted: str, kind: str, names: Sequence[str]) -> InputError:
    message = f"no {kind} is called {wanted!r}"
    if similar := _similar(wanted, names):
        message += f"; did you mean {' or '.join(similar)}?"
    if problem.col_names is None:
        message += (
            "\nthe model had no names beside it, so its variables are x0, x1, ... and its rows r0, r1, ..."
        )
    return InputError(message)


def _similar(wanted: str, names: Sequence[str]) -> list[str]:
    """The nearest families come first, since comparing with every name would take minutes."""
    families = by_family(enumerate(names))
    candidates = list(families)[: 10 * _MOST_COMPARED]
    near = [name for name in candidates if wanted.lower() in name.lower()][:3]
    bare = {name.replace("[*]", ""): name for name in candidates}
    near = near or [bare[name] for name in difflib.get_close_matches(INDEX.sub("", wanted), bare)]
    members = [names[k] for name in near for k in families[name][:_MOST_COMPARED]]
    if family(wanted) != wanted or len(members) == len(near):
        return difflib.get_close_matches(wanted, members, cutoff=0.0)
    return near
